"""The reserve and the down reserve that a schedule holds, in MW at the state boundary."""

import numpy as np

from ucp_xl.case import Bools, Case, EnergyBudget, Floats, Schedule
from ucp_xl.results.purchases import drawal_limits, import_room_mw
from ucp_xl.results.states import (
    TOLERANCE_MW,
    UnitStates,
    ceiling_mw,
    delivered_share,
    floor_mw,
    ordered,
    unit_states,
)
from ucp_xl.results.stores import store_headroom_mw, store_range_mw

_NO_ENERGY_MWH = 0.01


def headroom_mw(case: Case, schedule: Schedule, states: UnitStates) -> Floats:
    backed = backed_by_energy(case, schedule, room_to_rise_mw(case, schedule, states))
    return _held(case, schedule, backed)


def room_to_rise_mw(case: Case, schedule: Schedule, states: UnitStates) -> Floats:
    """At the station, in the rows of `Schedule.dispatched`, whatever energy is left."""
    units = (ceiling_mw(case, states) - schedule.output) * _free_to_move(case, states)
    contracts = drawal_limits(case, schedule).ceiling - schedule.drawn
    return np.maximum(np.vstack([units, contracts]), 0)


def backed_by_energy(case: Case, schedule: Schedule, room: Floats) -> Floats:
    """As much of `room` as the energy limits let count as reserve.

    Sources that share a limit share what it has left, and those that lose least come first.
    """
    room, mw, sources = room.copy(), schedule.dispatched, case.sources
    for budget in case.budgets:
        if budget.dry:
            room[sources.rows(budget.sources), budget.first : budget.stop] = 0.0
    if not case.reserve_hours:
        return room
    loss = [0.0] * len(case.units) + [contract.ists_loss for contract in case.contracts]
    for budget in sorted(case.budgets, key=lambda b: (len(b.sources), sorted(b.sources))):
        rows = sorted(sources.rows(budget.sources), key=lambda row: (loss[row], row))
        at = rows, slice(budget.first, budget.stop)
        lasting = _left_mwh(case, mw, budget) / case.reserve_hours
        room[at] = np.diff(np.minimum(room[at].cumsum(axis=0), lasting), axis=0, prepend=0.0)
    return room


def reserve_without_energy(case: Case, schedule: Schedule) -> tuple[Floats, list[str]]:
    """The MW of reserve that only sources with no energy left hold, and their names."""
    states = unit_states(case, schedule)
    room = backed_by_energy(case, schedule, room_to_rise_mw(case, schedule, states))
    spent, mw = np.zeros(room.shape, dtype=bool), schedule.dispatched
    for budget in case.budgets:
        none_left = _left_mwh(case, mw, budget) <= _NO_ENERGY_MWH
        spent[case.sources.rows(budget.sources), budget.first : budget.stop] |= none_left
    counted = np.minimum(case.reserve_mw, _held(case, schedule, room))
    hollow = counted - _held(case, schedule, room * ~spent)
    relied_on = (spent & (room > TOLERANCE_MW) & (hollow > TOLERANCE_MW)).any(axis=1)
    names = [case.sources.names[row] for row in np.flatnonzero(relied_on)]
    return np.where(hollow > TOLERANCE_MW, hollow, 0.0), names


def _left_mwh(case: Case, dispatched: Floats, budget: EnergyBudget) -> Floats:
    """After each of the limit's periods."""
    mw = dispatched[case.sources.rows(budget.sources), budget.first : budget.stop].sum(axis=0)
    return np.asarray(np.maximum(budget.mwh - mw.cumsum() * case.timeline.hours, 0))


def _held(case: Case, schedule: Schedule, room: Floats) -> Floats:
    undrawn = _total(room[case.sources.contracts] * delivered_share(case))
    held: Floats = np.minimum(undrawn, import_room_mw(case, schedule))
    held += _total(room[case.sources.units])
    if case.storage:
        held += _total(store_headroom_mw(case, schedule))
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
