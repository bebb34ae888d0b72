"""On, start and stop, with minimum times as turn-on inequalities (paper, 24-31)."""

from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Bools, Floats
from ucp_xl.case.forced import forced_off, held_on, outage_steps
from ucp_xl.model.groups import Group
from ucp_xl.model.linear import Linear
from ucp_xl.model.matrix import Builder


@dataclass(frozen=True, eq=False)
class Commitment:
    """Counts of a group's members. A stop falls in the first period off."""

    on: Linear
    start: Linear
    stop: Linear


def add_commitment(model: Builder, group: Group) -> Commitment:
    period = np.arange(model.periods)
    out = forced_off(group.unit)
    held = sum(held_on(unit, group.timeline).astype(float) for unit in group.members)
    most = np.where(out | group.ordered.off, 0, group.size - _still_resting(group))
    on = model.variable(most, lower=np.maximum(held, group.ordered.on), integer=True)
    known = (period > 0) | (group.unit.initial_hours is not None)
    start = model.variable(group.size * (known & ~out), integer=True)
    stop = model.variable(np.where(period > 0, group.size, _may_stop_at_once(group)))
    model.equal(on - on.earlier(before=group.initially_on), start - stop, where=known)

    # Being forced off cancels what is left of a minimum up time.
    last_out = np.maximum.accumulate(np.where(out, period, -1))
    recent_starts = start.sums(np.maximum(period - group.min_up, last_out) + 1, period + 1)
    model.at_most(recent_starts + _still_rising(group) * (last_out < 0), on)
    return Commitment(on, start, stop)


def add_min_down(model: Builder, group: Group, status: Commitment, long_off: Linear) -> None:
    """Units that are on, that stopped lately, or that stopped long ago are different units."""
    busy = status.on + status.stop.recent(group.min_down)
    model.at_most(busy + long_off, group.size)
    resting = _still_resting(group)
    model.at_most(busy + resting, group.size, where=resting > 0)


def fixed_commitment(model: Builder, group: Group, on: Bools) -> Commitment:
    """The same counts as constants, for members that all follow `on`."""
    count = on * float(group.size)
    before = count[0] if group.unit.initial_hours is None else group.initially_on
    change = np.diff(count, prepend=before)
    counts = (count, np.maximum(change, 0), np.maximum(-change, 0))
    return Commitment(*map(model.constant, counts))


def _may_stop_at_once(group: Group) -> int:
    if outage_steps(group.unit)[0]:
        return group.initially_on
    return sum(
        (unit.initial_hours or 0.0) > 0 and (unit.initial_output or 0.0) <= unit.stop_limit + 1e-9
        for unit in group.members
    )


def _still_rising(group: Group) -> Floats:
    hours_on = [hours for unit in group.members if (hours := unit.initial_hours or 0.0) > 0]
    return _count_within(group, [group.unit.min_up - hours for hours in hours_on])


def _still_resting(group: Group) -> Floats:
    return _count_within(group, [group.unit.min_down - hours for hours in group.hours_off])


def _count_within(group: Group, hours_left: list[float]) -> Floats:
    count = np.zeros(group.timeline.periods)
    for hours in hours_left:
        count[: group.timeline.whole_periods(hours)] += 1
    return count
