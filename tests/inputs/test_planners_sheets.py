"""Layouts from planners' own sheets: each gives the case that the plain table gives."""

import math
from datetime import time

import numpy as np
import pytest

from tests.inputs.books import (
    CONTRACT_HEADERS,
    JULY,
    UNIT_HEADERS,
    Sheets,
    at,
    error,
    errors,
    generators,
    named,
    plain,
    read,
    series,
    settings,
    tables,
    warnings,
)
from ucp_xl.cells.edits import AddSheet, SetCells
from ucp_xl.inputs.merge import merge_series
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs.weather.span import span_to_fill

UNITS = generators()[1:]
IN_PAISE = [["Kota 1", 50, 200, 300], ["Kota 2", 20, 100, 400]]
LOAD = [100, 150, 250, 120]
BY_HOUR = [["Hour", "Demand"], *map(list, enumerate(LOAD, 1))]
PROFILES = series(["Kota 1", "Kota 2"], [200, 190, 180, 170], [90, 80, 70, 60])
LISTED = [
    [row[0], name, row[n]] for n, name in [(1, "Kota 1"), (2, "Kota 2")] for row in PROFILES[1:]
]


def same(table, rows, clean=None):
    """With names, and by its sheet's title. With neither, it is read alike or draws a warning."""
    expected = plain(read(**({table: clean} if clean else {})).case)
    given = tables(**{table: rows})
    untitled = {f"Sheet{n}": cells for n, cells in enumerate(given.values())}
    for book in (named(given), Sheets(given)):
        assert plain(read_book(book).case) == expected
    reading = read_book(Sheets(untitled))
    if plain(reading.case) != expected:
        assert table not in {region.name for region in reading.regions}
        assert f"This looks like {table}, and is not read." in warnings(reading)[0]


@pytest.mark.parametrize(
    "rows",
    [
        [UNIT_HEADERS, [1, 2, 3, 4], *UNITS],
        [UNIT_HEADERS, ["(1)", "(2)", "(3)", "(4)=2x3"], *UNITS],
        [UNIT_HEADERS, ["A", "B", "C", "D"], *UNITS],
        [["Name", "Capacity (MW)", None, "Rate"], [None, "Min", "Max", "(paise/kWh)"], *IN_PAISE],
        [
            ["Name", "Limits", None, "Tariff (paise/kWh)"],
            [None, "Min", "Max", "Variable", "Fixed"],
            *[[*row, 90] for row in IN_PAISE],
        ],
        [[None, "MW", None, "paise/kWh"], ["Name", "Min", "Max", "Variable cost"], *IN_PAISE],
        [["(All rates in paise/kWh)"], [], ["Name", "Min", "Max", "ECR"], *IN_PAISE],
        [["All rates in paise/kWh"], UNIT_HEADERS, *UNITS],
        [["The 5 GW plan"], ["Name", "Min", "Max", "ECR"], *UNITS],
        [UNIT_HEADERS, ["Thermal"], UNITS[0], ["B. Gas based stations"], UNITS[1]],
        [UNIT_HEADERS, ["Kota Stage I"], UNITS[0], ["Kota Stage II"], UNITS[1]],
        [["S.No", *UNIT_HEADERS], ["A", "Thermal"], [1, *UNITS[0]], ["B", "Gas"], [2, *UNITS[1]]],
        [UNIT_HEADERS, *UNITS, [], [None, None, "Executive Engineer"], ["Prepared by"]],
        [
            ["Name of the Generating Unit", "Min*", "Max (MW)#", "ECR (Rs/kWh) for July 2015"],
            *UNITS,
        ],
    ],
)
def test_generators(rows):
    same("Generators", rows)


def test_a_group_gives_its_unit_to_each_part():
    rows = [
        [*UNIT_HEADERS, "Ramp rate (MW/min)", None, "Start-up cost (Rs lakh)"],
        [*[None] * 4, "Up", "Down", "Hot", "Cold"],
        *[[*row, 1, 2, 3, 4] for row in UNITS],
    ]
    clean = [[*UNIT_HEADERS, "Ramp up", "Ramp down", "Hot start", "Cold start"]]
    same("Generators", rows, clean + [[*row, 60, 120, 3e5, 4e5] for row in UNITS])


def test_dittos_clock_lengths_and_footnote_marks():
    rows = [[*UNIT_HEADERS, "Min up"], ["Kota 1", 50, 200, "3*", "4:30"], [*UNITS[1], "-do-"]]
    same("Generators", rows, [[*UNIT_HEADERS, "Min up"], *[[*row, 4.5] for row in UNITS]])


def test_a_merged_station_with_unit_numbers():
    rows = [
        ["Station", "Unit No.", *UNIT_HEADERS[1:]],
        ["Kota", 1, 50, 200, 3],
        [None, 2, 20, 100, 4],
    ]
    same("Generators", rows, [[*UNIT_HEADERS, "Station"], *[[*row, "Kota"] for row in UNITS]])


def test_a_unit_with_no_figures_is_not_a_heading():
    assert "Generators!B2" in errors(Generators=[UNIT_HEADERS, ["Dholpur Gas"], *UNITS])[0]
    assert "MustTake!B2" in error(MustTake=[["Name", "Capacity"], ["Wind"], ["RAPS", 5]])


def test_on_and_off_as_the_initial_state():
    rows = [[*UNIT_HEADERS, "Initial state"], [*UNITS[0], "ON"], [*UNITS[1], "off"]]
    assert [u.initial_hours for u in read(Generators=rows).case.units] == [math.inf, -math.inf]
    assert "is off" in error(Generators=generators({"Initial state": "Off", "Initial output": 60}))


@pytest.mark.parametrize(
    ("header", "share"),
    [("Share (MW)", 100), ("%age Share", 10), ("Rajasthan's share (%)", 10), ("Punjab share", 10)],
)
def test_shares(header, share):
    rows = [["Name", "Capacity", header, "ECR"], ["Rihand", 1000, share, 2]]
    same("Contracts", rows, [CONTRACT_HEADERS, ["Rihand", 1000, 10, 2]])


def test_a_share_in_mw_is_within_the_capacity():
    rows = [["Name", "Capacity", "Share (MW)", "ECR"], ["Rihand", 100, 101, 2]]
    assert "Contracts!C2: Share (MW) is 101; expected at most 100" in error(Contracts=rows)


@pytest.mark.parametrize(
    "rows",
    [
        series(["Demand (MU)"], [0.1, 0.15, 0.25, 0.12]),
        series(["Demand (MWh)", "Load (MW)"], [1] * 4, LOAD),
        [["All figures in GW"], *series(["Demand"], [0.1, 0.15, 0.25, 0.12])],
        [["Energy in MU"], *series(["MW"], LOAD)],
        [["Forecast for 01-07-2015, issued on 30-06-2015"], [], *BY_HOUR],
        [["Load on 1st July 2015 (as on 28.06.2015)"], *BY_HOUR],
        [["Date", JULY], *BY_HOUR],
        [["01-07-2015"], BY_HOUR[0], [1, 2], *BY_HOUR[1:]],
        [
            ["Time", "Load", None, "Time", "Load"],
            *[[at(n), LOAD[n], None, at(n + 2), LOAD[n + 2]] for n in (0, 1)],
        ],
        [
            ["Date", "Time", None, "Demand"],
            [None, "From", "To", "MW"],
            *[[JULY, time(n), time(n + 1), mw] for n, mw in enumerate(LOAD)],
        ],
    ],
)
def test_demand(rows):
    same("Demand", rows)


def test_energy_in_a_block_is_a_quarter_of_its_power():
    rows = series(["Demand (MWh)"], [25, "30 MWh"], minutes=15)
    assert read(Demand=rows).case.demand_mw.tolist() == [100, 120]
    merged = merge_series(
        named(tables(Demand=rows)), "Demand", [JULY], 15, {"demand": np.array([80.0])}
    )
    assert [edit.rows for edit in merged.edits if isinstance(edit, SetCells)] == [[[20]]]


def test_hour_1_with_2_mw_is_data():
    assert read(Demand=[["Hour", "Demand"], [1, 2], [2, 5]]).case.demand_mw.tolist() == [2, 5]


def test_start_overrules_a_stale_title_with_a_warning():
    reading = read(Demand=[["Load for 30-06-2015"], *BY_HOUR], Settings=settings({"Start": JULY}))
    assert reading.case.timeline.start == JULY
    assert "Demand!A1: This title says 30 Jun 2015" in warnings(reading)[0]


@pytest.mark.parametrize(("day", "warned"), [("30-06-2015", 1), ("01-07-2015", 0)])
def test_outage_times_under_another_day_s_title_draw_a_warning(day, warned):
    rows = [[f"Outages on {day}"], ["Name", "From", "Back at"], ["Kota 1", time(1), time(3)]]
    reading = read(Outages=rows)
    assert reading.case.units[0].available_mw.tolist() == [200, 0, 0, 200]
    said = "Outages!A1: This title says 30 Jun 2015, but the time at Outages!B3 is used for 01 Jul"
    assert [text[: len(said)] for text in warnings(reading)] == [said] * warned


def test_the_weather_job_takes_the_same_day_from_a_title():
    assert span_to_fill(named(tables(Demand=[["1 July 2015"], *BY_HOUR])), {}).start == JULY


@pytest.mark.parametrize(
    "rows",
    [
        [["Time", "Name", "MW"], *LISTED],
        [["Station", "Time", "DC (GW)"], *[[n, t, mw / 1000] for t, n, mw in sorted(LISTED)]],
        [["Time", "Kota 1 availability (MW)", "Kota 2 DC"], *PROFILES[1:]],
    ],
)
def test_availability(rows):
    same("Availability", rows, PROFILES)


def test_availability_across_with_serial_numbers():
    rows = [["S.No", "Name", 1, 2, 3, 4], [1, "Kota 2", 90, 80, 70, 60]]
    assert read(Availability=rows).case.units[1].available_mw.tolist() == [90, 80, 70, 60]


def test_faults_in_a_list_name_their_own_cells():
    head = ["Time", "Name", "MW"]
    assert "Availability!B10" in error(Availability=[head, *LISTED, LISTED[0]])
    assert "Availability!C9" in error(Availability=[head, *LISTED[:-1], [at(3), "Kota 2", "x"]])
    assert "no row for some" in warnings(read(Availability=[head, *LISTED[:-1]]))[0]


def test_a_merge_does_not_write_into_a_list():
    book = named(tables(Availability=[["Time", "Name", "MW"], *LISTED]))
    sheet, cells, _ = merge_series(
        book, "Availability", [JULY], 60, {"Kota 2": np.array([5.0])}
    ).edits
    assert isinstance(sheet, AddSheet)
    assert cells.rows[1:3] == [[at(0), 200, 5], [at(1), 190, 80]]


@pytest.mark.parametrize(
    "rows",
    [
        [["Name", "From", "Time", "To", "Time"], ["Kota 2", at(-24), "23:00", JULY, "02:00"]],
        [
            ["Name", "From date", "From time", "To date", "To time"],
            ["Kota 2", "30.6.15", time(23), 42186, 2 / 24],
        ],
        [
            ["Name", "Outage", None, "Revival"],
            [None, "Date", "Time", "Date", "Time"],
            ["Kota 2", at(-24), time(23), JULY, time(2)],
        ],
        [["Station", "Unit No", "From", "To"], ["Kota", 2, at(-1), at(2)]],
    ],
)
def test_outages(rows):
    same("Outages", rows, [["Name", "From", "Back at"], ["Kota 2", at(-1), at(2)]])


@pytest.mark.parametrize("end", [None, "-", "Awaited", "Till further notice"])
def test_an_outage_with_no_end(end):
    reading = read(Outages=[["Name", "From", "Back at"], ["Kota 2", at(2), end]])
    assert reading.case.units[1].available_mw.tolist() == [100, 100, 0, 0]
    assert "Outages!C2: Kota 2 has no time of return" in warnings(reading)[0]


def test_nil_outages():
    same("Outages", [["Name", "From", "To"], ["NIL"]])


@pytest.mark.parametrize("row", [["Kota 3", 10, 50, 5], ["Kota 3", "10", "50", "5"]])
def test_a_row_far_under_a_name_draws_a_warning(row):
    book = named(tables())
    book.sheets["Generators"] = [*generators(), *[[]] * 20, ["New units"], row]
    assert "Generators!A25: This row is under Generators" in warnings(read_book(book))[0]


def test_block_1_at_a_quarter_past_starts_at_midnight():
    rows = [["Date", "Block", "Time", "Load"], [JULY, 1, "00:15", 90], [JULY, 2, "00:30", 95]]
    assert read(Demand=rows).case.timeline.start == JULY


def test_48_blocks_may_be_half_a_day_or_a_whole_one():
    reading = read(Demand=[["Block", "Load"], *[[n + 1, 100] for n in range(48)]])
    assert reading.case.timeline.minutes == 15
    assert "one day of 30-minute periods" in warnings(reading)[0]


def test_an_order_points_to_the_rule_in_its_way_whatever_the_unit_is_called():
    name = "Ramp because of outage"
    units = generators({"Name": name, "Must run": "Yes", "Ramp up": 500})
    text = error(Generators=units, Orders=[["Name", "Order"], [name, "Off"]])
    assert text.endswith("because of Must run. See also Generators!E2.")
