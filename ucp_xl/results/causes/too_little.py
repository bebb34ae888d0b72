"""Why demand or the reserve is short."""

from collections.abc import Iterator

import numpy as np

from ucp_xl.case import Case, Floats, Schedule
from ucp_xl.results.causes.clauses import Cause, clauses
from ucp_xl.results.costs import Costs, start_step
from ucp_xl.results.margins import at_energy_limit, next_rates, ramping_down_next
from ucp_xl.results.purchases import drawal_limits, exchange_rates, import_room_mw
from ucp_xl.results.reserve import backed_by_energy, room_to_rise_mw
from ucp_xl.results.states import (
    TOLERANCE_MW,
    ceiling_mw,
    column,
    delivered_share,
    inter_state,
    load_mw,
    must_take_delivered_mw,
    ordered,
    stack,
    unit_states,
)
from ucp_xl.results.stores import store_headroom_mw, store_range_mw, usable_mw


class TooLittle:
    def __init__(self, case: Case, schedule: Schedule, costs: Costs, every: str) -> None:
        """`every` is what to call all the sources."""
        self._case, self._states = case, unit_states(case, schedule)
        units, contracts, stores, states = case.units, case.contracts, case.storage, self._states
        dispatchable = case.sources.dispatchable
        orders, limits, kept = ordered(case), drawal_limits(case, schedule), delivered_share(case)
        high, power = column(u.max_mw for u in units), column(s.power_mw for s in stores)
        usable = np.where(states.forced_off, 0.0, states.available_mw)
        ceiling, spent = ceiling_mw(case, states), at_energy_limit(case, schedule)
        room, unit_spent = import_room_mw(case, schedule), spent[case.sources.units]
        line_full = room <= TOLERANCE_MW
        idle = usable * ~(states.on | states.held_off | states.too_soon | orders.off)
        self._idle = idle * ~unit_spent

        undrawn = (limits.ceiling - schedule.drawn) * kept
        spare = np.vstack([(ceiling - schedule.output) * ~orders.fixed, undrawn * ~line_full])
        max_buy = case.market.max_buy_mw if case.market else np.zeros(case.timeline.periods)
        unbought = max_buy - schedule.traded
        kept_out = schedule.curtailed[inter_state(case)].sum(axis=0)
        store_ceiling = store_range_mw(case, schedule)[1]
        # A contract's outage reaches the Case only as a lower entitlement.
        highest = limits.entitlement.max(axis=1, keepdims=True)
        sold = -stack((trade.mw for trade in case.trades), case)
        out_of_reach = [
            Cause("up to {mw} MW is already sold under {names}", sold, case.trades),
            Cause("outages take up to {mw} MW from {names}", high - usable, units),
            Cause(
                "the entitlement of {names} is down by up to {mw} MW",
                (highest - limits.entitlement) * kept,
                contracts,
            ),
            Cause(
                "minimum down time keeps {names} off (up to {mw} MW)",
                usable * states.held_off,
                units,
            ),
            Cause(
                "{names} cannot be lit up in time (up to {mw} MW)",
                usable * (states.too_soon & ~states.held_off),
                units,
            ),
            Cause(
                "orders hold back up to {mw} MW of {names}",
                (usable - schedule.output) * (orders.off | orders.fixed),
                units,
            ),
            Cause(
                "ramp, start or stop limits hold back up to {mw} MW of {names}",
                np.vstack(
                    [
                        (usable - ceiling) * (states.on & ~orders.fixed),
                        (limits.entitlement - limits.ceiling) * kept,
                    ]
                ),
                dispatchable,
            ),
            Cause("the energy limit leaves no room to run {names}", idle * unit_spent, units),
            Cause("outages take up to {mw} MW from {names}", power - usable_mw(case), stores),
            Cause(
                "too little is stored in {names} for full power",
                usable_mw(case) - store_ceiling,
                stores,
            ),
        ]
        firm = high.sum() + power.sum() + must_take_delivered_mw(case).sum(axis=0)
        entitled = (limits.entitlement * kept).sum(axis=0)
        lack = load_mw(case) - firm - (highest * kept).sum() - max_buy
        lack -= np.maximum(-sold, 0).sum(axis=0)
        whole_range = sum(u.max_mw - u.min_mw for u in units) + entitled + 2 * power.sum()
        unspent, rates = spare * ~spent, next_rates(case, schedule)
        dear = rates >= case.penalties.imbalance
        no_reserve = costs.headroom_mw <= case.reserve_mw + TOLERANCE_MW
        dear_with_reserve = no_reserve & (
            rates + case.penalties.reserve >= case.penalties.imbalance
        )
        waiting = (schedule.drawn <= TOLERANCE_MW) & (limits.minimum > 0) & ~line_full
        self._of_demand = [
            Cause(f"demand exceeds the capacity of {every} by up to {{mw}} MW", lack),
            *out_of_reach,
            Cause("the energy limit of {names} is used up", spare * spent, dispatchable),
            Cause(
                "imports are at their limit",
                (undrawn.sum(axis=0) + unbought + kept_out) * line_full,
            ),
            Cause("purchases are at Max buy", max_buy * (unbought <= TOLERANCE_MW)),
            Cause(
                "buying would cost at least the penalty",
                unbought * (exchange_rates(case)[0] >= case.penalties.imbalance),
            ),
            Cause(
                "more from {names} could not be ramped down in time",
                unspent * ramping_down_next(case, schedule, states),
                dispatchable,
            ),
            Cause(
                "more from {names} would cost at least the penalty", unspent * dear, dispatchable
            ),
            Cause(
                "more from {names} would leave the reserve short, at a higher penalty",
                unspent * (dear_with_reserve & ~dear),
                dispatchable,
            ),
            Cause(
                "the schedule leaves {names} undrawn, with a minimum drawal of up to {mw} MW",
                limits.minimum * waiting,
                contracts,
                choice=True,
            ),
            Cause(
                "the schedule keeps the energy in {names} for later or for the final level",
                store_ceiling - schedule.discharged,
                stores,
            ),
        ]
        rise = room_to_rise_mw(case, schedule, states)
        self._of_reserve = [
            Cause(
                "too little energy is left for up to {mw} MW of {names} to count as reserve",
                np.vstack(
                    [
                        rise - backed_by_energy(case, schedule, rise),
                        store_ceiling - schedule.discharged - store_headroom_mw(case, schedule),
                    ]
                ),
                (*dispatchable, *stores),
            ),
            Cause(
                f"demand and reserve exceed the capacity of {every} by up to {{mw}} MW",
                lack + case.reserve_mw,
            ),
            Cause(
                f"the reserve exceeds the whole range of {every} by up to {{mw}} MW",
                (case.reserve_mw - whole_range) * (lack + case.reserve_mw <= TOLERANCE_MW),
            ),
            *out_of_reach,
            Cause(
                "the import limit keeps up to {mw} MW of undrawn contracts from counting",
                undrawn.sum(axis=0) - room,
            ),
            Cause(
                "the schedule leaves up to {mw} MW on the exchange, which is not reserve",
                unbought * ~line_full,
            ),
            Cause("up to {mw} MW of {names} is already in use", schedule.discharged, stores),
        ]

    def demand(self, run: slice, short_mw: Floats) -> list[str]:
        penalty = self._case.penalties.imbalance
        left_off = self._left_off(run, short_mw, penalty, for_energy=True)
        return [*clauses(self._of_demand, run), *left_off]

    def reserve(self, run: slice, short_mw: Floats) -> list[str]:
        left_off = self._left_off(run, short_mw, self._case.penalties.reserve, for_energy=False)
        return [*clauses(self._of_reserve, run), *left_off]

    def _left_off(
        self, run: slice, short_mw: Floats, penalty: float, *, for_energy: bool
    ) -> Iterator[str]:
        """Units that are free to start, told apart by whether running costs more than it saves."""
        idle, units, hours = self._idle[:, run], self._case.units, self._case.timeline.hours
        dear = np.zeros((len(idle), 1), dtype=bool)
        for row in np.flatnonzero((idle > TOLERANCE_MW).any(axis=1)):
            unit, free = units[row], idle[row] > TOLERANCE_MW
            relief = np.minimum(short_mw, idle[row])[free]
            output = relief if for_energy else np.zeros_like(relief)
            cost = np.interp(output, unit.curve_mw, unit.curve_cost).sum() * hours
            first = run.start + int(free.argmax())
            if not self._states.was_on[row, first] and (first or unit.initial_hours is not None):
                step = start_step(unit, self._states.hours_before[row, first : first + 1])
                cost += unit.start_steps[step[0]].cost
            dear[row] = cost >= penalty * relief.sum() * hours
        yield from clauses(
            [
                Cause("running {names} would cost at least the penalty", idle * dear, units),
                Cause(
                    "the schedule leaves {names} off, though available (up to {mw} MW)",
                    idle * ~dear,
                    units,
                    choice=True,
                ),
            ]
        )
