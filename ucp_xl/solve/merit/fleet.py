"""A case's sources as (source, period) arrays, with their ranking and energy limits."""

from typing import NamedTuple

import numpy as np

from ucp_xl.case import Bools, Case, Floats
from ucp_xl.results.states import inter_state
from ucp_xl.results.stores import usable_mw
from ucp_xl.solve.merit.sources import sources_of


class Budget(NamedTuple):
    rows: list[int]
    weights: Floats
    """MW at the station for each MW that a row delivers."""
    span: slice
    total: float
    """In MW-periods."""

    def left(self, mw: Floats) -> float:
        return self.total - float(self.weights @ mw[self.rows, self.span].sum(axis=1))


class Rank(NamedTuple):
    """A place in the ranking. The exchange has several, each for the periods priced there."""

    row: int
    when: Bools | None


class Fleet:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.periods = case.timeline.periods
        self.sources = sources_of(case)
        self.need = case.demand_mw * (1 + case.intra_state_loss)

        index = case.sources
        self.units, self.contracts, self.must_take = index.units, index.contracts, index.must_take
        self.market = slice(self.must_take.stop, len(self.sources))
        self.imported = np.zeros(len(self.sources), dtype=bool)
        self.imported[self.contracts] = self.imported[self.market] = True
        self.imported[self.must_take] = inter_state(case)
        self.store_mw = usable_mw(case)
        self.dry = np.zeros((len(self.sources), self.periods), dtype=bool)
        """Under an energy limit of 0, and so no reserve."""
        for limit in case.budgets:
            self.dry[case.sources.rows(limit.sources), limit.first : limit.stop] |= bool(limit.dry)

        self.rate, self.least, self.most = map(self._stack, ("rate", "least", "most"))
        self.rise, self.fall = self._stack("rise"), self._stack("fall")
        self.start_cap, self.stop_cap = self._stack("start_cap"), self._stack("stop_cap")
        self.initial_mw = np.array([source.initial_mw for source in self.sources])
        self.was_on = np.array([source.was_on for source in self.sources], dtype=float)
        """NaN where it may begin either way."""
        self.cycle_cost = np.array([source.cycle_cost for source in self.sources])
        self.wide = (self.most.max(axis=1) - self.least.min(axis=1).clip(max=0))[:, None]
        """A step that no ramp could need."""
        self.ramped = (np.minimum(self.rise, self.fall) < self.wide).any(axis=1)

        self.ranking = self._ranking()
        self.switched = [r.row for r in self.ranking if not self.sources[r.row].must_on.all()]
        """The rows that have a commitment to choose, cheapest first."""
        self.budgets = self._budgets()
        """Shortest first, so that a month's energy is shared among what each day allows."""
        self.budget_spans = np.array(
            [(budget.span.start, budget.span.stop) for budget in self.budgets]
        ).reshape(-1, 2)
        dearest = max(case.penalties.imbalance, case.penalties.reserve, 1.0)
        self.imbalance_rate = 10 * max(dearest, float(np.abs(self.rate).max(initial=0)))
        """Above every price, because a control room does not shed load to save money."""

    def _stack(self, name: str) -> Floats:
        series = [getattr(source, name) for source in self.sources]
        return np.array(series, dtype=float).reshape(-1, self.periods)

    def _ranking(self) -> list[Rank]:
        rates = self.rate[: self.market.start, 0]
        order = np.argsort(rates, kind="stable")
        ranks = [(2 * place + 1, Rank(row, None)) for place, row in enumerate(order.tolist())]
        for row in range(self.market.start, self.market.stop):
            places = np.searchsorted(rates[order], self.rate[row], side="right")
            ranks += [(2 * place, Rank(row, places == place)) for place in set(places.tolist())]
        return [rank for _, rank in sorted(ranks, key=lambda pair: pair[0])]

    def _budgets(self) -> list[Budget]:
        budgets = []
        for budget in sorted(self.case.budgets, key=lambda b: (b.stop - b.first, b.first)):
            rows = self.case.sources.rows(budget.sources)
            weights = np.array([1 / self.sources[row].share for row in rows])
            span = slice(budget.first, budget.stop)
            budgets.append(Budget(rows, weights, span, budget.mwh / self.case.timeline.hours))
        return budgets
