"""Checks a schedule against every rule. It shares no code with the model that it checks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields

import numpy as np

from ucp_xl.case import Bools, Case, Contract, EnergyBudget, Floats, MustTake, Schedule, Unit
from ucp_xl.results.states import (
    TOLERANCE_MW,
    UnitStates,
    column,
    delivered_share,
    entitlement_mw,
    load_mw,
    offered_mw,
    unit_states,
)
from ucp_xl.results.wording import moment, number

RULES = {
    "shape": "Every source has a value in every period.",
    "finite": "Every value is a number, and every unit is either on or off.",
    "off output": "A unit that is off gives nothing.",
    "minimum output": "A running unit gives at least its Min.",
    "maximum output": "A running unit gives at most its Max, or what an outage leaves of it.",
    "outage": "A unit is off while less than its Min is available.",
    "ramp up": "Output rises no faster than Ramp up.",
    "ramp down": "Output falls no faster than Ramp down, except into an outage.",
    "start limit": "Output is within the start limit in the first period on.",
    "stop limit": "Output is within the stop limit in the last period on, except before an outage.",
    "minimum up": "A unit stays on for its Min up, unless an outage takes it off.",
    "minimum down": "A unit stays off for its Min down.",
    "must run": "A must-run unit is on whenever outages and its Min down allow.",
    "entitlement": "A contract is drawn between zero and its entitlement.",
    "curtailment": "Curtailment lies between zero and what the source offers.",
    "energy limit": "Each source keeps within its daily energy limit.",
    "slack": "Demand not met and surplus are never negative.",
    "balance": "Supply and demand not met add up to demand, losses and surplus.",
}


@dataclass(frozen=True)
class Violation:
    rule: str
    """A key of RULES."""
    source: str
    """Empty for a rule of the whole system."""
    period: int | None
    text: str

    def __str__(self) -> str:
        return self.text


def audit(case: Case, schedule: Schedule) -> list[Violation]:
    """Every breach of a rule; an empty list means that the schedule is allowed."""
    if malformed := list(_malformed(case, schedule)):
        return malformed
    states = unit_states(case, schedule)
    return [
        *_output_limits(case, schedule, states),
        *_ramps(case, schedule, states),
        *_commitment(case, states),
        *_purchases(case, schedule),
        *_energy_limits(case, schedule),
        *_balance(case, schedule),
    ]


def energy_used(case: Case, schedule: Schedule) -> Iterator[tuple[EnergyBudget, float]]:
    """Each budget with the MWh scheduled against it."""
    rows = {unit.name: row for unit, row in zip(case.units, schedule.output, strict=True)}
    rows |= {c.name: row for c, row in zip(case.contracts, schedule.drawn, strict=True)}
    for budget in case.budgets:
        total = sum(float(rows[name][budget.first : budget.stop].sum()) for name in budget.sources)
        yield budget, total * case.timeline.hours


def energy_tolerance(case: Case, budget: EnergyBudget) -> float:
    return TOLERANCE_MW * (budget.stop - budget.first) * case.timeline.hours


@dataclass(frozen=True)
class _Finder:
    """Turns a (source, period) mask into violations, with a figure for each {} in the text."""

    case: Case
    sources: Sequence[Unit | Contract | MustTake] | None = None

    def __call__(self, rule: str, broken: Bools, text: str, *figures: Floats) -> list[Violation]:
        if not broken.any():
            return []
        broken = np.atleast_2d(broken)
        grids = [np.broadcast_to(figure, broken.shape) for figure in figures]
        found = []
        for row, period in np.argwhere(broken).tolist():
            name = self.sources[row].name if self.sources else ""
            what = text.format(*(number(grid[row, period], 4) for grid in grids))
            when = moment(self.case.timeline.time(period))
            found.append(
                Violation(rule, name, period, f"At {when}, {name or 'the system'} {what}.")
            )
        return found


def _malformed(case: Case, schedule: Schedule) -> Iterator[Violation]:
    rows = {
        "on": (len(case.units),),
        "output": (len(case.units),),
        "drawn": (len(case.contracts),),
        "curtailed": (len(case.must_take),),
    }
    for name in (field.name for field in fields(schedule)):
        values = np.asarray(getattr(schedule, name))
        shape = (*rows.get(name, ()), case.timeline.periods)
        if values.shape != shape:
            text = f"The schedule's '{name}' has shape {values.shape}; expected {shape}."
            yield Violation("shape", "", None, text)
        elif not np.isfinite(values).all():
            yield Violation("finite", "", None, f"The schedule's '{name}' is not all numbers.")
        elif name == "on" and ((values != 0) & (values != 1)).any():
            yield Violation("finite", "", None, "A unit is neither on nor off.")


def _output_limits(case: Case, schedule: Schedule, states: UnitStates) -> Iterator[Violation]:
    find, mw = _Finder(case, case.units), schedule.output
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
    find, units, hours = _Finder(case, case.units), case.units, case.timeline.hours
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
    find, units, hours = _Finder(case, case.units), case.units, states.hours_before
    text = "stops after {} h on; its Min up is {} h"
    min_up = column(unit.min_up for unit in units)
    yield from find("minimum up", states.held_on & ~states.on, text, hours, min_up)
    text = "starts after {} h off; its Min down is {} h"
    min_down = column(unit.min_down for unit in units)
    yield from find("minimum down", states.held_off & states.on, text, hours, min_down)
    must_run = column(unit.must_run for unit in units) > 0
    idle = ~(states.on | states.forced_off | states.held_off)
    yield from find("must run", must_run & idle, "is off although it must run")


def _purchases(case: Case, schedule: Schedule) -> Iterator[Violation]:
    for rule, sources, verb, mw, most in (
        ("entitlement", case.contracts, "drawn at", schedule.drawn, entitlement_mw(case)),
        ("curtailment", case.must_take, "curtailed by", schedule.curtailed, offered_mw(case)),
    ):
        outside = (mw < -TOLERANCE_MW) | (mw > most + TOLERANCE_MW)
        text = f"is {verb} {{}} MW, outside 0 to {{}} MW"
        yield from _Finder(case, sources)(rule, outside, text, mw, most)


def _energy_limits(case: Case, schedule: Schedule) -> Iterator[Violation]:
    for budget, used in energy_used(case, schedule):
        if used > budget.mwh + energy_tolerance(case, budget):
            name = " + ".join(budget.sources)
            text = (
                f"From {moment(case.timeline.time(budget.first))}, {name} gives "
                f"{number(used, 4)} MWh; its energy limit is {number(budget.mwh, 4)} MWh."
            )
            yield Violation("energy limit", name, budget.first, text)


def _balance(case: Case, schedule: Schedule) -> Iterator[Violation]:
    find = _Finder(case)
    for what, mw in (("shortage", schedule.shortage), ("surplus", schedule.surplus)):
        yield from find("slack", mw < -TOLERANCE_MW, f"has a {what} of {{}} MW", mw)
    supply = (
        schedule.output.sum(axis=0)
        + (schedule.drawn * delivered_share(case)).sum(axis=0)
        + (offered_mw(case) - schedule.curtailed).sum(axis=0)
    )
    needed = load_mw(case) - schedule.shortage + schedule.surplus
    # A solver's rounding adds up over the sources, so a large system is allowed a little more.
    unequal = abs(supply - needed) > TOLERANCE_MW + 1e-8 * abs(needed)
    yield from find("balance", unequal, "supplies {} MW where {} MW is needed", supply, needed)
