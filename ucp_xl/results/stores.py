"""What each store holds, and how far it could move."""

from collections.abc import Iterator

import numpy as np

from ucp_xl.case import Case, Floats, Schedule
from ucp_xl.results.states import TOLERANCE_MW, column, stack
from ucp_xl.results.wording import moment, number


def usable_mw(case: Case) -> Floats:
    """The most that each store can give in each period, after outages."""
    return stack((store.usable_mw(case.timeline.periods) for store in case.storage), case)


def chargeable_mw(case: Case) -> Floats:
    return stack((store.chargeable_mw(case.timeline.periods) for store in case.storage), case)


def level_mwh(case: Case, schedule: Schedule) -> Floats:
    """(store, period + 1): the level as each period opens, then at the end of the span."""
    level = np.zeros((len(case.storage), schedule.discharged.shape[1] + 1))
    for store, mw, row in zip(case.storage, schedule.discharged, level, strict=True):
        row[0] = store.initial_mwh or 0.0
        row[1:] = store.filling(row[0], mw, case.timeline.hours)[0]
        if store.initial_mwh is None and store.final_mwh is not None:
            row += store.final_mwh - row[-1]
        elif store.initial_mwh is None:
            row += store.energy_mwh - row.max()
    return level


def spill_mw(case: Case, schedule: Schedule) -> Floats:
    stores, hours = zip(case.storage, schedule.discharged, strict=True), case.timeline.hours
    return stack((s.filling(s.initial_mwh or 0.0, mw, hours)[1] / hours for s, mw in stores), case)


def spill_remarks(case: Case, schedule: Schedule) -> Iterator[str]:
    for store, mw in zip(case.storage, spill_mw(case, schedule), strict=True):
        if len(spilling := np.flatnonzero(mw > TOLERANCE_MW)):
            mwh, first = mw.sum() * case.timeline.hours, case.timeline.time(int(spilling[0]))
            yield f"{store.name} is full and spills {number(mwh)} MWh, from {moment(first)}."


def store_range_mw(case: Case, schedule: Schedule) -> tuple[Floats, Floats]:
    """The lowest and highest output of each store in each period, from its opening level."""
    stores, line = case.storage, case.timeline
    opening = level_mwh(case, schedule)[:, :-1]
    room = column(s.energy_mwh if s.inflow_mw is None else np.inf for s in stores) - opening
    to_fill = room / (column(s.efficiency for s in stores) * line.hours)
    to_empty = opening / line.hours + stack((s.natural_mw(line.periods) for s in stores), case)
    return -np.minimum(chargeable_mw(case), to_fill), np.minimum(usable_mw(case), to_empty)


def store_headroom_mw(case: Case, schedule: Schedule) -> Floats:
    room = store_range_mw(case, schedule)[1] - schedule.discharged
    if case.reserve_hours:
        room = np.minimum(room, level_mwh(case, schedule)[:, 1:] / case.reserve_hours)
    return np.maximum(room, 0)
