"""A shortfall can hide inside the gap. This looks near each one for a cheaper way without it."""

import math
from collections.abc import Iterator
from itertools import chain

import numpy as np

from ucp_xl.case import Floats, Schedule
from ucp_xl.model.build import Model
from ucp_xl.model.linear import Linear
from ucp_xl.model.matrix import Matrix
from ucp_xl.results.costs import cost_schedule
from ucp_xl.solve.best import Best
from ucp_xl.solve.dive import dive
from ucp_xl.solve.engine import Relaxation
from ucp_xl.solve.neighbourhoods import Bounds, between, cheaper_than
from ucp_xl.solve.program import Program
from ucp_xl.solve.tree import split_runs

_MOST_SPELLS, _MOST_SPLITS = 8, 4
_NEGLIGIBLE_MW = 1e-3


def remove_shortfalls(model: Model, matrix: Matrix, best: Best, relaxed: Relaxation | None) -> None:
    """Takes the worst period first. What the relaxation too leaves unmet is left alone."""
    if relaxed is None or best.candidate is None:
        return
    unavoidable = _unmet(model).value(relaxed.x)
    untried = np.ones(len(unavoidable), dtype=bool)
    for _ in range(_MOST_SPELLS):
        schedule = best.candidate.schedule
        too_little, too_much = _shortfalls(model, schedule)
        doubtful = np.where(untried, too_little + too_much - unavoidable, 0.0)
        worst = int(doubtful.argmax())
        if doubtful[worst] < _NEGLIGIBLE_MW:
            return
        untried[worst] = False
        cutoff = best.candidate.objective - best.candidate.allowance(0)
        for bounds in _changes_near(model, schedule, worst, too_little[worst] > 0):
            cheaper = cheaper_than(matrix, relaxed, cutoff)
            lower, upper = np.maximum(bounds[0], cheaper[0]), np.minimum(bounds[1], cheaper[1])
            program = Program(best.solver, matrix, lower, upper)
            if _removed(model, best, program, relaxed, worst, cutoff):
                break


def _removed(
    model: Model, best: Best, program: Program, near: Relaxation, period: int, cutoff: float
) -> bool:
    """Offers what is cheaper, until the period is put right or the effort is spent."""
    if (root := program.relax(start=near, cutoff=cutoff)) is None:
        return False
    branches = split_runs(model, program, root, lambda: cutoff, lambda _: False, _MOST_SPLITS)
    for branch in chain([root], branches):
        within = Program(best.solver, program.matrix, *between(program.matrix, branch.x))
        start = within.relax(start=branch, cutoff=cutoff)
        whole = start and dive(model, within, start, cutoff, in_part=True)
        if whole and best.offer(model, whole.x):
            if _unmet(model).value(whole.x)[period] < _NEGLIGIBLE_MW:
                return True
            cutoff = whole.objective - 1e-6
    return False


def _unmet(model: Model) -> Linear:
    return model.shortage + model.surplus + model.reserve_short


def _shortfalls(model: Model, schedule: Schedule) -> tuple[Floats, Floats]:
    """MW of too little supply, and of too much."""
    costs = cost_schedule(model.case, schedule)
    return (
        costs.shortage_mw + costs.reserve_shortfall_mw,
        costs.surplus_mw + costs.down_reserve_shortfall_mw,
    )


def _changes_near(model: Model, schedule: Schedule, period: int, to_on: bool) -> Iterator[Bounds]:
    """Each unit may change within its minimum times of the period: first one way, then both.

    Both ways is the far harder problem, so it gets no more periods than it would in hours.
    """
    hours = min(model.case.timeline.hours, 1.0)
    for both_ways in (False, True):
        lower, upper = model.matrix.lower.copy(), model.matrix.upper.copy()
        for group, status in zip(model.groups, model.commitments, strict=True):
            periods, columns = status.on.row, status.on.column
            count = schedule.on[list(group.indices)].sum(axis=0)[periods]
            reach = max(group.min_up, group.min_down) * (hours if both_ways else 1)
            near = abs(periods - period) <= math.ceil(reach)
            lower[columns] = np.where(near & (both_ways or not to_on), lower[columns], count)
            upper[columns] = np.where(near & (both_ways or to_on), upper[columns], count)
        yield lower, upper
