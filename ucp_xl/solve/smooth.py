"""Among the dispatches of equal cost, one that a planner would send: with few needless swings."""

from dataclasses import replace

import numpy as np

from ucp_xl.model.matrix import Builder
from ucp_xl.solve.candidate import Candidate, audited
from ucp_xl.solve.dispatch import Dispatch
from ucp_xl.solve.program import Program


def smoothed(found: Dispatch) -> Candidate:
    model, solved, first = found.model, found.solved, found.candidate
    matrix, periods = model.matrix, model.case.timeline.periods
    typical = float(np.median(np.abs(matrix.cost[matrix.cost != 0])))
    # Moving a column that has a reduced cost would cost something.
    held = matrix.integer | (np.abs(solved.reduced_cost) > 1e-9 * typical)
    held[model.extra_demand.column] = held[model.extra_unmet.column] = True
    lower, upper = np.where(held, solved.x, matrix.lower), np.where(held, solved.x, matrix.upper)

    builder = Builder(periods)
    builder.include(replace(matrix, lower=lower, upper=upper))
    for mw in [*model.drawn, *model.discharged, *model.curtailed, model.traded]:
        change = mw - mw.earlier()
        free = np.bincount(change.row, ~held[change.column], periods) > 0
        free[0] = False
        rise, fall = (builder.variable(np.where(free, np.inf, 0.0)) for _ in range(2))
        builder.equal(change, rise - fall, where=free)
        builder.pay((rise + fall) * (1e-6 * typical))
    if (calm := Program(found.solver, builder.matrix()).relax()) is None:
        return first
    second = audited(model.case, model.schedule(calm.x, first.schedule.on), first.prices)
    return (
        second
        if second and second.objective <= first.objective + first.allowance(0) / 100
        else first
    )
