"""What a schedule implies about each unit: its starts, stops, time in state and room to rise."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Bools, Case, Floats, Schedule

TOLERANCE_MW = 1e-4
TOLERANCE_HOURS = 1e-9
ROUNDING_MW = 1e-9
"""For comparing two inputs; TOLERANCE_MW is for what a solver gives."""


def column(values: Iterable[float]) -> Floats:
    """One value a source, shaped to broadcast over periods."""
    return np.array(list(values), dtype=float).reshape(-1, 1)


def stack(series: Iterable[Floats], case: Case) -> Floats:
    """(source, period), even with no sources."""
    return np.array(list(series), dtype=float).reshape(-1, case.timeline.periods)


def entitlement_mw(case: Case) -> Floats:
    return stack((contract.entitlement_mw for contract in case.contracts), case)


def offered_mw(case: Case) -> Floats:
    return stack((source.offered_mw for source in case.must_take), case)


def delivered_share(case: Case) -> Floats:
    return column(1 - contract.ists_loss for contract in case.contracts)


def must_take_share(case: Case) -> Floats:
    """What `delivered_share` is for contracts."""
    return column(1 - source.ists_loss for source in case.must_take)


def inter_state(case: Case) -> Bools:
    """Which must-take sources are outside the state."""
    return np.array([source.inter_state for source in case.must_take], dtype=bool)


def must_take_delivered_mw(case: Case, curtailed: Floats | float = 0.0) -> Floats:
    return (offered_mw(case) - curtailed) * must_take_share(case)


def load_mw(case: Case) -> Floats:
    """Demand and the intra-state loss on it."""
    return case.demand_mw * (1 + case.intra_state_loss)


@dataclass(frozen=True, eq=False, kw_only=True)
class UnitStates:
    """Arrays are (unit, period)."""

    on: Bools
    was_on: Bools
    hours_before: Floats
    """How long the unit has been as `was_on` says when the period begins; may be infinite."""
    previous_mw: Floats
    """NaN before the span where it was not given, so that no comparison with it holds."""
    available_mw: Floats
    forced_off: Bools
    into_outage: Bools
    """Availability has just fallen, so neither ramp-down nor the stop limit binds."""
    held_on: Bools
    """By the minimum up time, as `held_off` is by the minimum down time."""
    held_off: Bools
    too_soon: Bools
    """It was off, and a revision gave it too little notice to start."""

    @property
    def starts(self) -> Bools:
        return self.on & ~self.was_on

    @property
    def stops(self) -> Bools:
        """Marked in the first period off."""
        return self.was_on & ~self.on


def unit_states(case: Case, schedule: Schedule) -> UnitStates:
    units = case.units
    on = np.asarray(schedule.on, dtype=bool)
    initial = column(math.nan if u.initial_hours is None else u.initial_hours for u in units)
    began_on = np.where(np.isnan(initial), on[:, :1], initial > 0)
    was_on = np.hstack([began_on, on[:, :-1]])
    initial_hours = np.where(np.isnan(initial), math.inf, np.abs(initial))
    hours = hours_in_state(was_on, initial_hours, case.timeline.hours)

    given = column(math.nan if u.initial_output is None else u.initial_output for u in units)
    initial_mw = np.where(initial > 0, given, math.nan)

    available = stack((u.available_mw for u in units), case)
    had = column(
        u.max_mw if u.initial_available_mw is None else u.initial_available_mw for u in units
    )
    low, high = column(u.min_mw for u in units), column(u.max_mw for u in units)
    forced_off = (available < low - ROUNDING_MW) | ((available <= 0) & (high > 0))
    min_up, min_down = column(u.min_up for u in units), column(u.min_down for u in units)
    too_soon = np.zeros_like(on)
    for row, unit in zip(too_soon, units, strict=True):
        row[:] = False if unit.too_soon is None else unit.too_soon
    too_soon[:, :1] &= ~np.isnan(initial)
    return UnitStates(
        on=on,
        was_on=was_on,
        hours_before=hours,
        previous_mw=np.hstack([initial_mw, schedule.output[:, :-1]]),
        available_mw=available,
        forced_off=forced_off,
        into_outage=forced_off | (available < np.hstack([had, available[:, :-1]]) - ROUNDING_MW),
        held_on=was_on & ~forced_off & (hours < min_up - TOLERANCE_HOURS),
        held_off=~was_on & (hours < min_down - TOLERANCE_HOURS),
        too_soon=~was_on & too_soon,
    )


def hours_in_state(was_on: Bools, initial_hours: Floats, period_hours: float) -> Floats:
    period = np.arange(was_on.shape[1])
    changed = np.diff(was_on, axis=1, prepend=was_on[:, :1])
    since = np.maximum.accumulate(np.where(changed, period, 0), axis=1)
    return np.where(
        since == 0, initial_hours + period * period_hours, (period - since + 1) * period_hours
    )


def ceiling_mw(case: Case, states: UnitStates) -> Floats:
    """The most each unit could give in each period, with every other period as scheduled."""
    units = case.units
    ramped = states.previous_mw + column(u.ramp_up for u in units) * case.timeline.hours
    rising = np.where(states.was_on, ramped, column(u.start_limit for u in units))
    last_on = np.zeros_like(states.on)
    last_on[:, :-1] = (states.stops & ~states.into_outage)[:, 1:]
    stopping = np.where(last_on, column(u.stop_limit for u in units), math.inf)
    return np.where(states.on, np.fmin(rising, np.minimum(states.available_mw, stopping)), 0.0)


def floor_mw(case: Case, states: UnitStates) -> Floats:
    """The least each running unit could give in each period, after the one before it."""
    ramped = states.previous_mw - column(u.ramp_down for u in case.units) * case.timeline.hours
    ramped = np.where(states.was_on & ~states.into_outage, ramped, 0.0)
    return np.where(states.on, np.fmax(ramped, column(u.min_mw for u in case.units)), 0.0)


@dataclass(frozen=True, eq=False)
class Ordered:
    """The operator's orders, as (unit, period)."""

    on: Bools
    off: Bools
    least_mw: Floats
    """Infinitely low where no order fixes the output, as `most_mw` is infinitely high."""
    most_mw: Floats

    @property
    def fixed(self) -> Bools:
        return np.isfinite(self.least_mw)


def ordered(case: Case) -> Ordered:
    shape = (len(case.units), case.timeline.periods)
    on, off = np.zeros(shape, dtype=bool), np.zeros(shape, dtype=bool)
    least, most = np.full(shape, -math.inf), np.full(shape, math.inf)
    for order in case.orders:
        at = (case.sources.row(order.unit), slice(order.first, order.stop))
        (on if order.on else off)[at] = True
        if order.on and order.mw is not None:
            least[at], most[at] = np.maximum(least[at], order.mw), np.minimum(most[at], order.mw)
    return Ordered(on, off, least, most)
