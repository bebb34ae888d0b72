"""The solver, the audit and the enumeration were written apart, and must reach one answer.

Set UCP_XL_SEEDS to try more cases than the usual few hundred.
"""

import math
import os
from dataclasses import replace

import numpy as np
import pytest

from tests.brute_force.dispatch import Dispatch
from tests.brute_force.search import choices, cost_of_every_combination, optimum
from tests.random_cases import CHANCES, CORRECTIONS, random_case
from ucp_xl.case import Options
from ucp_xl.results.audit import audit
from ucp_xl.results.costs import cost_schedule
from ucp_xl.solve import NoSchedule, solve_case

SEEDS = int(os.environ.get("UCP_XL_SEEDS", "250"))


def rupees(amount):
    return pytest.approx(amount, rel=1e-6, abs=0.05)


def solved(case, solver="cbc"):
    return solve_case(case, Options(gap=0, solver=solver), isolate=False)


def check(case):
    best = optimum(case)
    for solver in ("cbc", "highs"):
        if best is None:
            assert case.orders, "only an order can leave a case without a schedule"
            with pytest.raises(NoSchedule):
                solved(case, solver)
            continue
        solution = solved(case, solver)
        for schedule in (best.schedule(), solution.schedule):
            assert audit(case, schedule) == [], solver
            assert cost_schedule(case, schedule).objective == rupees(best.cost), solver
        assert solution.bound == rupees(best.cost), solver


@pytest.mark.parametrize("seed", range(SEEDS))
def test_a_random_case(seed):
    check(random_case(seed))


@pytest.mark.parametrize("seed", range(SEEDS // 50))
@pytest.mark.parametrize("feature", CHANCES)
def test_a_case_that_surely_has(feature, seed):
    check(random_case(f"{feature} {seed}", always=[feature]))


@pytest.mark.parametrize("seed", range(SEEDS // 25))
@pytest.mark.parametrize("beside", ["outages", "twins", "orders"])
def test_a_case_with_max_starts_and(beside, seed):
    check(random_case(f"starts {beside} {seed}", always=["max starts", beside]))


@pytest.mark.parametrize("seed", range(SEEDS // 25))
@pytest.mark.parametrize("beside", ["outages", "orders"])
def test_a_case_with_light_up_and(beside, seed):
    check(random_case(f"light-up {beside} {seed}", always=["light-up", beside]))


@pytest.mark.parametrize("seed", range(SEEDS // 25))
@pytest.mark.parametrize("beside", ["budgets", "import limit", "reserve"])
def test_a_case_with_contract_times_and(beside, seed):
    always = ["contract times", "contract terms", beside]
    check(random_case(f"times {beside} {seed}", always=always))


@pytest.mark.parametrize("seed", range(SEEDS // 25))
@pytest.mark.parametrize("rule", CORRECTIONS)
def test_a_case_with_the_correction(rule, seed):
    check(random_case(f"{rule} {seed}", always=CORRECTIONS[rule]))


@pytest.mark.parametrize("seed", range(SEEDS // 25))
@pytest.mark.parametrize(
    "beside", ["reserve", "down reserve", "store outages", "reserve lasts", "releases"]
)
def test_a_case_with_a_reservoir_and(beside, seed):
    check(random_case(f"water {beside} {seed}", always=["storage", "water", beside]))


@pytest.mark.parametrize("seed", range(SEEDS // 25))
@pytest.mark.parametrize("beside", ["budgets", "twins", "outages"])
def test_a_case_with_least_releases_and(beside, seed):
    check(random_case(f"releases {beside} {seed}", always=["releases", beside]))


@pytest.mark.parametrize("seed", range(SEEDS // 2))
def test_the_shortcuts_that_a_gap_allows_keep_the_bound_true(seed):
    case = random_case(f"gap {seed}", without=["orders"])
    least, solution = optimum(case).cost, solve_case(case, Options(gap=1e-4), isolate=False)
    cost = cost_schedule(case, solution.schedule).objective
    assert solution.bound <= least + 0.05
    assert cost - solution.bound <= 1e-4 * max(abs(cost), 1) + 0.05


@pytest.mark.parametrize("seed", range(SEEDS // 6))
def test_the_price_is_the_cost_of_a_little_more_demand(seed):
    case = random_case(seed, without=["orders", "non-convex", "contract terms"])
    if case.market:
        case = replace(case, market=replace(case.market, price=abs(case.market.price)))
    case = replace(case, storage=tuple(replace(s, efficiency=1) for s in case.storage))
    # With those gone, the units' patterns are the only choices that matter.
    solution = solved(case)
    held = {
        ("pattern", unit.name): (tuple(on), 0.0)
        for unit, on in zip(case.units, solution.schedule.on.tolist(), strict=True)
    }
    base, step_mwh = Dispatch(case, held).cost, 1e-3
    for period, nudge in enumerate(np.eye(case.timeline.periods) * step_mwh / case.timeline.hours):
        more = Dispatch(replace(case, demand_mw=case.demand_mw + nudge), held).cost
        assert solution.prices[period] == pytest.approx((more - base) / step_mwh, abs=0.5)


def test_the_shortcuts_of_the_enumeration_lose_nothing():
    cases = [random_case(seed) for seed in range(120)]
    few = [c for c in cases if 4 < math.prod(map(len, choices(c).values())) <= 100]
    assert len(few) >= 15
    for case in few:
        best = optimum(case)
        assert min(cost_of_every_combination(case)) == rupees(best.cost if best else math.inf)
