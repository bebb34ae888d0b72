"""Sheets that can be read without an error, but not as their writer meant."""

from datetime import datetime

import pytest

from tests.inputs.books import (
    UNIT_HEADERS,
    Sheets,
    at,
    demand,
    error,
    errors_of,
    generators,
    notes,
    read,
    settings,
    warnings,
)
from ucp_xl.inputs.reader import read_book

A, B, NEW = ["A", 0, 200, 3], ["B", 0, 100, 4], ["C", 0, 800, 1]


def names(reading):
    return list(reading.case.sources.names)


@pytest.mark.parametrize("heading", ["Proposed / under construction", "B. Upcoming", "Retired"])
@pytest.mark.parametrize(
    "rows",
    [
        lambda heading: [UNIT_HEADERS, ["Existing"], A, B, [heading], NEW],
        lambda heading: [UNIT_HEADERS, A, [heading], NEW, ["Gas"], B],
        lambda heading: [["S.No.", *UNIT_HEADERS], [1, *A], [2, *B], [heading], [3, *NEW]],
    ],
)
def test_plants_under_a_heading_of_plans_are_not_free_power(rows, heading):
    reading = read(Generators=rows(heading))
    assert names(reading) == ["A", "B"]
    (warning,) = warnings(reading)
    assert f"The rows under '{heading}' are not read: C." in warning


def test_plans_are_set_aside_in_every_table_of_sources_with_or_without_names():
    plants = [["Name", "Capacity (MW)", "Energy charge (Rs/kWh)"], ["PV", 9, 2]]
    plants += [["Upcoming projects"], ["Park", 900, 2]]
    sheets = {"Units": [UNIT_HEADERS, A], "MustTake": plants, "Load": demand([9, 9])}
    assert names(read_book(Sheets(sheets))) == ["A", "PV"]


def test_a_name_that_says_proposed():
    (warning,) = warnings(read(Generators=[UNIT_HEADERS, A, ["C (proposed)", 0, 800, 1]]))
    assert warning.startswith("Generators!A3: 'C (proposed)' is read as a source that can run.")


def test_a_planned_plant_with_its_date_is_read():
    rows = [[*UNIT_HEADERS, "Commissioned"], A, ["Proposed"], [*NEW, 2014]]
    assert names(read(Generators=rows)) == ["A", "C"]


@pytest.mark.parametrize("heading", ["Old units", "New units", "Existing and proposed"])
def test_other_headings_set_nothing_aside(heading):
    assert names(read(Generators=[UNIT_HEADERS, ["Gas"], A, [heading], B])) == ["A", "B"]


@pytest.mark.parametrize(
    ("columns", "warned"),
    [
        ({"Status": "Under shutdown"}, True),
        ({"Remarks": "Retired on 31.03.2014"}, True),
        ({"Remarks": "Under annual overhaul"}, True),
        ({"Remarks": "Reserve shutdown"}, False),
        ({"Remarks": "Pit head"}, False),
        ({"Notes": "Under annual overhaul"}, False),
        ({"Remarks": "Proposed", "In service": "No"}, False),
        ({"Remarks": "Retired", "Retired": datetime(2014, 3, 31)}, False),
    ],
)
def test_a_remark_that_a_unit_cannot_run(columns, warned):
    said = [
        text[:48] for text in warnings(read(Generators=generators(columns))) if "leaves" not in text
    ]
    assert said == ["Generators!E2: Kota 1 is taken to be available, "] * warned


def test_a_remark_that_outages_bears_out():
    outages = [["Name", "From", "Back at"], ["Kota 1", at(0), at(2)]]
    assert not warnings(read(Generators=generators({"Remarks": "Tripped"}), Outages=outages))


@pytest.mark.parametrize(
    ("size", "count", "cell", "warned"),
    [
        ("Installed capacity (MW)", "No. of units", 660, True),
        ("Max (MW)", "No. of units", 660, True),
        ("Capacity (MW)", "Units", 660, True),
        ("Max (MW)", "Units", 660, True),
        ("Unit capacity (MW)", "No. of units", 660, False),
        ("Capacity (MW)", "No. of units", "3x660", False),
    ],
)
def test_a_capacity_beside_a_count_may_be_the_stations(size, count, cell, warned):
    rows = [["Name", "Min (MW)", size, UNIT_HEADERS[3], count], ["Koradi", 0, cell, 3, 3]]
    reading = read(Generators=rows)
    assert len(reading.case.units) == 3
    assert ["3 x 660 = 1,980 MW" in text for text in warnings(reading)] == [True] * warned


def test_units_of_two_sizes_in_one_cell():
    said = error(Generators=generators({"Max (MW)": "2x250+1x100"}))
    assert "'2x250+1x100'" in said
    assert said.endswith("Give each size of unit a row of its own.")


@pytest.mark.parametrize(
    ("header", "least", "warned"),
    [("Tech. Min", 55, True), ("Tech. Min (MW)", 55, False), ("Tech. Min", 110, False)],
)
def test_a_minimum_with_no_unit_that_looks_like_a_percentage(header, least, warned):
    rows = [["Name", header, *UNIT_HEADERS[2:]], ["A", least, 660, 3], ["B", 55, 210, 4]]
    assert ["like percentages" in w for w in warnings(read(Generators=rows))] == [True] * warned


@pytest.mark.parametrize(
    ("start", "back", "noted", "warned"),
    [
        ("1/7/2015 01:00", "1/7/2015 02:00", True, True),
        ("01-07-2015 01:00", "01-07-2015 02:00", True, False),
        ("1/7/2015 01:00", "13/7/2015 02:00", False, False),
        ("1 Jul 2015 01:00", "1 Jul 2015 02:00", False, False),
    ],
)
def test_a_date_that_could_be_month_first(start, back, noted, warned):
    reading = read(Outages=[["Name", "From", "Back at"], ["Kota 1", start, back]])
    said = f"Outages!B2: '{start}' is read day first, as 01 Jul 2015."
    assert (said in notes(reading), bool(warnings(reading))) == (noted, warned)


def test_such_a_date_in_settings_or_a_series():
    said = "is read day first, as 01 Jul 2015."
    assert f"Settings!B2: '1/7/2015' {said}" in notes(
        read(Settings=settings({"Start": "1/7/2015"}))
    )
    load = [["Date", "Hour", "Demand (MW)"], *(["01.07.2015", hour, 90] for hour in range(1, 25))]
    assert f"Demand!A2: '01.07.2015' {said}" in notes(read(Demand=load))
    load += [["02.07.2015", hour, 90] for hour in range(1, 25)]
    assert "day first" not in notes(read(Demand=load))


def test_a_sheet_for_each_station_is_told_how_to_use_them_all():
    head = [*UNIT_HEADERS, "Min up (h)"]
    sheets = {"Koradi": [head, [*A, 4]], "Nashik": [head, [*B, 4]], "Load": demand([9, 9])}
    (said,) = errors_of(Sheets(sheets))
    assert said.endswith("give each a name of its own, such as Generators_Nashik.")
    given = {f"Generators_{name}": (name, 0, 0, 1, 4) for name in ("Koradi", "Nashik")}
    assert names(read_book(Sheets(sheets, **given))) == ["A", "B"]


def test_serial_numbers_under_sl_are_not_figures():
    assert not warnings(read(Generators=[["Sl", *UNIT_HEADERS], [1, *A], [2, *B]]))
