"""What each store holds, and how far it could move."""

import numpy as np

from ucp_xl.case import Case, Floats, Schedule
from ucp_xl.results.states import column, stack


def usable_mw(case: Case) -> Floats:
    """The most that each store can take or give in each period, after outages."""
    return stack((store.usable_mw(case.timeline.periods) for store in case.storage), case)


def level_mwh(case: Case, schedule: Schedule) -> Floats:
    """(store, period + 1): the level as each period opens, then at the end of the span."""
    mw, efficiency = schedule.discharged, column(store.efficiency for store in case.storage)
    gained = -np.where(mw > 0, mw, mw * efficiency) * case.timeline.hours
    level = np.hstack([np.zeros((len(mw), 1)), np.cumsum(gained, axis=1)])
    for store, row in zip(case.storage, level, strict=True):
        if store.initial_mwh is not None:
            row += store.initial_mwh
        elif store.final_mwh is not None:
            row += store.final_mwh - row[-1]
        else:
            row += store.energy_mwh - row.max()
    return level


def store_range_mw(case: Case, schedule: Schedule) -> tuple[Floats, Floats]:
    """The lowest and highest output of each store in each period, from its opening level."""
    stores, hours = case.storage, case.timeline.hours
    opening, power = level_mwh(case, schedule)[:, :-1], usable_mw(case)
    room = column(s.energy_mwh for s in stores) - opening
    to_fill = room / (column(s.efficiency for s in stores) * hours)
    return -np.minimum(power, to_fill), np.minimum(power, opening / hours)


def store_headroom_mw(case: Case, schedule: Schedule) -> Floats:
    room = store_range_mw(case, schedule)[1] - schedule.discharged
    if case.reserve_hours:
        room = np.minimum(room, level_mwh(case, schedule)[:, 1:] / case.reserve_hours)
    return np.maximum(room, 0)
