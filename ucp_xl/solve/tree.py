"""Branching on runs: the stretches of periods in which a unit is partly on.

A solver branches on one period, which only moves the fraction to the next. Halving the run that
has the most MWh in doubt settles a hard day in a few LPs.
"""

import heapq
import math
from collections.abc import Iterator
from itertools import count

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.model.build import Model
from ucp_xl.solve.best import Best
from ucp_xl.solve.dive import Run, largest_run
from ucp_xl.solve.engine import Relaxation
from ucp_xl.solve.program import Program

_MOST_SPLITS = 16


def split_runs(model: Model, program: Program, root: Relaxation, best: Best) -> Iterator[Floats]:
    """Proves bounds, the cheapest branch first, and yields each branch's solution to dive from."""
    order = count()
    branches = [(root.objective, next(order), root.x, program.lower, program.upper)]
    for _ in range(_MOST_SPLITS):
        bound, _, x, lower, upper = heapq.heappop(branches)
        if x is not root.x:
            yield x
        if best.closed or (run := largest_run(model, x)) is None:
            return
        column = _where_to_split(model, run, x)
        raised, lowered = lower.copy(), upper.copy()
        raised[column], lowered[column] = math.ceil(x[column]), math.floor(x[column])
        for side in ((lower, lowered), (raised, upper)):
            # A solver that fails looks the same as a side with no solution, so neither is proof.
            if (solved := program.relax(*side)) is None:
                return
            heapq.heappush(branches, (max(bound, solved.objective), next(order), solved.x, *side))
        if best.prove(branches[0][0]):
            return


def _where_to_split(model: Model, run: Run, x: Floats) -> int:
    """In the middle or, if the run comes of a part start, at the last period that this holds on."""
    doubt = np.abs(x[run.columns] - x[run.columns].round())
    middle = np.searchsorted(doubt.cumsum(), doubt.sum() / 2)
    starts = model.commitments[run.group].start.recent(model.groups[run.group].min_up).value(x)
    held = np.abs(starts - starts.round())[model.matrix.period[run.columns]].round(4)
    last_held = len(held) - 1 - held[::-1].argmax()
    return int(run.columns[last_held if held.max() > doubt[middle] / 2 else middle])
