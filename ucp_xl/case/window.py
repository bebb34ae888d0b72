"""Parts of a span, and the state that passes from one part to the next."""

import math
from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np

from ucp_xl.case.forced import held_on
from ucp_xl.case.reachable import least_mw
from ucp_xl.case.schedule import Schedule
from ucp_xl.case.sources import Unit
from ucp_xl.case.system import Case, EnergyBudget
from ucp_xl.case.timeline import Bools, Floats, Timeline
from ucp_xl.case.trade import Storage

T = TypeVar("T")


def part(data: T, first: int, stop: int) -> T:
    """A schedule or a source with every series cut to periods [first, stop)."""
    source: Any = data
    values = {field.name: getattr(source, field.name) for field in fields(source)}
    cut = {name: v[..., first:stop] for name, v in values.items() if isinstance(v, np.ndarray)}
    shortened: T = replace(source, **cut)
    return shortened


def joined(pieces: Sequence[Schedule]) -> Schedule:
    names = [field.name for field in fields(Schedule)]
    return Schedule(**{n: np.concatenate([getattr(p, n) for p in pieces], axis=-1) for n in names})


def after(case: Case, done: Schedule) -> Case:
    """The rest of the span, starting from the state in which `done` leaves it."""
    first, hours = done.on.shape[1], case.timeline.hours
    rest = _cut(case, first, case.timeline.periods)
    units = [
        replace(
            later,
            initial_hours=_hours_in_state(unit, on, hours),
            initial_output=float(np.clip(mw[-1], unit.min_mw, unit.max_mw)) if on[-1] else 0.0,
            initial_available_mw=float(unit.available_mw[first - 1]),
        )
        for unit, later, on, mw in zip(case.units, rest.units, done.on, done.output, strict=True)
    ]
    contracts = [
        replace(
            later,
            initial_mw=float(np.clip(mw[-1], 0, contract.entitlement_mw[first - 1])),
            initial_entitlement_mw=float(contract.entitlement_mw[first - 1]),
        )
        for contract, later, mw in zip(case.contracts, rest.contracts, done.drawn, strict=True)
    ]
    storage = [
        replace(store, initial_mwh=_level_after(store, mw, hours))
        for store, mw in zip(case.storage, done.discharged, strict=True)
    ]
    names = [source.name for source in case.units] + [source.name for source in case.contracts]
    mw_of = dict(zip(names, [*done.output, *done.drawn], strict=True))

    def left(budget: EnergyBudget) -> float:
        used = sum(float(mw_of[name][budget.first :].sum()) for name in budget.sources)
        return max(0.0, budget.mwh - used * hours)

    budgets = [
        replace(cut, mwh=left(whole)) if whole.first < first else cut
        for whole, cut in zip(
            (b for b in case.budgets if b.stop > first), rest.budgets, strict=True
        )
    ]
    return replace(
        rest,
        units=tuple(units),
        contracts=tuple(contracts),
        storage=tuple(storage),
        budgets=tuple(budgets),
    )


def opening(case: Case, periods: int) -> Case:
    """The first periods. A limit that runs past them leaves a fair share for the rest."""
    if periods >= case.timeline.periods:
        return case
    head = _cut(case, 0, periods)

    def share(budget: EnergyBudget) -> float:
        forced = np.sum(list(least_mw(case, budget.sources).values()), axis=0)
        forced = forced[budget.first : budget.stop] * case.timeline.hours
        inside = periods - budget.first
        spare = max(0.0, budget.mwh - forced.sum())
        return float(forced[:inside].sum() + spare * inside / len(forced))

    budgets = [
        replace(cut, mwh=share(whole)) if whole.stop > periods else cut
        for whole, cut in zip(
            (b for b in case.budgets if b.first < periods), head.budgets, strict=True
        )
    ]
    storage = [_on_course(store, periods / case.timeline.periods) for store in case.storage]
    return replace(head, budgets=tuple(budgets), storage=tuple(storage))


def loosened(case: Case, first: int, stop: int) -> Case:
    """Periods [first, stop) with a free starting state and every limit whole.

    Any schedule of the span obeys this case in these periods, so its bound holds for them.
    """
    window = _cut(case, first, stop)
    if stop < case.timeline.periods:
        window = replace(window, storage=tuple(replace(s, final_mwh=None) for s in case.storage))
    if first == 0:
        return window
    units = []
    for whole, unit in zip(case.units, window.units, strict=True):
        free = replace(unit, initial_hours=None, initial_output=None)
        # A must-run unit may really be resting after an outage that the window cannot see.
        if unit.must_run:
            really_held = held_on(whole, case.timeline)[first:stop]
            free = replace(
                free, must_run=bool((held_on(free, window.timeline) <= really_held).all())
            )
        units.append(free)
    return replace(
        window,
        units=tuple(units),
        contracts=tuple(replace(contract, initial_mw=None) for contract in window.contracts),
        storage=tuple(replace(store, initial_mwh=None) for store in window.storage),
    )


def _cut(case: Case, first: int, stop: int) -> Case:
    return replace(
        part(case, first, stop),
        timeline=Timeline(case.timeline.time(first), case.timeline.minutes, stop - first),
        units=tuple(part(unit, first, stop) for unit in case.units),
        contracts=tuple(part(contract, first, stop) for contract in case.contracts),
        must_take=tuple(part(source, first, stop) for source in case.must_take),
        market=case.market and part(case.market, first, stop),
        orders=tuple(
            replace(order, first=max(0, order.first - first), stop=min(order.stop, stop) - first)
            for order in case.orders
            if order.stop > first and order.first < stop
        ),
        budgets=tuple(
            replace(budget, first=max(0, budget.first - first), stop=min(budget.stop, stop) - first)
            for budget in case.budgets
            if budget.stop > first and budget.first < stop
        ),
    )


def _hours_in_state(unit: Unit, on: Bools, hours: float) -> float:
    sign = 1.0 if on[-1] else -1.0
    different = np.flatnonzero(on != on[-1])
    if len(different):
        return sign * (len(on) - 1 - int(different[-1])) * hours
    before = math.inf if unit.initial_hours is None else max(0.0, sign * unit.initial_hours)
    return sign * (len(on) * hours + before)


def _level_after(store: Storage, discharged: Floats, hours: float) -> float:
    taken = np.where(discharged < 0, discharged * store.efficiency, discharged).sum() * hours
    return float(np.clip((store.initial_mwh or 0.0) - taken, 0.0, store.energy_mwh))


def level_on_course(store: Storage, share: float) -> float | None:
    """That share of the way from the initial level to the final one, if both are given."""
    if store.initial_mwh is None or store.final_mwh is None:
        return None
    return store.initial_mwh + share * (store.final_mwh - store.initial_mwh)


def _on_course(store: Storage, share: float) -> Storage:
    """Ends at a level from which the final one is in reach."""
    level = level_on_course(store, share)
    return store if level is None else replace(store, final_mwh=level)
