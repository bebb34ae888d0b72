"""Costs and reserves, each worked by hand."""

import math
from datetime import datetime

import pytest
from pytest import approx

from tests.cases import case, contract, exact, market, must_take, storage, unit
from tests.results.schedules import result
from ucp_xl.case import Order, StartStep
from ucp_xl.results.sources import cost_parts, source_totals

HOT_AND_COLD = (StartStep(0, 100), StartStep(3, 900, beyond=True))


def test_a_contract_pays_for_energy_at_the_station_and_for_ists_on_delivery():
    solved = result(
        case([96], contract("C", 100, 3000, ists_charge=400, ists_loss=0.04)), {"C": 100}
    )
    assert solved.objective == approx(338_400)
    assert solved.costs.weighted() == approx(3525)
    assert solved.shortfalls == ()


def test_steps_fill_in_order_on_a_curve_that_is_not_convex():
    points = [(50, 0), (150, 200_000), (250, 300_000)]
    assert result(case([150], unit("A", 50, 250, points=points)), {"A": 150}).objective == 200_000


@pytest.mark.parametrize(
    ("hours_off", "steps", "cost"),
    [
        (3, HOT_AND_COLD, 100),
        (3.25, HOT_AND_COLD, 900),
        (math.inf, HOT_AND_COLD, 900),
        (4, (StartStep(0, 900), StartStep(3, 100, beyond=True)), 100),
        (1, (StartStep(2, 10), StartStep(4, 20), StartStep(8, 30)), 10),
        (4, (StartStep(2, 10), StartStep(4, 20), StartStep(8, 30)), 20),
    ],
)
def test_a_start_is_charged_by_the_hours_off(hours_off, steps, cost):
    cold = unit("A", 10, 10, start_steps=steps, initial_hours=-hours_off)
    assert result(case([10], cold), {"A": 10}).objective == cost


def test_hours_off_before_and_inside_the_span_add_up():
    resting = unit("A", 10, 10, start_steps=HOT_AND_COLD, initial_hours=-2)
    mw = [0, 0, 10, 0, 0, 0, 10]
    assert result(case(mw, resting), {"A": mw}).costs.start.tolist() == [[0, 0, 900, 0, 0, 0, 100]]


def test_running_cost_is_scaled_by_the_period_and_switching_is_not():
    one = unit("A", 10, 50, 2000, no_load=4000, start=700, shutdown_cost=30)
    mw = [40, 40, 40, 40, 0]
    assert result(case(mw, one, minutes=15), {"A": mw}).objective == 84_000 + 700 + 30


@pytest.mark.parametrize(
    ("fields", "cost"),
    [
        ({"initial_hours": 5}, 30),
        ({"initial_hours": 5, "available_mw": 0}, 30),
        ({"initial_hours": None}, 0),
    ],
)
def test_a_stop_in_the_first_period(fields, cost):
    assert result(case([0], unit("A", 10, 50, shutdown_cost=30, **fields))).objective == cost


@pytest.mark.parametrize(
    ("start", "hours_in_year"),
    [
        (datetime(2015, 7, 1), [8784, 8784]),
        (datetime(2016, 3, 31, 23), [8784, 8760]),
        (datetime(2015, 3, 31, 23), [8760, 8784]),
    ],
)
def test_fixed_charges_are_spread_over_the_april_to_march_year(start, hours_in_year):
    solved = result(case([0, 0], unit("A", 1, 2, fixed_charge=1e7), start=start))
    assert solved.costs.total_by_period == approx([1e7 / hours for hours in hours_in_year])
    assert solved.objective == 0


def test_total_cost_pays_for_curtailed_energy_and_leaves_out_penalties():
    wind = must_take("W", [150, 0], energy_charge=5000)
    gas = contract("C", 60, 3000, fixed_charge=8784 * 1200)
    solved = result(case([100, 100], wind, gas), {"W": [50, 0], "C": [0, 60]})
    assert solved.objective == 50 * 20_000 + 180_000 + 40 * 100_000
    assert solved.total_cost == approx(750_000 + 180_000 + 2400)
    assert solved.costs.weighted_by_period() == approx([7512, 3020])
    assert solved.costs.weighted_by_period(fixed=False) == approx([7500, 3000])
    assert solved.costs.weighted() == approx(932_400 / 160)


def test_demand_served_leaves_out_the_intra_state_loss():
    solved = result(case([100], contract("C", 55, 1000), intra_state_loss=0.1), {"C": 55})
    assert solved.costs.shortage_mw == approx([55])
    assert solved.costs.served_mwh == approx([50])


def test_the_exchange_with_fees_and_losses():
    exchange = market([4800, 5000], 50, 50, buy_fee=100, sell_fee=200, buy_loss=0.04, sell_loss=0.1)
    problem = case([10, 0], exchange, must_take("W", [0, 20]), minutes=30)
    costs = result(problem, traded=[10, -20]).costs
    assert costs.purchases == approx([5 * 5100, 0])
    assert costs.sales == approx([0, 10 * 4300])
    assert costs.objective == approx(25_500 - 43_000)


def test_carbon_is_charged_on_units_and_on_contracts_at_the_station():
    sources = unit("A", 0, 50, co2=1.1), contract("C", 50, 0, co2=0.4, ists_loss=0.2)
    solved = result(case([90], *sources, carbon_price=1000), {"A": 50, "C": 50})
    assert solved.objective == approx(55_000 + 20_000)
    assert source_totals(solved).co2 == approx([55, 20])


def test_the_parts_and_the_sources_each_add_up_to_the_total():
    problem = case(
        [50, 50],
        unit("A", 10, 50, 1000, start=500, co2=1, fixed_charge=8784 * 100),
        contract("C", 20, 2000, ists_charge=100, ists_loss=0.5),
        must_take("W", 10, energy_charge=300),
        storage("S", 10, 10, efficiency=0.5),
        market(3000, 20, 20),
        carbon_price=10,
    )
    solved = result(problem, {"A": [20, 45], "C": [20, 0], "S": [-10, 5]}, traded=[20, -10])
    by_hand = 65_000 + 500 + 650 + 200 + 40_000 + 1000 + 6000 + 60_000 - 30_000
    totals = source_totals(solved)
    assert solved.total_cost == approx(by_hand)
    assert sum(cost_parts(solved.costs, problem).values()).sum() == approx(by_hand)
    assert (totals.variable + totals.fixed).sum() == approx(by_hand)
    assert totals.delivered_mwh == approx([65, 10, 20, -5, 20, -10])


SLOW = unit("A", 40, 100, ramp_up=20, ramp_down=15, start_limit=50, stop_limit=75)


@pytest.mark.parametrize(
    ("sources", "terms", "mw", "headroom", "footroom"),
    [
        ([SLOW], {}, [45, 60, 70, 0], [5, 5, 5, 0], [5, 20, 25, 0]),
        ([SLOW], {}, [50, 70, 90, 90], [0, 0, 0, 10], [10, 30, 35, 15]),
        ([unit("A", 40, 100, available_mw=[100, 70])], {}, [60, 60], [40, 10], [20, 20]),
        (
            [unit("A", 40, 100)],
            {"orders": (Order("A", 0, 1, True, 60),)},
            [60, 60],
            [0, 40],
            [0, 20],
        ),
        ([contract("A", 100, 1, ists_loss=0.1)], {}, [0, 60], [90, 36], [0, 54]),
        ([contract("A", 100, 1, ramp=10, min_mw=30)], {}, [0, 30, 35], [100, 0, 5], [0, 0, 5]),
        ([contract("A", 100, 1, ramp=10, initial_mw=50)], {}, [55], [5], [15]),
        ([contract("A", 100, 1), market(1, 50, 50)], {"import_limit_mw": 70}, [60], [10], [60]),
        (
            [storage("A", 20, 30, efficiency=0.8, initial_mwh=22, final_mwh=10)],
            {},
            [-10, 20, 0],
            [30, 0, 10],
            [0, 20, 20],
        ),
    ],
    ids=[
        "start, ramp and stop limits",
        "up to Max",
        "a derate",
        "a fixed order",
        "a contract, less its loss",
        "a contract from zero",
        "a contract's ramp",
        "the import limit, and nothing from the exchange",
        "a store",
    ],
)
def test_reserve_held(sources, terms, mw, headroom, footroom):
    problem = case([0] * len(mw), *sources, reserve=50, down_reserve_mw=50, **terms)
    costs = result(problem, {"A": mw}).costs
    assert costs.headroom_mw == approx(headroom)
    assert costs.footroom_mw == approx(footroom)


def test_both_reserves_are_priced_when_short():
    problem = case([90], unit("A", 80, 100), reserve=14, down_reserve_mw=13, minutes=30)
    assert result(problem, {"A": 90}).objective == approx((4 + 3) * 0.5 * 50_000)


@pytest.mark.parametrize(
    ("bound", "status", "gap"),
    [
        (999.5, "optimal", 0.0005),
        (990, "feasible", 0.01),
        (1000.0001, "optimal", 0),
        (1100, "feasible", None),
        (math.nan, "feasible", None),
    ],
)
def test_the_gap_rests_on_our_own_costing_and_a_credible_bound(bound, status, gap):
    solved = result(case([10], contract("C", 10, 100)), {"C": 10}, bound=bound)
    assert (solved.status, solved.gap) == (status, None if gap is None else approx(gap))
    assert bool(solved.warnings) == (status == "feasible")


def test_a_store_bears_its_fixed_charge_by_the_hour():
    # 2015-16 has 8,784 hours, so this is Rs 1,000 an hour.
    store = storage("BESS", 10, 20, fixed_charge=8_784_000)
    result = exact(case([5, 5], contract("Share", 10, 100), must_take("Sun", 0), store))
    assert result.objective == approx(1000)
    assert source_totals(result).fixed.tolist() == approx([0, 0, 2000])
