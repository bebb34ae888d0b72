"""Reservoirs, least releases and the month's budget, worked by hand."""

from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from pytest import approx

from tests.cases import case, contract, exact, storage, unit
from tests.jobs.desk.books import COST, Desk, at, settings
from tests.random_cases import random_case
from ucp_xl.case import Options
from ucp_xl.case.system import Release
from ucp_xl.cells.errors import InputError
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.inputs.reader import read_book
from ucp_xl.results.audit import audit
from ucp_xl.results.costs import cost_schedule
from ucp_xl.results.stores import spill_mw, spill_remarks
from ucp_xl.solve import solve_case
from ucp_xl.solve.merit import rules_not_covered

CHEAP, DEAR = contract("Cheap", 100, 1000), contract("Dear", 100, 5000)
STORE = ["Name", "Power (MW)", "Energy (MWh)"]


def dam(inflow, power=30, energy=40, **fields):
    return storage("Dam", power, energy, charge_mw=0, inflow_mw=np.array(inflow, float), **fields)


def test_a_reservoir_keeps_its_water_for_the_peak():
    solved = exact(case([50, 50, 150], CHEAP, DEAR, dam([10, 10, 10])))
    assert solved.schedule.discharged[0] == approx([0, 0, 30])
    assert solved.objective == approx(200 * 1000 + 20 * 5000)


def test_a_flood_spills_for_nothing_and_is_reported():
    solved = exact(case([50, 50], CHEAP, dam([100, 0])))
    assert spill_mw(solved.case, solved.schedule)[0] == approx([30, 0])
    assert solved.objective == approx(40 * 1000)
    (remark,) = spill_remarks(solved.case, solved.schedule)
    assert remark.startswith("Dam is full and spills 30 MWh")


def test_charge_power_limits_only_charging():
    slow = storage("Battery", 50, 100, charge_mw=10)
    solved = exact(case([50, 50, 150], CHEAP, DEAR, slow))
    assert solved.schedule.discharged[0] == approx([-10, -10, 20])
    fast = exact(case([50, 50, 150], CHEAP, DEAR, replace(slow, charge_mw=None)))
    assert {fault.rule for fault in audit(solved.case, fast.schedule)} == {"storage power"}
    assert rules_not_covered(solved.case) == ["Charge power"]


@pytest.mark.parametrize(("rate", "saved"), [(3000, 50 * 1000), (4500, 0)])
def test_a_battery_cycles_only_if_the_spread_covers_its_cost(rate, saved):
    solved = exact(case([50, 150], CHEAP, DEAR, storage("B", 50, 50, cycle_cost=rate)))
    assert solved.objective == solved.total_cost == approx(400_000 - saved)


def test_a_least_release_runs_a_dear_source_and_windows_keep_it():
    problem = case([50] * 8, CHEAP, DEAR, releases=(Release(("Dear",), 0, 8, 120),))
    assert exact(problem).objective == approx(280 * 1000 + 120 * 5000)
    found = solve_case(problem, Options(gap=0.9), isolate=False, window=2)
    assert found.bound <= 880_000 == approx(cost_schedule(problem, found.schedule).objective)


def test_a_release_that_a_ramp_prevents_is_a_warning():
    slow = unit("Hydro", 0, 50, ramp_up=10, must_run=True, initial_hours=5, initial_output=0)
    solved = exact(case([50, 50], slow, CHEAP, releases=(Release(("Hydro",), 0, 2, 80),)))
    assert "Hydro gives 30 MWh; its least release is 80 MWh" in solved.warnings[0]
    assert solved.total_cost == approx(70 * 1000)


@pytest.mark.parametrize("seed", range(6))
def test_windows_over_water_keep_every_rule_and_a_true_bound(seed):
    problem = random_case(seed, 2, always=["storage", "water", "releases"], without=["orders"])
    found = solve_case(problem, Options(gap=0.9), isolate=False, window=3)
    assert audit(problem, found.schedule) == []
    assert found.bound <= exact(problem).objective + 1


def test_the_columns_reach_the_schedule(tmp_path):
    # 40 MWh arrive. They save Gas and its start, and 20 MWh of Grid, for Rs 0.50 a kWh.
    head = [*STORE, "Charge power (MW)", "Inflow (MW)", "Cycle cost (Rs/kWh)"]
    inflow = [["Time", "Dam inflow (MW)"], *([at(h), mw] for h, mw in enumerate([0, 30, None, 0]))]
    desk = Desk(tmp_path, Storage=[head, ["Dam", 50, 100, 0, 10, 0.5]], Availability=inflow)
    assert desk.solve().total_cost == approx(COST - 110_000 - 60_000 + 20_000)


def test_a_min_is_pro_rata_and_is_lowered_to_what_is_available(tmp_path):
    def solved(mwh_a_day):
        limits = [["Name", "Min (MWh/day)"], ["Gas", mwh_a_day]]
        return Desk(tmp_path, EnergyLimits=limits).solve()

    # 50 MWh in four hours: 30 more from Gas, in place of Grid.
    assert solved(300).objective == approx(COST + 30 * 2000)
    assert any("B2: Gas cannot release 1,000 MWh" in text for text in solved(6000).warnings)


@pytest.mark.parametrize(
    ("tables", "text"),
    [
        ({"EnergyLimits": [["Name", "Max (MWh/day)", "Min (MWh/day)"], ["Gas", 5, 9]]}, "C2: Min"),
        ({"Storage": [[*STORE, "Charge power", "Final"], ["Dam", 9, 9, 0, 5]]}, "E2: Final is 5"),
    ],
)
def test_bad_input_names_its_cell(tmp_path, tables, text):
    with pytest.raises(InputError, match=text):
        read_book(FileBook(Desk(tmp_path, **tables).path))


def monthly(used):
    head = ["Name", "Max (MWh/day)", "Max (MWh/month)", "Used so far (MWh)"]
    return [head, ["Grid", 5000, None, None], ["Grid", None, 20_000, used]]


def test_next_day_carries_what_the_month_has_used(tmp_path):
    # From 4 January, 16,800 MWh are left for 28 days: 100 in four hours.
    desk = Desk(tmp_path, EnergyLimits=monthly(3200))
    assert desk.solve().schedule.drawn.sum() == approx(100)
    desk.run("next-day")
    assert desk.column("EnergyLimits", "Used so far (MWh)") == [None, approx(3300)]
    desk.run("undo-next-day")
    assert desk.column("EnergyLimits", "Used so far (MWh)") == [None, 3200]


def test_a_new_month_begins_from_nothing(tmp_path):
    last = at(28 * 24 - 4)
    assert last == datetime(2016, 1, 31, 20)
    demand = [["Time", "Demand (MW)"], *([at(28 * 24 + h), 150] for h in range(-4, 4))]
    start = settings(start=[["Start", last]])
    desk = Desk(tmp_path, EnergyLimits=monthly(19_950), Demand=demand, Settings=start)
    assert desk.solve().schedule.drawn.sum() == approx(50)
    desk.run("next-day")
    assert desk.column("EnergyLimits", "Used so far (MWh)") == [None, 0]


def test_actual_takes_a_stations_figure_and_reports_a_missed_release(tmp_path):
    rows = [["Name", "Min", "Max", "Energy charge"], ["RTPS", 40, "3x100", 2]]
    ran = [["Time", "RTPS"], *([at(h), mw] for h, mw in enumerate([100, 150, 220, 120]))]
    limits = [["Name", "Min (MWh/day)"], ["Grid", 60]]
    outcome = Desk(tmp_path, Generators=rows, Actual=ran, EnergyLimits=limits).run("actual")
    assert outcome.figures["actual_cost"] == approx(590 * 2000)
    assert [broken["source"] for broken in outcome.figures["rules_broken"]] == ["Grid"]
