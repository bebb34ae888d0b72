"""Among the dispatches of equal cost, one that a planner would send.

It has the least peak of shortage, curtails nuclear last, and has few needless swings and flows.
"""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Bools, Schedule
from ucp_xl.model.build import Model
from ucp_xl.model.linear import Linear, total
from ucp_xl.model.matrix import Builder, Matrix
from ucp_xl.solve.candidate import Candidate, audited
from ucp_xl.solve.curtailment import is_nuclear
from ucp_xl.solve.dispatch import Dispatch
from ucp_xl.solve.engine import Relaxation, typical_cost
from ucp_xl.solve.program import Program

# What a MW counts for in a period, as a fraction of a typical cost.
_PEAK, _ABOVE_MEAN, _NUCLEAR, SWING = 1e-3, 1e-5, 1e-4, 1e-6
_FLOW, _AREA = 3e-6, 1e-3


def smoothed(found: Dispatch) -> Candidate:
    model, solved, first = found.model, found.solved, found.candidate
    matrix, periods = model.matrix, model.case.timeline.periods
    typical = typical_cost(matrix)
    builder = Builder(periods)
    builder.include(face := _at_no_cost(model, solved))
    held = face.lower == face.upper
    flows = [*model.drawn, *model.discharged, *model.curtailed, model.traded]
    if first.schedule.shortage.any() or first.schedule.curtailed.any() or model.case.lines:
        builder.pay(
            uneven_shortage(builder, model, first.schedule, np.ones(periods, bool)) * typical
        )
        builder.pay(needless_flow(builder, model, first.schedule) * typical)
        for source, mw in zip(model.case.must_take, model.curtailed, strict=True):
            if is_nuclear(source):
                builder.pay(mw * (_NUCLEAR * typical))
        flows.append(model.shortage)
    for mw in flows:
        change = mw - mw.earlier()
        free = np.bincount(change.row, ~held[change.column], periods) > 0
        free[0] = False
        builder.pay(size_of(builder, change, where=free) * (SWING * typical))
    if (calm := Program(found.solver, builder.matrix()).relax()) is None:
        return first
    second = audited(model.case, model.schedule(calm.x, first.schedule.on), first.prices)
    return second if second and second.is_no_dearer(first) else first


def _at_no_cost(model: Model, solved: Relaxation) -> Matrix:
    """All the dispatches that cost what `solved` does: no column or row with a price may move."""
    matrix, x = model.matrix, solved.x
    negligible = 1e-9 * typical_cost(matrix)
    held = matrix.integer | (np.abs(solved.reduced_cost) > negligible)
    held[model.extra_demand.column] = held[model.extra_unmet.column] = True
    priced = np.abs(solved.row_price) > negligible
    activity = np.bincount(matrix.row, matrix.weight * x[matrix.column], len(priced))
    return replace(
        matrix,
        cost=np.zeros(len(x)),
        lower=np.where(held, x, matrix.lower),
        upper=np.where(held, x, matrix.upper),
        row_lower=np.where(priced, activity, matrix.row_lower),
        row_upper=np.where(priced, activity, matrix.row_upper),
    )


def uneven_shortage(builder: Builder, model: Model, was: Schedule, free: Bools) -> Linear:
    """What to pay for the peak of the whole system's shortage, and far less for each area's."""
    paid = _unevenness(builder, model.shortage * free, was.shortage[free].mean())
    for mw, before in zip(model.shortages, was.area_shortage, strict=False):
        if was.shortage.any():
            paid += _unevenness(builder, mw * free, before[free].mean()) * (_AREA / len(free))
    return paid


def needless_flow(builder: Builder, model: Model, was: Schedule) -> Linear:
    """What to pay so that no power goes round a loop, and no area goes short to supply another."""
    unmet = was.shortage + was.surplus > 0
    sizes = (
        size_of(builder, flow, where=unmet | (line.reactance is None))
        for line, flow in zip(model.case.lines, model.network.flows, strict=True)
    )
    return total(sizes, builder.periods) * _FLOW


def _unevenness(builder: Builder, mw: Linear, mean: float) -> Linear:
    """What to pay so that `mw` has the least peak, and then the least above its mean."""
    peak, above_mean = builder.variable(), builder.variable()
    builder.equal(peak, peak.earlier(), where=np.arange(len(mw)) > 0)
    builder.at_least(peak, mw)
    builder.at_least(above_mean, mw - mean)
    return peak * _PEAK + above_mean * _ABOVE_MEAN


def size_of(builder: Builder, mw: Linear, where: Bools) -> Linear:
    """|mw|, provided that it is paid for."""
    above, below = builder.variable(where=where), builder.variable(where=where)
    builder.equal(mw, above - below, where=where)
    return above + below
