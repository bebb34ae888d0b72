"""Columns that users keep for themselves, under headers that also mean something to a solve."""

from datetime import datetime

import pytest

from tests.inputs.books import error, generators, plain, read, warnings
from ucp_xl.cells.times import first_day

FUEL = {"Heat rate (kcal/kWh)": 2400, "GCV (kcal/kg)": 4000, "Fuel price (Rs/t)": 5000}


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("1998", datetime(1998, 1, 1)),
        ("Mar 1998", datetime(1998, 3, 1)),
        ("September, 2003", datetime(2003, 9, 1)),
        ("1999-00", datetime(1999, 4, 1)),
        ("FY 2029-2030", datetime(2029, 4, 1)),
        ("FY 2030", None),
        ("1983-2009", None),
        ("Since 1998", None),
    ],
)
def test_a_month_or_a_year_is_its_first_day(text, day):
    assert first_day(text) == day


@pytest.mark.parametrize(("header", "cell"), [("Commissioned", "Mar 1998"), ("Retired", 2035)])
def test_a_life_that_covers_the_span_changes_nothing(header, cell):
    reading = read(Generators=generators({header: cell}))
    assert (plain(reading.case), warnings(reading)) == (plain(read().case), [])


@pytest.mark.parametrize(
    ("header", "cell", "place"),
    [
        ("Commissioned", "U1 1983, U2 1984", "E2"),
        ("Retired", "No", "E2"),
        ("In service", 1998, "E2"),
        ("Area", "#N/A", "E2"),
        ("Units", 1200.5, "E2"),
        ("No. of units", "2x100", "E2"),
        ("Units (MU)", 50, "E1"),
        ("Aux (MW)", 18, "E1"),
        ("Gross capacity", "1x110+1x100", "E2"),
        ("Heat rate (Btu/kWh)", 9800, "E1"),
        ("Heat rate", 0, "E2"),
        ("GCV", "G11", "E2"),
        ("Forced outage", "Boiler tube leak", "E2"),
        ("Light-up time", "4-6 h", "E2"),
    ],
)
def test_what_cannot_be_read_is_a_warning_at_its_cell(header, cell, place):
    reading = read(Generators=generators({header: cell}))
    assert plain(reading.case) == plain(read().case)
    assert [text.partition(":")[0] for text in warnings(reading)] == [f"Generators!{place}"]


def test_a_figure_that_the_cost_needs_is_still_an_error():
    unit = FUEL | {"Energy charge (Rs/kWh)": None, "GCV (kcal/kg)": "G11"}
    assert error(Generators=generators(unit)).startswith("Generators!F2: GCV (kcal/kg) is 'G11'")


def test_a_max_of_the_whole_station_is_not_multiplied():
    reading = read(Generators=generators({"Gross capacity": "2x110"}))
    assert (plain(reading.case), warnings(reading)) == (plain(read().case), [])


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Commissioned", 2019), ("Retired", "Mar 2014"), ("In service", "No"), ("Units", 2)],
)
def test_a_lone_column_that_changes_the_fleet_says_so(header, cell):
    (warning,) = warnings(read(Generators=generators({header: cell})))
    assert "Kota 1" in warning


def test_aux_says_that_it_lowers_a_bare_capacity():
    rows = [["Name", "Min (MW)", "Capacity (MW)", "Cost b", "Aux (%)"], ["A", 0, 300, 3000, 10]]
    reading = read(Generators=rows)
    assert reading.case.units[0].max_mw == 270
    assert warnings(reading)[0].startswith("Generators!C1: 'Capacity (MW)' is taken to be gross")
