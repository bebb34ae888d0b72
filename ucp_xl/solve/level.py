"""The least peak of shortage, for a schedule that no one LP gave: merit order's, or the windows'.

Only stores and sources with an energy limit move, and each keeps its MWh.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ucp_xl.case import Case, Schedule, Unit
from ucp_xl.model.build import build_model
from ucp_xl.model.groups import single_units
from ucp_xl.model.matrix import Builder
from ucp_xl.solve.candidate import Candidate, audited
from ucp_xl.solve.engine import typical_cost
from ucp_xl.solve.program import Program
from ucp_xl.solve.smooth import SWING, needless_flow, size_of, uneven_shortage
from ucp_xl.solve.stretch import Stretch, flows, whole_sum

_MOST_NODES = 50


def levelled(case: Case, best: Candidate, solver: str, window: int) -> Iterator[Candidate]:
    """Each schedule that has a lower peak in one more part of the span."""
    for first, stop in _parts(case, window):
        if not best.schedule.shortage[first:stop].any():
            continue
        stretch = Stretch(case, best.schedule, first, stop)
        piece = _with_least_peak(stretch, solver)
        found = piece and audited(case, stretch.spliced(piece), best.prices)
        if found and found.is_no_dearer(best):
            best = found
            yield best


def _parts(case: Case, window: int) -> Iterator[tuple[int, int]]:
    """At least `window` periods each, and no energy limit is cut."""
    periods = case.timeline.periods
    may_cut = np.ones(periods, dtype=bool)
    for budget in case.budgets:
        may_cut[budget.first + 1 : budget.stop] = False
    cuts = [0]
    for period in np.flatnonzero(may_cut).tolist():
        if cuts[-1] + window <= period <= periods - window:
            cuts.append(period)
    return pairwise([*cuts, periods])


def _straightened(unit: Unit) -> Unit:
    """A held output has a fixed cost, and with one piece in its curve it leaves the LP at once."""
    if len(unit.curve_mw) <= 2:
        return unit
    costs = unit.curve_cost[0], unit.curve_cost[-1]
    return replace(unit, curve_mw=(unit.min_mw, unit.max_mw), curve_cost=costs)


def _with_least_peak(stretch: Stretch, solver: str) -> Schedule | None:
    case, was = stretch.case, stretch.schedule
    movable = {name for budget in case.budgets for name in budget.sources}
    movable |= {store.name for store in case.storage}
    units = [unit if unit.name in movable else _straightened(unit) for unit in case.units]
    case = replace(case, units=tuple(units))
    model = build_model(case, single_units(case), on=was.on, one_way=True)
    builder, typical = Builder(case.timeline.periods), typical_cost(model.matrix)
    builder.include(model.matrix)
    builder.equal(model.extra_demand + model.extra_unmet, 0.0)
    free = np.arange(case.timeline.periods) < stretch.free
    for name, flow, mw in flows(model, was):
        moves = free & (name in movable)
        builder.equal(flow, mw, where=~moves)
        if moves.any():
            builder.equal(whole_sum(flow), mw.sum())
            builder.pay(size_of(builder, flow - mw, where=moves) * (SWING * typical))
    for flow, mw in zip(model.curtailed, was.curtailed, strict=True):
        builder.equal(flow, mw)
    builder.equal(model.surplus, was.surplus)
    builder.pay(uneven_shortage(builder, model, was, free) * typical)
    builder.pay(needless_flow(builder, model, was) * typical)
    x = Program(solver, builder.matrix()).best_under(np.inf, 0.0, _MOST_NODES)
    if x is None or model.shortage.value(x)[free].max() > was.shortage[free].max() - 1e-4:
        return None
    return model.schedule(x, was.on)
