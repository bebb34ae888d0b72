"""The generating company and the system operator, worked by hand."""

from datetime import datetime

import pytest
from pytest import approx

from tests.cases import case, contract, market, must_take, storage, unit
from ucp_xl.case import EnergyBudget, Options
from ucp_xl.jobs.studies.clear.clearing import Step, clear_offers, with_offer
from ucp_xl.jobs.studies.genco.profit import most_profit, offer_steps, start_adder

EXACT = Options(gap=0)


def test_a_company_runs_through_a_dip_that_costs_less_than_a_start(batch):
    # Two good hours earn 200,000 each; the dip at Min loses 25,000; a start is 60,000.
    state = case(
        [500] * 5,
        unit("Coal", 50, 100, 3000, start=60_000),
        contract("Not the company's", 100, 10),
        must_take("Wind", 40),
        market([2000, 5000, 2500, 5000, 1000], buy=500, sell=10),
        reserve=80,
    )
    profit = most_profit(state, EXACT, batch)[0]
    assert profit.result.schedule.output[0] == approx([0, 100, 50, 100, 0])
    figures = profit.figures()
    assert figures["revenue"] == approx(1_125_000)
    assert figures["profit"] == approx(315_000)


def test_no_price_makes_a_shortage_or_a_surplus_pay(batch):
    # Both prices are beyond the usual penalty of 100,000.
    coal = unit("Coal", 50, 100, 3000, must_run=True, available_mw=60)
    profit = most_profit(case([0, 0], coal, market([500_000, -500_000])), EXACT, batch)[0]
    assert profit.result.schedule.traded == approx([-60, -50])
    assert profit.figures()["profit"] == approx(60 * 497_000 - 50 * 503_000)


def test_a_company_spends_limited_fuel_on_the_best_net_price(batch):
    # 5,000 less 4% and a fee of 100 is 4,700, for 50 MWh in half an hour.
    prices = market([4000, 5000], sell_loss=0.04, sell_fee=100)
    limit = (EnergyBudget(("Gas",), 0, 2, 50),)
    state = case([0, 0], unit("Gas", 0, 100, 3000), prices, minutes=30, budgets=limit)
    assert most_profit(state, EXACT, batch)[0].figures()["profit"] == approx(50 * 1700)


@pytest.mark.parametrize(
    ("points", "costs", "prices"),
    [
        # Average cost is 3,000, 2,500 and 3,000, so nothing under 2,500 pays.
        ([(50, 150_000), (100, 250_000), (150, 450_000)], [3000, 2000, 4000], [2500, 2500, 4000]),
        # Steps that cost 4,000 then 2,000 cannot be offered in that order.
        (
            [(0, 0), (50, 50_000), (100, 250_000), (150, 350_000)],
            [1000, 4000, 2000],
            [1000, 3000, 3000],
        ),
        ([(80, 160_000)], [2000], [2000]),
    ],
)
def test_offers_from_costs_rise_in_price(points, costs, prices):
    steps = offer_steps(unit("Coal", points[0][0], points[-1][0], points=points))
    assert [step.to_mw for step in steps] == [mw for mw, _ in points if mw]
    assert ([step.cost for step in steps], [step.price for step in steps]) == (costs, prices)


def test_a_start_is_spread_over_the_shortest_run():
    coal = unit("Coal", 50, 100, start=70_000, shutdown_cost=10_000, min_up=4)
    assert start_adder(coal, 1.0) == 200


def test_an_offer_becomes_a_curve_from_min_to_its_last_step():
    steps = [Step(30, 1000), Step(60, 2000), Step(80, 5000)]
    state = case([0], unit("Coal", 50, 100, initial_hours=5, initial_output=100))
    offered = with_offer(state.units[0], steps)
    assert offered.curve_mw == (50, 60, 80)
    assert offered.curve_cost == approx((70_000, 90_000, 190_000))
    assert (offered.available_mw[0], offered.initial_output) == (80, 80)


SELLERS = (unit("A", 0, 100, 9999), unit("B", 40, 100, 1, start=20_000))
OFFERS = {"A": [Step(60, 2000), Step(100, 3000)], "B": [Step(100, 5000)]}


def test_a_seller_held_at_its_minimum_is_made_whole(batch):
    # At 120 MW, B must give 40, so A's second step still sets the price.
    figures = clear_offers(case([50, 90, 120], *SELLERS), OFFERS, EXACT, batch)[0].figures()
    assert figures["prices"] == approx([2000, 3000, 3000])
    assert figures["sellers"] == {
        "A": approx({"mwh": 220, "revenue": 610_000, "offered_cost": 490_000, "make_whole": 0}),
        "B": approx(
            {"mwh": 40, "revenue": 120_000, "offered_cost": 220_000, "make_whole": 100_000}
        ),
    }


def test_one_days_gain_does_not_cancel_anothers_loss(batch):
    # Before midnight B loses 100,000 as above. After it, B gains 100 x 3,000 at a price of 8,000.
    state = case([120, 250], *SELLERS, contract("C", 100, 8000), start=datetime(2015, 7, 1, 23))
    figures = clear_offers(state, OFFERS, EXACT, batch)[0].figures()
    assert figures["prices"] == approx([3000, 8000])
    assert figures["make_whole"] == approx(100_000)


def test_sellers_are_paid_what_demand_pays_with_losses_and_storage(batch):
    # Load is 55 then 110 MW. The store moves 5 MW, so A stays at 60 or under, then 85.
    state = case(
        [50, 100], SELLERS[0], must_take("Sun", [10, 20]), storage("S", 5, 5), intra_state_loss=0.1
    )
    figures = clear_offers(state, {"A": OFFERS["A"]}, EXACT, batch)[0].figures()
    assert figures["prices"] == approx([2000, 3000])
    assert figures["revenue"] == approx(55 * 2000 + 110 * 3000)
    assert figures["sellers"]["S"]["revenue"] == approx(5 * 1000)
    assert figures["make_whole"] == 0
