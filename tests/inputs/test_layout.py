"""Where tables begin and end, with names and without."""

import pytest

from tests.inputs.books import (
    CONTRACT_HEADERS,
    JULY,
    Sheets,
    at,
    demand,
    error,
    errors_of,
    generators,
    notes,
    plain,
    read,
    series,
    settings,
    tables,
    warnings,
)
from ucp_xl.cells.book import BrokenName, Region
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.identify import identify_table
from ucp_xl.inputs.reader import read_book

CLEAN = plain(read().case)
ALL_ROWS = 1_048_575


def with_names(**names):
    usual = {"Generators": ("Generators", 0, 0, 2, 3), "Demand": ("Demand", 0, 0, 4, 1)}
    return Sheets(tables(), **usual | names)


@pytest.mark.parametrize(
    "footer", ["Total", "TOTAL:", "Grand Total", "Average", "Min", "Max", "MWHR", "Total (MW)"]
)
def test_titles_empty_rows_and_footers_are_skipped(footer):
    def dressed(rows, totals):
        top = [["State Load Despatch Centre"], ["Date:", "01-07-2015"], []]
        return [*top, *rows[:2], [None, " "], *rows[2:], [], [footer, *totals], ["Note: draft"]]

    reading = read(
        Generators=dressed(generators(), [70, 300]),
        Demand=dressed(demand([100, 150, 250, 120]), [620]),
        Availability=dressed(series(["Kota 1"], [200] * 4), [800]),
    )
    assert plain(reading.case) == CLEAN
    assert not warnings(reading)


def test_a_subtotal_and_a_repeated_header_are_skipped():
    header, *rows = generators()
    given = [header, *rows, ["Kota total", 70, 300, 3.5], header, ["Kawai", 0, 600, 3]]
    assert [u.name for u in read(Generators=given).case.units] == ["Kota 1", "Kota 2", "Kawai"]


def test_units_in_a_row_of_their_own():
    rows = [["Name", "Min", "Max", "Energy charge"], [None, "MW", "(MW)", "paise/kWh"]]
    rows += [["Kota 1", 50, 200, 300], ["Kota 2", 20, 100, 400]]
    assert plain(read(Generators=rows).case) == CLEAN


def test_units_across_the_columns():
    assert plain(read(Generators=list(zip(*generators(), strict=True))).case) == CLEAN


@pytest.mark.parametrize(
    "names",
    [
        {"Generators": ("Generators", 0, 0, 1, 3), "Demand": ("Demand", 0, 0, 2, 1)},
        {"Generators": ("Generators", 0, 0, 2, 2)},
        {"Generators": ("Generators", 1, 0, 2, 3), "Demand": ("Demand", 1, 0, 4, 1)},
        {"Generators": ("Generators", 0, 0, ALL_ROWS, 3), "Demand": ("Demand", 0, 0, 4, 16383)},
        {"Generators": ("Generators", 0, 0, 0, 3)},
    ],
    ids=["rows added", "column added", "header left out", "whole columns and rows", "header only"],
)
def test_a_name_that_does_not_fit_its_table(names):
    reading = read_book(with_names(**names))
    assert plain(reading.case) == CLEAN
    assert set(reading.regions) == set(with_names().names)


def test_a_row_after_a_gap_is_not_dropped_in_silence():
    book = with_names()
    book.sheets["Generators"] += [[], ["Kota 3", 0, 100, 5]]
    reading = read_book(book)
    assert len(reading.case.units) == 2
    assert warnings(reading)[0].startswith("Generators!A5")


def test_a_table_does_not_grow_into_its_neighbour():
    sheet = [*generators(), *demand([100, 150, 250, 120])]
    book = Sheets({"In": sheet}, Generators=("In", 0, 0, 2, 3), Demand=("In", 3, 0, 7, 1))
    assert plain(read_book(book).case) == CLEAN


def test_the_regions_hold_only_the_columns_read():
    reading = read(Generators=generators({"Remarks": "overhauled"}))
    assert Region("Generators", "Generators", 0, 0, 2, 3) in reading.regions


def test_a_broken_or_doubled_name_is_an_error():
    book = with_names()
    book.names += [BrokenName("Outages", "#REF!"), Region("demand", "Generators", 0, 0, 2, 3)]
    doubled, broken = errors_of(book)
    assert "Outages refers to #REF!" in broken
    assert "Demand!A1:B5" in doubled and "Generators!A1:D3" in doubled


def test_missing_tables_and_columns_are_named():
    assert len(errors_of(Sheets({"Sheet1": []}))) == 2
    assert "has no Max (MW) column" in error(Generators=[["Name", "Min"], ["A", 1]])
    assert "Demand has no rows" in error(Demand=demand([]))
    assert "no Time column" in error(Demand=[["Load"], [100]])


def test_empty_optional_tables_change_nothing():
    empty = {name: [table.headers, [None, ""]] for name, table in TABLES.items()}
    assert plain(read(**empty | tables()).case) == CLEAN


def test_settings_with_no_header_or_with_a_column_of_units():
    assert read(Settings=[["Reserve (%)", 10], ["Segments", 2]]).case.reserve_mw[0] == 10
    rows = [["Parameter", "Unit", "Value"], ["Time limit", "min", 2], ["Sgements", None, 2]]
    reading = read(Settings=rows)
    assert reading.options.time_limit == 120
    assert "Did you mean Segments?" in warnings(reading)[0]


FULL = tables(
    Contracts=[CONTRACT_HEADERS, ["Anta", 400, 20, 2.9]],
    MustTake=[["Name", "Capacity (MW)", "Curtailment penalty"], ["Wind", 80, 20]],
    Availability=series(["Wind profile"], [10, 20, 30, 40]),
    Outages=[["Name", "From", "Back at"], ["Kota 2", at(1), at(2)]],
    Settings=settings({"Start": "01-07-2015", "Scenario": "B", "Reserve (%)": 10}),
)


def stacked():
    return {"Data": [row for name, rows in FULL.items() for row in ([f"Our {name}"], *rows, [])]}


def side_by_side():
    def cells(rows, row):
        return [*(rows[row] if row < len(rows) else [None] * len(rows[0])), None]

    return {"Data": [[c for rows in FULL.values() for c in cells(rows, row)] for row in range(5)]}


@pytest.mark.parametrize(
    "sheets",
    [
        FULL,
        {
            f"Sheet{n}": [[], *([None, *row] for row in rows)]
            for n, rows in enumerate(FULL.values())
        },
        dict(
            zip(
                ["Units", "LOAD", "ISGS", "RE", "Profiles", "Outage", "Options"],
                FULL.values(),
                strict=True,
            )
        ),
        stacked(),
        side_by_side(),
    ],
    ids=["by name", "by headers", "by other titles", "stacked", "side by side"],
)
def test_tables_are_found_without_names(sheets):
    reading = read_book(Sheets(sheets))
    assert plain(reading.case) == plain(read(**FULL).case)
    assert {region.name for region in reading.unnamed} == set(FULL)
    assert notes(reading).count("has no name") == len(FULL)
    assert not warnings(reading)

    with_the_offer = Sheets(sheets)
    with_the_offer.names = reading.unnamed
    again = read_book(with_the_offer)
    assert plain(again.case) == plain(reading.case)
    assert not again.unnamed and not warnings(again)


def test_an_unnamed_grid_is_found():
    grid = [["Hourly load"], ["Date", *range(1, 25)], [JULY, *[100] * 24]]
    for title in ("Demand", "Sheet2"):
        assert read_book(Sheets({"Units": generators(), title: grid})).case.timeline.periods == 24


def test_another_table_lower_down_is_not_read_as_data():
    sheet = [*generators(), [], ["Officer", "Shift"], ["In charge", 2]]
    assert plain(read_book(Sheets(tables(Generators=sheet))).case) == CLEAN


def test_two_candidates_are_an_error_that_names_both():
    sheets = {"Units": generators(), "Mon": demand([1, 2]), "Tue": demand([3, 4])}
    (message,) = errors_of(Sheets(sheets))
    assert "Mon!A1:B3 or Tue!A1:B3" in message


def test_a_named_workbook_takes_only_a_sheet_with_the_tables_own_title():
    book = with_names()
    book.sheets["Last year"] = FULL["Outages"]
    assert plain(read_book(book).case) == CLEAN
    book.sheets["Outages"] = FULL["Outages"]
    assert read_book(book).case.units[1].available_mw.tolist() == [100, 0, 100, 100]


def test_what_was_really_run_is_not_taken_for_availability():
    sheets = tables(Actual=series(["Kota 1"], [60] * 4))
    assert plain(read_book(Sheets(sheets)).case) == CLEAN


@pytest.mark.parametrize("name", TABLES)
def test_each_table_is_told_by_its_headers(name):
    table = TABLES[name]
    least = [f.header for f in table.fields if f.required or f.key in table.one_of[:1]]
    if name == "Lines":
        least.append("Max back (MW)")  # Name, From and To alone are an outage.
    if name == "Trades":
        least.append("Price (Rs/kWh)")  # Without it, these are an order's.
    for headers in (table.headers, least):
        assert identify_table([[*headers, *["Wind"] * bool(table.per_source)]]) == name


@pytest.mark.parametrize(
    ("rows", "name"),
    [
        ([["Name", "Min", "Max"]], "Generators"),
        ([["Hour", 1, 2], ["Load", 5, 6]], "Demand"),
        ([["Time", at(0), at(1)], ["Wind", 5, 6]], "Availability"),
        ([["Start", "01-07-2015"], ["Scenario", "B"]], "Settings"),
        ([["Officer", "Shift"]], None),
        ([], None),
    ],
)
def test_tables_in_other_shapes_are_told_apart(rows, name):
    assert identify_table(rows) == name


def test_a_total_with_no_label_is_skipped_only_if_it_adds_up():
    units, load = generators(), demand([100, 150, 250, 120])
    reading = read(Generators=[*units, [None, 70, 300]], Demand=[*load, [None, 620]])
    assert plain(reading.case) == CLEAN
    assert error(Demand=[*load, [None, 370]]).startswith("Demand!A6: Time is blank")


def test_a_users_own_name_on_added_rows_does_not_hide_them():
    book = with_names(Demand=("Demand", 0, 0, 2, 1), Evening=("Demand", 3, 1, 4, 1))
    assert plain(read_book(book).case) == CLEAN


def test_a_profile_beside_demand_is_not_passed_over_in_silence():
    reading = read(
        MustTake=FULL["MustTake"], Demand=series(["Load", "Wind (MW)"], [100, 150], [10, 20])
    )
    (warning,) = warnings(reading)
    assert warning.startswith("Demand!C1: The figures under 'Wind (MW)' are not read")
    assert "belongs in Availability" in warning


@pytest.mark.parametrize("title", ["Maintenance", "Exchange", "Profiles", "Assumptions", "Orders"])
def test_an_unrelated_sheet_with_a_likely_title_is_left_alone(title):
    sheets = tables(**{title: [["Name", "Phone"], ["Control room", 100]]})
    assert plain(read_book(Sheets(sheets)).case) == CLEAN


def test_a_settings_sheet_with_no_name_and_no_header():
    book = with_names()
    book.sheets["Settings"] = [[None, "July run"], [None, "By", "SLDC"], [None, "Reserve (%)", 10]]
    assert read_book(book).case.reserve_mw[0] == 10
