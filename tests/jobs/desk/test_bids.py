import math
from dataclasses import replace

import numpy as np
import pytest

from tests.brute_force.search import optimum
from tests.cases import case, contract, market, must_take, unit
from tests.jobs.desk.solving import EXACT, solved
from tests.random_cases import random_case
from ucp_xl.case import EnergyBudget, Solution
from ucp_xl.jobs.desk.bids import block_bids
from ucp_xl.jobs.desk.flexibility import Flexibility
from ucp_xl.results.audit import audit
from ucp_xl.results.costs import cost_schedule
from ucp_xl.results.result import make_result

A, B, C = contract("A", 100, 2000), contract("B", 50, 3000), contract("C", 100, 5000)


def steps(bids):
    return [(round(bid.mw, 3), round(bid.price, 3)) for bid in bids]


def test_steps_are_the_supply_that_is_displaced_or_called_on():
    (block,) = block_bids(solved(case([130], A, B, C, market(3000.5, buy=60, sell=0))))
    assert steps(block.buy) == [(30, 3000), (30, 2000)]
    (block,) = block_bids(solved(case([130], A, B, C, market(2999.5, buy=0, sell=60))))
    assert steps(block.sell) == [(20, 3000), (40, 5000)]


def test_the_bids_do_not_depend_on_the_expected_price():
    for price in (1000, 2500, 4000, 9000):
        (block,) = block_bids(solved(case([130], A, B, C, market(price, buy=60, sell=60))))
        assert steps(block.buy) == [(30, 3000), (30, 2000)]
        assert steps(block.sell) == [(20, 3000), (40, 5000)]


def test_prices_are_at_the_exchange_after_fees_and_losses():
    exchange = market(3000, 10, 10, buy_fee=500, buy_loss=0.04, sell_fee=200, sell_loss=0.2)
    (block,) = block_bids(solved(case([130], A, B, exchange)))
    assert (steps(block.buy), steps(block.sell)) == ([(10, 2400)], [(10, 4000)])


def test_what_cannot_be_done_without_is_bid_at_any_price():
    (block,) = block_bids(solved(case([125], A, market(8000, buy=40))))
    assert steps(block.buy) == [(25, math.inf), (15, 2000)]


def test_a_purchase_that_spares_a_start_is_worth_that_start():
    gas = unit("Gas", 10, 50, 6000, start=100_000)
    blocks = block_bids(solved(case([125, 125], A, gas, market(4000, buy=25))))
    assert [steps(block.buy) for block in blocks] == [[(25, 6000 + 100_000 / 50)]] * 2


def test_reserve_is_never_offered():
    (block,) = block_bids(solved(case([130], A, B, C, market(100, sell=200), reserve=90)))
    assert steps(block.sell) == [(20, 3000), (10, 5000)]


def test_free_but_limited_energy_is_not_offered_at_its_rate():
    limit = (EnergyBudget(("Dam",), 0, 1, 30),)
    system = case([100], A, contract("Dam", 80, 0), market(100, sell=200), budgets=limit)
    assert steps(block_bids(solved(system))[0].sell) == [(30, 2000)]


def test_a_unit_is_bid_only_as_far_as_its_ramp_reaches():
    coal = unit(
        "Coal", 10, 200, 2000, initial_hours=5, initial_output=100, ramp_up=15, ramp_down=25
    )
    (block,) = block_bids(solved(case([100], coal, market(2000, 99, 99, buy_fee=1, sell_fee=1))))
    assert (steps(block.buy), steps(block.sell)) == ([(25, 1999)], [(15, 2001)])


def test_many_steps_are_joined_at_the_cautious_price():
    rates = (1000, 2000, 2010, 3000)
    contracts = [contract(str(rate), 10, rate) for rate in rates]
    (block,) = block_bids(solved(case([40], *contracts, market(9000, buy=40))), most_steps=3)
    assert steps(block.buy) == [(10, 3000), (20, 2000), (10, 1000)]


def test_the_papers_signal_loses_where_sunk_charges_lift_the_weighted_cost():
    # Weighted: (100 x 6,000 + 100 x 2,000) / 200 = 4,000. Buying at 3,000 displaces 2,000.
    wind = must_take("Wind", 100, energy_charge=6000)
    (block,) = block_bids(solved(case([200], wind, A, market(3000, buy=40), minutes=15)))
    assert block.paper_buys
    assert block.paper_loss == pytest.approx(40 * 1000 / 4)


def test_the_papers_signal_misses_a_purchase_that_pays():
    # Weighted: (100 x 2,000 + 20 x 4,000) / 120 = 2,333. Buying at 4,000 displaces 5,000.
    (block,) = block_bids(solved(case([120], A, C, market(4000, buy=40))))
    assert not block.paper_buys
    assert block.paper_loss == pytest.approx(20 * 1000)


@pytest.mark.parametrize("seed", range(30))
def test_taking_every_step_breaks_no_rule_and_costs_no_more_than_was_bid(seed):
    system = random_case(seed, without=["orders"], always=["market"])
    schedule = optimum(system).schedule()
    result = make_result(
        system, Solution(schedule=schedule, bound=None, ending="gap", seconds=0), EXACT
    )
    names = [source.name for source in (*system.units, *system.contracts)]
    share = [1] * len(system.units) + [1 - c.ists_loss for c in system.contracts]
    free = np.zeros(system.timeline.periods)
    unlimited = replace(
        system.market,
        price=free,
        buy_fee=free,
        sell_fee=free,
        max_buy_mw=free + 1e6,
        max_sell_mw=free + 1e6,
    )
    open_system, flexibility = replace(system, market=unlimited), Flexibility(result)
    before = cost_schedule(open_system, schedule).objective
    for period in range(system.timeline.periods):
        for sign, stack in ((1, flexibility.up(period)), (-1, flexibility.down(period))):
            mw, traded, bid = (
                np.vstack([schedule.output, schedule.drawn]),
                schedule.traded.copy(),
                0,
            )
            for step in (step for step in stack if step.source):
                row = names.index(step.source)
                mw[row, period] += sign * step.mw / share[row]
                traded[period] -= sign * step.mw
                bid += sign * step.mw * step.rate * system.timeline.hours
            units = len(system.units)
            moved = replace(schedule, output=mw[:units], drawn=mw[units:], traded=traded)
            assert audit(open_system, moved) == []
            assert cost_schedule(open_system, moved).objective - before <= bid + 1
