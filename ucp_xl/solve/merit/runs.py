"""Turning the periods in which a source is wanted into runs that its minimum times allow."""

import math

import numpy as np

from ucp_xl.case import Bools, Floats, Ints
from ucp_xl.solve.merit.sources import Source


def best_runs(
    source: Source, worth: Floats, keep_on: Bools, keep_off: Bools, first: int = 0
) -> Bools | None:
    """The allowed commitment with the most `worth` in its on periods, or None if none is allowed.

    The arrays begin at period `first`. If that is not 0, the source may begin either way.
    """
    periods = len(worth)
    span = slice(first, first + periods)
    must_on, must_off = source.must_on[span] | keep_on, source.must_off[span] | keep_off
    if (must_on & must_off).any():
        return None
    if source.min_up == source.min_down == 1:
        return must_on | ((worth > 0) & ~must_off)

    now = np.arange(periods)
    run_end = np.minimum(now + source.min_up, _next(source.out[span]))
    rest_end = np.minimum(now + source.min_down, periods)
    can_start = (_next(must_off) >= np.maximum(run_end, now + 1)).tolist()
    can_stop = (_next(must_on) >= rest_end).tolist()
    earned = np.concatenate([[0.0], worth.cumsum()]).tolist()

    # The best worth up to each period, for a source that is on (or off) and free to switch.
    # `came` is the period at which it switched to get there, or -1 if it stayed as it was.
    was_on = None if first else source.was_on
    on, off = [-math.inf] * (periods + 1), [-math.inf] * (periods + 1)
    on[0], off[0] = -math.inf if was_on is False else 0.0, -math.inf if was_on else 0.0
    came = {True: [-1] * (periods + 1), False: [-1] * (periods + 1)}
    steps = zip(
        must_on.tolist(), must_off.tolist(), run_end.tolist(), rest_end.tolist(), strict=True
    )
    for t, (held_on, held_off, ran, rested) in enumerate(steps):
        if not held_off and (value := on[t] + earned[t + 1] - earned[t]) >= on[t + 1]:
            on[t + 1], came[True][t + 1] = value, -1
        if not held_on and off[t] >= off[t + 1]:
            off[t + 1], came[False][t + 1] = off[t], -1
        if can_start[t] and (value := off[t] + earned[ran] - earned[t]) > on[ran]:
            on[ran], came[True][ran] = value, t
        if can_stop[t] and on[t] > off[rested]:
            off[rested], came[False][rested] = on[t], t
    if max(on[-1], off[-1]) == -math.inf:
        return None

    states = [False] * periods
    t, state = periods, on[-1] > off[-1]
    while t:
        switched = came[state][t]
        if switched < 0:
            t -= 1
            states[t] = state
        else:
            states[switched:t] = [state] * (t - switched)
            t, state = switched, not state
    return np.array(states)


def stretches(mask: Bools) -> list[tuple[int, int]]:
    """The first and stop of each run of True."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _next(mask: Bools) -> Ints:
    """The first period, from each one on, in which `mask` holds; its length if there is none."""
    marked = np.where(mask, np.arange(len(mask)), len(mask))
    return np.minimum.accumulate(marked[::-1])[::-1]
