"""From a relaxation to whole numbers, by rounding up and solving again from the last basis.

Rounding up commits more, which seldom leaves a case unable to meet its demand or reserve.
"""

import math

import numpy as np

from ucp_xl.case import Ints
from ucp_xl.solve.engine import Relaxation
from ucp_xl.solve.program import Program

WHOLE = 1e-5


def dive(
    program: Program, apart: int, cutoff: float = math.inf, wary: float = math.inf
) -> Relaxation | None:
    """Rounds at once any columns that are over `apart` periods from each other.

    A step that costs more than `wary` is compared with rounding down.
    """
    lower, upper = program.lower, program.upper
    solved = program.relax()
    while solved and solved.objective < cutoff:
        x = solved.x
        chosen = _nearest_to_rounding_up(program, solved, apart)
        if not len(chosen):
            return solved
        raised = lower.copy()
        raised[chosen] = np.ceil(x[chosen])
        up = program.relax(raised, upper)
        if up and up.objective < min(cutoff, solved.objective + wary * len(chosen)):
            solved, lower = up, raised
        elif len(chosen) > 1:
            apart *= 2
        else:
            lowered = upper.copy()
            lowered[chosen] = np.floor(x[chosen])
            down = program.relax(lower, lowered)
            if up and (down is None or up.objective <= down.objective):
                solved, lower = up, raised
            else:
                solved, upper = down, lowered
    return None


def _nearest_to_rounding_up(program: Program, solved: Relaxation, apart: int) -> Ints:
    matrix = program.matrix
    fraction = solved.x - np.floor(solved.x + WHOLE)
    left = np.flatnonzero(matrix.integer & (fraction > WHOLE))
    left = left[np.argsort(-fraction[left].round(6), kind="stable")]
    chosen = []
    while len(left):
        chosen.append(left[0])
        left = left[np.abs(matrix.period[left] - matrix.period[left[0]]) > apart]
    return np.array(chosen, dtype=np.int64)
