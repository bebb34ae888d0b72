"""Counts of identical units back to the units themselves."""

import math

import numpy as np

from ucp_xl.case import Bools, Floats, Ints, Unit
from ucp_xl.case.forced import held_on, too_high_to_stop
from ucp_xl.model.build import Model
from ucp_xl.model.groups import Group


def split_counts(model: Model, x: Floats) -> Bools:
    """Which units are on. The result may break a rule: the audit decides."""
    on = np.zeros((len(model.case.units), model.case.timeline.periods), dtype=bool)
    for group, status in zip(model.groups, model.commitments, strict=True):
        count, starts = (np.rint(v.value(x)).astype(np.int64) for v in (status.on, status.start))
        on[list(group.indices)] = count > 0 if group.size == 1 else _split(group, count, starts)
    return on


def _split(group: Group, count: Ints, starts: Ints) -> Bools:
    """Stops the unit that has run longest, and starts the one that is cheapest to start."""
    members, timeline = group.members, group.timeline
    if group.unit.initial_hours is None:
        since = [math.inf if index < count[0] else -math.inf for index in range(group.size)]
    else:
        since = [unit.initial_hours or 0.0 for unit in members]
    running = [hours > 0 for hours in since]
    changed_at = [-abs(hours) for hours in since]
    held = [held_on(unit, timeline) for unit in members]
    too_high = [too_high_to_stop(unit, timeline) for unit in members]
    on = np.zeros((group.size, len(count)), dtype=bool)
    on[:] = np.array(running)[:, None]

    def stop_rank(index: int, period: int) -> tuple[bool, bool, float]:
        return bool(held[index][period]), bool(too_high[index][period]), changed_at[index]

    def start_rank(index: int, period: int) -> tuple[bool, bool, float, float]:
        off = period * timeline.hours - changed_at[index]
        resting = off < group.unit.min_down - 1e-9
        return resting, not held[index][period], _start_cost(group.unit, off), -off

    stops = starts - np.diff(count, prepend=sum(running))
    for period in np.flatnonzero(starts + stops).tolist():
        are_on = [index for index in range(group.size) if running[index]]
        are_off = [index for index in range(group.size) if not running[index]]
        stopped = sorted(are_on, key=lambda i: stop_rank(i, period))[: stops[period]]
        started = sorted(are_off, key=lambda i: start_rank(i, period))[: starts[period]]
        for index in stopped + started:
            running[index] = on[index, period:] = not running[index]
            changed_at[index] = period * timeline.hours
    return on


def _start_cost(unit: Unit, off: float) -> float:
    reached = [
        step.cost
        for step in unit.start_steps
        if off >= step.off_hours + (1e-9 if step.beyond else -1e-9)
    ]
    return reached[-1] if reached else unit.start_steps[0].cost
