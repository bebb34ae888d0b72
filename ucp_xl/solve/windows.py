"""A long span in rounds. Each round schedules it in overlapping windows, and bounds it in others.

A bound is the sum over windows whose starting states are free, so it holds for the whole span.
Later rounds use longer windows, and the last is the whole span.
"""

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np

from ucp_xl.case import Case, Options
from ucp_xl.case.window import joined, loosened
from ucp_xl.solve.candidate import audited
from ucp_xl.solve.fallback import merit_seconds
from ucp_xl.solve.incumbent import Incumbent
from ucp_xl.solve.pool import Assignment, WorkerPool
from ucp_xl.solve.tasks import Piece, bounding, levelling, search_in_windows

_WINDOW_PERIODS = 168
_BOUND_WINDOWS = 4
"""Every cut gives away free starts, so a bound's window is this many times longer."""


def overlap_periods(case: Case) -> int:
    """Far enough ahead to see what a start or stop commits to, between a day and three."""
    longest = max((max(unit.min_up, unit.min_down) for unit in case.units), default=0.0)
    return case.timeline.whole_periods(24 * math.ceil(min(max(longest, 24), 72) / 24))


def window_periods(case: Case) -> int:
    """Whole days, so that daily limits are not cut."""
    day = case.timeline.whole_periods(24)
    return day * math.ceil(max(_WINDOW_PERIODS, 2 * overlap_periods(case)) / day)


def solve_in_windows(
    case: Case, options: Options, pool: WorkerPool, incumbent: Incumbent, window: int | None
) -> None:
    """Returns when the gap is proven, the pool has stopped, or one window would hold the span."""
    overlap = overlap_periods(case) if window is None else window
    shortest = 2 if window is None else 1
    window, effort = window or window_periods(case), 0
    while window * shortest + overlap < case.timeline.periods:
        _round(case, options, pool, incumbent, window, overlap, effort)
        if pool.stopped or incumbent.is_within(options.gap):
            # Each window has levelled only its own shortage.
            level_shortage(case, options, pool, incumbent)
            return
        window, effort = window * 2, effort + 1


def level_shortage(case: Case, options: Options, pool: WorkerPool, incumbent: Incumbent) -> None:
    if incumbent.best and incumbent.best.schedule.shortage.any() and (case.budgets or case.storage):
        task = partial(levelling, case, options.solver, incumbent.best, 2 * window_periods(case))
        pool.run([(task, incumbent.receive)])


def _round(
    case: Case,
    options: Options,
    pool: WorkerPool,
    incumbent: Incumbent,
    window: int,
    overlap: int,
    effort: int,
) -> None:
    periods = case.timeline.periods
    pieces: list[Piece] = []
    needed = 0.0 if incumbent.best else merit_seconds(case, window_periods(case) // 2)
    incumbent.done, pool.reserved_seconds = 0.0, needed

    def receive_piece(piece: Piece) -> None:
        pieces.append(piece)
        incumbent.done = sum(len(piece.schedule.shortage) for piece in pieces) / periods
        pool.reserved_seconds = needed * (1 - incumbent.done)
        if incumbent.done == 1:
            prices = [piece.prices for piece in pieces if piece.prices is not None]
            schedule = joined([piece.schedule for piece in pieces])
            incumbent.receive(audited(case, schedule, np.concatenate(prices, axis=-1)))

    forward = partial(
        search_in_windows, case, options.solver, options.gap / 4, window, overlap, effort
    )
    pool.run([(forward, receive_piece), *_bounding(case, options, incumbent, window)])
    if pieces and incumbent.done < 1:
        incumbent.opening = joined([piece.schedule for piece in pieces])
    incumbent.done, pool.reserved_seconds = None, 0.0


def _bounding(case: Case, options: Options, incumbent: Incumbent, window: int) -> list[Assignment]:
    periods = case.timeline.periods
    day = min(window, case.timeline.whole_periods(24))
    count = max(1, round(periods / (window * _BOUND_WINDOWS)))
    cuts = sorted({day * round(periods * k / count / day) for k in range(count)} | {periods})
    bounds = [-math.inf] * (len(cuts) - 1)

    def listener(index: int) -> Callable[[float], None]:
        def receive(bound: float) -> None:
            bounds[index] = max(bounds[index], bound)
            incumbent.receive(sum(bounds))

        return receive

    return [
        (partial(bounding, loosened(case, first, stop), options.solver, first > 0), listener(index))
        for index, (first, stop) in enumerate(pairwise(cuts))
    ]
