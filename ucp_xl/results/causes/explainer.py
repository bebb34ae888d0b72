"""The causes of one spell, looked for among the sources that could have relieved it."""

from dataclasses import replace
from functools import cached_property
from typing import Literal

from ucp_xl.case import Case, Floats, Schedule
from ucp_xl.results.causes.congestion import Congestion
from ucp_xl.results.causes.too_little import TooLittle
from ucp_xl.results.causes.too_much import TooMuch
from ucp_xl.results.costs import Costs, cost_schedule
from ucp_xl.results.section import section

Kind = Literal["demand", "reserve", "surplus", "curtailment", "down_reserve", "imports"]


class Explainer:
    def __init__(self, case: Case, schedule: Schedule, costs: Costs) -> None:
        self._case, self._schedule = case, schedule
        self._whole = _Sources(case, schedule, costs, "all sources")
        self._pockets: dict[frozenset[int], _Sources] = {}

    def causes(self, kind: Kind, area: int | None, run: slice, mw: Floats) -> list[str]:
        """With an area, the lines are taken as they stand at the spell's peak."""
        if area is None:
            return self._whole.causes(kind, run, mw)
        peak = run.start + int(mw.argmax())
        pocket = self._congestion.around(area, peak, importing=kind in ("demand", "reserve"))
        # A reserve that is held by area must be found among the area's own sources.
        areas = frozenset([area]) if kind in ("reserve", "down_reserve") else pocket.areas
        return [*pocket.clauses, *self._within(areas).causes(kind, run, mw)]

    @cached_property
    def _congestion(self) -> Congestion:
        return Congestion(self._case, self._schedule)

    def _within(self, areas: frozenset[int]) -> "_Sources":
        if len(areas) == len(self._case.areas):
            return self._whole
        if areas not in self._pockets:
            case, schedule = section(self._case, self._schedule, areas)
            own = tuple(t for t in case.trades if t.name in self._case.sources.names)
            by_line = sum(t.mw for t in case.trades[len(own) :])
            demand_mw = case.demand_mw - by_line / (1 + case.intra_state_loss)
            case = replace(case, trades=own, demand_mw=demand_mw)
            every = "the local sources and the present flows"
            self._pockets[areas] = _Sources(case, schedule, cost_schedule(case, schedule), every)
        return self._pockets[areas]


class _Sources:
    def __init__(self, case: Case, schedule: Schedule, costs: Costs, every: str) -> None:
        self._given, self._every = (case, schedule, costs), every

    @cached_property
    def _too_little(self) -> TooLittle:
        return TooLittle(*self._given, self._every)

    @cached_property
    def _too_much(self) -> TooMuch:
        return TooMuch(*self._given)

    def causes(self, kind: Kind, run: slice, mw: Floats) -> list[str]:
        if kind == "demand":
            return self._too_little.demand(run, mw)
        if kind == "reserve":
            return self._too_little.reserve(run, mw)
        causes: list[str] = getattr(self._too_much, kind)(run)
        return causes
