"""From a relaxation to whole numbers, by rounding some and solving again from the last basis."""

import math

import numpy as np

from ucp_xl.case import Ints
from ucp_xl.model.build import Model
from ucp_xl.solve.engine import Relaxation
from ucp_xl.solve.neighbourhoods import WHOLE, Bounds
from ucp_xl.solve.program import Program


def round_up(
    program: Program, start: Relaxation, bounds: Bounds, apart: int, cutoff: float = math.inf
) -> Relaxation | None:
    """Quick, as committing more seldom upsets the rest. Columns far `apart` in time go together."""
    lower, upper = bounds
    solved: Relaxation | None = start
    while solved and solved.objective < cutoff:
        x, chosen = solved.x, _nearest_to_rounding_up(program, solved, apart)
        if not len(chosen):
            return solved
        raised = lower.copy()
        raised[chosen] = np.ceil(x[chosen])
        if (up := program.relax(raised, upper)) and up.objective < cutoff:
            solved, lower = up, raised
        elif len(chosen) > 1:
            apart = 2 * apart + 1
        else:
            upper = upper.copy()
            upper[chosen] = np.floor(x[chosen])
            solved = program.relax(lower, upper)
    return None


def round_runs(
    model: Model, program: Program, start: Relaxation, wary: float, cutoff: float = math.inf
) -> tuple[Relaxation, Bounds]:
    """Settles the runs of periods in which a unit is partly on, the most MWh in doubt first.

    Each goes to the nearer side; if that costs more than `wary`, the other side is tried too.
    """
    solved, (lower, upper) = start, (program.lower, program.upper)
    while len(run := _largest_run(model, solved)):
        x = solved.x
        fraction = x[run] % 1
        most_on = run[fraction >= min(0.5, fraction.max() - WHOLE)]
        most_off = run[fraction <= max(0.5, fraction.min() + WHOLE)]
        raised, lowered = lower.copy(), upper.copy()
        raised[most_on], lowered[most_off] = np.ceil(x[most_on]), np.floor(x[most_off])
        sides = [(raised, upper), (lower, lowered)]
        tried = []
        for side in sides if fraction.mean() >= 0.5 else sides[::-1]:
            if (step := program.relax(*side)) and step.objective < cutoff:
                tried.append((step, side))
                if step.objective <= solved.objective + wary:
                    break
        if not tried:
            break
        solved, (lower, upper) = min(tried, key=lambda pair: pair[0].objective)
    return solved, (lower, upper)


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


def _largest_run(model: Model, solved: Relaxation) -> Ints:
    largest, most = np.zeros(0, dtype=np.int64), -1.0
    doubt = np.abs(solved.x - solved.x.round())
    for group, status in zip(model.groups, model.commitments, strict=True):
        partly = status.on.column[doubt[status.on.column] > WHOLE]
        if len(partly):
            gaps = np.diff(model.matrix.period[partly]) > 1
            steps = np.diff(np.floor(solved.x[partly])) != 0
            for run in np.split(partly, np.flatnonzero(gaps | steps) + 1):
                if (mwh := group.unit.max_mw * float(doubt[run].sum())) > most:
                    largest, most = run, mwh
    return largest
