"""Our bids are cleared against other prices, entered as trades, and the day is solved again."""

from dataclasses import replace

import numpy as np
import pytest

from tests.cases import case, contract, exact, market, must_take, storage, trade, unit
from ucp_xl.case import EnergyBudget
from ucp_xl.jobs.desk.bids import block_bids
from ucp_xl.jobs.desk.without_market import closed_market
from ucp_xl.results.purchases import exchange_rates
from ucp_xl.results.shortfalls import runs

PERIODS = 12
FLAT = (0.5, 0.8, 1.0, 1.2, 1.5, 2.0, 3.0)


def fleet(seed):
    """Coal and gas with ramps and minimum times, limited water, and at times a store and sun."""
    dice = np.random.default_rng(seed)
    minutes = int(dice.choice([15, 30, 60]))
    hours, wave = minutes / 60, np.sin(np.arange(PERIODS) * np.pi / 6 + dice.uniform(0, 6))

    def thermal(name, low, high, rate, **fields):
        ramp = high * dice.choice([0.15, 0.3, 0.6]) / hours
        times = dict(zip(("min_up", "min_down"), dice.integers(2, 7, 2) * hours, strict=True))
        terms = {"ramp_up": ramp, "ramp_down": ramp, "no_load": 0.1 * rate * high, **times}
        start = rate * high * hours * dice.uniform(0.1, 1)
        return unit(name, low, high, rate * dice.uniform(0.9, 1.1), start=start, **terms | fields)

    sources = [
        thermal("Coal 1", 150, 300, 2200, initial_hours=50),
        thermal("Coal 2", 100, 200, 3000, initial_hours=50),
        thermal("Gas", 40, 150, 6000),
        contract("Central", 150, 3600, ramp=60 / hours, ists_loss=0.03, min_share=seed % 2 * 0.4),
        contract("Dam", 80, 0),
        *[must_take("Sun", 120 * wave.clip(min=0))] * (seed % 3 == 0),
        *[storage("Store", 40, 80 * hours, efficiency=0.85)] * (seed % 4 == 0),
    ]
    price = dice.uniform(2200, 4500) * (1 + 0.3 * wave + dice.normal(0, 0.05, PERIODS))
    return case(
        dice.uniform(480, 640) * (1 + 0.2 * wave),
        *sources,
        market(price, buy=200, sell=150, buy_fee=100, buy_loss=0.03, sell_fee=50),
        reserve=25,
        minutes=minutes,
        budgets=(EnergyBudget(("Dam",), 0, PERIODS, 30 * PERIODS * hours),),
    )


def cleared_mw(steps, block_bids, sign, price):
    """A run of block bids clears whole if it pays on average. Slow steps are sent in it."""
    mw, whole, gain = np.zeros((3, len(price)))
    for t, at in enumerate(price):
        for bid in (*steps[t], *(replace(bid, slow=True) for bid in block_bids[t])):
            if bid.slow:
                whole[t] += bid.mw
                gain[t] += bid.mw * sign * (bid.price - at)
            elif sign * (bid.price - at) >= 0:
                mw[t] += bid.mw
    for run in runs(whole > 0):
        mw[run] += whole[run] * (gain[run].sum() >= 0)
    return mw


def after_clearing(system, blocks, price):
    bought = cleared_mw([b.buy for b in blocks], [b.block_buy for b in blocks], 1, price)
    sold = cleared_mw([b.sell for b in blocks], [b.block_sell for b in blocks], -1, price)
    paid, earned = exchange_rates(replace(system, market=replace(system.market, price=price)))
    trades = (*system.trades, trade("Bought", bought, paid), trade("Sold", -sold, earned))
    return closed_market(replace(system, trades=trades))


def cost(result):
    """Without fixed charges, which would hide a loss, and with the penalty on anything not met."""
    return float(result.costs.variable_by_period.sum() + result.costs.penalties.sum())


def factors(seed, periods):
    dice = np.random.default_rng(seed)
    wild = [0.5 * 6 ** dice.random(periods) for _ in range(2)]
    # Near the forecast there is least to gain, so a loss shows.
    return [*FLAT, *wild, *dice.uniform(0.85, 1.2, (2, periods))]


def extra_costs(seed):
    """What bidding adds to the cost of not bidding, as a fraction, at each set of prices."""
    system = fleet(seed)
    blocks, not_bidding = block_bids(exact(system)), cost(exact(closed_market(system)))
    prices = [system.market.price * factor for factor in factors(seed, PERIODS)]
    return [cost(exact(after_clearing(system, blocks, at))) / not_bidding - 1 for at in prices]


@pytest.mark.parametrize("seed", [0, 1, 2, 5, 10])
def test_bidding_never_costs_half_a_percent_more_than_not_bidding(seed):
    extra = extra_costs(seed)
    assert max(extra) <= 0.005
    # Sending no bids at all would be as safe.
    assert min(extra) < -0.02
