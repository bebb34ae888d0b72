"""The last resort, from schedules that shed load for no good reason."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.cases import case, contract, unit
from tests.random_cases import DESK, random_case
from ucp_xl.case import EnergyBudget, Options
from ucp_xl.results.audit import audit
from ucp_xl.solve import solve_case
from ucp_xl.solve.merit import merit_schedule, rescue
from ucp_xl.solve.merit.fleet import Fleet
from ucp_xl.solve.stretch import Stretch

RULES_ONLY = 1e9
"""Any limit on the review leaves out the last resort."""


def test_it_serves_the_load_and_leaves_the_saving_that_a_search_would_find():
    # Heavy ranks after Flat, though it is cheaper for each further MW. Four days are too many
    # for one stretch. Only Peaker can give the last 10 MW, and it must run at 30.
    demand = np.full(96, 150.0)
    demand[30] = 210
    fleet = unit("Heavy", 0, 100, 1000, no_load=150_000), unit("Flat", 0, 100, 2000)
    problem = case(demand, *fleet, unit("Peaker", 30, 50, 9000, initial_hours=-5))
    without_peaker = (*fleet, replace(problem.units[2], available_mw=np.zeros(96)))
    short = merit_schedule(case(demand, *without_peaker))
    assert short.shortage.sum() == pytest.approx(10)

    served = rescue.rescued(Fleet(problem), short)
    assert audit(problem, served) == []
    assert not served.shortage.any()
    assert served.output[2, 30] == pytest.approx(30)
    assert np.flatnonzero(served.on[2]).tolist() == [30]
    assert_allclose(np.delete(served.output, 30, axis=1).T, [[50, 100, 0]] * 95, atol=1e-6)


def test_it_takes_no_energy_that_later_days_have_spent():
    # Hydro's 30 MWh are all given to the last day's 30 MW, so the first day's 20 stay unmet.
    demand = np.full(120, 100.0)
    demand[[5, 115]] = 120, 130
    sources = contract("PPA", 100, 3000), contract("Hydro", 50, 0)
    problem = case(demand, *sources, budgets=(EnergyBudget(("Hydro",), 0, 120, 30.0),))
    drawn = np.array([np.full(120, 100.0), 30.0 * (np.arange(120) == 115)])
    short = replace(merit_schedule(problem, RULES_ONLY), drawn=drawn, shortage=demand - sum(drawn))
    assert Stretch(problem, short, 0, 48).case.budgets[0].mwh == 0
    assert rescue.rescued(Fleet(problem), short) is short


@pytest.mark.parametrize("demand", [[50, 100], [50, 130]])
def test_no_solver_is_started_unless_idle_capacity_meets_a_shortage(demand, monkeypatch):
    monkeypatch.delattr(rescue, "WorkerPool")
    merit_schedule(case(demand, unit("A", 0, 100, 1000)))


@pytest.mark.parametrize("seed", range(10))
def test_a_stretch_allows_its_own_part_of_the_schedule(seed):
    problem = random_case(seed, 3, without=["orders"], always={*DESK, "budgets"} - {"orders"})
    schedule = merit_schedule(problem, review_seconds=0)
    stretch = Stretch(problem, schedule, 3, 5)
    assert audit(stretch.case, stretch.schedule) == []
    assert_allclose(stretch.spliced(stretch.schedule).drawn, schedule.drawn)


def test_a_stiff_case_that_defeats_the_rules_is_served_in_full():
    problem = random_case(96, 2, without=["orders", "low penalties"])
    assert merit_schedule(problem, RULES_ONLY).shortage.any()
    schedule = merit_schedule(problem)
    assert audit(problem, schedule) == []
    assert schedule.shortage.sum() + schedule.surplus.sum() < 1e-4


@pytest.mark.parametrize(
    ("limit", "cancelled", "served"), [(600, False, True), (600, True, False), (1e-9, False, False)]
)
def test_cancel_and_the_time_limit_stop_it(limit, cancelled, served):
    problem = random_case(96, 2, without=["orders", "low penalties"])
    options = Options(method="merit", time_limit=limit)
    schedule = solve_case(problem, options, cancelled=lambda: cancelled).schedule
    assert audit(problem, schedule) == []
    assert (schedule.shortage.sum() < 1e-4) == served
