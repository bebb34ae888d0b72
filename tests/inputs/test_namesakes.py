"""A user's own sheets and labels, in a workbook of one area."""

import pytest

from tests.inputs.books import Sheets, at, errors_of, generators, plain, series, tables, warnings
from ucp_xl.inputs.reader import read_book

LOAD = [100, 150, 250, 120]
LINES = [["Name", "From", "To", "Max (MW)"], ["L1", "Kota", "Jaipur", 500]]
ZONED = generators({"Area": "North"})
ZONED[2].append("South")


def said_beside_the_same_case(**sheets):
    reading = read_book(Sheets(tables(**sheets)), areas=True)
    assert plain(reading.case) == plain(read_book(Sheets(tables())).case)
    return "\n".join(warnings(reading))


@pytest.mark.parametrize(
    ("title", "rows"),
    [
        ("Lines", [LINES[0], ["L1", "Kota", "Jaipur", "2x500"]]),
        ("Corridors", [["Corridor", "TTC (MW)", "ATC (MW)"], ["WR-NR", 5000, 4500]]),
        ("Corridors", [["Name", "Into", "Max (MW)"], ["WR-NR", "NR", 5000]]),
        ("Trades", [["Name", "Trade", "Phone"], ["Ram", "Fitter", 123]]),
        ("Trades", [["Seller", "From", "To", "MW"], ["PTC", "Punjab", "Rajasthan", 50]]),
    ],
)
def test_a_sheet_of_something_else_is_passed_over_with_a_warning(title, rows):
    assert f"{title}: This sheet is not read as {title}." in said_beside_the_same_case(
        **{title: rows}
    )


def test_a_slip_in_real_trades_is_still_an_error():
    rows = [["Name", "From", "To", "MW"], ["PTC", at(0), at(2), "fifty"]]
    assert errors_of(Sheets(tables(Trades=rows)))[0].startswith("Trades!D2")


@pytest.mark.parametrize(
    "sheets",
    [
        {"Lines": LINES},
        {"Demand": series(["Demand (MW)", "Area"], LOAD, [None, "a", "b", "a"])},
        {"Demand": series(["Demand (MW)", "Area"], LOAD, ["Rajasthan"] * 4)},
        {"Demand": series(["Demand (MW)", "North", "South"], LOAD, [80] * 4, [20, 70, 170, 40])},
    ],
)
def test_zones_are_only_labels_beside_one_demand(sheets):
    assert "Area is not used" in said_beside_the_same_case(Generators=ZONED, **sheets)


def test_part_load_found_only_by_its_headers_is_announced():
    norms = [["Loading (%)", "Heat rate rise (%)"], [55, 6], [85, 0]]
    (warning,) = warnings(read_book(Sheets(tables(Report=norms))))
    assert warning.startswith("Report!A1:B3: This is read as PartLoad")
