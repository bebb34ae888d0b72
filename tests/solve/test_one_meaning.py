"""Among schedules of equal cost the same one is chosen, whatever the order of rows or the scale."""

import random
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from tests.brute_force.search import optimum
from tests.cases import case, contract, must_take, storage, unit
from tests.random_cases import random_case
from ucp_xl.case import EnergyBudget, Options
from ucp_xl.case.scale import scaled
from ucp_xl.results.result import make_result
from ucp_xl.solve import solve_case

either_method = pytest.mark.parametrize("method", ["optimal", "merit"])


def solved(problem, window=None, **options):
    options = Options(**options)
    return make_result(problem, solve_case(problem, options, isolate=False, window=window), options)


@pytest.mark.parametrize("how", [{}, {"method": "merit"}, {"window": 4, "gap": 0.9}], ids=str)
def test_limited_energy_leaves_the_same_shortage_in_every_hour(how):
    # Coal leaves 3,600 MWh and hydro has 2,400: 1,200 MWh over 24 hours.
    demand = [1100] * 18 + [1500] * 3 + [1100] * 3
    sources = unit("Coal", 0, 1000, 3000), contract("Hydro", 500, 0)
    problem = case(demand, *sources, budgets=(EnergyBudget(("Hydro",), 0, 24, 2400),))
    assert solved(problem, **how).schedule.shortage == approx([50] * 24)


@either_method
def test_a_store_is_spent_on_the_highest_shortage(method):
    store = storage("Battery", 50, 40, initial_mwh=40)
    problem = case([120, 150, 130], contract("Grid", 100, 3000), store)
    assert solved(problem, method=method).schedule.shortage == approx([20, 20, 20])


@either_method
def test_curtailment_is_shared_by_offer_and_nuclear_goes_last(method):
    sources = (
        must_take("A", 200, fuel="Nuclear"),
        must_take("Solar", 800),
        must_take("Wind", 300),
        must_take("Cheap", 50, curtailment_penalty=100),
    )
    curtailed = solved(case([1000, 150], *sources), method=method).schedule.curtailed
    assert curtailed[:, 0] == approx([0, 300 * 8 / 11, 300 * 3 / 11, 50])
    assert curtailed[:, 1] == approx([50, 800, 300, 50])


@either_method
def test_curtailment_is_shared_as_far_as_the_import_limit_allows(method):
    outside = [must_take(name, 100, inter_state=True) for name in "AB"]
    problem = case([140], *outside, must_take("Own", 100), import_limit_mw=40)
    assert solved(problem, method=method).schedule.curtailed[:, 0] == approx([80, 80, 0])


def test_a_store_is_filled_in_the_hour_that_spares_nuclear():
    sources = must_take("Atomic", 100), must_take("Wind", [50, 0, 50])
    problem = case([100, 80, 100], *sources, storage("Battery", 20, 20, final_mwh=20))
    assert solved(problem).schedule.curtailed == approx(np.array([[0, 0, 0], [50, 0, 50]]))


@pytest.mark.parametrize("solver", ["cbc", "highs"])
def test_a_wide_gap_does_not_hide_a_shortfall_that_one_more_start_removes(solver):
    # The relaxation takes a sliver of Big for the last 2 MW of reserve. Big costs more than the
    # penalty of Rs 1 lakh, and Small costs less.
    units = (
        unit("Base", 0, 1000, 3000, must_run=True),
        unit("Big", 0, 500, 4000, start=200_000),
        unit("Small", 0, 10, 4000, start=50_000),
    )
    result = solved(case([950], *units, reserve=52), gap=0.2, solver=solver)
    assert result.objective == approx(950 * 3000 + 50_000)


@either_method
@pytest.mark.parametrize("seed", range(10))
def test_the_order_of_rows_changes_nothing(seed, method):
    problem = random_case(seed, 2, without=["orders"], always=["must-take"])
    twin = replace(problem.must_take[0], name="Twin", energy_charge=1.0)
    problem = replace(problem, must_take=(*problem.must_take, twin))
    tables = ("units", "contracts", "must_take", "storage", "budgets")
    rows = {name: getattr(problem, name) for name in tables}
    draw = random.Random(seed).sample
    shuffled = replace(problem, **{name: tuple(draw(r, len(r))) for name, r in rows.items()})

    def totals(system):
        result = solved(system, method=method)
        schedule = result.schedule
        mw = [*schedule.dispatched, *schedule.curtailed, *schedule.discharged]
        by_name = {name: abs(row).sum() for name, row in zip(system.sources.names, mw, strict=True)}
        return by_name | {"cost": result.total_cost, "peak": schedule.shortage.max()}

    assert totals(shuffled) == approx(totals(problem))


def with_costs_times(problem, factor):
    def times(item, *names):
        return replace(item, **{name: getattr(item, name) * factor for name in names})

    units = [
        replace(
            times(u, "shutdown_cost"),
            curve_cost=tuple(cost * factor for cost in u.curve_cost),
            start_steps=tuple(step._replace(cost=step.cost * factor) for step in u.start_steps),
        )
        for u in problem.units
    ]
    return replace(
        times(problem, "carbon_price"),
        units=tuple(units),
        contracts=tuple(times(c, "energy_charge", "ists_charge") for c in problem.contracts),
        must_take=tuple(times(s, "curtailment_penalty") for s in problem.must_take),
        market=problem.market and times(problem.market, "price", "buy_fee", "sell_fee"),
        penalties=times(problem.penalties, "imbalance", "reserve"),
    )


@pytest.mark.parametrize("seed", range(30))
def test_costs_and_mw_at_any_scale_give_the_same_cost_scaled(seed):
    problem = random_case(seed, without=["orders"])
    least, draw = optimum(problem).cost, random.Random(seed).uniform
    ends = [(mw, rs) for mw in (1e-3, 1e3) for rs in (1e-3, 1e3)]
    # Twice the size is solved as it is, so that shows up any field that `scaled` misses.
    for mw, rs in [(2, 1), *ends, (10 ** draw(-3, 3), 10 ** draw(-3, 3))]:
        resized = with_costs_times(scaled(problem, mw), rs)
        options = Options(gap=0)
        solution = solve_case(resized, options, isolate=False)
        cost, rounding = (
            make_result(resized, solution, options).objective,
            1e-6 * max(abs(least), 1),
        )
        assert cost / (mw * rs) == approx(least, abs=rounding), (mw, rs)
        assert solution.bound / (mw * rs) <= least + rounding, (mw, rs)
