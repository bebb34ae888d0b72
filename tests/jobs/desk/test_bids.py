from dataclasses import replace

import numpy as np
import pytest

from tests.cases import case, contract, exact, market, must_take, trade, unit
from tests.jobs.desk.solving import EXACT, solved
from tests.random_cases import random_case
from ucp_xl.case import EnergyBudget
from ucp_xl.jobs.desk.bids import block_bids
from ucp_xl.jobs.desk.flexibility import Flexibility
from ucp_xl.jobs.desk.sheets.bid_curve import bid_curve_file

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


def test_what_cannot_be_done_without_is_bid_at_the_ceiling():
    system = case([125], A, market(8000, buy=40))
    assert steps(block_bids(solved(system))[0].buy) == [(25, 10_000), (15, 2000)]
    lower = replace(EXACT, price_ceiling=9000)
    assert steps(block_bids(solved(system, options=lower))[0].buy) == [(25, 9000), (15, 2000)]


def test_supply_that_costs_more_than_the_ceiling_is_replaced_at_it_and_never_offered():
    diesel = contract("Diesel", 50, 18_000)
    (block,) = block_bids(solved(case([120], A, diesel, market(8000, buy=20, sell=20))))
    assert (steps(block.buy), steps(block.sell)) == ([(20, 10_000)], [])


def test_a_purchase_is_priced_at_what_would_replace_it_for_hours_together():
    sipat = contract("Sipat", 500, 3000, ramp=300)
    result = solved(case([500] * 8, sipat, market(2500, buy=500), minutes=15))
    for block in block_bids(result):
        assert steps(block.buy) == [(75, 3000), (425, 3000)]
        assert [bid.slow for bid in block.buy] == [False, True]
    header, first, *_ = bid_curve_file(result).rows
    assert dict(zip(header[2:], first[2:], strict=True)) == {
        "Buy 1 price (Rs/MWh)": 3000,
        "Buy 1 cumulative (MW)": 500,
        "Buy: ramps allow at once (MW)": 75,
    }


def test_the_curve_is_cumulative_and_rounded_to_the_cautious_side():
    exchange = market(3000, 60.08, 60, buy_fee=0.4, sell_fee=0.4)
    _, row = bid_curve_file(solved(case([130], A, B, C, exchange))).rows
    assert list(row[2:]) == [2999, 30, 1999, 60, 3001, 20, 5001, 60]


def test_bids_sit_on_top_of_trades():
    # With 40 MW sold, A and B are full and C gives 20 MW.
    (block,) = block_bids(solved(case([130], A, B, C, trade("DAM", -40), market(1, 30, 30))))
    assert (steps(block.buy), steps(block.sell)) == ([(20, 5000), (10, 3000)], [(30, 5000)])


def test_blocks_before_a_revision_have_no_bids():
    result = solved(case([130, 130], A, B, market(2500, buy=30)))
    revised = replace(result, revised_from=1)
    assert [steps(block.buy) for block in block_bids(revised)] == [[], [(30, 3000)]]


def test_a_purchase_that_spares_a_start_is_a_block_bid_worth_that_start():
    gas = unit("Gas", 25, 50, 6000, start=100_000)
    for block in block_bids(solved(case([125, 125], A, gas, market(4000, buy=25)))):
        assert (steps(block.buy), steps(block.block_buy)) == ([], [(25, 6000 + 100_000 / 50)])


def test_a_sale_that_needs_a_start_is_a_block_bid_that_pays_for_it():
    gas = unit("Gas", 25, 50, 6000, start=100_000)
    for block in block_bids(solved(case([100, 100], A, gas, market(9000, sell=50)))):
        assert (steps(block.sell), steps(block.block_sell)) == ([], [(50, 6000 + 100_000 / 100)])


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
def test_what_the_ramps_allow_at_once_can_be_met_whichever_blocks_clear(seed):
    system = random_case(seed, without=["orders", "market", "import limit", "low penalties"])
    result = exact(system)
    fall, rise = Flexibility(result).at_once_mw(both_ways=True)
    cleared = np.where(np.random.default_rng(seed).random(len(fall)) < 0.5, fall, -rise)
    after = exact(replace(system, trades=(trade("Cleared", cleared),))).costs
    unmet = [(costs.shortage_mw + costs.surplus_mw).sum() for costs in (after, result.costs)]
    assert unmet[0] <= unmet[1] + 0.01
