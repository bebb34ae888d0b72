"""Price and MW steps for the exchange, and the paper's signal set against them.

Each step is priced against the schedule that would run if no bid cleared. An offer to sell is
worked out as a bid to buy with the signs of its prices turned, so that one rule serves both.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ucp_xl.jobs.desk.flexibility import Flexibility, Step
from ucp_xl.jobs.desk.without_market import still_open, without_market
from ucp_xl.results.purchases import exchange_rates
from ucp_xl.results.result import Result
from ucp_xl.results.shortfalls import runs
from ucp_xl.results.states import TOLERANCE_MW
from ucp_xl.solve import NoSchedule, SolverError

MOST_STEPS = 4
_BUY, _SELL = 1, -1


@dataclass(frozen=True)
class Bid:
    mw: float
    """At the state boundary, on top of the steps before it."""
    price: float
    """Rs/MWh at the exchange: the most to pay or the least to take."""
    slow: bool = False
    """The ramps cannot follow it if it clears in one block alone."""


@dataclass(frozen=True)
class BlockBids:
    buy: Sequence[Bid] = ()
    """Dearest first; `sell` is cheapest first."""
    sell: Sequence[Bid] = ()
    block_buy: Sequence[Bid] = ()
    """At most one, as is `block_sell`: this block's part of a bid that must clear whole."""
    block_sell: Sequence[Bid] = ()
    unpriced: bool = False
    """The solve without the market failed, so there are no bids."""
    paper_buys: bool = False
    """The price is under the weighted cost, and there is room to buy."""
    paper_loss: float = 0.0
    """Rs by which following that signal would be dearer than the schedule."""


# Two sheets and a file show the same bids, which may take a solve.
@lru_cache(maxsize=1)
def block_bids(whole: Result, most_steps: int = MOST_STEPS) -> list[BlockBids]:
    """One for each period. Those before a revision have no steps."""
    if whole.case.market is None:
        return []
    result = still_open(whole)
    case, market, traded = result.case, result.case.market, result.schedule.traded
    assert market is not None
    (landed, earned), weighted = exchange_rates(case), result.costs.weighted_by_period()
    try:
        worth = _Worth(result)
    except (NoSchedule, SolverError):
        # The schedule in hand is worth more than its bids. The sheets say that they are missing.
        return [BlockBids(unpriced=True)] * whole.case.timeline.periods

    def priced(bids: Sequence[Bid], side: int, t: int) -> list[Bid]:
        """At the exchange. A buyer may bid less than it would pay, but a seller may not."""
        ceiling, floor = result.options.price_ceiling, min(0.0, market.price[t])
        if side == _BUY:
            at = [(bid, (bid.price - market.buy_fee[t]) * (1 - market.buy_loss[t])) for bid in bids]
            return [replace(bid, price=min(rs, ceiling)) for bid, rs in at if rs >= floor]
        at = [(bid, (market.sell_fee[t] - bid.price) / (1 - market.sell_loss[t])) for bid in bids]
        return [replace(bid, price=max(rs, floor)) for bid, rs in at if rs <= ceiling]

    blocks = [BlockBids()] * (whole.case.timeline.periods - len(traded))
    for t in range(len(traded)):
        buy, sell = worth.steps(_BUY, t), worth.steps(_SELL, t)
        signal = bool(market.price[t] < weighted[t] and market.max_buy_mw[t] > 0)
        if signal:
            loss = -_gain(_between(buy, _mw(worth.paying[_BUY, t]), math.inf), landed[t])
            loss += _gain(worth.paying[_SELL, t], -earned[t])
        else:
            loss = _gain(worth.paying[_BUY, t], landed[t])
        blocks.append(
            BlockBids(
                buy=_merged(priced(buy, _BUY, t), most_steps),
                sell=_merged(priced(sell, _SELL, t), most_steps),
                block_buy=priced(worth.block_bid(_BUY, t), _BUY, t),
                block_sell=priced(worth.block_bid(_SELL, t), _SELL, t),
                paper_buys=signal,
                paper_loss=max(0.0, loss) * case.timeline.hours,
            )
        )
    return blocks


class _Worth:
    """Steps at the state boundary, each priced at what one MWh of it saves."""

    def __init__(self, result: Result) -> None:
        market, traded, alone = result.case.market, result.schedule.traded, without_market(result)
        assert market is not None
        flexibility, (landed, earned) = Flexibility(alone), exchange_rates(result.case)
        both_ways = bool(market.max_buy_mw.any() and market.max_sell_mw.any())
        fall, rise = flexibility.at_once_mw(both_ways=both_ways)
        self._at_once = {
            _BUY: np.minimum(fall, market.max_buy_mw),
            _SELL: np.minimum(rise, market.max_sell_mw),
        }
        self._expected = {_BUY: landed, _SELL: -earned}
        self._stacks: dict[tuple[int, int], list[Bid]] = {}
        self._rest_mw: dict[tuple[int, int], float] = {}
        self.paying: dict[tuple[int, int], list[Bid]] = {}
        """The steps that clear at the expected price, as far as the schedule trades."""
        explained = 0.0
        for side, moves in ((_BUY, flexibility.down), (_SELL, flexibility.up)):
            for t, expected in enumerate(self._expected[side].tolist()):
                stack = self._stacks[side, t] = _stack(moves(t), side, alone, t)
                clearing = [bid for bid in stack if bid.price >= expected - 1e-6]
                paying = self.paying[side, t] = _between(clearing, 0, side * traded[t])
                self._rest_mw[side, t] = max(0.0, side * traded[t] - _mw(paying))
                # Demand that would not have been met is bought with no saving in money.
                unmet = _mw([bid for bid in paying if math.isinf(bid.price)])
                explained += _gain(paying, expected) - unmet * expected
        margin = _margin(result, alone, explained, sum(self._rest_mw.values()))
        self._block_bids = {} if margin is None else dict(self._in_runs(margin))

    def steps(self, side: int, t: int) -> list[Bid]:
        """Beyond what the ramps allow at once, only what the schedule counts on is bid."""
        # A step against a block bid would count on the very unit that the block bid stops.
        if self.block_bid(-side, t):
            return []
        paying, at_once = self.paying[side, t], self._at_once[side][t]
        slow = [replace(bid, slow=True) for bid in _between(paying, at_once, math.inf)]
        taken = _mw([*paying, *self.block_bid(side, t)])
        further = _between(self._stacks[side, t], taken, at_once)
        return [*_between(paying, 0, at_once), *slow, *further]

    def block_bid(self, side: int, t: int) -> list[Bid]:
        """What else the schedule trades, by its other starts, stops and use of stored energy."""
        return [self._block_bids[side, t]] if (side, t) in self._block_bids else []

    def _in_runs(self, margin: float) -> Iterator[tuple[tuple[int, int], Bid]]:
        """A run pays only with the steps under it, so it has no more margin than any of them."""
        for side, expected in self._expected.items():
            rest = np.array([self._rest_mw[side, t] for t in range(len(expected))])
            for run in runs(rest > TOLERANCE_MW):
                blocks = range(run.start, run.stop)
                under = [bid.price - expected[t] for t in blocks for bid in self.paying[side, t]]
                least = min([margin, *under])
                yield from (((side, t), Bid(rest[t], expected[t] + least)) for t in blocks)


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
        if step.slow != following.slow:
            return math.inf
        return step.mw * abs(step.price - following.price)

    while len(steps) > 1:
        index = min(range(len(steps) - 1), key=given_up)
        if given_up(index) > 1e-6 and (len(steps) <= most or math.isinf(given_up(index))):
            break
        step, following = steps[index : index + 2]
        steps[index : index + 2] = [replace(following, mw=step.mw + following.mw)]
    return steps
