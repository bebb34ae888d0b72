"""Every on/off pattern that a unit may follow, found by walking through each in turn."""

import math
from itertools import product


def allowed_patterns(case, unit):
    """Each allowed pattern, with what its starts and stops cost."""
    every = product((False, True), repeat=case.timeline.periods)
    costed = {pattern: _switching_cost(case, unit, pattern) for pattern in every}
    return {pattern: cost for pattern, cost in costed.items() if cost is not None}


def is_out(unit, period):
    available = unit.available_mw[period]
    return available < unit.min_mw or available == 0 < unit.max_mw


def orders_at(case, unit, period):
    return [o for o in case.orders if o.unit == unit.name and o.first <= period < o.stop]


def _switching_cost(case, unit, pattern):
    if unit.initial_hours is None:
        running, hours = pattern[0], math.inf
    else:
        running, hours = unit.initial_hours > 0, abs(unit.initial_hours)
    cost, started = 0.0, []
    for period, on in enumerate(pattern):
        barred = is_out(unit, period) or (not running and hours < unit.min_down)
        for day in unit.max_starts:
            used_up = sum(day.first <= t for t in started) >= day.starts
            needs_start = not running and (period > 0 or unit.initial_hours is not None)
            barred |= day.first <= period < day.stop and used_up and needs_start
        obliged = not barred and (unit.must_run or (running and hours < unit.min_up))
        if (on and barred) or (obliged and not on):
            return None
        if any(order.on != on for order in orders_at(case, unit, period)):
            return None
        if on != running:
            cost += _start_cost(unit, hours) if on else unit.shutdown_cost
            running, hours = on, 0.0
            started += [period] if on else []
        hours += case.timeline.hours
    return cost


def _start_cost(unit, hours_off):
    for step in reversed(unit.start_steps):
        if hours_off > step.off_hours or (hours_off == step.off_hours and not step.beyond):
            return step.cost
    return unit.start_steps[0].cost
