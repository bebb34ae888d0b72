"""Branching on runs: the stretches of periods in which a unit is partly on.

A solver branches on one period, which only moves the fraction to the next. Halving the run that
has the most MWh in doubt settles a hard day in a few LPs.
"""

import heapq
import math
from collections.abc import Callable, Iterator
from itertools import count

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.model.build import Model
from ucp_xl.solve.dive import Run, largest_run
from ucp_xl.solve.engine import Relaxation
from ucp_xl.solve.program import Program


def split_runs(
    model: Model,
    program: Program,
    root: Relaxation,
    cutoff: Callable[[], float],
    prove: Callable[[float], bool],
    most_splits: int,
) -> Iterator[Relaxation]:
    """Proves bounds, the cheapest branch first, and yields each branch to dive from.

    No bound is above the `cutoff`, which may fall meanwhile. `prove` returns True to end it.
    """
    order, ceiling = count(), math.inf
    branches = [(root.objective, next(order), root, program.lower, program.upper)]
    for _ in range(most_splits):
        bound, _, solved, lower, upper = heapq.heappop(branches)
        if solved is not root:
            yield solved
        if prove(min(bound, ceiling)) or (run := largest_run(model, solved.x)) is None:
            return
        column = _where_to_split(model, run, solved.x)
        raised, lowered = lower.copy(), upper.copy()
        raised[column], lowered[column] = math.ceil(solved.x[column]), math.floor(solved.x[column])
        sides, ceiling = [(lower, lowered), (raised, upper)], min(ceiling, cutoff())
        for step, side in zip(program.relax_each(sides, solved, ceiling), sides, strict=True):
            if step:
                heapq.heappush(branches, (max(bound, step.objective), next(order), step, *side))
        if program.failed or prove(min([ceiling, *(b[0] for b in branches[:1])])) or not branches:
            return


def _where_to_split(model: Model, run: Run, x: Floats) -> int:
    """In the middle or, if the run comes of a part start, at the last period that this holds on."""
    doubt = np.abs(x[run.columns] - x[run.columns].round())
    middle = np.searchsorted(doubt.cumsum(), doubt.sum() / 2)
    starts = model.commitments[run.group].start.recent(model.groups[run.group].min_up).value(x)
    held = np.abs(starts - starts.round())[model.matrix.period[run.columns]].round(4)
    last_held = len(held) - 1 - held[::-1].argmax()
    return int(run.columns[last_held if held.max() > doubt[middle] / 2 else middle])
