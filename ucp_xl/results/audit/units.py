"""The rules of the state's own units."""

from collections.abc import Iterator

import numpy as np

from ucp_xl.case import Bools, Case, Schedule
from ucp_xl.results.audit.violations import Finder, Violation
from ucp_xl.results.states import TOLERANCE_MW, UnitStates, column, ordered, unit_states


def unit_violations(case: Case, schedule: Schedule) -> Iterator[Violation]:
    states = unit_states(case, schedule)
    yield from _output_limits(case, schedule, states)
    yield from _ramps(case, schedule, states)
    yield from _commitment(case, states)
    if case.orders:
        yield from _orders(case, schedule, states)


def _output_limits(case: Case, schedule: Schedule, states: UnitStates) -> Iterator[Violation]:
    find, mw = Finder(case, case.units), schedule.output
    low = column(unit.min_mw for unit in case.units)
    high = np.minimum(states.available_mw, column(unit.max_mw for unit in case.units))
    running = states.on & ~states.forced_off
    yield from find("off output", ~states.on & (abs(mw) > TOLERANCE_MW), "is off but at {} MW", mw)
    text = "is on during an outage that leaves it {} MW"
    yield from find("outage", states.on & states.forced_off, text, high)
    text = "gives {} MW, below its Min of {} MW"
    yield from find("minimum output", running & (mw < low - TOLERANCE_MW), text, mw, low)
    text = "gives {} MW with only {} MW available"
    yield from find("maximum output", running & (mw > high + TOLERANCE_MW), text, mw, high)


def _ramps(case: Case, schedule: Schedule, states: UnitStates) -> Iterator[Violation]:
    find, units, hours = Finder(case, case.units), case.units, case.timeline.hours
    rise = schedule.output - states.previous_mw
    stays_on, planned = states.on & states.was_on, ~states.into_outage
    ramp_up = column(unit.ramp_up * hours for unit in units)
    ramp_down = column(unit.ramp_down * hours for unit in units)
    start_limit = column(unit.start_limit for unit in units)
    stop_limit = column(unit.stop_limit for unit in units)
    for rule, binds, verb, mw, limit in (
        ("ramp up", stays_on, "rises by", rise, ramp_up),
        ("ramp down", stays_on & planned, "falls by", -rise, ramp_down),
        ("start limit", states.starts, "starts at", schedule.output, start_limit),
        ("stop limit", states.stops & planned, "stops from", states.previous_mw, stop_limit),
    ):
        text = f"{verb} {{}} MW; its {rule} allows {{}} MW"
        yield from find(rule, binds & (mw > limit + TOLERANCE_MW), text, mw, limit)


def _commitment(case: Case, states: UnitStates) -> Iterator[Violation]:
    find, units, hours = Finder(case, case.units), case.units, states.hours_before
    text = "stops after {} h on; its Min up is {} h"
    min_up = column(unit.min_up for unit in units)
    yield from find("minimum up", states.held_on & ~states.on, text, hours, min_up)
    text = "starts after {} h off; its Min down is {} h"
    min_down = column(unit.min_down for unit in units)
    yield from find("minimum down", states.held_off & states.on, text, hours, min_down)
    spent = _no_start_left(case, states)
    yield from find("max starts", spent & states.on, "starts more often than its Max starts allows")
    yield from find("light-up", states.too_soon & states.on, "starts before it can be lit up")
    must_run = column(unit.must_run for unit in units) > 0
    idle = ~(states.on | states.forced_off | states.held_off | states.too_soon | spent)
    yield from find("must run", must_run & idle, "is off although it must run")


def _no_start_left(case: Case, states: UnitStates) -> Bools:
    """The unit was off, and has already made all the starts that the day allows."""
    spent = np.zeros_like(states.on)
    for unit, starts, row in zip(case.units, states.starts, spent, strict=True):
        for day in unit.max_starts:
            today = starts[day.first : day.stop]
            row[day.first : day.stop] = np.cumsum(today) - today >= day.starts
        # With no initial state, beginning on takes no start.
        row[0] &= unit.initial_hours is not None
    return spent & ~states.was_on


def _orders(case: Case, schedule: Schedule, states: UnitStates) -> Iterator[Violation]:
    find, orders, mw = Finder(case, case.units), ordered(case), schedule.output
    yield from find("order", orders.on & ~states.on, "is off although it is ordered on")
    yield from find("order", orders.off & states.on, "is on although it is ordered off")
    astray = (mw < orders.least_mw - TOLERANCE_MW) | (mw > orders.most_mw + TOLERANCE_MW)
    wanted = np.where(mw < orders.least_mw, orders.least_mw, orders.most_mw)
    yield from find("order", states.on & astray, "gives {} MW; its order is {} MW", mw, wanted)
