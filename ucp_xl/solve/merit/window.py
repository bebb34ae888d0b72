"""What a commitment allows over some periods, with the plan outside them left as it is."""

from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Bools, Floats
from ucp_xl.solve.merit.fleet import Budget, Fleet, Rank
from ucp_xl.solve.merit.ramps import TINY, highest_under, lowest_over
from ucp_xl.solve.merit.storage import levels


@dataclass(eq=False)
class Plan:
    on: Bools
    mw: Floats
    flow: Floats
    """(store, period); negative while charging."""

    def copy(self) -> "Plan":
        return Plan(self.on, self.mw.copy(), self.flow.copy())


class Envelope:
    """The ramps of some rows under a commitment, and the bounds before ramps narrow them."""

    def __init__(self, fleet: Fleet, on: Bools, rows: slice, span: slice) -> None:
        """`on` covers every period of just these rows."""
        at = rows, span
        self.on = on[:, span]
        state = fleet.was_on[rows]
        was_on = on[:, span.start - 1] if span.start else np.where(state >= 0, state > 0, on[:, 0])
        self.was_on = np.column_stack([was_on, self.on[:, :-1]])
        stays = self.on & self.was_on
        self.rise = np.where(stays, fleet.rise[at], fleet.wide[rows])
        self.fall = np.where(stays, fleet.fall[at], fleet.wide[rows])
        self.cap = np.minimum(fleet.most[at], np.where(self.was_on, np.inf, fleet.start_cap[at]))
        stop_cap = np.where(self.on, np.inf, fleet.stop_cap[at])
        self.cap[:, :-1] = np.minimum(self.cap[:, :-1], stop_cap[:, 1:])
        self.cap *= self.on
        self.low, self.high = fleet.least[at] * self.on, self.cap.copy()
        self.before = np.full(len(on), np.nan) if span.start else fleet.initial_mw[rows]
        before = np.where(stays[:, 0], self.before, np.nan)
        self.pin(0, before - self.fall[:, 0], before + self.rise[:, 0])

    def pin(self, period: int, low: Floats, high: Floats) -> None:
        self.low[:, period] = np.fmax(self.low[:, period], low)
        self.high[:, period] = np.fmin(self.high[:, period], high)

    def narrow(self) -> Bools:
        """Makes `low` and `high` profiles that the ramps allow; returns where they cross."""
        self.low = lowest_over(self.low, self.rise, self.fall)
        self.high = highest_under(self.high, self.rise, self.fall)
        crossed = self.low > self.high + 10 * TINY
        self.high = np.maximum(self.low, self.high)
        return crossed


def reach(fleet: Fleet, row: int, on: Bools) -> tuple[Floats, Floats, Bools]:
    """One source's least and most under a commitment, and where it has no allowed output."""
    envelope = Envelope(fleet, on[None], slice(row, row + 1), slice(0, fleet.periods))
    crossed = envelope.narrow()
    return envelope.low[0], envelope.high[0], crossed[0]


class Window(Envelope):
    """Periods [first, stop), and the period on either side, which is pinned to the plan."""

    def __init__(self, fleet: Fleet, plan: Plan, first: int, stop: int) -> None:
        self.fleet, case = fleet, fleet.case
        self.span = span = slice(max(first - 1, 0), min(stop + 1, fleet.periods))
        self.inner = slice(first - span.start, stop - span.start)
        super().__init__(fleet, plan.on, slice(None), span)
        if first:
            self.pin(0, plan.mw[:, first - 1], plan.mw[:, first - 1])
        if stop < fleet.periods:
            self.pin(-1, plan.mw[:, stop], plan.mw[:, stop])
        crossed = self.narrow()

        self.plans_weighed = 0
        self.need, self.rate = fleet.need[span], fleet.rate[:, span]
        self.import_limit = None if case.import_limit_mw is None else case.import_limit_mw[span]
        self.ranking = [Rank(row, w if w is None else w[span]) for row, w in fleet.ranking]
        self.plan = Plan(self.on, plan.mw[:, span].copy(), plan.flow[:, span].copy())
        self.opening = [
            float(levels(store, flow[: span.start], case.timeline.hours)[-1])
            for store, flow in zip(case.storage, plan.flow, strict=True)
        ]
        """Each store's MWh as the span begins."""

        starts, stops = fleet.budget_spans.T
        touched = np.flatnonzero((starts < span.stop) & (stops > span.start)).tolist()
        budgets = [self._cut(fleet.budgets[index], plan) for index in touched]
        self.budgets: dict[int, list[Budget]] = {}
        for budget in budgets:
            for row in budget.rows:
                self.budgets.setdefault(row, []).append(budget)
        self.allowed = not (
            crossed.any()
            or (self.import_room(self.low) < -10 * TINY).any()
            or any(budget.left(self.low) < -10 * TINY for budget in budgets)
        )

    def _cut(self, budget: Budget, plan: Plan) -> Budget:
        first, stop = max(budget.span.start, self.span.start), min(budget.span.stop, self.span.stop)
        total = budget.total
        if slice(first, stop) != budget.span:
            inside = budget._replace(span=slice(first, stop), total=0.0)
            total = budget.left(plan.mw) - inside.left(plan.mw)
        span = slice(first - self.span.start, stop - self.span.start)
        return Budget(budget.rows, budget.weights, span, total)

    def gap(self, plan: Plan) -> Floats:
        """Demand not met; negative for a surplus."""
        gap: Floats = self.need - plan.mw.sum(axis=0) - plan.flow.sum(axis=0)
        return gap

    def import_room(self, mw: Floats) -> Floats:
        if self.import_limit is None:
            return np.full(len(self.need), np.inf)
        room: Floats = self.import_limit - mw[self.fleet.imported].sum(axis=0)
        return room

    def write(self, part: Plan, whole: Plan) -> None:
        whole.on[:, self.span] = part.on
        whole.mw[:, self.span] = part.mw
        whole.flow[:, self.span] = part.flow
