"""What a plan leaves unmet, and whether another plan is worth changing to."""

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.solve.merit.storage import levels
from ucp_xl.solve.merit.window import Plan, Window

NEGLIGIBLE_MW = 1e-5
"""The least MW that count as a shortfall."""
SURPLUS_WEIGHT = 0.9
"""Given the choice, a surplus is borne rather than the same shortage."""


class Shortfalls:
    """Series are MW in each period of a window."""

    def __init__(self, window: Window, plan: Plan) -> None:
        fleet, case = window.fleet, window.fleet.case
        self.plan = plan
        window.plans_weighed += 1
        gap = window.gap(plan)
        self.short, self.surplus = _significant(gap), _significant(-gap)
        taken = fleet.must_take
        curtailed = _significant(window.cap[taken] - plan.mw[taken]) * (window.rate[taken] < 0)
        self.curtailed = curtailed.sum(axis=0)
        self.no_headroom = self.no_footroom = np.zeros(len(gap))
        if case.penalties.reserve and case.reserve_mw.any():
            self.no_headroom = _significant(case.reserve_mw[window.span] - _headroom(window, plan))
        if case.penalties.reserve and case.down_reserve_mw is not None:
            self.no_footroom = _significant(
                case.down_reserve_mw[window.span] - _footroom(window, plan)
            )

        self.deficit = self.short + self.no_headroom
        self.penalty = float(
            fleet.imbalance_rate * (self.short.sum() + SURPLUS_WEIGHT * self.surplus.sum())
            + case.penalties.reserve * (self.no_headroom + self.no_footroom).sum()
            - (curtailed * window.rate[taken]).sum()
        )
        paid = (window.rate * plan.mw).sum(axis=1)
        cycles = fleet.cycle_cost @ (window.on & ~window.was_on).sum(axis=1)
        money = paid.sum() - paid[taken].sum() + cycles / case.timeline.hours
        self.score = self.penalty + float(money)
        """Rs/h summed over the periods, as is `penalty`."""

    def mw(self, is_deficit: bool, balance_only: bool) -> Floats:
        """Too little supply, or too much. Reserve and curtailment count unless `balance_only`."""
        if balance_only:
            return self.short if is_deficit else self.surplus
        return self.deficit if is_deficit else self.surplus + self.curtailed + self.no_footroom

    def improves_on(self, other: "Shortfalls") -> bool:
        """Smaller shortfalls, at a price worth paying. Money alone never overrules the ranking."""
        return self.penalty < other.penalty * (1 - 1e-9) - 1e-3 and self.score < other.score


def least_penalty(window: Window) -> float:
    """A penalty that no dispatch of the window can get under."""
    fleet, case = window.fleet, window.fleet.case
    stores = fleet.store_mw[:, window.span].sum(axis=0)
    most = window.high[~fleet.imported].sum(axis=0) + stores
    imports = window.high[fleet.imported].sum(axis=0)
    most += imports if window.import_limit is None else np.minimum(imports, window.import_limit)
    over = window.low.sum(axis=0) - stores - window.need
    imbalance = _significant(window.need - most) + SURPLUS_WEIGHT * _significant(over)

    offered = window.cap[fleet.must_take]
    curtailed = (over + (offered - window.low[fleet.must_take]).sum(axis=0)).clip(0)
    curtailed = np.minimum(curtailed, offered.sum(axis=0))
    cheapest = min((source.curtailment_penalty for source in case.must_take), default=0.0)

    ceilings = window.cap.sum(axis=0) + stores
    ceilings += (fleet.most[:, window.span] - window.cap)[fleet.contracts].sum(axis=0)
    reserve = case.reserve_mw[window.span]
    unheld = _significant(reserve - (ceilings - np.minimum(window.need, most)).clip(0))
    return float(
        fleet.imbalance_rate * imbalance.sum()
        + cheapest * curtailed.sum()
        + case.penalties.reserve * unheld.sum()
    )


def _significant(mw: Floats) -> Floats:
    return np.where(mw > NEGLIGIBLE_MW, mw, 0.0)


def _previous(window: Window, plan: Plan) -> Floats:
    return np.column_stack([window.before, plan.mw[:, :-1]])


def _headroom(window: Window, plan: Plan) -> Floats:
    fleet, previous = window.fleet, _previous(window, plan)
    ceiling = np.fmin(window.cap, previous + window.rise)
    at = fleet.contracts, window.span
    ramped = np.maximum(previous[at[0]] + fleet.rise[at], fleet.start_cap[at])
    ceiling[at[0]] = np.fmin(fleet.most[at], ramped)
    room = np.where(fleet.dry[:, window.span], 0.0, ceiling - plan.mw)
    if lasts := fleet.case.reserve_hours:
        _keep_to_energy_left(window, plan, room, lasts)
    undrawn = np.minimum(room[at[0]].sum(axis=0), window.import_room(plan.mw))
    held: Floats = room[fleet.units].sum(axis=0) + undrawn
    hours = fleet.case.timeline.hours
    for index, (store, flow) in enumerate(zip(fleet.case.storage, plan.flow, strict=True)):
        level = levels(store, flow, hours, window.opening[index])
        more = np.minimum(fleet.store_mw[index, window.span], level[:-1] / hours) - flow
        held += np.minimum(more, level[1:] / lasts) if lasts else more
    return held


def _keep_to_energy_left(window: Window, plan: Plan, room: Floats, lasts: float) -> None:
    """In place. The sources under one limit give up headroom in proportion."""
    hours = window.fleet.case.timeline.hours
    for budgets in window.budgets.values():
        for budget in budgets:
            at = budget.rows, budget.span
            left = (budget.total - (budget.weights @ plan.mw[at]).cumsum()).clip(min=0) * hours
            asked = np.maximum(budget.weights @ room[at], NEGLIGIBLE_MW)
            room[at] *= np.minimum(1.0, left / lasts / asked)


def _footroom(window: Window, plan: Plan) -> Floats:
    fleet = window.fleet
    floor = np.fmax(fleet.least[:, window.span], _previous(window, plan) - window.fall)
    held: Floats = ((plan.mw - floor) * window.on)[: fleet.contracts.stop].sum(axis=0)
    hours = fleet.case.timeline.hours
    for index, (store, flow) in enumerate(zip(fleet.case.storage, plan.flow, strict=True)):
        empty = store.energy_mwh - levels(store, flow, hours, window.opening[index])[:-1]
        held += flow + np.minimum(
            fleet.store_mw[index, window.span], empty / hours / store.efficiency
        )
    return held
