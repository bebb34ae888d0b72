"""What crosses the state boundary: its rates, and how far a contract may move."""

import math
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Bools, Case, Floats, Schedule
from ucp_xl.results.states import (
    TOLERANCE_MW,
    column,
    delivered_share,
    entitlement_mw,
    inter_state,
    must_take_delivered_mw,
)


def imported_mw(case: Case, schedule: Schedule) -> Floats:
    """Delivered contracts, inter-state must-take, trades and purchases, less sales."""
    must_take = must_take_delivered_mw(case, schedule.curtailed)[inter_state(case)]
    contracts = schedule.drawn * delivered_share(case)
    traded = case.firm_mw + schedule.traded
    return np.asarray(contracts.sum(axis=0) + must_take.sum(axis=0) + traded)


def supplied_mw(case: Case, schedule: Schedule) -> Floats:
    """Imports, and all that the state's own sources give."""
    must_take = must_take_delivered_mw(case, schedule.curtailed)[~inter_state(case)]
    own = np.vstack([schedule.output, schedule.discharged, must_take])
    return np.asarray(own.sum(axis=0) + imported_mw(case, schedule))


def import_room_mw(case: Case, schedule: Schedule) -> Floats:
    """What is left under the import limit; infinite without one."""
    if case.import_limit_mw is None:
        return np.full(case.timeline.periods, math.inf)
    return np.asarray(np.maximum(case.import_limit_mw - imported_mw(case, schedule), 0))


def exchange_rates(case: Case) -> tuple[Floats, Floats]:
    """Rs that one MWh at the state boundary costs to buy, and earns when sold."""
    if (market := case.market) is None:
        return np.zeros(case.timeline.periods), np.zeros(case.timeline.periods)
    return (
        market.price / (1 - market.buy_loss) + market.buy_fee,
        market.price * (1 - market.sell_loss) - market.sell_fee,
    )


def landed_rates(case: Case) -> Floats:
    """Rs for one MWh of each contract at the state boundary, carbon included, as a column."""
    at_station = column(c.energy_charge + case.carbon_rate(c) for c in case.contracts)
    return at_station / delivered_share(case) + column(c.ists_charge for c in case.contracts)


def has_terms(case: Case) -> bool:
    return any(c.min_mw or c.min_share or math.isfinite(c.ramp) for c in case.contracts)


@dataclass(frozen=True, eq=False, kw_only=True)
class DrawalLimits:
    """MW at the station, as (contract, period), given the drawal in the period before."""

    entitlement: Floats
    minimum: Floats
    """While the contract is scheduled."""
    rise_to: Floats
    """By the ramp alone, as is `fall_to`; infinite where none binds."""
    fall_to: Floats
    may_stop: Bools
    """It was at its minimum, so it may go straight to zero."""

    @property
    def ceiling(self) -> Floats:
        return np.minimum(self.entitlement, self.rise_to)

    @property
    def floor(self) -> Floats:
        """For a contract that stays scheduled."""
        return np.maximum(self.minimum, self.fall_to)


def drawal_limits(case: Case, schedule: Schedule) -> DrawalLimits:
    contracts, entitled = case.contracts, entitlement_mw(case)
    if not has_terms(case):
        free = np.broadcast_to(math.inf, entitled.shape)
        return DrawalLimits(
            entitlement=entitled,
            minimum=np.zeros_like(entitled),
            rise_to=free,
            fall_to=-free,
            may_stop=free > 0,
        )
    initial = column(math.nan if c.initial_mw is None else c.initial_mw for c in contracts)
    had = column(
        math.nan if c.initial_entitlement_mw is None else c.initial_entitlement_mw
        for c in contracts
    )
    had = np.where(np.isnan(had), np.fmax(entitled[:, :1], initial), had)
    # One column wider than the span: column 0 is the period before it.
    wide = np.hstack([had, entitled])
    asked = np.maximum(
        column(c.min_mw for c in contracts), column(c.min_share for c in contracts) * wide
    )
    minimum = np.minimum(asked, wide)
    before = np.hstack([initial, schedule.drawn[:, :-1]])
    step = column(c.ramp * case.timeline.hours for c in contracts)
    rise_to = before + step + np.maximum(np.diff(minimum), 0)
    rise_to = np.where(before <= TOLERANCE_MW, np.maximum(rise_to, minimum[:, 1:]), rise_to)
    fall_to = before - step - np.maximum(-np.diff(wide), 0)
    unknown = np.isnan(before)
    return DrawalLimits(
        entitlement=entitled,
        minimum=minimum[:, 1:],
        rise_to=np.where(unknown, math.inf, rise_to),
        fall_to=np.where(unknown, -math.inf, fall_to),
        may_stop=before <= minimum[:, :-1] + TOLERANCE_MW,
    )
