"""Lower bounds: from the relaxation and its cuts, and from a model with fewer whole numbers."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ucp_xl.model.build import Model
from ucp_xl.model.matrix import Matrix
from ucp_xl.solve.cuts import rounding_cuts
from ucp_xl.solve.engine import Relaxation
from ucp_xl.solve.program import Program

_MOST_ROUNDS, _MOST_DEEP_ROUNDS = 10, 4
_LEAST_GAIN = 2e-5
"""A round of cuts that lifts the bound by a smaller fraction is the last."""
_COARSE_HOURS = 4


def tightened(
    model: Model,
    program: Program,
    prove: Callable[[float], bool | None],
    start: Relaxation | None = None,
    deep: bool = False,
) -> Relaxation | None:
    """`prove` hears each bound, and returns True once it has heard enough."""
    if (relaxed := program.relax(start=start)) is None or prove(relaxed.objective):
        return relaxed
    for _ in range(_MOST_DEEP_ROUNDS if deep else _MOST_ROUNDS):
        bounds = program.lower, program.upper
        if not (cuts := program.deep_cuts() if deep else rounding_cuts(model, bounds, relaxed.x)):
            break
        program.add(cuts)
        if (tighter := program.relax(start=relaxed)) is None:
            break
        gain, relaxed = tighter.objective - relaxed.objective, tighter
        if prove(relaxed.objective) or gain < _LEAST_GAIN * abs(relaxed.objective):
            break
    return relaxed


def coarsened(model: Model, matrix: Matrix) -> Matrix:
    """A relaxation in which commitments are whole only at the ends and every few hours.

    Branching on one period of a long run only moves the fraction to the next period.
    """
    timeline = model.case.timeline
    to_end = timeline.periods - 1 - matrix.period
    marked = (to_end % timeline.whole_periods(_COARSE_HOURS) == 0) | (matrix.period == 0)
    commits = np.zeros(len(marked), dtype=bool)
    for status in model.commitments:
        commits[status.on.column] = True
    return replace(matrix, integer=marked & commits)
