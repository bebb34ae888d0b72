"""Max starts per day, worked by hand.

Gas runs at 10 MW for Rs 1,000/MWh, and Grid costs Rs 3,000. Demand is 10 MW or nothing, and a
surplus is ruinous, so each hour of demand takes one start of Gas (Rs 10,000) or Grid (Rs 30,000).
"""

from dataclasses import replace
from datetime import timedelta

import pytest
from pytest import approx

from tests.cases import case, contract, exact, unit
from tests.jobs.desk.books import CONTRACT, UNIT, Desk, at, settings
from ucp_xl.case import Options, Order
from ucp_xl.case.orders import impossible_orders
from ucp_xl.case.sources import MaxStarts
from ucp_xl.cells.errors import InputError
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.inputs.reader import read_book
from ucp_xl.results.audit import audit
from ucp_xl.results.costs import cost_schedule
from ucp_xl.solve import solve_case

PEAKS = [10, 0] * 4
ONE_A_DAY = (MaxStarts(0, 4, 1), MaxStarts(4, 8, 1))
GRID = contract("Grid", 20, 3000)


def gas(name="Gas", max_starts=ONE_A_DAY, **fields):
    return unit(name, 10, 10, 1000, max_starts=max_starts, **fields)


def test_one_peak_a_day_is_left_to_the_grid():
    assert exact(case(PEAKS, gas(), GRID)).objective == approx(2 * 10_000 + 2 * 30_000)


def test_the_audit_names_the_start_too_many():
    free = exact(case(PEAKS, gas(max_starts=()), GRID)).schedule
    faults = audit(case(PEAKS, gas(), GRID), free)
    assert [(fault.rule, fault.period) for fault in faults] == [("max starts", p) for p in (2, 6)]


def test_twins_take_turns():
    once = (MaxStarts(0, 8, 1),)
    solved = exact(case(PEAKS, gas("A", once), gas("B", once), GRID))
    assert solved.schedule.on.sum(axis=1).tolist() == [1, 1]
    assert solved.objective == approx(2 * 10_000 + 2 * 30_000)


def test_a_window_knows_the_starts_that_earlier_ones_made():
    problem = case(PEAKS, gas(max_starts=(MaxStarts(0, 8, 2),)), GRID)
    # So wide a gap accepts what the windows give.
    found = solve_case(problem, Options(gap=0.9), isolate=False, window=2)
    assert cost_schedule(problem, found.schedule).objective == approx(80_000)
    assert found.bound <= 80_000


def test_a_must_run_unit_waits_for_midnight_once_its_start_is_used():
    trips = gas(must_run=True, available_mw=[10, 0, 10, 10, 10, 10, 10, 10])
    on = exact(case([10] * 8, trips, GRID)).schedule.on[0]
    assert on.tolist() == [True, False, False, False, True, True, True, True]


def test_orders_that_need_two_starts_in_a_day_are_refused():
    orders = tuple(Order("Gas", t, t + 1, t != 1) for t in range(3))
    problem = case(PEAKS, gas(), GRID, orders=orders)
    ((_, reason),) = impossible_orders(problem)
    assert reason == "Gas cannot obey these orders together, because of its Max starts per day."
    overnight = tuple(
        replace(order, first=order.first + 2, stop=order.stop + 2) for order in orders
    )
    assert impossible_orders(replace(problem, orders=overnight)) == []


def desk(folder, start, initial_state=-5):
    return Desk(
        folder,
        Generators=[
            [*UNIT[:4], "Initial state (h)", "Max starts per day"],
            ["Gas", 10, 10, 1, initial_state, 1],
        ],
        Contracts=[CONTRACT, ["Grid", 20, 100, 3]],
        Demand=[
            ["Time", "Demand (MW)"],
            *([start + timedelta(hours=h), mw] for h, mw in enumerate(PEAKS[:4])),
        ],
        Settings=settings(start=(["Start", start],)),
    )


@pytest.mark.parametrize(("hour", "cost"), [(0, 40_000), (22, 20_000)])
def test_the_column_counts_by_calendar_days(tmp_path, hour, cost):
    assert desk(tmp_path, at(hour)).solve().objective == approx(cost)


@pytest.mark.parametrize(("hours_on", "left"), [(6, 0), (7, 1)])
def test_a_start_since_midnight_counts(tmp_path, hours_on, left):
    (read,) = read_book(FileBook(desk(tmp_path, at(6), hours_on).path)).case.units
    assert read.max_starts == (MaxStarts(0, 4, left),)


def test_a_revision_counts_the_start_in_its_fixed_past(tmp_path):
    day = desk(tmp_path, at(0))
    day.type("Orders", 1, 0, ["Gas", at(0), at(1), "On"])
    day.solve()
    assert day.run("revise", block="3").figures["objective"] == approx(40_000)
    day.type("Orders", 2, 0, ["Gas", at(2), at(3), "On"])
    with pytest.raises(InputError, match="Max starts per day"):
        day.run("revise", block="3")
