from dataclasses import replace

import numpy as np
import pytest

from tests.cases import case, contract, unit
from tests.jobs.desk.books import COST, Desk, at, settings
from tests.jobs.desk.solving import solved
from ucp_xl.case import EnergyBudget, Options
from ucp_xl.case.window import part
from ucp_xl.cells.errors import InputError
from ucp_xl.run.horizon import Watch
from ucp_xl.run.past import as_it_ran
from ucp_xl.run.steady import steadied

approx = pytest.approx


@pytest.fixture
def desk(tmp_path):
    desk = Desk(tmp_path)
    assert desk.solve().total_cost == approx(COST)
    return desk


def test_a_trip_is_covered_from_the_revision_on(desk):
    desk.type("Outages", 1, 0, ["Coal", at(2), at(9)])
    outcome = desk.run("revise", block="3")
    assert desk.column("Result_Dispatch", "Coal") == approx([100, 120, 0, 0])
    assert desk.column("Result_Dispatch", "Gas") == approx([0, 0, 140, 40])
    # 240 MWh of coal give way to 80 more of Grid and 160 more of gas.
    assert outcome.figures["cost_change"] == approx(80 * 3000 + 160 * 5000 - 240 * 2000)
    assert outcome.figures["status"] == "optimal"
    assert outcome.figures["bound"] == approx(outcome.figures["objective"])
    assert desk.column("Result_Revision", "Source") == ["Coal", "Gas", "Grid"]
    assert desk.column("Result_Revision", "Change (MWh)") == approx([-240, 160, 80])
    assert desk.column("Result_RevisedBlocks", "Block") == [9, 13]
    switch = "Coal was to be on from 02:00 to the end of the span. It is now off for that time."
    assert switch in outcome.lines


def test_a_trip_before_the_revision_leaves_a_deviation_that_nothing_makes_up(desk):
    desk.type("Outages", 1, 0, ["Coal", at(1), at(2)])
    outcome = desk.run("revise", block="03:00")
    assert desk.column("Result_Dispatch", "Coal") == approx([100, 0, 0, 120])
    assert desk.column("Result_Dispatch", "Grid") == approx([0, 30, 80, 0])
    assert desk.column("Result_Dispatch", "Shortage (MW)") == approx([0, 120, 120, 0])
    assert "Shortage rises by 240 MWh. The costs leave it out." in outcome.lines
    assert any("Coal could not keep to the schedule" in text for text in outcome.warnings)
    assert desk.run("next-day").figures["start"] == "2016-01-04T04:00"


def test_a_past_shortage_is_not_blamed_on_sources_that_stood_idle(desk):
    desk.type("Outages", 1, 0, ["Coal", at(1), at(2)])
    (told,) = [text for text in desk.run("revise", block="4").warnings if "not met:" in text]
    assert told.endswith(
        ":00. Blocks before the revision did not run as planned, and cannot be changed now."
    )


def test_a_must_run_unit_is_back_from_a_past_trip_as_soon_as_it_may_be():
    coal = unit("Coal", 40, 100, 2000, must_run=True, initial_hours=9, start_limit=50, ramp_up=20)
    planned = solved(case([100] * 5, coal)).schedule
    tripped = case([100] * 5, replace(coal, available_mw=[100, 0, 100, 100, 100]))
    assert as_it_ran(tripped, planned, 4)[0].output[0] == approx([100, 0, 50, 70])


def test_the_past_is_kept_even_where_it_is_now_dear(desk):
    desk.type("Contracts", 1, 3, [1])
    desk.run("revise", block="4")
    assert desk.column("Result_Dispatch", "Grid") == approx([0, 30, 80, 80])


def test_with_nothing_changed_the_schedule_stands(desk):
    outcome = desk.run("revise", block="2")
    assert (outcome.figures["changed"], outcome.figures["cost_change"]) == ([], approx(0))


def test_an_order_that_began_in_the_past_holds_from_the_revision(desk):
    desk.type("Orders", 1, 0, ["Gas", at(0), at(4), "On", 30])
    outcome = desk.run("revise", block="3")
    assert desk.column("Result_Dispatch", "Gas") == approx([0, 0, 30, 30])
    assert any("Orders!A2" in text and "in the past" in text for text in outcome.warnings)
    assert outcome.figures["orders_cost"] == approx(10 * 2000 + 30 * 3000)
    assert "already past" in desk.run("why", name="Gas", block="1", cost=True).lines[1]


def test_an_input_that_forbids_the_past_is_refused(desk):
    desk.type("Generators", 1, 1, [110])
    with pytest.raises(InputError, match=r"already run.*Coal gives 100 MW"):
        desk.run("revise", block="3")


def test_energy_used_in_the_past_counts_against_the_limit(tmp_path):
    # Four hours get 100 MWh. After 80 are used at the peak, none is left for a higher last hour.
    desk = Desk(tmp_path, EnergyLimits=[["Name", "Max (MWh/day)"], ["Grid", 600]])
    desk.solve()
    desk.type("Demand", 4, 1, [170])
    desk.run("revise", block="4")
    assert sum(desk.column("Result_Dispatch", "Grid")) == approx(100)
    assert desk.column("Result_Dispatch", "Gas")[3] >= 50 - 1e-6


def test_a_revision_looks_ahead_too(tmp_path):
    desk = Desk(tmp_path, Settings=settings(["Look-ahead (h)", 2]))
    desk.solve()
    figures = desk.run("revise", block="3").figures
    assert (figures["total_cost"], figures["bound"]) == (approx(COST), None)
    assert figures["look_ahead"]["hours"] == 2


def test_a_later_solve_empties_the_revision(desk):
    desk.run("revise", block="2")
    desk.solve()
    assert desk.rows("Result_Revision")[0][0].startswith("Emptied")
    assert desk.run("why", name="Coal", block="1", cost=True).figures["cost_of_otherwise"] > 0


@pytest.mark.parametrize("block", ["0", "5", "2.5", "noon", "2016-01-05 01:00"])
def test_a_block_that_is_not_in_the_span_is_refused(desk, block):
    with pytest.raises(InputError, match=r"outside the span|not a block"):
        desk.run("revise", block=block)


def test_there_must_be_a_schedule_for_this_span(tmp_path):
    desk = Desk(tmp_path)
    with pytest.raises(InputError, match="no schedule yet"):
        desk.run("revise", block="2")
    desk.solve(start=at(4))
    with pytest.raises(InputError, match="last schedule has 4 periods from 4 Jan 2016 04:00"):
        desk.run("revise", block="2")


def test_two_dams_do_not_trade_places_for_nothing():
    limits = tuple(EnergyBudget((name,), 0, 2, 10) for name in "AB")
    sources = contract("A", 10, 0), contract("B", 10, 0), contract("Grid", 99, 3000)
    found = solved(case([10, 10], *sources, budgets=limits))
    other_way = found.schedule.drawn[[1, 0, 2]] + np.array([[0], [0], [5]])
    standing = replace(found.schedule, drawn=other_way)
    assert steadied(found, standing, Watch()).schedule.drawn[:2] == approx(other_way[:2])


@pytest.mark.parametrize("gap, grid", [(0.02, [50]), (0.01, [0])])
def test_the_old_schedule_stands_while_it_is_within_the_gap(gap, grid):
    # It costs 101,500, which is 1.48% from the best at 100,000.
    sources = contract("Dam", 100, 1000), contract("Grid", 100, 1030)
    found = replace(solved(case([100], *sources)), options=Options(gap=gap))
    kept = steadied(found, replace(found.schedule, drawn=np.array([[50.0], [50.0]])), Watch())
    assert kept.schedule.drawn[1] == approx(grid)
    assert kept.status == "optimal"
    assert ["Rs 1,500 cheaper" in remark for remark in kept.remarks] == [True] * bool(grid[0])


def test_the_gap_does_not_excuse_demand_that_could_be_met():
    found = replace(solved(case([100], contract("Grid", 100, 1000))), options=Options(gap=0.5))
    short = replace(found.schedule, drawn=np.array([[99.9]]), shortage=np.array([0.1]))
    assert steadied(found, short, Watch()).schedule.shortage == approx([0])


def test_the_old_schedule_stands_though_the_new_look_ahead_does_not_follow_from_it():
    # The dam's 10 MWh are worth the same in either hour, and the old span takes the other choice.
    sources = contract("Dam", 10, 0), contract("Grid", 99, 3000)
    found = solved(case([20, 20], *sources, budgets=(EnergyBudget(("Dam",), 0, 2, 10),)))
    dam = 10 - found.schedule.drawn[0, 0]
    standing = replace(part(found.schedule, 0, 1), drawn=np.array([[dam], [20 - dam]]))
    assert steadied(found, standing, Watch()).schedule.drawn[0] == approx([dam, 10 - dam])


def test_a_revision_in_merit_order_speaks_of_no_gap(tmp_path):
    desk = Desk(tmp_path, Settings=settings(["Method", "merit"]))
    desk.solve()
    assert desk.run("revise", block="2").lines[0].endswith("01:00. Earlier blocks are fixed.")
