"""Branch and bound that stops after a count of LPs. The solvers' own stop only by the clock."""

import heapq
import math

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.model.matrix import Matrix
from ucp_xl.solve.bounds import tightened
from ucp_xl.solve.program import Program

# An LP takes longer the more entries its matrix has, so a large one is solved fewer times.
_MOST_ENTRIES, _FEWEST_LPS = 15_000_000, 150
_WHOLE = 1e-7
_Branch = tuple[tuple[int, float, float], ...]
"""Columns, each with the bounds that a branch gives it."""


def best_found(solver: str, matrix: Matrix, cutoff: float, gap: float) -> Floats | None:
    """A solution under `cutoff`. After the first, only one better by `gap` is looked for."""
    program, whole = Program(solver, matrix), np.flatnonzero(matrix.integer)
    tightened(program, lambda bound: bound >= cutoff)
    best = None
    waiting: list[tuple[float, _Branch]] = []
    branch: _Branch = ()
    for _ in range(max(_MOST_ENTRIES // max(len(matrix.weight), 5000), _FEWEST_LPS)):
        lower, upper = matrix.lower.copy(), matrix.upper.copy()
        for column, low, high in branch:
            lower[column], upper[column] = low, high
        solved = program.relax(lower, upper)
        if solved and solved.objective < cutoff:
            doubt = abs(solved.x[whole] - solved.x[whole].round())
            if doubt.max(initial=0) > _WHOLE:
                column = int(whole[doubt.argmax()])
                below = math.floor(solved.x[column])
                heapq.heappush(
                    waiting, (solved.objective, (*branch, (column, lower[column], below)))
                )
                # Upwards first, as committing more seldom upsets the rest.
                branch = (*branch, (column, below + 1, upper[column]))
                continue
            best, cutoff = solved.x, solved.objective - gap
        if not waiting or waiting[0][0] >= cutoff:
            break
        branch = heapq.heappop(waiting)[1]
    return best
