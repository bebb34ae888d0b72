"""Reports whose words could lead a reader astray."""

import pytest

from tests.jobs.downloads.reports import Imported, at, contracts, load, slot, write
from tests.jobs.downloads.shapes import TITLE, B, H, day_of, dmy
from ucp_xl.cells.errors import InputError

LOAD = {at(h): load(h) for h in H}


@pytest.fixture
def report(tmp_path):
    return lambda *rows: write(tmp_path / "r.csv", rows)


def firsts(path, *names, **arguments):
    columns = Imported(path, "availability", contracts(*names), **arguments).columns
    return {name: column[at(0)] for name, column in columns.items()}


@pytest.mark.parametrize(
    "line", [["Energy over the feeders", "MUS"], ["Demand met by feeder (MU)"], ["Energy", "MWh"]]
)
def test_another_tables_unit_is_not_taken(report, line):
    other = [line, ["North feeder", 6.1], ["South feeder", 4.88]]
    assert Imported(report(TITLE, *day_of(0, ("Hour", "Demand")), [], *other)).values == LOAD


@pytest.mark.parametrize(
    ("above", "below"),
    [
        (["Date of Reporting:", "08-Aug-2025"], []),
        (["All-time peak was met on 12-06-2023"], []),
        ([], ["Kota 3 tripped on 05-08-2025"]),
    ],
)
def test_a_date_that_is_about_something_else_is_not_taken(report, above, below):
    with pytest.raises(InputError, match="Give --date"):
        Imported(report(above, *day_of(0), [], below))


@pytest.mark.parametrize("name", ["Virampet", "Rampur", "Corporate", "Freqtal"])
def test_a_word_inside_a_stations_name(report, name):
    header = [["Block", name.upper(), None, "TOLGARH"], [None, "Firm", "Total", "Firm", "Total"]]
    path = report(TITLE, *header, *([b + 1, 120, 120, 80, 80] for b in B))
    assert firsts(path, name, "Tolgarh") == {name: 120, "Tolgarh": 80}


@pytest.mark.parametrize(
    "marks", [["(A)", "(B)", "(C=A+B)"], ["(c)", "(f)", "(g)"], ["A", "B", "C"]]
)
def test_a_row_of_letters_under_the_headers(report, marks):
    rows = ([slot(b), 30, 10, 40] for b in B)
    path = report(TITLE, ["Time", "Wind (MW)", "Solar (MW)", "RE (MW)"], [None, *marks], *rows)
    assert firsts(path, "Wind", "Solar") == {"Wind": 30, "Solar": 10}


@pytest.mark.parametrize(("wording", "mw"), [("DC{}", 80), ("blk_{:02}_kW", 0.08)])
def test_blocks_across_with_a_prefix(report, wording, mw):
    header = ["Stn_Name", "Stn_DC_Date", *(wording.format(b + 1) for b in B)]
    path = report(header, *(["TOLGARH", dmy(24 * day), *[80] * 96] for day in (0, 1)))
    values = Imported(path, "availability", contracts("Tolgarh")).values
    assert values == {at(b, 15): mw for b in range(192)}


def test_a_name_amid_words_that_describe_output(report):
    header = ["Hour", "Wind output by the hour (MW)", "Hourly Solar generation", "Hydro spill"]
    path = report(TITLE, header, *([h + 1, 30, 10, 5] for h in H))
    assert firsts(path, "Wind", "Solar", "Hydro") == {"Wind": 30, "Solar": 10}


@pytest.mark.parametrize("header", ["State catered", "Supplied"])
def test_unrestricted_demand_is_not_taken_over_its_rival(report, header):
    path = report(
        TITLE, ["Hour", header, "Wind", "Unrestricted demand"], *([h, 400, 9, 440] for h in H)
    )
    with pytest.raises(InputError, match="2 columns could be meant"):
        Imported(path)


def test_a_sheet_is_chosen_by_its_name_whatever_the_others_hold(tmp_path):
    def prices(price):
        return [["Slot", dmy(0), dmy(24), "col3"], *([slot(h, 60), price, price, 9] for h in H)]

    listing = [["Date", "Block", "MCP"], *([dmy(0), n + 1, 3] for n in range(55))]
    listing += [[], ["Other prices"], *([None, None, 5, slot(h, 60)] for h in H)]
    path = write(tmp_path / "r.xlsx", {"DAM": prices(4), "List": listing, "Green": prices(6)})
    assert Imported(path, "market", column="DAM").values == {at(h): 4 for h in range(48)}


@pytest.mark.parametrize("date", [7082025, "07082025"])
def test_a_date_with_no_separators(report, date):
    assert (
        Imported(report(["Date", "Hour", "Load"], *([date, h, load(h)] for h in H))).values == LOAD
    )
