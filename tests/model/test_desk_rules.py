"""The exchange, storage, contract terms and orders, each worked by hand."""

import math

import pytest

from tests.cases import case, contract, exact, market, storage, unit
from ucp_xl.case import Order
from ucp_xl.case.orders import impossible_orders
from ucp_xl.case.reachable import with_reachable_limits
from ucp_xl.solve import NoSchedule

DEAR = contract("dear", 1000, 100)


def same(values):
    return pytest.approx(values.tolist(), abs=1e-6)


def test_the_exchange_is_used_on_either_side_of_the_marginal_cost():
    result = exact(case([100, 100], contract("c", 200, 30), market([20, 50], buy=40, sell=60)))
    assert same(result.schedule.traded) == [40, -60]
    assert result.objective == pytest.approx(60 * 30 + 40 * 20 + 160 * 30 - 60 * 50)


def test_fees_and_losses_widen_the_band_in_which_nothing_is_traded():
    # Against 30, buying lands at 29 and 31.5, and selling earns 41 and 28.4.
    terms = {"buy_fee": 4, "buy_loss": 0.2, "sell_fee": 4, "sell_loss": 0.1}
    exchange = market([20, 22, 50, 36], buy=40, sell=60, **terms)
    result = exact(case([100] * 4, contract("c", 200, 30), exchange))
    assert same(result.schedule.traded) == [40, 0, -60, 0]
    assert result.objective == pytest.approx(420 * 30 + 40 * 29 - 60 * 41)


def test_a_purchase_is_no_reserve():
    result = exact(case([100], contract("c", 10, 30), market(1, buy=500), reserve=25))
    assert result.summary()["reserve_shortfall_mwh"] == pytest.approx(15)


def test_losses_at_a_negative_price_earn_nothing_from_buying_and_selling_at_once():
    exchange = market(-100, buy=50, sell=50, buy_loss=0.2, sell_loss=0.2)
    assert exact(case([10], DEAR, exchange)).objective == pytest.approx(-10 * 125)


def test_a_store_loses_its_energy_on_charging():
    battery = storage("b", 50, 100, efficiency=0.8)
    result = exact(case([100, 100], battery, market([10, 90], buy=500)))
    assert same(result.schedule.discharged[0]) == [-50, 40]
    assert result.objective == pytest.approx(150 * 10 + 60 * 90)


def test_a_negative_price_burns_no_energy_in_a_store():
    full = storage("b", 50, 100, efficiency=0.5, initial_mwh=100, final_mwh=100)
    result = exact(case([10], full, market(-100, buy=500)))
    assert result.objective == pytest.approx(-1000)


def test_a_store_gives_reserve_only_as_far_as_it_is_charged():
    battery = storage("b", 50, 100, initial_mwh=20, final_mwh=20)
    result = exact(case([100], contract("c", 100, 1), battery, reserve=50))
    assert result.summary()["reserve_shortfall_mwh"] == pytest.approx(30)


def test_a_contract_is_drawn_above_its_minimum_or_not_at_all():
    result = exact(case([40, 70], contract("c", 100, 10, min_share=0.55), DEAR))
    assert same(result.schedule.drawn[0]) == [0, 70]


def test_a_contract_ramps_from_its_initial_drawal():
    slow = contract("c", 100, 10, ramp=30, initial_mw=10)
    assert same(exact(case([100, 100, 100, 20], slow, DEAR)).schedule.drawn[0]) == [40, 70, 50, 20]


def test_imports_keep_within_their_limit():
    sources = unit("u", 0, 100, 50), contract("c", 100, 9, ists_loss=0.1), market(5, buy=20)
    result = exact(case([100], *sources, import_limit_mw=65))
    assert result.objective == pytest.approx(20 * 5 + 50 * 9 + 35 * 50)


def test_an_import_limit_that_contracts_cannot_ramp_down_to_is_raised_with_a_warning():
    slow = contract("c", 100, 10, ramp=30, initial_mw=100)
    reachable, notes = with_reachable_limits(case([100] * 3, slow, import_limit_mw=50))
    assert same(reachable.import_limit_mw) == [70, 50, 50]
    assert "20 MW" in notes[0].text


def test_down_reserve_turns_a_unit_at_its_minimum_off():
    sources = unit("u", 90, 100, 1), contract("c", 100, 10)
    assert exact(case([100], *sources, down_reserve_mw=30)).objective == pytest.approx(1000)


def test_a_carbon_price_changes_the_order():
    sources = unit("coal", 0, 100, 20, co2=1.0), unit("gas", 0, 100, 30, co2=0.4)
    assert exact(case([100], *sources, carbon_price=50)).objective == pytest.approx(100 * 50)


def test_orders_are_obeyed():
    orders = (Order("u", 0, 1, on=False), Order("u", 2, 3, on=True, mw=60))
    result = exact(case([100] * 4, unit("u", 50, 100, 1, ramp_down=25), DEAR, orders=orders))
    assert same(result.schedule.output[0]) == [0, 85, 60, 100]


@pytest.mark.parametrize(
    ("fields", "orders", "rule"),
    [
        ({"min_down": 3, "initial_hours": -1}, [(1, 2, True)], "Min down"),
        ({"min_up": 3}, [(0, 1, True), (2, 3, False)], "Min up"),
        ({"must_run": True, "initial_hours": math.inf}, [(1, 2, False)], "Must run"),
        ({"available_mw": [100, 0, 100]}, [(0, 3, True)], "outage"),
        ({"ramp_up": 10}, [(0, 1, True, 50), (1, 2, True, 70)], "ramps"),
        ({}, [(0, 2, True), (1, 3, False)], "contradict"),
    ],
)
def test_an_order_that_cannot_be_obeyed_is_named_with_the_rule(fields, orders, rule):
    given = tuple(Order("u", *order) for order in orders)
    stuck = case([100] * 3, unit("u", 50, 100, 1, **fields), DEAR, orders=given)
    [(at_fault, reason)] = impossible_orders(stuck)
    assert at_fault == given
    assert rule in reason
    with pytest.raises(NoSchedule):
        exact(stuck)
