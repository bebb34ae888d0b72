"""Price and MW steps for the exchange, and the paper's signal set against them.

Each step is priced against the schedule that would run if no bid cleared. An offer to sell is
worked out as a bid to buy with the signs of its prices turned, so that one rule serves both.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from ucp_xl.jobs.desk.flexibility import Flexibility, Step
from ucp_xl.jobs.desk.without_market import still_open, without_market
from ucp_xl.results.purchases import exchange_rates
from ucp_xl.results.result import Result
from ucp_xl.results.states import TOLERANCE_MW

MOST_STEPS = 4
_BUY, _SELL = 1, -1


@dataclass(frozen=True)
class Bid:
    mw: float
    """At the state boundary, on top of the steps before it."""
    price: float
    """Rs/MWh at the exchange: the most to pay or the least to take."""
    linked: bool = False
    """It needs a start, a stop or a long ramp, so it pays only if it clears for hours together."""


@dataclass(frozen=True)
class BlockBids:
    buy: Sequence[Bid] = ()
    """Dearest first; `sell` is cheapest first."""
    sell: Sequence[Bid] = ()
    paper_buys: bool = False
    """The price is under the weighted cost, and there is room to buy."""
    paper_loss: float = 0.0
    """Rs by which following that signal would be dearer than the schedule."""


# Two sheets and a file show the same bids, which may take a solve.
@lru_cache(maxsize=1)
def block_bids(whole: Result, most_steps: int = MOST_STEPS) -> list[BlockBids]:
    """One for each period. Those before a revision have no steps."""
    result = still_open(whole)
    case, market, traded = result.case, result.case.market, result.schedule.traded
    if market is None:
        return []
    (landed, earned), weighted = exchange_rates(case), result.costs.weighted_by_period()
    blocks = [BlockBids()] * (whole.case.timeline.periods - len(traded))
    for t, (buy, sell) in enumerate(_worth_at_the_boundary(result)):
        signal = bool(market.price[t] < weighted[t] and market.max_buy_mw[t] > 0)
        if signal:
            loss = -_gain(_between(buy, traded[t], math.inf), landed[t])
            loss += _gain(_between(sell, 0, -traded[t]), -earned[t])
        else:
            loss = _gain(_between(buy, 0, traded[t]), landed[t])
        ceiling, floor = result.options.price_ceiling, min(0.0, market.price[t])
        buy_at = [(b, (b.price - market.buy_fee[t]) * (1 - market.buy_loss[t])) for b in buy]
        sell_at = [(b, (market.sell_fee[t] - b.price) / (1 - market.sell_loss[t])) for b in sell]
        buy = [replace(bid, price=min(at, ceiling)) for bid, at in buy_at if at >= floor]
        sell = [replace(bid, price=max(at, floor)) for bid, at in sell_at if at <= ceiling]
        loss = max(0.0, loss) * case.timeline.hours
        blocks.append(BlockBids(_merged(buy, most_steps), _merged(sell, most_steps), signal, loss))
    return blocks


def _worth_at_the_boundary(result: Result) -> list[tuple[list[Bid], list[Bid]]]:
    """Each period's steps to buy and to sell, each priced at what one MWh of it saves."""
    market, traded, alone = result.case.market, result.schedule.traded, without_market(result)
    assert market is not None
    flexibility, periods = Flexibility(alone), range(len(traded))
    both_ways = bool(market.max_buy_mw.any() and market.max_sell_mw.any())
    at_once = dict(zip((_BUY, _SELL), flexibility.at_once_mw(both_ways=both_ways), strict=True))
    most = {_BUY: market.max_buy_mw, _SELL: market.max_sell_mw}
    landed, earned = exchange_rates(result.case)
    expected = {_BUY: landed, _SELL: -earned}
    stacks = {
        _BUY: [_stack(flexibility.down(t), _BUY, alone, t) for t in periods],
        _SELL: [_stack(flexibility.up(t), _SELL, alone, t) for t in periods],
    }
    # The schedule may trade more than these steps would clear, by its other starts and stops.
    paying, rest_mw, explained = {}, 0.0, 0.0
    for side, stack in stacks.items():
        for t in periods:
            steps = [bid for bid in stack[t] if bid.price >= expected[side][t] - 1e-6]
            paying[side, t] = steps = _between(steps, 0, side * traded[t])
            rest_mw += max(0.0, side * traded[t] - _mw(steps))
            # Demand that would not have been met is bought with no saving in money.
            in_money = [bid if bid.price < math.inf else replace(bid, price=0.0) for bid in steps]
            explained += _gain(in_money, expected[side][t])
    margin = _margin(result, alone, explained, rest_mw)

    def bids(side: int, t: int) -> list[Bid]:
        steps, first = stacks[side][t], paying[side, t]
        rest = side * traded[t] - _mw(first)
        if margin is not None and rest > TOLERANCE_MW:
            price = min([expected[side][t] + margin, *(bid.price for bid in first)])
            deeper = _between(steps, _mw(first) + rest, math.inf)
            steps = [*first, *_linked([Bid(rest, price), *deeper])]
        free = min(at_once[side][t], most[side][t])
        return _between(steps, 0, free) + _linked(_between(steps, free, side * traded[t]))

    return [(bids(_BUY, t), bids(_SELL, t)) for t in periods]


def _stack(steps: Sequence[Step], side: int, alone: Result, period: int) -> list[Bid]:
    """A source that a ramp holds back does not set the price: the marginal price does."""
    most = math.inf
    if alone.marginal_price is not None:
        most = side * float(alone.marginal_price[period]) / (1 + alone.case.intra_state_loss)
    return [
        Bid(step.mw, min(side * step.rate, most) if step.source else side * step.rate)
        for step in steps
    ]


def _margin(result: Result, alone: Result, explained: float, rest_mw: float) -> float | None:
    """Rs/MWh that the rest of the schedule's trade saves. None if it is not worth bidding for."""
    if rest_mw <= TOLERANCE_MW:
        return None
    saved = (alone.costs.optimised_by_period - result.costs.optimised_by_period).sum()
    margin = float(saved / result.case.timeline.hours - explained) / rest_mw
    if margin > 1e-6:
        return margin
    return 0.0 if result.costs.penalties.sum() < alone.costs.penalties.sum() - 1 else None


def _linked(bids: Sequence[Bid]) -> list[Bid]:
    return [replace(bid, linked=True) for bid in bids]


def _mw(bids: Sequence[Bid]) -> float:
    return sum(bid.mw for bid in bids)


def _gain(bids: Sequence[Bid], rate: float) -> float:
    """Rs/h if they all clear at this rate."""
    return sum(bid.mw * (bid.price - rate) for bid in bids if math.isfinite(bid.price))


def _between(bids: Sequence[Bid], low: float, high: float) -> list[Bid]:
    """The part of a stack from `low` MW to `high` MW."""
    kept, reached = [], 0.0
    for bid in bids:
        mw = min(reached + bid.mw, high) - max(reached, low)
        if mw > TOLERANCE_MW:
            kept.append(replace(bid, mw=float(mw)))
        reached += bid.mw
    return kept


def _merged(bids: Sequence[Bid], most: int) -> list[Bid]:
    """Neighbours join at the more cautious price, those that give up least first."""
    steps = list(bids)

    def given_up(index: int) -> float:
        step, following = steps[index : index + 2]
        if step.linked != following.linked:
            return math.inf
        return step.mw * abs(step.price - following.price)

    while len(steps) > 1:
        index = min(range(len(steps) - 1), key=given_up)
        if given_up(index) > 1e-6 and (len(steps) <= most or math.isinf(given_up(index))):
            break
        step, following = steps[index : index + 2]
        steps[index : index + 2] = [replace(following, mw=step.mw + following.mw)]
    return steps
