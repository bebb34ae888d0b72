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
_LEAST_GAIN, _LEAST_GAIN_IN_GAPS = 2e-5, 0.02
"""A round of cuts is the last if it lifts the bound by a smaller part of itself, or of the gap."""
_COARSE_HOURS = 4


def tightened(
    model: Model,
    program: Program,
    relaxed: Relaxation,
    prove: Callable[[float], bool | None],
    gap: float = 0.0,
    deep: bool = False,
) -> Relaxation:
    """`prove` hears each better bound, and returns True once it has heard enough.

    `deep` adds the kinds of cut that make each LP much slower.
    """
    spares = [*model.spare_capacity, *(model.spare_ramp if deep else ())]
    least_gain = max(_LEAST_GAIN, _LEAST_GAIN_IN_GAPS * gap) * abs(relaxed.objective)
    for _ in range(_MOST_DEEP_ROUNDS if deep else _MOST_ROUNDS):
        cuts = rounding_cuts(model, spares, (program.lower, program.upper), relaxed.x)
        if deep and model.case.lines:
            # Behind a full line, no one row shows that a whole unit is needed.
            cuts += program.deep_cuts()
        if not cuts:
            break
        program.add(cuts)
        if (tighter := program.relax(start=relaxed)) is None:
            break
        gain, relaxed = tighter.objective - relaxed.objective, tighter
        if prove(relaxed.objective) or gain < least_gain:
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
