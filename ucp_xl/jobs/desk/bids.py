"""Price and MW steps for the exchange, and the paper's signal set against them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.jobs.desk.flexibility import Flexibility, Step
from ucp_xl.jobs.desk.standby import standby_steps
from ucp_xl.results.purchases import exchange_rates
from ucp_xl.results.result import Result
from ucp_xl.results.states import TOLERANCE_MW

MOST_STEPS = 4


@dataclass(frozen=True)
class Bid:
    mw: float
    """At the state boundary, on top of the steps before it."""
    price: float
    """Rs/MWh at the exchange: the most to pay or the least to take. Infinite for any price."""
    scheduled: bool
    """The schedule already counts on it."""


@dataclass(frozen=True)
class BlockBids:
    buy: list[Bid]
    """Dearest first; `sell` is cheapest first."""
    sell: list[Bid]
    paper_buys: bool
    """The price is under the weighted cost, and there is room to buy."""
    paper_loss: float
    """Rs by which following that signal would be dearer than the schedule."""


def block_bids(result: Result, most_steps: int = MOST_STEPS) -> list[BlockBids]:
    market = result.case.market
    if market is None:
        return []
    flexibility, hours = Flexibility(result), result.case.timeline.hours
    weighted, (landed, earned) = result.costs.weighted_by_period(), exchange_rates(result.case)
    ups = [flexibility.up(period) for period in range(len(weighted))]
    covered = np.array([sum(step.mw for step in up) for up in ups])
    standby = standby_steps(result, np.maximum(result.schedule.traded - covered, 0))
    blocks = []
    for period, traded in enumerate(result.schedule.traded.tolist()):
        down, up = flexibility.down(period), ups[period]
        # The search chose to buy sooner than start these, so they cost at least what buying does.
        floor = max([landed[period], *(step.rate for step in up)])
        starts = [replace(step, rate=max(step.rate, floor)) for step in standby[period]]
        buy = _side(traded, market.max_buy_mw[period], [*up, *starts], down, 1)
        sell = _side(-traded, market.max_sell_mw[period], down, up, -1)
        signal = bool(market.price[period] < weighted[period] and market.max_buy_mw[period] > 0)
        loss = _paper_loss(buy, sell, signal, landed[period], earned[period]) * hours
        buy_at = (_prices(buy) - market.buy_fee[period]) * (1 - market.buy_loss[period])
        sell_at = (_prices(sell) + market.sell_fee[period]) / (1 - market.sell_loss[period])
        blocks.append(
            BlockBids(
                _merged(buy, np.minimum.accumulate(buy_at), most_steps),
                _merged(sell, np.maximum.accumulate(sell_at), most_steps),
                signal,
                loss,
            )
        )
    return blocks


def _prices(bids: Sequence[Bid]) -> Floats:
    return np.array([bid.price for bid in bids], dtype=float)


def _side(
    position: float, limit: float, instead: Sequence[Step], further: Sequence[Step], sign: int
) -> list[Bid]:
    """One side's steps, valued at the state boundary, from no trade out to the limit.

    What is scheduled is worth what would be done `instead`; more is worth what it displaces.
    """
    held = _between(instead, 0, position, scheduled=True)
    if (uncovered := position - sum(bid.mw for bid in held)) > TOLERANCE_MW:
        held.append(Bid(uncovered, sign * np.inf, True))
    return held[::-1] + _between(further, max(0, -position), limit - position, scheduled=False)


def _between(steps: Sequence[Step], low: float, high: float, *, scheduled: bool) -> list[Bid]:
    """The part of a stack from `low` MW to `high` MW."""
    bids, reached = [], 0.0
    for step in steps:
        mw = min(reached + step.mw, high) - max(reached, low)
        if mw > TOLERANCE_MW:
            bids.append(Bid(mw, step.rate, scheduled))
        reached += step.mw
    return bids


def _paper_loss(
    buy: Sequence[Bid], sell: Sequence[Bid], signal: bool, landed: float, earned: float
) -> float:
    """Rs/h. On the signal it buys all that can be used, and sells none. Without, it buys none."""
    if not signal:
        changes = [(bid, bid.price - landed) for bid in buy if bid.scheduled]
    else:
        changes = [(bid, landed - bid.price) for bid in buy if not bid.scheduled]
        changes += [(bid, earned - bid.price) for bid in sell if bid.scheduled]
    return max(0.0, sum(bid.mw * loss for bid, loss in changes if np.isfinite(bid.price)))


def _merged(bids: Sequence[Bid], prices: Floats, most: int) -> list[Bid]:
    """Neighbours join at the more cautious price, those that give up least first."""
    steps = [replace(bid, price=price) for bid, price in zip(bids, prices.tolist(), strict=True)]

    def given_up(index: int) -> float:
        step, following = steps[index : index + 2]
        if step.price == following.price:
            return 0.0
        if step.scheduled != following.scheduled:
            return np.inf
        return step.mw * abs(step.price - following.price)

    while len(steps) > 1:
        index = min(range(len(steps) - 1), key=given_up)
        if given_up(index) > 1e-6 and (len(steps) <= most or np.isinf(given_up(index))):
            break
        step, following = steps[index : index + 2]
        scheduled = step.scheduled or following.scheduled
        steps[index : index + 2] = [Bid(step.mw + following.mw, following.price, scheduled)]
    return steps
