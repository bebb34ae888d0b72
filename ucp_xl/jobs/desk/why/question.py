"""One source in one period, and what the audit says of moving it a little."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ucp_xl.case import Bools, Floats, Schedule
from ucp_xl.case.index import Source
from ucp_xl.case.rules import rules_in_use
from ucp_xl.results.areas import boundary_prices
from ucp_xl.results.audit import Violation, audit, energy_tolerance, energy_used
from ucp_xl.results.costs import cost_schedule
from ucp_xl.results.result import Result
from ucp_xl.results.sources import scheduled_mw
from ucp_xl.results.wording import clock, listed, rate

EXCHANGE = "Exchange"
UNEXPLAINED = "no single rule in this block holds it there"
NUDGE_MW = 0.005
SAME_RATE = 5.0
"""Rs/MWh: rates closer than this read the same in Rs/kWh."""


@dataclass(frozen=True)
class Reason:
    rule: str
    """A key of the audit's RULES, or what else decides: cost, start cost, reserve, past, none."""
    text: str


@dataclass(frozen=True, eq=False)
class Question:
    result: Result
    row: int
    """That of `case.sources`; one past the last for the exchange."""
    period: int
    revised_from: int = 0
    """The periods before this one are fixed."""
    looks_ahead: bool = False
    """The search also weighed hours after the span, of which the result holds nothing."""

    @property
    def source(self) -> Source | None:
        """None for the exchange."""
        sources = self.result.case.sources.all
        return sources[self.row] if self.row < len(sources) else None

    @property
    def name(self) -> str:
        return EXCHANGE if self.source is None else self.source.name

    @cached_property
    def mw(self) -> Floats:
        case, schedule = self.result.case, self.result.schedule
        if self.source is None:
            return schedule.traded
        return np.asarray(scheduled_mw(case, schedule)[self.row])

    @property
    def area(self) -> int:
        case = self.result.case
        connected = self.source or case.market
        return case.area_index.of(connected) if connected else 0

    @cached_property
    def prices(self) -> Floats:
        """Rs for a MWh of supply, which the intra-state loss makes less than one of demand."""
        return np.asarray(boundary_prices(self.result)[self.area])

    @property
    def price(self) -> float:
        return float(self.prices[self.period])

    @property
    def the_price(self) -> str:
        before_loss = " before intra-state loss" if self.result.case.intra_state_loss else ""
        areas = self.result.case.areas
        where = f" in {areas[self.area].name}" if areas else ""
        return f"the marginal price of {rate(self.price)}{where}{before_loss}"

    def clock(self, period: int) -> str:
        return clock(self.result.case.timeline, period, self.period)

    def stretch(self, mask: Bools) -> tuple[int, int]:
        """The periods [first, stop) around this one through which `mask` stays as it is."""
        other = np.flatnonzero(mask != mask[self.period])
        before, later = other[other < self.period], other[other > self.period]
        return int(before[-1]) + 1 if len(before) else 0, int(later[0]) if len(later) else len(mask)

    def until(self, mask: Bools) -> str:
        return self.clock(self.stretch(mask)[1])

    def declined(self) -> Reason | None:
        """What to say in place of a judgement on cost, which an optional rule could make false."""
        case = self.result.case
        own = tuple(r for r in case.releases if self.source and self.source.name in r.sources)
        system = replace(case, units=(), contracts=(), must_take=(), storage=(), releases=own)
        # An area's own price already holds what the lines do.
        if not (rules := rules_in_use((self.source, system)) - {"Areas", "Lines"}):
            return None
        text = f"Why does not cover {listed(sorted(rules))}, so only a re-solve can give the reason"
        return Reason("none", text)

    def dearest_later(self, mask: Bools) -> int | None:
        """Of the later periods in `mask`, the one with the highest marginal price."""
        later = np.flatnonzero(mask & np.isfinite(self.prices))
        later = later[later > self.period]
        return int(later[self.prices[later].argmax()]) if len(later) else None

    def saved_for(self, period: int) -> str:
        price = rate(self.prices[period])
        return f"for {self.clock(period)}, when the marginal price is {price}"

    def broken_by(self, change_mw: float) -> dict[str, Violation]:
        """The rules that this change alone would break, were others to make up the balance."""
        found = audit(self.result.case, self._moved(change_mw))
        return {v.rule: v for v in reversed(found) if v.rule != "balance"}

    def lacks_energy_for(self, mw: float) -> bool:
        """Whether an energy limit leaves less than this for the period."""
        case = self.result.case
        return any(
            budget.mwh - used < max(mw * case.timeline.hours - 1e-9, energy_tolerance(case, budget))
            for budget, used in energy_used(case, self.result.schedule)
            if self.name in budget.sources and budget.first <= self.period < budget.stop
        )

    def leaves_reserve_short(self, change_mw: float) -> str:
        """The kind of reserve that the change would cut into, if any."""
        now, then = self.result.costs, cost_schedule(self.result.case, self._moved(change_mw))
        for kind, more in (
            ("reserve", then.reserve_shortfall_mw - now.reserve_shortfall_mw),
            ("down reserve", then.down_reserve_shortfall_mw - now.down_reserve_shortfall_mw),
        ):
            if more.max() > abs(change_mw) / 4:
                return kind
        return ""

    def _moved(self, change_mw: float) -> Schedule:
        schedule, sources = self.result.schedule, self.result.case.sources
        mw = schedule.dispatched
        mw[self.row, self.period] += change_mw
        return replace(schedule, output=mw[sources.units], drawn=mw[sources.contracts])
