"""Among the schedules of equal cost, one that needs few instructions to the stations."""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Bools, Case, Floats, Schedule
from ucp_xl.case.sources import DRAWN_MW
from ucp_xl.case.window import joined, part
from ucp_xl.model.build import Model, build_model
from ucp_xl.model.groups import single_units, twin_units
from ucp_xl.model.matrix import Builder
from ucp_xl.results.switching import drawal_switches
from ucp_xl.solve.candidate import Candidate, audited
from ucp_xl.solve.curtailment import is_nuclear
from ucp_xl.solve.engine import typical_cost
from ucp_xl.solve.program import Program
from ucp_xl.solve.smooth import SWING, needless_flow, size_of
from ucp_xl.solve.stretch import flows

# What a MW moved, and a switch, count for as a fraction of a typical cost.
_MOVE, _SWITCH = 1e-5, 1e-2
_AS_CHEAP = 1e-7
"""Those wishes can outweigh a few rupees. That is Rs 1 in a crore."""
_MOST_NODES = 50


def nearest(
    case: Case,
    best: Candidate,
    standing: Schedule,
    solver: str,
    *,
    recommit: bool,
    one_way: bool = False,
) -> Candidate | None:
    """The fewest MW away from `standing`, which may cover only the first periods.

    With `recommit`, a unit may also go back to being on or off as it was there.
    """
    found, periods = best.schedule, case.timeline.periods
    sent = np.arange(periods) < len(standing.shortage)
    old = joined([standing, part(found, len(standing.shortage), periods)])
    on, groups = None if recommit else found.on, single_units(case)
    model = _held_where_agreed(build_model(case, groups, on=on, one_way=one_way), found, old)
    builder, typical = _keeping_what_is_unmet(model, found), typical_cost(model.matrix)
    if recommit:
        for status, was in zip(model.commitments, old.on, strict=True):
            builder.pay(status.on * (np.where(was, -1.0, 1.0) * _SWITCH * typical))
    changes = [flow - mw for _, flow, mw in flows(model, old)]
    changes += [flow - mw for flow, mw in zip(model.curtailed, old.curtailed, strict=True)]
    for change in changes:
        builder.pay(size_of(builder, change, where=sent) * (_MOVE * typical))
    later = np.arange(periods) > 0
    for change in changes[len(case.units) :]:
        builder.pay(size_of(builder, change - change.earlier(), where=later) * (SWING * typical))
    x = _least(builder, solver)
    if x is not None and model.goes_both_ways(x):
        return nearest(case, best, standing, solver, recommit=recommit, one_way=True)
    return _if_no_dearer(model, x, best)


def _held_where_agreed(model: Model, found: Schedule, old: Schedule) -> Model:
    """Only a unit or contract that the two schedules have in different states is left to choose."""
    lower, upper = model.matrix.lower.copy(), model.matrix.upper.copy()
    states = np.vstack([found.on, found.drawn > DRAWN_MW])
    agreed, first = states == np.vstack([old.on, old.drawn > DRAWN_MW]), 0
    for label in model.column_labels:
        periods = np.flatnonzero(label.present)
        if label.name in ("on", "scheduled"):
            row = model.case.sources.row(label.about[-1])
            held = agreed[row, periods]
            columns = first + np.flatnonzero(held)
            lower[columns] = upper[columns] = states[row, periods[held]]
        first += len(periods)
    return replace(model, matrix=replace(model.matrix, lower=lower, upper=upper))


def without_flaps(case: Case, best: Candidate, solver: str) -> Candidate | None:
    found = best.schedule
    model = build_model(case, twin_units(case, found.on), on=found.on)
    builder, typical = _keeping_what_is_unmet(model, found), typical_cost(model.matrix)
    later = np.arange(case.timeline.periods) > 0
    for choice in model.choices.values():
        builder.pay(size_of(builder, choice - choice.earlier(), later) * (_SWITCH * typical))
    for mw in (*model.drawn, *model.discharged, model.traded):
        builder.pay(size_of(builder, mw - mw.earlier(), later) * (SWING * typical))
    calm = _if_no_dearer(model, _least(builder, solver), best)
    fewer = calm and drawal_switches(case, calm.schedule).sum() < drawal_switches(case, found).sum()
    return calm if fewer else None


def _keeping_what_is_unmet(model: Model, found: Schedule) -> Builder:
    """The shortage has been levelled, and nuclear spared. Neither is to be undone."""
    builder = Builder(model.case.timeline.periods)
    builder.include(model.matrix)
    builder.equal(model.extra_demand + model.extra_unmet, 0.0)
    for shortage, mw in zip(model.shortages, found.shortages, strict=True):
        builder.at_most(shortage, mw + 1e-6 * (mw > 0))
    builder.pay(needless_flow(builder, model, found) * typical_cost(model.matrix))
    for source, flow, mw in zip(
        model.case.must_take, model.curtailed, found.curtailed, strict=True
    ):
        builder.at_most(flow, mw, where=is_nuclear(source))
    return builder


def _least(builder: Builder, solver: str) -> Floats | None:
    """The LP is often whole already, and is much quicker than a search."""
    program = Program(solver, builder.matrix())
    if (relaxed := program.relax()) is None:
        return None
    if (abs(relaxed.x - relaxed.x.round())[program.matrix.integer] < 1e-6).all():
        return relaxed.x
    return program.best_under(np.inf, 0.0, _MOST_NODES)


def _if_no_dearer(model: Model, x: Floats | None, best: Candidate) -> Candidate | None:
    if x is None:
        return None
    on: Bools = best.schedule.on.copy()
    for group, status in zip(model.groups, model.commitments, strict=True):
        on[list(group.indices)] = status.on.value(x) > 0.5
    other = audited(model.case, model.schedule(x, on), best.prices)
    if other is None or other.objective > best.objective + best.allowance(_AS_CHEAP):
        return None
    return replace(other, fallback=best.fallback)
