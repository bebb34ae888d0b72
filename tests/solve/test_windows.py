"""Long spans, with the windows forced short on cases whose optimum can be enumerated."""

import numpy as np
import pytest

from tests.brute_force.search import optimum
from tests.cases import case, contract, storage, unit
from tests.random_cases import random_case
from ucp_xl.case import EnergyBudget, Options, StartStep
from ucp_xl.results.audit import audit
from ucp_xl.solve.crew import Crew, Watch
from ucp_xl.solve.standing import Standing
from ucp_xl.solve.windows import solve_in_windows


def in_windows(problem, window, gap=0.0):
    """What the windows alone achieve, without the solve of the whole span that may follow."""
    standing, crew = Standing(), Crew(Watch(None, None, isolate=False, cores=1), np.inf)
    solve_in_windows(problem, Options(gap=gap), crew, standing, window)
    return standing


@pytest.mark.parametrize("seed", range(100))
def test_windows_bound_the_true_optimum_from_both_sides(seed):
    problem = random_case(seed, without=["orders"])
    standing, least = in_windows(problem, 1), optimum(problem).cost
    rounding = 1e-6 * max(1, abs(least))
    assert standing.bound <= least + rounding
    assert problem.timeline.periods < 3 or np.isfinite(standing.bound)
    assert standing.best is None or standing.best.objective >= least - rounding


@pytest.mark.parametrize("seed", range(12))
def test_windows_of_a_longer_case_join_into_one_allowed_schedule(seed):
    problem = random_case(seed, size=3, without=["orders", "budgets"])
    standing = in_windows(problem, 3, gap=1e9)
    assert not audit(problem, standing.best.schedule)
    assert standing.bound <= standing.best.objective + 1e-6 * abs(standing.best.objective)


def test_hours_off_carry_across_windows_into_the_start_cost():
    steps = (StartStep(0, 100), StartStep(6, 900))
    only = unit("u", 100, 100, start_steps=steps, initial_hours=-2)
    standing = in_windows(case([0] * 4 + [100] + [0] * 5 + [100], only), 2, gap=1e9)
    assert standing.best.objective == pytest.approx(900 + 100)
    assert standing.bound <= 1000


def test_a_daily_limit_and_a_store_carry_across_windows():
    sources = (
        contract("hydro", 100, 0),
        contract("coal", 100, 10),
        storage("b", 10, 40, final_mwh=40),
    )
    problem = case([100] * 8, *sources, budgets=(EnergyBudget(("hydro",), 0, 8, 200),))
    assert in_windows(problem, 2, gap=1e9).best.objective == pytest.approx(10 * (800 + 40 - 200))
