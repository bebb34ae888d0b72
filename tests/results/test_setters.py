"""A source is said to set the price only when it could."""

import pytest

from tests.cases import case, contract, market, must_take, storage, unit
from tests.results.schedules import result
from ucp_xl.case import EnergyBudget, Order
from ucp_xl.results.setters import NO_ONE_SOURCE, price_setters

STEPPED = unit("A", 50, 150, points=[(50, 0), (100, 100_000), (150, 250_000)])
LANDED = contract("A", 200, 3000, ists_charge=400, ists_loss=0.04)


def first_setter(problem, mw, price, **fields):
    prices = [price] * problem.timeline.periods
    return price_setters(result(problem, mw, prices=prices, **fields))[0]


@pytest.mark.parametrize(
    ("problem", "mw", "price", "text"),
    [
        (case([80], STEPPED), 80, 2000, "A"),
        (case([100], STEPPED), 100, 3000, "A"),
        (case([80], STEPPED, intra_state_loss=0.25), 100, 3750, "A"),
        (case([96], LANDED), 100, 3525, "A"),
        (case([50], unit("A", 0, 99, 2000, co2=0.5), carbon_price=800), 50, 2400, "A"),
        (case([170], STEPPED), 150, 100_000, "Penalty for demand not met"),
        (case([30], STEPPED), 50, -100_000, "Penalty for surplus"),
        (case([30], must_take("A", 50)), 20, -20_000, "Curtailment of A"),
        (case([140], STEPPED, reserve=20), 140, 53_000, "A, with the reserve penalty"),
        (
            case([96], LANDED, budgets=(EnergyBudget(("A",), 0, 1, 100),)),
            100,
            5000,
            "Limited energy of A",
        ),
        (case([5], storage("A", 10, 10, initial_mwh=5)), 5, 4000, "Stored energy of A"),
    ],
)
def test_who_sets_the_price(problem, mw, price, text):
    setter = first_setter(problem, {"A": mw}, price)
    assert setter.text == text
    assert setter.penalty == (abs(price) >= 20_000)


@pytest.mark.parametrize(
    ("problem", "mw", "price"),
    [
        (case([80], STEPPED), 80, 2100),
        (case([150], STEPPED), 150, 3000),
        (case([0], STEPPED), 0, 2000),
        (case([80], STEPPED, orders=(Order("A", 0, 1, True, 80),)), 80, 2000),
        (case([60], unit("A", 0, 99, 2000, start_limit=60)), 60, 2000),
        (case([60, 50], unit("A", 0, 99, 2000, ramp_down=10)), [60, 50], 2000),
        (case([96], LANDED, import_limit_mw=96), 100, 3525),
        (case([0], contract("A", 99, 2000, min_mw=30)), 0, 2000),
    ],
    ids=["other rate", "at Max", "off", "ordered", "starting", "falling", "line full", "undrawn"],
)
def test_a_source_that_cannot_give_more_at_that_rate_is_not_named(problem, mw, price):
    assert first_setter(problem, {"A": mw}, price).text == NO_ONE_SOURCE


def test_the_exchange_sets_it_either_way():
    problem = case([20], must_take("W", 20), market(4000, 50, 50, buy_fee=100, sell_fee=200))
    assert first_setter(problem, {}, 4100).text == "Exchange, buying"
    assert first_setter(problem, {}, 3800).text == NO_ONE_SOURCE
    problem = case([10], must_take("W", 20), market(4000, 50, 50, buy_fee=100, sell_fee=200))
    assert first_setter(problem, {}, 3800, traded=-10).text == "Exchange, selling less"


def test_like_units_are_named_together():
    problem = case([60], *(unit(name, 10, 50, 2000) for name in "ABC"))
    assert first_setter(problem, dict.fromkeys("ABC", 20), 2000).text == "A and 2 others"


def test_limited_energy_is_traced_to_the_source_that_would_make_it_up():
    sources = contract("Hydro", 100, 0), contract("Coal", 50, 2000)
    problem = case([110, 40, 40], *sources, budgets=(EnergyBudget(("Hydro",), 0, 2, 70),))
    solved = result(problem, {"Hydro": [60, 10, 0], "Coal": [50, 30, 40]}, prices=[2000] * 3)
    assert price_setters(solved)[0].text == "Coal, by moving limited energy"
    # With no hydro to give up in the second hour, coal cannot stand in for it.
    solved = result(problem, {"Hydro": [70, 0, 0], "Coal": [50, 40, 40]}, prices=[2000] * 3)
    assert price_setters(solved)[0].text == "Limited energy of Hydro"


def test_merit_order_says_nothing_of_what_limited_energy_is_worth():
    problem = case([96], LANDED, budgets=(EnergyBudget(("A",), 0, 1, 100),))
    assert first_setter(problem, {"A": 100}, 5000, ending="merit").text == NO_ONE_SOURCE
