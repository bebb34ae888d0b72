"""The starts that a revision comes too late to ask for."""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Bools, Case, Schedule, Timeline, Unit
from ucp_xl.case.closing import closed


def with_light_up(case: Case, past: Schedule | None, standing: Schedule) -> Case:
    """Bars each start that lacks its notice, unless `standing` had the unit starting no later."""
    first = 0 if past is None else len(past.shortage)
    as_left = case.units if past is None else closed(case, past).units
    units = []
    for unit, left, planned in zip(case.units, as_left, standing.on, strict=True):
        soon = _too_soon(left, case.timeline, first, planned)
        units.append(replace(unit, too_soon=soon) if soon.any() else unit)
    return replace(case, units=tuple(units))


def _too_soon(unit: Unit, timeline: Timeline, first: int, planned: Bools) -> Bools:
    """A running unit counts as stopping at once, so that no restart is taken for hot too long."""
    soon = np.zeros(timeline.periods, dtype=bool)
    if unit.light_up is None:
        return soon
    hours = unit.initial_hours
    if hours is None:
        hours = np.inf if planned[0] else -np.inf
    was_on = np.concatenate([[hours > 0], planned[:-1]])
    starts = np.flatnonzero((planned & ~was_on)[first:])
    for period in range(first, first + starts[0] if len(starts) else timeline.periods):
        notice = (period - first) * timeline.hours
        off = max(0.0, -hours) + notice
        rested = off > 0 and off >= unit.min_down - 1e-9
        soon[period] = rested and notice < unit.light_up.notice(off) - 1e-9
    return soon
