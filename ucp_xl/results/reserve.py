"""The reserve and the down reserve that a schedule holds, in MW at the state boundary."""

import numpy as np

from ucp_xl.case import Bools, Case, Floats, Schedule
from ucp_xl.results.purchases import drawal_limits, import_room_mw
from ucp_xl.results.states import (
    TOLERANCE_MW,
    UnitStates,
    ceiling_mw,
    delivered_share,
    floor_mw,
    ordered,
)
from ucp_xl.results.stores import store_range_mw


def headroom_mw(case: Case, schedule: Schedule, states: UnitStates) -> Floats:
    undrawn = drawal_limits(case, schedule).ceiling - schedule.drawn
    held: Floats = np.minimum(
        _total(undrawn * delivered_share(case)), import_room_mw(case, schedule)
    )
    held += _total((ceiling_mw(case, states) - schedule.output) * _free_to_move(case, states))
    if case.storage:
        held += _total(store_range_mw(case, schedule)[1] - schedule.discharged)
    return held


def footroom_mw(case: Case, schedule: Schedule, states: UnitStates) -> Floats:
    drawn = schedule.drawn
    surrender = np.where(drawn > TOLERANCE_MW, drawn - drawal_limits(case, schedule).floor, 0.0)
    held = _total(surrender * delivered_share(case))
    held += _total((schedule.output - floor_mw(case, states)) * _free_to_move(case, states))
    if case.storage:
        held += _total(schedule.discharged - store_range_mw(case, schedule)[0])
    return held


def _free_to_move(case: Case, states: UnitStates) -> Bools:
    return states.on & ~ordered(case).fixed if case.orders else states.on


def _total(mw: Floats) -> Floats:
    return np.asarray(np.maximum(mw, 0).sum(axis=0))
