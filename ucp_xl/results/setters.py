"""The source that sets each marginal price.

A source is named only if it has room to give more and its own rate is the price. Failing that,
a part-loaded source with limited energy is: the price is then what that energy is worth, and is
traced to the source that would make it up in another period, if there is one.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Bools, Case, Floats, Ints
from ucp_xl.results.areas import penalty_prices, prices_differ
from ucp_xl.results.margins import at_energy_limit, next_rates, ramping_down_next, under_budget
from ucp_xl.results.purchases import drawal_limits, exchange_rates, import_room_mw
from ucp_xl.results.result import Result
from ucp_xl.results.states import (
    TOLERANCE_MW,
    ceiling_mw,
    column,
    floor_mw,
    ordered,
    unit_states,
)
from ucp_xl.results.stores import chargeable_mw, usable_mw
from ucp_xl.results.wording import listed

NO_ONE_SOURCE = "No one source"
_TOLERANCE_RS = 0.05


@dataclass(frozen=True)
class Setter:
    text: str
    own_rate: bool = False
    """The price is simply what the source charges."""
    penalty: bool = False
    """The price holds a penalty, which is not money."""


def price_setters(result: Result) -> list[Setter]:
    """One for each period; none at all if the result has no prices."""
    if result.marginal_price is None:
        return []
    search = _Search(result, result.marginal_price)
    search.areas_apart(result)
    search.own_rates()
    search.penalties()
    # Being part-loaded shows what energy is worth only in a least-cost dispatch.
    if result.ending != "merit":
        search.limited_energy()
        search.stored_energy()
    return search.setters


class _Search:
    """Each method settles periods that no earlier one has."""

    def __init__(self, result: Result, demand_price: Floats) -> None:
        self.case, self.schedule = case, schedule = result.case, result.schedule
        self.costs = result.costs
        self.price = demand_price / (1 + case.intra_state_loss)
        self.setters = [Setter(NO_ONE_SOURCE)] * len(self.price)
        self.unsettled = np.ones(len(self.price), dtype=bool)
        self.names = case.sources.names
        self.rates, self.spent = next_rates(case, schedule), at_energy_limit(case, schedule)
        self.line_free = import_room_mw(case, schedule) > TOLERANCE_MW

        states, limits = unit_states(case, schedule), drawal_limits(case, schedule)
        mw, running = schedule.dispatched, states.on & ~ordered(case).fixed
        drawable = (schedule.drawn > TOLERANCE_MW) | (limits.minimum <= 0)
        self.may_rise = (
            np.vstack([running, drawable & self.line_free])
            & (mw < np.vstack([ceiling_mw(case, states), limits.ceiling]) - TOLERANCE_MW)
            & ~ramping_down_next(case, schedule, states)
        )
        floor = np.vstack([floor_mw(case, states), limits.floor])
        self.may_fall = np.vstack([running, drawable]) & (mw > floor + TOLERANCE_MW)

    def areas_apart(self, result: Result) -> None:
        apart, text = prices_differ(result), "Differs by area: see Area prices"
        self._settle(text, apart & penalty_prices(result).any(axis=0), penalty=True)
        self._settle(text, apart)

    def own_rates(self) -> None:
        free = self.may_rise & ~self.spent
        self._settle("{}", free & self._is_price(self.rates), self.names, own_rate=True)
        if market := self.case.market:
            traded, (buy_rate, sell_rate) = self.schedule.traded, exchange_rates(self.case)
            selling = traded < -TOLERANCE_MW
            may_buy = ~selling & (traded < market.max_buy_mw - TOLERANCE_MW)
            for text, able, rate in (
                ("Exchange, buying", may_buy, buy_rate),
                ("Exchange, selling less", selling, sell_rate),
            ):
                self._settle(text, able & self.line_free & self._is_price(rate), own_rate=True)

    def penalties(self) -> None:
        case, costs, is_price = self.case, self.costs, self._is_price
        imbalance, reserve = case.penalties.imbalance, case.penalties.reserve
        self._settle("Penalty for demand not met", is_price(imbalance), penalty=True)
        in_surplus = (costs.surplus_mw > 0) & is_price(-imbalance)
        self._settle("Penalty for surplus", in_surplus, penalty=True)
        relief = -column(s.curtailment_penalty / (1 - s.ists_loss) for s in case.must_take)
        curtailed = (self.schedule.curtailed > TOLERANCE_MW) & is_price(relief)
        self._settle("Curtailment of {}", curtailed, [s.name for s in case.must_take], penalty=True)
        no_reserve = costs.headroom_mw <= case.reserve_mw + TOLERANCE_MW
        for text, binds, extra in (
            ("{}, with the reserve penalty", no_reserve, reserve),
            ("{}, less the down reserve penalty", costs.down_reserve_shortfall_mw > 0, -reserve),
        ):
            passes = self.may_rise & ~self.spent & binds & is_price(self.rates + extra)
            self._settle(text, passes, self.names, penalty=True)

    def limited_energy(self) -> None:
        worth_more = self.rates <= self.price + _TOLERANCE_RS
        limited = self.may_rise & self.may_fall & self.spent & worth_more
        if (limited & self.unsettled).any():
            self._trace(limited)
            self._settle("Limited energy of {}", limited, self.names)

    def stored_energy(self) -> None:
        stores, moving = self.case.storage, abs(self.schedule.discharged)
        power = np.where(
            self.schedule.discharged < 0, chargeable_mw(self.case), usable_mw(self.case)
        )
        part_loaded = (moving > TOLERANCE_MW) & (moving < power - TOLERANCE_MW)
        self._settle("Stored energy of {}", part_loaded, [store.name for store in stores])

    def _trace(self, limited: Bools) -> None:
        """Carries a source's rate to each period that limited energy could be moved to from it."""
        firsts, stops = _budget_spans(self.case)
        lends, waiting = self.may_fall & self.spent, self.unsettled & limited.any(axis=0)
        reached = [(t, setter.text) for t, setter in enumerate(self.setters) if setter.own_rate]
        for lender, origin in reached:
            rows = np.flatnonzero(lends[:, lender])
            if not len(rows):
                continue
            near = slice(firsts[rows, lender].min(), stops[rows, lender].max())
            alike = waiting[near] & (abs(self.price[near] - self.price[lender]) <= _TOLERANCE_RS)
            for t in (near.start + np.flatnonzero(alike)).tolist():
                movable = limited[rows, t] & (self.rates[rows, t] == self.rates[rows, lender])
                if (movable & (firsts[rows, lender] <= t) & (t < stops[rows, lender])).any():
                    self.setters[t] = Setter(f"{origin}, by moving limited energy", own_rate=True)
                    self.unsettled[t] = waiting[t] = False
                    reached.append((t, origin))

    def _is_price(self, rate: Floats | float) -> Bools:
        return np.asarray(abs(rate - self.price) <= _TOLERANCE_RS + 1e-6 * abs(self.price))

    def _settle(self, text: str, passes: Bools, names: Sequence[str] = ("",), **kind: bool) -> None:
        """`text` has a place for the names of the rows that pass."""
        passes = np.atleast_2d(passes)
        for period in np.flatnonzero(self.unsettled & passes.any(axis=0)).tolist():
            named = [names[row] for row in np.flatnonzero(passes[:, period]).tolist()]
            self.setters[period] = Setter(text.format(listed(named, most=2)), **kind)
            self.unsettled[period] = False


def _budget_spans(case: Case) -> tuple[Ints, Ints]:
    """For each source and period, the periods that lie under all the same energy limits."""
    shape = len(case.sources.dispatchable), case.timeline.periods
    firsts, stops = np.zeros(shape, dtype=np.int64), np.full(shape, case.timeline.periods)
    for budget in case.budgets:
        at = under_budget(case, budget)
        firsts[at] = np.maximum(firsts[at], budget.first)
        stops[at] = np.minimum(stops[at], budget.stop)
    return firsts, stops
