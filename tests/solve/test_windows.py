"""Long spans, with the windows forced short on cases whose optimum can be enumerated."""

import numpy as np
import pytest

from tests.brute_force.search import optimum
from tests.cases import case, contract, storage, unit
from tests.random_cases import random_case
from ucp_xl.case import EnergyBudget, Options, StartStep
from ucp_xl.results.audit import audit
from ucp_xl.solve.incumbent import Incumbent
from ucp_xl.solve.pool import WorkerPool
from ucp_xl.solve.windows import solve_in_windows


def in_windows(problem, window, gap=0.0):
    """What the windows alone achieve, without the solve of the whole span that may follow."""
    incumbent, pool = Incumbent(), WorkerPool(isolate=False)
    solve_in_windows(problem, Options(gap=gap), pool, incumbent, window)
    return incumbent


@pytest.mark.parametrize("seed", range(100))
def test_windows_bound_the_true_optimum_from_both_sides(seed):
    problem = random_case(seed, without=["orders"])
    incumbent, least = in_windows(problem, 1), optimum(problem).cost
    rounding = 1e-6 * max(1, abs(least))
    assert incumbent.bound <= least + rounding
    assert problem.timeline.periods < 3 or np.isfinite(incumbent.bound)
    assert incumbent.best is None or incumbent.best.objective >= least - rounding


@pytest.mark.parametrize("seed", range(12))
def test_windows_of_a_longer_case_join_into_one_allowed_schedule(seed):
    problem = random_case(seed, size=3, without=["orders", "budgets"])
    incumbent = in_windows(problem, 3, gap=1e9)
    assert not audit(problem, incumbent.best.schedule)
    assert incumbent.bound <= incumbent.best.objective + 1e-6 * abs(incumbent.best.objective)


def test_hours_off_carry_across_windows_into_the_start_cost():
    steps = (StartStep(0, 100), StartStep(6, 900))
    only = unit("u", 100, 100, start_steps=steps, initial_hours=-2)
    incumbent = in_windows(case([0] * 4 + [100] + [0] * 5 + [100], only), 2, gap=1e9)
    assert incumbent.best.objective == pytest.approx(900 + 100)
    assert incumbent.bound <= 1000


def test_a_daily_limit_and_a_store_carry_across_windows():
    sources = (
        contract("hydro", 100, 0),
        contract("coal", 100, 10),
        storage("b", 10, 40, final_mwh=40),
    )
    problem = case([100] * 8, *sources, budgets=(EnergyBudget(("hydro",), 0, 8, 200),))
    assert in_windows(problem, 2, gap=1e9).best.objective == pytest.approx(10 * (800 + 40 - 200))
