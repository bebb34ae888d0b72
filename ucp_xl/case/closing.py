"""The state in which a schedule leaves each source: for the next window, and for Next day."""

import math
from dataclasses import replace

import numpy as np

from ucp_xl.case.schedule import Schedule
from ucp_xl.case.sources import DRAWN_MW, Contract, Unit
from ucp_xl.case.system import Case, EnergyBudget, Release
from ucp_xl.case.timeline import Bools, Floats, Timeline
from ucp_xl.case.trade import Storage


def closed(case: Case, done: Schedule) -> Case:
    """The case with the state after `done`, its first periods, in place of the initial state."""
    timeline, dispatched = case.timeline, done.dispatched

    def left_of(budget: EnergyBudget) -> EnergyBudget:
        if budget.first >= dispatched.shape[1]:
            return budget
        mw = dispatched[case.sources.rows(budget.sources), budget.first : budget.stop]
        return replace(budget, mwh=max(0.0, budget.mwh - float(mw.sum()) * timeline.hours))

    units = zip(case.units, done.on, done.output, strict=True)
    contracts = zip(case.contracts, done.drawn, strict=True)
    stores = zip(case.storage, done.discharged, strict=True)
    return replace(
        case,
        units=tuple(_unit(unit, on, mw, timeline) for unit, on, mw in units),
        contracts=tuple(_contract(contract, mw, timeline.hours) for contract, mw in contracts),
        storage=tuple(_store(store, mw, timeline.hours) for store, mw in stores),
        budgets=tuple(map(left_of, case.budgets)),
        releases=tuple(replace(r, mwh=r.mwh - released_mwh(case, done, r)) for r in case.releases),
    )


def released_mwh(case: Case, schedule: Schedule, release: Release) -> float:
    """In as many of its periods as the schedule has."""
    sources, mw = case.sources, 0.0
    for row in sources.rows(release.sources):
        kind = schedule.discharged if row >= sources.storage.start else schedule.drawn
        kind = schedule.output if row < sources.units.stop else kind
        mw += float(kind[sources.within_kind(row), release.first : release.stop].sum())
    return mw * case.timeline.hours


def _unit(unit: Unit, on: Bools, mw: Floats, timeline: Timeline) -> Unit:
    was_on = on[0] if unit.initial_hours is None else unit.initial_hours > 0
    starts = np.diff(on.astype(int), prepend=int(was_on)) > 0
    return replace(
        unit,
        max_starts=tuple(
            replace(day, starts=max(0, day.starts - int(starts[day.first : day.stop].sum())))
            for day in unit.max_starts
        ),
        initial_hours=_hours_in_state(unit.initial_hours, on, timeline.hours),
        initial_output=float(np.clip(mw[-1], unit.min_mw, unit.max_mw)) if on[-1] else 0.0,
        initial_available_mw=float(unit.available_mw[len(on) - 1]),
    )


def _hours_in_state(initial: float | None, on: Bools, hours: float) -> float:
    sign = 1.0 if on[-1] else -1.0
    different = np.flatnonzero(on != on[-1])
    if len(different):
        return sign * (len(on) - 1 - int(different[-1])) * hours
    before = math.inf if initial is None else max(0.0, sign * initial)
    return sign * (len(on) * hours + before)


def _contract(contract: Contract, mw: Floats, hours: float) -> Contract:
    entitled = float(contract.entitlement_mw[len(mw) - 1])
    drawn = float(np.clip(mw[-1], 0, entitled))
    return replace(
        contract,
        initial_mw=drawn,
        initial_entitlement_mw=entitled,
        initial_hours=_hours_in_state(contract.hours_before, mw > DRAWN_MW, hours),
    )


def _store(store: Storage, discharged: Floats, hours: float) -> Storage:
    levels, _ = store.filling(store.initial_mwh or 0.0, discharged, hours)
    return replace(store, initial_mwh=float(np.clip(levels[-1], 0.0, store.energy_mwh)))
