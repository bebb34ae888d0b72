"""The rules of a unit, each on a case small enough to work by hand."""

import math

import pytest

from tests.cases import case, contract, exact, must_take, unit
from ucp_xl.case import EnergyBudget, StartStep

CHEAP = contract("cheap", 1000, 10)
DEAR = contract("dear", 1000, 100)


def on(result):
    return result.schedule.on[0].astype(int).tolist()


def output(result):
    return pytest.approx(result.schedule.output[0].tolist())


def test_min_up_counts_the_hours_before_the_span():
    dearest = unit("u", 50, 100, 30, min_up=5, initial_hours=2)
    assert on(exact(case([100] * 6, dearest, CHEAP))) == [1, 1, 1, 0, 0, 0]


def test_min_up_longer_than_the_span_holds_to_its_end():
    peaker = unit("u", 50, 100, 30, min_up=100)
    assert on(exact(case([100, 1100, 100, 100], peaker, CHEAP))) == [0, 1, 1, 1]


def test_min_down_longer_than_the_span_holds_to_its_end():
    resting = unit("u", 50, 100, 1, min_down=100, initial_hours=-3)
    assert on(exact(case([100] * 4, resting, CHEAP))) == [0, 0, 0, 0]


def test_a_unit_starts_in_the_last_period_whatever_its_min_up():
    peaker = unit("u", 50, 100, 30, min_up=4)
    assert on(exact(case([100, 100, 100, 1100], peaker, CHEAP))) == [0, 0, 0, 1]


@pytest.mark.parametrize("ramp", [20, 50])
def test_a_ramp_below_min_still_lets_a_unit_start_and_stop(ramp):
    limits = {"ramp_up": ramp, "ramp_down": ramp, "start_limit": 100, "stop_limit": 100}
    result = exact(case([0, 300, 300, 300, 0], unit("u", 100, 300, 1, **limits), DEAR))
    assert output(result) == [0, 100, 100 + ramp, 100, 0]


@pytest.mark.parametrize("minutes", [60, 15])
def test_a_flat_day_costs_the_same_at_any_period_length(minutes):
    only = unit("u", 50, 200, 20, no_load=300, start=7000)
    result = exact(case([100] * (24 * 60 // minutes), only, minutes=minutes))
    assert result.objective == pytest.approx(24 * (300 + 2000) + 7000)


@pytest.mark.parametrize(("minutes", "periods"), [(60, 2), (15, 6)])
def test_min_up_rounds_up_to_whole_periods(minutes, periods):
    peaker = unit("u", 50, 100, 30, min_up=1.5)
    assert sum(on(exact(case([1100] + [100] * 9, peaker, CHEAP, minutes=minutes)))) == periods


def test_a_trip_overrides_min_up_must_run_and_the_ramp():
    tripping = unit(
        "u", 50, 200, 1, min_up=10, ramp_down=5, stop_limit=50, must_run=True,
        initial_hours=1, initial_output=200, available_mw=[200, 0, 0],
    )  # fmt: skip
    result = exact(case([200] * 3, tripping, contract("c", 150, 100)))
    assert output(result) == [200, 0, 0]
    assert result.schedule.shortage.tolist() == pytest.approx([0, 50, 50])


def test_a_derate_caps_output_and_below_min_means_off():
    derated = unit("u", 50, 200, 1, ramp_down=5, available_mw=[200, 80, 49])
    assert output(exact(case([200] * 3, derated, DEAR))) == [200, 80, 0]


@pytest.mark.parametrize(("initial", "stays", "cost"), [(60, 0, 2070), (61, 1, 3070)])
def test_a_stop_in_the_first_period_is_paid_and_needs_the_stop_limit(initial, stays, cost):
    running = unit(
        "u", 50, 200, 30, stop_limit=60, shutdown_cost=70, initial_hours=9, initial_output=initial
    )
    result = exact(case([100, 100], running, CHEAP))
    assert on(result) == [stays, 0]
    assert result.objective == pytest.approx(cost)


@pytest.mark.parametrize(("hot", "cold"), [(100, 900), (900, 100)])
@pytest.mark.parametrize(("hours_off", "is_hot"), [(3, True), (4, False)])
def test_a_start_is_charged_by_its_hours_off(hot, cold, hours_off, is_hot):
    steps = (StartStep(0, hot), StartStep(3, cold, beyond=True))
    only = unit("u", 100, 100, start_steps=steps, min_down=1, initial_hours=5)
    within = exact(case([100] + [0] * hours_off + [100], only))
    before = exact(case([100], unit("u", 100, 100, start_steps=steps, initial_hours=-hours_off)))
    assert [within.objective, before.objective] == pytest.approx([hot if is_hot else cold] * 2)


def test_a_blank_initial_state_lets_a_unit_begin_on_for_nothing():
    free = unit("u", 50, 200, 1, start=1e6, start_limit=50, initial_hours=None)
    assert exact(case([200], free, DEAR)).objective == pytest.approx(200)


def test_the_segments_of_a_non_convex_curve_fill_in_order():
    curve = [(50, 0), (150, 200_000), (250, 300_000)]
    result = exact(case([150], unit("u", 50, 250, points=curve)))
    assert result.objective == pytest.approx(200_000)


def test_headroom_is_limited_by_the_ramp():
    slow = unit("u", 50, 300, ramp_up=20, initial_hours=math.inf, initial_output=100)
    result = exact(case([100], slow, reserve=50))
    assert result.summary()["reserve_shortfall_mwh"] == pytest.approx(30)
    assert result.objective == pytest.approx(30 * 50_000)


def test_a_contract_pays_its_charges_on_each_side_of_the_loss():
    result = exact(case([96], contract("c", 100, 3000, ists_loss=0.04, ists_charge=400)))
    assert result.schedule.drawn[0, 0] == pytest.approx(100)
    assert result.objective == pytest.approx(338_400)


def test_limited_energy_goes_to_the_peak():
    sources = contract("hydro", 100, 0), contract("base", 100, 10), DEAR
    result = exact(case([100, 180, 100], *sources, budgets=(EnergyBudget(("hydro",), 0, 3, 80),)))
    assert result.schedule.drawn[0].tolist() == pytest.approx([0, 80, 0])


def test_must_take_above_demand_is_curtailed():
    result = exact(case([100], must_take("wind", 130), CHEAP))
    assert result.summary()["curtailed_mwh"] == pytest.approx(30)
    assert result.objective == pytest.approx(30 * 20_000)


def test_demand_above_all_capacity_is_a_shortage_in_those_periods():
    result = exact(case([80, 150], unit("u", 10, 100, 1)))
    assert result.schedule.shortage.tolist() == pytest.approx([0, 50])
    assert result.warnings


def test_intra_state_loss_is_added_to_demand():
    assert exact(case([100], CHEAP, intra_state_loss=0.05)).objective == pytest.approx(1050)


def test_a_price_is_the_cost_of_more_demand_in_its_own_period_alone():
    # Slow is at its ramp, so it can give more in the second hour only if it does in the first.
    slow = unit("slow", 10, 200, 10, ramp_up=50, initial_hours=5)
    result = exact(case([50, 100], slow, contract("dear", 100, 40)))
    assert result.marginal_price.tolist() == pytest.approx([10, 40])
