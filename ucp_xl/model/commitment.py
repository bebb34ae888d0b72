"""On, start and stop, with the minimum times. All rows count units, and times are in periods."""

from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Bools, Floats, Ints
from ucp_xl.case.forced import (
    forced_off,
    held_on,
    outage_steps,
    too_high_to_stop,
    too_soon_to_start,
)
from ucp_xl.model.groups import Group
from ucp_xl.model.linear import Linear
from ucp_xl.model.matrix import Builder


@dataclass(frozen=True, eq=False)
class Commitment:
    """Counts of a group's members. A stop falls in the first period off."""

    on: Linear
    start: Linear
    stop: Linear


def add_status(model: Builder, group: Group) -> Commitment:
    """Outages, must-run and orders are bounds on `on`. The rows are:

    on[t] - on[t-1] = start[t] - stop[t]        (paper, 30)
    Σ start[t - min up + 1 .. t] ≤ on[t]        (paper, 24-26, as a turn-on inequality)
    Σ start over a day ≤ its max starts         (not in the paper)
    """
    period = np.arange(model.periods)
    out = forced_off(group.unit)
    held = sum(held_on(unit, group.timeline).astype(float) for unit in group.members)
    most = np.where(out | group.ordered.off, 0, group.size - _initially_held_off(group))
    on = model.variable(most, lower=np.maximum(held, group.ordered.on), integer=True, name="on")
    has_before = (period > 0) | (group.unit.initial_hours is not None)
    may_start = has_before & ~out & ~too_soon_to_start(group.unit)
    start = model.variable(group.size, integer=True, where=may_start, name="start")
    stop = model.variable(np.where(period > 0, group.size, _may_stop_at_once(group)), name="stop")
    change = on - on.earlier(before=group.initially_on)
    model.equal(change, start - stop, where=has_before, name="start_or_stop")

    # Being forced off cancels what is left of a minimum up time.
    last_out = np.maximum.accumulate(np.where(out, period, -1))
    first = np.maximum(period - group.min_up, last_out) + 1
    from_before = np.where(last_out < 0, _initially_held_on(group), 0)
    needed = _unlike_the_next(first) | _unlike_the_next(from_before)
    model.at_most(start.sums(first, period + 1) + from_before, on, needed, name="min_up")

    if days := group.unit.max_starts:
        made = start.sums([day.first for day in days], [day.stop for day in days])
        model.at_most(made, [day.starts for day in days], name="max_starts")
    return Commitment(on, start, stop)


def add_min_down(model: Builder, group: Group, status: Commitment, long_off: Linear) -> None:
    """on[t] + Σ stop[t - min down + 1 .. t] ≤ size     (paper, 27-29, as a turn-off inequality)

    Units known to be off for another reason take up room too: `long_off`, which stopped before
    those periods, and those whose minimum down time began before the span.
    """
    on_or_just_off = status.on + status.stop.recent(group.min_down)
    slides = _unlike_the_next((np.arange(model.periods) + 1 - group.min_down).clip(min=0))
    needed = slides | (np.bincount(long_off.row, minlength=model.periods) > 0)
    model.at_most(on_or_just_off + long_off, group.size, needed, name="min_down")
    held = _initially_held_off(group)
    needed = (held > 0) & (slides | _unlike_the_next(held))
    model.at_most(on_or_just_off + held, group.size, needed, name="initial_min_down")


def _unlike_the_next(values: Floats | Ints) -> Bools:
    """A row of a minimum time follows from the next one, if that only has one more period.

    With minimum times of a day, such rows would be most of a day's matrix.
    """
    return np.append(values[:-1] != values[1:], True)


def fixed_commitment(model: Builder, group: Group, on: Bools) -> Commitment:
    """The same counts as constants, for members that all follow `on`."""
    count = on * float(group.size)
    before = count[0] if group.unit.initial_hours is None else group.initially_on
    change = np.diff(count, prepend=before)
    starts, stops = np.maximum(change, 0), np.maximum(-change, 0)
    return Commitment(model.constant(count), model.constant(starts), model.constant(stops))


def _may_stop_at_once(group: Group) -> int:
    if outage_steps(group.unit)[0]:
        return group.initially_on
    return sum(
        (unit.initial_hours or 0.0) > 0 and (unit.initial_output or 0.0) <= unit.stop_limit + 1e-9
        for unit in group.members
    )


def _initially_held_on(group: Group) -> Floats:
    """By a minimum up time, or by an output that must first come down.

    Counted together, units could stop at once on the ramps of their twins.
    """
    count, line = np.zeros(group.timeline.periods), group.timeline
    for unit in group.members:
        if (hours := unit.initial_hours or 0.0) > 0:
            within = np.arange(line.periods) < line.whole_periods(unit.min_up - hours)
            count += within | too_high_to_stop(unit, line)
    return count


def _initially_held_off(group: Group) -> Floats:
    count = np.zeros(group.timeline.periods)
    for hours in group.hours_off:
        count[: group.timeline.whole_periods(group.unit.min_down - hours)] += 1
    return count
