"""Committing down the ranking until demand and reserve are covered."""

import numpy as np

from ucp_xl.case import Bools, Floats
from ucp_xl.case.orders import obeying, orders_to
from ucp_xl.solve.errors import NoSchedule
from ucp_xl.solve.merit.fleet import Budget, Fleet
from ucp_xl.solve.merit.loading import within_budgets
from ucp_xl.solve.merit.runs import best_runs
from ucp_xl.solve.merit.shortfalls import NEGLIGIBLE_MW
from ucp_xl.solve.merit.storage import steady_flow
from ucp_xl.solve.merit.window import Plan, Window, reach

# A MW of minimum output that there is no room for outweighs this many MW of load covered.
_CROWDING = 3.0
# Each try gives up a fifth of the periods under an energy limit that is overspent.
_TRIES = 40


class Commitment:
    """Adds runs to an allowed plan, and keeps it allowed."""

    def __init__(self, fleet: Fleet, plan: Plan) -> None:
        self.fleet, self.on = fleet, plan.on.copy()
        self.window = Window(fleet, plan, 0, fleet.periods)
        self.low, self.high = self.window.low, self.window.high
        self.need = fleet.need - plan.flow.sum(axis=0)

    def cover_demand(self) -> Bools:
        """A source runs where the cheaper ones, with limited energy on the peaks, fall short."""
        fleet, window = self.fleet, self.window
        mw = self.low.copy()
        mw[fleet.market] = 0
        taken = fleet.most[fleet.must_take] * (fleet.rate[fleet.must_take] < 0)
        room = self.need - taken.sum(axis=0)
        gap = self.need - mw.sum(axis=0)
        for row, when in fleet.ranking:
            if gap.max() <= NEGLIGIBLE_MW:
                break
            can_import = window.import_room(mw) if fleet.imported[row] else np.inf
            if row in fleet.switched:
                wanted = np.minimum(np.minimum(gap, can_import) + mw[row], fleet.most[row])
                wanted = np.where(gap > NEGLIGIBLE_MW, wanted, 0).clip(min=0)
                extra = self._affordable(mw, row, gap, (wanted - mw[row]).clip(min=0))
                self._add(row, np.where(extra > NEGLIGIBLE_MW, mw[row] + extra, 0), gap, room)
                gap -= self.low[row] - mw[row]
                can_import -= self.low[row] - mw[row]
                mw[row] = self.low[row]
            extra = np.minimum(np.minimum(self.high[row] - mw[row], gap), can_import).clip(min=0)
            extra = self._affordable(mw, row, gap, extra if when is None else extra * when)
            mw[row] += extra
            gap -= extra
        return self.on

    def cover(self, deficit: Floats) -> Bools:
        """Adds capacity for demand or reserve that a dispatch left unmet."""
        for row in self.fleet.switched:
            if deficit.max() <= NEGLIGIBLE_MW:
                break
            had = self.high[row].copy()
            wanted = np.minimum(had + deficit, self.fleet.most[row])
            self._add(row, np.where(deficit > NEGLIGIBLE_MW, wanted, 0), deficit, self.need)
            deficit = deficit - (self.high[row] - had)
        return self.on

    def _affordable(self, mw: Floats, row: int, gap: Floats, extra: Floats) -> Floats:
        return within_budgets(self.window.budgets.get(row, ()), mw, row, gap, extra)

    def _add(self, row: int, wanted: Floats, urgency: Floats, room: Floats) -> None:
        """Runs a source to give `wanted`, unless its minimum would overfill `room` by more."""
        fleet, source, had = self.fleet, self.fleet.sources[row], self.on[row]
        needed = source.on_to_give(wanted) & ~source.must_off
        if not (needed & ~had).any():
            return
        crowding = (self.low.sum(axis=0) + source.least - room).clip(0, source.least)
        # Where a minimum time must be served out, do it in the periods nearest to being needed.
        idle = 1e-6 * (1 - np.minimum(urgency, 0) / (abs(urgency).max() + 1))
        worth = np.where(needed, wanted + 1e-3, -idle) - _CROWDING * crowding
        barred = np.zeros(fleet.periods, dtype=bool)
        if fleet.imported[row]:
            barred = ~had & (source.least > self.window.import_room(self.low))
        low = self.low.copy()
        for _ in range(_TRIES):
            on = best_runs(source, worth, had, barred)
            if on is None:
                return
            low[row], high, crossed = reach(fleet, row, on)
            if fleet.imported[row]:
                crossed |= self.window.import_room(low) < -NEGLIGIBLE_MW / 10
            budgets = self.window.budgets.get(row, ())
            overspent = [budget for budget in budgets if budget.left(low) < -NEGLIGIBLE_MW / 10]
            if not overspent and not crossed.any():
                self.on[row], self.low[row], self.high[row] = on, low[row], high
                return
            added = on & ~had
            if crossed.any():
                distance = abs(np.arange(fleet.periods) - crossed.argmax())
                barred[np.where(added, distance, np.inf).argmin()] = True
            for budget in overspent:
                barred[_least_urgent(budget, added, urgency)] = True


def _least_urgent(budget: Budget, added: Bools, urgency: Floats) -> list[int]:
    periods = np.flatnonzero(added[budget.span]) + budget.span.start
    ranked: list[int] = periods[urgency[periods].argsort(kind="stable")].tolist()
    return ranked[: 1 + len(ranked) // 5]


def least_plan(fleet: Fleet) -> Plan:
    """Does only what it is forced to. Every other plan is built up from it."""
    case, periods = fleet.case, fleet.periods
    on = np.array([source.must_on for source in fleet.sources], dtype=bool).reshape(-1, periods)
    for row, unit in enumerate(case.units):
        if orders := orders_to(case, unit):
            obeyed = obeying(unit, case.timeline, orders, np.zeros(periods, dtype=bool))
            if obeyed is None:
                raise NoSchedule(f"{unit.name} cannot obey its orders.")
            on[row] = obeyed[0]
    flow = [steady_flow(store, periods, case.timeline.hours) for store in case.storage]
    return Plan(on, np.zeros(on.shape), np.array(flow).reshape(-1, periods))
