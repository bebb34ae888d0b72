"""A user's figures are read as they were meant, or draw a warning."""

import math

import pytest

from tests.inputs.books import (
    Sheets,
    error,
    generators,
    read,
    series,
    tables,
    warnings,
)
from ucp_xl.inputs.reader import read_book


def test_one_warning_lists_every_unread_column_of_figures():
    unread = {"Sl No": 1, "Inertia": 4, "Owner": "RVUN", "Layout": "7x210", "Note: phone": 100}
    (warning,) = warnings(read(Generators=generators(unread)))
    assert warning.startswith("Generators!F1: The figures under 'Inertia' and 'Layout' are not")


def test_figures_just_beside_the_name_draw_the_warning_too():
    book = Sheets(
        tables(Generators=generators({"Inertia": 4})), Generators=("Generators", 0, 0, 2, 3)
    )
    assert "'Inertia'" in warnings(read_book(book))[0]


@pytest.mark.parametrize("header", ["Ash price $/t", "Ash % of coal", "€", "Levy ₹ for ash"])
def test_a_currency_or_percent_sign_in_an_unknown_header(header):
    assert len(read(Generators=generators({header: 90})).case.units) == 2


def test_a_cost_in_dollars_is_refused():
    rows = [["Name", "Min", "Max", "Energy charge $/MWh"], ["Kota", 0, 300, 30]]
    assert "cannot be converted" in error(Generators=rows)


def test_the_headers_of_textbook_cases():
    given = {"status": -1, "t_min_up": 6, "t_min_down": 5, "hot_cost": 70, "cold_cost": 90}
    reading = read(Generators=generators(given))
    unit = reading.case.units[0]
    assert (unit.initial_hours, unit.min_up, unit.min_down) == (-1, 6, 5)
    assert [step.cost for step in unit.start_steps] == [70, 90]
    assert not warnings(reading)


@pytest.mark.parametrize(
    ("status", "hours", "warned"), [("Off", -math.inf, 0), ("Commissioned", None, 0), (1, None, 1)]
)
def test_status_is_the_initial_state_only_where_its_cells_show_that(status, hours, warned):
    reading = read(Generators=generators({"Status": status}))
    assert (reading.case.units[0].initial_hours, len(warnings(reading))) == (hours, warned)


@pytest.mark.parametrize(
    ("a", "c", "warned"), [(0.004, 90, True), (0, 90, True), (90, 0.004, False), (0, 0.05, False)]
)
def test_a_and_c_the_other_way_round(a, c, warned):
    rows = [["Name", "Pmin", "Pmax", "a", "b", "c"], ["Kota", 100, 500, a, 21, c]]
    assert ["look swapped" in text for text in warnings(read(Generators=rows))] == [True] * warned


@pytest.mark.parametrize(
    "rows",
    [
        [["Station", "Karnataka share (MW)", "Variable cost"], ["Talcher", 372, 1.74]],
        [["Name", "Capacity", "Share (MW)", "Rate"], ["Talcher", None, 372, 1.74]],
    ],
)
def test_a_share_in_mw_needs_no_capacity(rows):
    (contract,) = read_book(Sheets(tables(Contracts=rows))).case.contracts
    assert (contract.entitlement_mw.tolist(), contract.energy_charge) == ([372] * 4, 1740)


def test_a_share_in_percent_needs_a_capacity():
    rows = [["Name", "Share (%)", "Energy charge"], ["Talcher", 20, 1.74]]
    assert "no Capacity (MW) column" in error(Contracts=rows)


@pytest.mark.parametrize(
    ("back", "mw"),
    [("INDEFINITE", 0), ("Not yet decided", 0), ("01/07/2015 03:00", 200)],
)
def test_an_outage_list_as_a_despatch_centre_keeps_it(back, mw):
    rows = [
        ["Unit No", None, "Date", "Time", "Reason", "Exp. time & date"],
        ["Kota # 1", None, "1/7/2015", "01:10", "Tube leak", back],
    ]
    unit = read_book(Sheets(tables(Outages=rows))).case.units[0]
    assert unit.available_mw.tolist() == [200, 0, 0, mw]


def test_a_total_beside_profiles_draws_no_warning():
    assert not warnings(read(Availability=series(["Kota 1", "Total"], [200] * 4, [200] * 4)))
