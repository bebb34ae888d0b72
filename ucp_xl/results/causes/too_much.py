"""Why energy is spilt, or the down reserve is short: what stops supply from going lower."""

import numpy as np

from ucp_xl.case import Case, Schedule
from ucp_xl.results.causes.clauses import Cause, clauses
from ucp_xl.results.costs import Costs
from ucp_xl.results.margins import ramping_up_next
from ucp_xl.results.purchases import drawal_limits, exchange_rates, import_room_mw
from ucp_xl.results.states import (
    TOLERANCE_MW,
    column,
    floor_mw,
    inter_state,
    load_mw,
    must_take_delivered_mw,
    offered_mw,
    ordered,
    stack,
    unit_states,
)
from ucp_xl.results.stores import chargeable_mw, store_range_mw


class TooMuch:
    def __init__(self, case: Case, schedule: Schedule, costs: Costs) -> None:
        periods, stores = case.timeline.periods, case.storage
        offered, load = must_take_delivered_mw(case).sum(axis=0), load_mw(case)
        down_reserve = np.zeros(periods) if case.down_reserve_mw is None else case.down_reserve_mw
        max_sell = case.market.max_sell_mw if case.market else np.zeros(periods)
        unsold = max_sell + schedule.traded
        power, lowest = chargeable_mw(case), store_range_mw(case, schedule)[0]
        bought = stack((trade.mw for trade in case.trades), case)
        self._bought = Cause("up to {mw} MW is already bought under {names}", bought, case.trades)
        floors = [
            self._bought,
            *_floors(case, schedule),
            Cause("too little room is left in {names} to charge in full", power + lowest, stores),
        ]
        curtailed = schedule.curtailed > TOLERANCE_MW
        penalty = column(source.curtailment_penalty for source in case.must_take)
        buy_rate, sell_rate = exchange_rates(case)
        line_full = import_room_mw(case, schedule) <= TOLERANCE_MW
        buying = schedule.traded > TOLERANCE_MW
        negative = np.where(buying, buy_rate, sell_rate) <= -penalty
        no_room = [
            *floors,
            Cause(
                "up to {mw} MW runs only to hold the down reserve",
                np.minimum(down_reserve, costs.footroom_mw)
                * (costs.footroom_mw <= down_reserve + TOLERANCE_MW),
            ),
            Cause("sales are at Max sell", max_sell * (unsold <= TOLERANCE_MW)),
            Cause(
                "charging of {names} is at full power",
                (schedule.discharged <= TOLERANCE_MW - power) & (power > 0),
                stores,
            ),
            Cause(
                "outages take up to {mw} MW from {names}",
                column(store.rated_charge_mw for store in stores) - power,
                stores,
            ),
            Cause(
                "the schedule keeps the room in {names} for later or for the final level",
                schedule.discharged - lowest,
                stores,
            ),
        ]
        self._of_curtailment = [
            Cause("must-take energy alone exceeds demand by up to {mw} MW", offered - load),
            Cause(
                "the import limit keeps out up to {mw} MW of {names}",
                schedule.curtailed * inter_state(case)[:, None] * line_full,
                case.must_take,
            ),
            *no_room,
            Cause(
                "at the exchange's price, taking more of {names} would cost at least the penalty",
                curtailed & negative & (unsold > TOLERANCE_MW),
                case.must_take,
            ),
            Cause(
                "curtailing {names} carries no penalty", curtailed & (penalty <= 0), case.must_take
            ),
        ]
        # Must-take energy that is already curtailed adds nothing to a surplus.
        self._of_surplus = [
            Cause(
                "curtailing {names} (up to {mw} MW) would cost at least the penalty",
                (offered_mw(case) - schedule.curtailed) * (penalty >= case.penalties.imbalance),
                case.must_take,
            ),
            *no_room,
        ]
        running = schedule.on.sum(axis=0) + (schedule.drawn > TOLERANCE_MW).sum(axis=0)
        self._of_down_reserve = [
            Cause(
                "demand less must-take energy is under the down reserve by up to {mw} MW",
                down_reserve - np.maximum(load - offered, 0),
            ),
            *floors,
            _out_of_reach(case, schedule),
            Cause(
                "up to {mw} MW of {names} is already in use to charge", -schedule.discharged, stores
            ),
            Cause("no unit is running and no contract is drawn", running == 0),
            Cause("purchases (up to {mw} MW) do not count as down reserve", schedule.traded),
        ]

    def surplus(self, run: slice) -> list[str]:
        return list(clauses(self._of_surplus, run))

    def curtailment(self, run: slice) -> list[str]:
        return list(clauses(self._of_curtailment, run))

    def imports(self, run: slice) -> list[str]:
        return list(clauses([self._bought], run))

    def down_reserve(self, run: slice) -> list[str]:
        return list(clauses(self._of_down_reserve, run))


def _out_of_reach(case: Case, schedule: Schedule) -> Cause:
    limits, low = drawal_limits(case, schedule), column(u.min_mw for u in case.units)
    of_units = floor_mw(case, unit_states(case, schedule)) - low
    of_contracts = (limits.floor - limits.minimum) * (schedule.drawn > TOLERANCE_MW)
    text = "ramp limits keep up to {mw} MW of {names} from counting"
    return Cause(text, np.vstack([of_units, of_contracts]), case.sources.dispatchable)


def _floors(case: Case, schedule: Schedule) -> list[Cause]:
    units, contracts, mw, drawn = case.units, case.contracts, schedule.output, schedule.drawn
    states, orders = unit_states(case, schedule), ordered(case)
    low, must_run = column(u.min_mw for u in units), column(u.must_run for u in units) > 0
    # A unit that a ramp holds above its Min still has that Min under it.
    minimum = low * (states.on & ~orders.on)
    too_high_to_stop = ~states.into_outage & (
        states.previous_mw > column(u.stop_limit for u in units) + TOLERANCE_MW
    )
    unbound = minimum * ~(must_run | states.held_on)
    climbing = ramping_up_next(case, schedule, states)
    falling = mw <= floor_mw(case, states) + TOLERANCE_MW
    limits = drawal_limits(case, schedule)
    drawal_ramped = (drawn <= limits.fall_to + TOLERANCE_MW) | climbing[case.sources.contracts]
    return [
        Cause("must-run keeps {names} on (up to {mw} MW at Min)", minimum * must_run, units),
        Cause(
            "minimum up time keeps {names} on (up to {mw} MW at Min)",
            minimum * (states.held_on & ~must_run),
            units,
        ),
        Cause(
            "the stop limit keeps {names} on (up to {mw} MW at Min)",
            unbound * too_high_to_stop,
            units,
        ),
        Cause(
            "orders keep {names} on (up to {mw} MW)",
            np.where(orders.fixed, mw, low * orders.on),
            units,
        ),
        Cause(
            "the schedule keeps {names} on (up to {mw} MW at Min)",
            unbound * ~too_high_to_stop,
            units,
            choice=True,
        ),
        Cause(
            "ramp limits hold {names} above Min (by up to {mw} MW)",
            (mw - low) * (states.on & ~orders.fixed & (falling | climbing[case.sources.units])),
            units,
        ),
        Cause(
            "the schedule keeps {names} at the minimum drawal (up to {mw} MW)",
            drawn * (drawn <= limits.minimum + TOLERANCE_MW),
            contracts,
        ),
        Cause(
            "the contract ramp holds up the drawal of {names} (by up to {mw} MW)",
            (drawn - limits.minimum) * drawal_ramped,
            contracts,
        ),
    ]
