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
        needs_start = not running and (period > 0 or unit.initial_hours is not None)
        barred |= needs_start and unit.too_soon is not None and bool(unit.too_soon[period])
        for day in unit.max_starts:
            used_up = sum(day.first <= t for t in started) >= day.starts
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


def keeps_its_times(case, contract, chosen):
    """Whether the choices made so far keep a contract's Min on and Min off."""
    hours = contract.initial_hours
    if hours is None and contract.initial_mw is not None:
        hours = math.inf if contract.initial_mw > 0 else -math.inf
    for period, entitled in enumerate(contract.entitlement_mw):
        drawn = chosen.get(("drawn", contract.name, period)) if entitled else False
        if drawn is None:
            break
        if hours is None:
            hours = math.inf if drawn else -math.inf
        if drawn != (hours > 0):
            if entitled and abs(hours) < (contract.min_off if drawn else contract.min_on):
                return False
            hours = 0
        hours += case.timeline.hours if drawn else -case.timeline.hours
    return True


def _start_cost(unit, hours_off):
    for step in reversed(unit.start_steps):
        if hours_off > step.off_hours or (hours_off == step.off_hours and not step.beyond):
            return step.cost
    return unit.start_steps[0].cost
