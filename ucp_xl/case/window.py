"""Parts of a span, each as a case of its own."""

from collections.abc import Sequence
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

import numpy as np

from ucp_xl.case.closing import closed
from ucp_xl.case.forced import held_on
from ucp_xl.case.reachable import least_mw
from ucp_xl.case.schedule import Schedule
from ucp_xl.case.system import Case, EnergyBudget
from ucp_xl.case.timeline import Timeline
from ucp_xl.case.trade import Storage

T = TypeVar("T")


def part(data: T, first: int, stop: int) -> T:
    """A schedule, a source or a case, cut to periods [first, stop). No state is carried.

    At any depth, every array is a series, and a record with `first` and `stop` is a range.
    """
    shortened: T = _cut(data, first, stop)
    return shortened


def _cut(data: Any, first: int, stop: int) -> Any:
    if isinstance(data, np.ndarray):
        return data[..., first:stop]
    if isinstance(data, Timeline):
        return Timeline(data.time(first), data.minutes, stop - first)
    if type(data) is tuple:
        inside = (x for x in data if not _is_range(x) or (x.first < stop and x.stop > first))
        return tuple(_cut(item, first, stop) for item in inside)
    if not is_dataclass(data) or isinstance(data, type):
        return data
    values = {field.name: _cut(getattr(data, field.name), first, stop) for field in fields(data)}
    if _is_range(data):
        values["first"] = max(values["first"], first) - first
        values["stop"] = min(values["stop"], stop) - first
    return replace(data, **values)


def _is_range(data: object) -> bool:
    return hasattr(data, "first") and hasattr(data, "stop")


def joined(pieces: Sequence[Schedule]) -> Schedule:
    names = [field.name for field in fields(Schedule)]
    return Schedule(**{n: np.concatenate([getattr(p, n) for p in pieces], axis=-1) for n in names})


def after(case: Case, done: Schedule) -> Case:
    """The rest of the span, starting from the state in which `done` leaves it."""
    return part(closed(case, done), len(done.shortage), case.timeline.periods)


def opening(case: Case, periods: int) -> Case:
    """The first periods. A limit that runs past them leaves a fair share for the rest."""
    if periods >= case.timeline.periods:
        return case

    def share_of(budget: EnergyBudget) -> EnergyBudget:
        if not budget.first < periods < budget.stop:
            return budget
        forced = np.sum(list(least_mw(case, budget.sources).values()), axis=0)
        forced = forced[budget.first : budget.stop] * case.timeline.hours
        inside = periods - budget.first
        spare = max(0.0, budget.mwh - forced.sum())
        return replace(budget, mwh=float(forced[:inside].sum() + spare * inside / len(forced)))

    budgets = tuple(map(share_of, case.budgets))
    releases = tuple(
        replace(r, mwh=r.mwh * min((periods - r.first) / (r.stop - r.first), 1))
        for r in case.releases
    )
    storage = tuple(_on_course(store, case.timeline, periods) for store in case.storage)
    return part(replace(case, budgets=budgets, releases=releases, storage=storage), 0, periods)


def loosened(case: Case, first: int, stop: int) -> Case:
    """Periods [first, stop) with a free starting state and every limit whole.

    Any schedule of the span obeys this case in these periods, so its bound holds for them.
    """
    inside = tuple(r for r in case.releases if first <= r.first and r.stop <= stop)
    window = part(replace(case, releases=inside), first, stop)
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
        contracts=tuple(replace(c, initial_mw=None, initial_hours=None) for c in window.contracts),
        storage=tuple(replace(store, initial_mwh=None) for store in window.storage),
    )


def level_on_course(store: Storage, timeline: Timeline, period: int) -> float | None:
    """Its level as the period begins, going steadily from the initial level to the final one.

    It moves only as far as it is available. None unless both levels are given.
    """
    if store.initial_mwh is None or store.final_mwh is None:
        return None
    rising = store.final_mwh > store.initial_mwh
    pace = store.most_gain_mw(timeline.periods) if rising else store.usable_mw(timeline.periods)
    share = float(pace[:period].sum() / pace.sum()) if pace.any() else 0.0
    return store.initial_mwh + share * (store.final_mwh - store.initial_mwh)


def _on_course(store: Storage, timeline: Timeline, stop: int) -> Storage:
    """Ends at a level from which the final one is in reach."""
    level = level_on_course(store, timeline, stop)
    return store if level is None else replace(store, final_mwh=level)
