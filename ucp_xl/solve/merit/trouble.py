"""What a plan leaves unmet, and whether another plan is worth changing to."""

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.solve.merit.storage import levels
from ucp_xl.solve.merit.window import Plan, Window

NOTICED = 1e-5
"""The least MW that count as trouble."""


class Trouble:
    """Series are MW in each period of a window."""

    def __init__(self, window: Window, plan: Plan) -> None:
        fleet, case = window.fleet, window.fleet.case
        self.plan = plan
        gap = window.gap(plan)
        self.short, self.surplus = _noticed(gap), _noticed(-gap)
        taken = fleet.must_take
        curtailed = _noticed(window.cap[taken] - plan.mw[taken]) * (window.rate[taken] < 0)
        self.curtailed = curtailed.sum(axis=0)
        self.no_headroom = self.no_footroom = np.zeros(len(gap))
        if case.penalties.reserve and case.reserve_mw.any():
            self.no_headroom = _noticed(case.reserve_mw[window.span] - _headroom(window, plan))
        if case.penalties.reserve and case.down_reserve_mw is not None:
            self.no_footroom = _noticed(case.down_reserve_mw[window.span] - _footroom(window, plan))

        self.lacking = self.short + self.no_headroom
        self.excess = self.surplus + self.curtailed + self.no_footroom
        self.penalty = float(
            fleet.imbalance_rate * (self.short.sum() + 0.9 * self.surplus.sum())
            + case.penalties.reserve * (self.no_headroom + self.no_footroom).sum()
            - (curtailed * window.rate[taken]).sum()
        )
        paid = (window.rate * plan.mw).sum(axis=1)
        cycles = fleet.cycle_cost @ (window.on & ~window.was_on).sum(axis=1)
        money = paid.sum() - paid[taken].sum() + cycles / case.timeline.hours
        self.score = self.penalty + float(money)
        """Rs/h summed over the periods, as is `penalty`."""

    def eases(self, other: "Trouble") -> bool:
        """Less trouble, at a price worth paying. Money alone never overrules the ranking."""
        return self.penalty < other.penalty * (1 - 1e-9) - 1e-3 and self.score < other.score


def _noticed(mw: Floats) -> Floats:
    return np.where(mw > NOTICED, mw, 0.0)


def _previous(window: Window, plan: Plan) -> Floats:
    return np.column_stack([window.before, plan.mw[:, :-1]])


def _headroom(window: Window, plan: Plan) -> Floats:
    fleet, previous = window.fleet, _previous(window, plan)
    ceiling = np.fmin(window.cap, previous + window.rise)
    at = fleet.contracts, window.span
    ramped = np.maximum(previous[at[0]] + fleet.rise[at], fleet.start_cap[at])
    ceiling[at[0]] = np.fmin(fleet.most[at], ramped)
    room = ceiling - plan.mw
    undrawn = np.minimum(room[at[0]].sum(axis=0), window.import_room(plan.mw))
    held: Floats = room[fleet.units].sum(axis=0) + undrawn
    hours = fleet.case.timeline.hours
    for store, flow, opening in zip(fleet.case.storage, plan.flow, window.opening, strict=True):
        held += np.minimum(store.power_mw, levels(store, flow, hours, opening)[:-1] / hours) - flow
    return held


def _footroom(window: Window, plan: Plan) -> Floats:
    fleet = window.fleet
    floor = np.fmax(fleet.least[:, window.span], _previous(window, plan) - window.fall)
    held: Floats = ((plan.mw - floor) * window.on)[: fleet.contracts.stop].sum(axis=0)
    hours = fleet.case.timeline.hours
    for store, flow, opening in zip(fleet.case.storage, plan.flow, window.opening, strict=True):
        empty = store.energy_mwh - levels(store, flow, hours, opening)[:-1]
        held += flow + np.minimum(store.power_mw, empty / hours / store.efficiency)
    return held
