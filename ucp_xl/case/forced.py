"""What a unit or a contract has to do, whatever the schedule."""

import numpy as np

from ucp_xl.case.sources import Contract, Unit
from ucp_xl.case.timeline import Bools, Floats, Timeline


def forced_off(unit: Unit) -> Bools:
    return (unit.available_mw < unit.min_mw - 1e-9) | ((unit.available_mw <= 0) & (unit.max_mw > 0))


def too_soon_to_start(unit: Unit) -> Bools:
    """With no initial state, beginning on is not a start."""
    soon = np.zeros(len(unit.available_mw), bool) if unit.too_soon is None else unit.too_soon.copy()
    soon[0] &= unit.initial_hours is not None
    return soon


def outage_steps(unit: Unit) -> Bools:
    """The periods in which availability falls: no ramp-down or stop limit binds them."""
    before = unit.max_mw if unit.initial_available_mw is None else unit.initial_available_mw
    return unit.available_mw < np.concatenate(([before], unit.available_mw[:-1])) - 1e-9


def too_high_to_stop(unit: Unit, timeline: Timeline) -> Bools:
    """The first periods, before the initial output can have ramped down to the stop limit."""
    fall = np.cumsum([0.0, *[unit.ramp_down * timeline.hours] * (timeline.periods - 1)])
    high: Bools = (unit.initial_output or 0.0) - fall > unit.stop_limit + 1e-9
    return high & ~np.logical_or.accumulate(outage_steps(unit) | forced_off(unit))


def held_on(unit: Unit, timeline: Timeline) -> Bools:
    """The periods that the rest of a minimum up time, or must-run, keeps the unit on."""
    out = forced_off(unit)
    on = np.zeros(timeline.periods, dtype=bool)
    hours = unit.initial_hours or 0.0
    if hours > 0:
        on[: timeline.whole_periods(unit.min_up - hours)] = True
        on &= ~np.logical_or.accumulate(out)
    if unit.must_run:
        running = hours > 0
        free_from = timeline.whole_periods(unit.min_down + hours) if hours < 0 else 0
        too_soon = too_soon_to_start(unit)
        starts_left = {day: day.starts for day in unit.max_starts}
        for period, is_out in enumerate(out.tolist()):
            if running and is_out:
                free_from = period + timeline.whole_periods(unit.min_down)
            runs = not is_out and period >= free_from and (running or not too_soon[period])
            if runs and not running and (period or unit.initial_hours is not None):
                for day in (day for day in unit.max_starts if day.first <= period < day.stop):
                    runs = starts_left[day] > 0
                    starts_left[day] -= 1
            running = on[period] = runs
    return on


def least_output(unit: Unit, timeline: Timeline) -> Floats:
    """The lowest output in each period: down from the initial output and off at once."""
    on, out, steps = held_on(unit, timeline), forced_off(unit), outage_steps(unit)
    least = np.where(on, unit.min_mw, 0.0)
    output = unit.initial_output or 0.0
    for period in range(timeline.periods):
        if output <= unit.min_mw or out[period] or steps[period]:
            break
        if not on[period] and output <= unit.stop_limit + 1e-9:
            break
        output = least[period] = max(unit.min_mw, output - unit.ramp_down * timeline.hours)
    return least


def drawal_limits(contract: Contract, hours: float) -> tuple[Floats, Floats, Floats]:
    """The minimum drawal, from the period before the span on, and the rise and fall allowed."""
    before = contract.initial_entitlement_mw
    if before is None:
        before = max(float(contract.entitlement_mw[0]), contract.initial_mw or 0.0)
    entitled = np.concatenate([[before], contract.entitlement_mw])
    minimum = np.minimum(entitled, np.maximum(contract.min_mw, contract.min_share * entitled))
    step = contract.ramp * hours
    return minimum, step + np.diff(minimum).clip(min=0), step - np.diff(entitled).clip(max=0)


def held_drawal(contract: Contract, timeline: Timeline) -> tuple[Bools, Bools]:
    """The periods that the rest of a Min on keeps it scheduled, and of a Min off, surrendered."""
    hours, period = contract.hours_before or 0.0, np.arange(timeline.periods)
    on = (hours > 0) & (period < timeline.whole_periods(contract.min_on - abs(hours)))
    off = (hours < 0) & (period < timeline.whole_periods(contract.min_off - abs(hours)))
    return on & np.logical_and.accumulate(contract.entitlement_mw > 0), off


def least_drawal(contract: Contract, timeline: Timeline) -> Floats:
    """The lowest drawal in each period: down from the initial one as fast as is allowed."""
    minimum, _, fall = drawal_limits(contract, timeline.hours)
    least, held = np.zeros(timeline.periods), held_drawal(contract, timeline)[0]
    drawn = contract.initial_mw or 0.0
    for period in range(timeline.periods):
        if not held[period] and drawn <= max(fall[period], minimum[period]) + 1e-9:
            break
        drawn = least[period] = max(minimum[period + 1], drawn - fall[period])
    return least
