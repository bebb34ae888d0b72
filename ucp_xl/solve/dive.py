"""From a relaxation to whole numbers, by rounding some and solving again from the last basis."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ucp_xl.case import Floats, Ints
from ucp_xl.model.build import Model
from ucp_xl.solve.engine import Relaxation
from ucp_xl.solve.neighbourhoods import WHOLE, Bounds
from ucp_xl.solve.program import Program

_COMPARE_ABOVE = 5e-5
"""A rounding that costs over this fraction of the objective is compared with its opposite."""


class Run(NamedTuple):
    """Periods on end in which one of a group's units is partly on."""

    group: int
    columns: Ints


def dive(
    model: Model, program: Program, start: Relaxation, cutoff: float, in_part: bool
) -> Relaxation | None:
    """A solution in whole numbers under the `cutoff`, if rounding from `start` finds one."""
    compare_above, day = (
        _COMPARE_ABOVE * abs(start.objective),
        model.case.timeline.whole_periods(24),
    )
    rounded = round_runs(model, program, start, compare_above, cutoff, in_part)
    return rounded and round_up(program, *rounded, day, cutoff)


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
        if up := program.relax(raised, upper, solved, cutoff):
            solved, lower = up, raised
        elif len(chosen) > 1:
            apart = 2 * apart + 1
        else:
            upper = upper.copy()
            upper[chosen] = np.floor(x[chosen])
            solved = program.relax(lower, upper, solved, cutoff)
    return None


def round_runs(
    model: Model,
    program: Program,
    start: Relaxation,
    compare_above: float,
    cutoff: float,
    in_part: bool,
) -> tuple[Relaxation, Bounds] | None:
    """Settles the runs of periods in which a unit is partly on, the most MWh in doubt first.

    Each goes to the nearer side; if that adds over `compare_above`, other ways are tried too.
    None if every way to settle some run reaches the `cutoff`.
    """
    solved, bounds = start, (program.lower, program.upper)
    while run := largest_run(model, solved.x):
        sides = list(_roundings(solved.x, run.columns, bounds, in_part))
        steps = [program.relax(*sides[0], solved, cutoff)]
        if not steps[0] or steps[0].objective > solved.objective + compare_above:
            steps += program.relax_each(
                sides[1:], solved, steps[0].objective if steps[0] else cutoff
            )
        tried = [(step, side) for step, side in zip(steps, sides, strict=False) if step]
        if not tried:
            # With no schedule yet, rounding a period at a time is worth its many LPs.
            return (solved, bounds) if math.isinf(cutoff) else None
        solved, bounds = min(tried, key=lambda pair: pair[0].objective)
    return solved, bounds


def _roundings(x: Floats, run: Ints, bounds: Bounds, in_part: bool) -> Iterator[Bounds]:
    """Up and down, the nearer first. `in_part` adds the same hours at the run's start or end."""
    fraction, none = x[run] % 1, run[:0]
    most_on = run[fraction >= min(0.5, fraction.max() - WHOLE)]
    most_off = run[fraction <= max(0.5, fraction.min() + WHOLE)]
    sides = [(most_on, none), (none, most_off)]
    if fraction.mean() < 0.5:
        sides.reverse()
    # A quarter of a unit all day often stands for the whole unit for six hours.
    if in_part and 0 < (periods := round(float(fraction.sum()))) < len(run):
        sides += [(none, run[periods:]), (none, run[:-periods])]
    for up, down in sides:
        lower, upper = (limit.copy() for limit in bounds)
        lower[up], upper[down] = np.ceil(x[up]), np.floor(x[down])
        yield lower, upper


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


def largest_run(model: Model, x: Floats) -> Run | None:
    largest, most = None, -1.0
    doubt = np.abs(x - x.round())
    for number, (group, status) in enumerate(zip(model.groups, model.commitments, strict=True)):
        partly = status.on.column[doubt[status.on.column] > WHOLE]
        if len(partly):
            gaps = np.diff(model.matrix.period[partly]) > 1
            steps = np.diff(np.floor(x[partly])) != 0
            for run in np.split(partly, np.flatnonzero(gaps | steps) + 1):
                if (mwh := group.unit.max_mw * float(doubt[run].sum())) > most:
                    largest, most = Run(number, run), mwh
    return largest
