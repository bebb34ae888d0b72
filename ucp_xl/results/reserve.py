"""The reserve and the down reserve that a schedule holds, in MW at the state boundary."""

import numpy as np

from ucp_xl.case import Bools, Case, EnergyBudget, Floats, Schedule
from ucp_xl.case.areas import reserve_holders
from ucp_xl.results.flows import by_area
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
    """A row for each of `reserve_holders`, as `footroom_mw` has."""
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
    counted = np.minimum(reserve_needed_mw(case), _held(case, schedule, room))
    hollow = np.maximum(counted - _held(case, schedule, room * ~spent), 0).sum(axis=0)
    relied_on = (spent & (room > TOLERANCE_MW) & (hollow > TOLERANCE_MW)).any(axis=1)
    names = [case.sources.names[row] for row in np.flatnonzero(relied_on)]
    return np.where(hollow > TOLERANCE_MW, hollow, 0.0), names


def _left_mwh(case: Case, dispatched: Floats, budget: EnergyBudget) -> Floats:
    """After each of the limit's periods."""
    mw = dispatched[case.sources.rows(budget.sources), budget.first : budget.stop].sum(axis=0)
    return np.asarray(np.maximum(budget.mwh - mw.cumsum() * case.timeline.hours, 0))


def _held(case: Case, schedule: Schedule, room: Floats) -> Floats:
    """The room under the import limit goes first to holders that lack reserve."""
    sources, left = case.sources, import_room_mw(case, schedule)
    held = _total(case, room[sources.units], sources.units)
    if case.storage:
        held += _total(case, store_headroom_mw(case, schedule), sources.storage)
    undrawn = _total(case, room[sources.contracts] * delivered_share(case), sources.contracts)
    if len(held) == 1:
        return np.asarray(held + np.minimum(undrawn, left))
    needed = np.clip(reserve_needed_mw(case) - held, 0, undrawn)
    in_turn = np.minimum(np.vstack([needed, undrawn - needed]).cumsum(axis=0), left)
    return np.asarray(held + sum(np.split(np.diff(in_turn, axis=0, prepend=0.0), 2)))


def reserve_needed_mw(case: Case, *, down: bool = False) -> Floats:
    """A row for each of `reserve_holders`."""
    wanted = (h.down_reserve_mw if down else h.reserve_mw for h in reserve_holders(case))
    return np.array([np.zeros(case.timeline.periods) if mw is None else mw for mw in wanted])


def footroom_mw(case: Case, schedule: Schedule, states: UnitStates) -> Floats:
    drawn = schedule.drawn
    surrender = np.where(drawn > TOLERANCE_MW, drawn - drawal_limits(case, schedule).floor, 0.0)
    held = _total(case, surrender * delivered_share(case), case.sources.contracts)
    above_floor = (schedule.output - floor_mw(case, states)) * _free_to_move(case, states)
    held += _total(case, above_floor, case.sources.units)
    if case.storage:
        room = schedule.discharged - store_range_mw(case, schedule)[0]
        held += _total(case, room, case.sources.storage)
    return held


def _free_to_move(case: Case, states: UnitStates) -> Bools:
    return states.on & ~ordered(case).fixed if case.orders else states.on


def _total(case: Case, mw: Floats, rows: slice) -> Floats:
    each = by_area(case, np.maximum(mw, 0), rows)
    return each if case.reserve_by_area else np.asarray(each.sum(axis=0, keepdims=True))
