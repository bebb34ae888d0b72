"""The source that sets each marginal price.

A source is named only if it has room to give more and its own rate is the price. Failing that,
a part-loaded source with limited energy is: the price is then what that energy is worth,
and is traced to the source that would make it up in another period, if there is one.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Bools, EnergyBudget, Floats
from ucp_xl.results.margins import at_energy_limit, next_rates, ramping_down_next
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


@dataclass(frozen=True)
class _Test:
    """`text` has a place for the names of the rows that pass."""

    text: str
    passes: Bools
    names: Sequence[str] = ("",)
    own_rate: bool = False
    penalty: bool = False
    lenders: Callable[[int, int], list[int]] | None = None
    """For a row and a period, the periods from which that source could move energy at no gain."""


def price_setters(result: Result) -> list[Setter]:
    """One for each period; none at all if the result has no prices."""
    if result.marginal_price is None:
        return []
    price = result.marginal_price / (1 + result.case.intra_state_loss)
    setters = [Setter(NO_ONE_SOURCE)] * len(price)
    unsettled, own_rate = np.ones(len(price), dtype=bool), np.zeros(len(price), dtype=bool)
    for test in _tests(result, price):
        passes = np.atleast_2d(test.passes)
        for period in np.flatnonzero(unsettled & passes.any(axis=0)).tolist():
            rows = np.flatnonzero(passes[:, period]).tolist()
            text = test.text.format(listed([test.names[row] for row in rows], most=2))
            setters[period] = Setter(text, test.own_rate, test.penalty)
            unsettled[period], own_rate[period] = False, test.own_rate
            for row in rows if test.lenders else ():
                if lenders := [t for t in test.lenders(row, period) if own_rate[t]]:
                    text = f"{setters[lenders[0]].text}, through the energy of {test.names[row]}"
                    setters[period] = Setter(text, own_rate=True)
                    break
    return setters


def _tests(result: Result, price: Floats) -> Iterator[_Test]:
    """In order of precedence. `price` is for a MWh of supply, so without the intra-state loss."""
    case, schedule, costs = result.case, result.schedule, result.costs

    def is_price(rate: Floats | float) -> Bools:
        return np.asarray(abs(rate - price) <= _TOLERANCE_RS + 1e-6 * abs(price))

    states, limits = unit_states(case, schedule), drawal_limits(case, schedule)
    names = [unit.name for unit in case.units] + [contract.name for contract in case.contracts]
    mw, rates = np.vstack([schedule.output, schedule.drawn]), next_rates(case, schedule)
    line_free = import_room_mw(case, schedule) > TOLERANCE_MW
    drawable = line_free & ((schedule.drawn > TOLERANCE_MW) | (limits.minimum <= 0))
    may_rise = (
        np.vstack([states.on & ~ordered(case).fixed, drawable])
        & (mw < np.vstack([ceiling_mw(case, states), limits.ceiling]) - TOLERANCE_MW)
        & ~ramping_down_next(case, schedule, states)
    )
    spent = at_energy_limit(case, schedule)
    yield _Test("{}", may_rise & ~spent & is_price(rates), names, own_rate=True)

    if market := case.market:
        buy_rate, sell_rate = exchange_rates(case)
        selling = schedule.traded < -TOLERANCE_MW
        may_buy = ~selling & (schedule.traded < market.max_buy_mw - TOLERANCE_MW)
        yield _Test("Exchange, buying", line_free & may_buy & is_price(buy_rate), own_rate=True)
        yield _Test(
            "Exchange, selling less", line_free & selling & is_price(sell_rate), own_rate=True
        )

    penalties = case.penalties
    yield _Test("Penalty for demand not met", is_price(penalties.imbalance), penalty=True)
    in_surplus = (costs.surplus_mw > 0) & is_price(-penalties.imbalance)
    yield _Test("Penalty for surplus", in_surplus, penalty=True)
    relief = -column(source.curtailment_penalty for source in case.must_take)
    curtailed = (schedule.curtailed > TOLERANCE_MW) & is_price(relief)
    yield _Test("Curtailment of {}", curtailed, [s.name for s in case.must_take], penalty=True)
    no_reserve = costs.headroom_mw <= case.reserve_mw + TOLERANCE_MW
    at_a_cost = may_rise & ~spent & no_reserve & is_price(rates + penalties.reserve)
    yield _Test("{}, with the reserve penalty", at_a_cost, names, penalty=True)
    no_footroom = costs.down_reserve_shortfall_mw > 0
    at_a_gain = may_rise & ~spent & no_footroom & is_price(rates - penalties.reserve)
    yield _Test("{}, less the down reserve penalty", at_a_gain, names, penalty=True)

    may_fall = mw > np.vstack([floor_mw(case, states), limits.floor]) + TOLERANCE_MW
    limited = may_rise & may_fall & spent & ((rates < price) | is_price(rates))
    budgets: dict[str, list[EnergyBudget]] = defaultdict(list)
    for budget in case.budgets:
        for name in budget.sources:
            budgets[name].append(budget)

    def lenders(row: int, period: int) -> list[int]:
        spans = [b for b in budgets[names[row]] if b.first <= period < b.stop]
        first, stop = max(b.first for b in spans), min(b.stop for b in spans)
        alike = abs(price[first:stop] - price[period]) <= _TOLERANCE_RS
        alike &= may_fall[row, first:stop] & (rates[row, first:stop] == rates[row, period])
        periods: list[int] = (first + np.flatnonzero(alike)).tolist()
        return periods

    yield _Test("Limited energy of {}", limited, names, lenders=lenders)
    moving, power = abs(schedule.discharged), column(store.power_mw for store in case.storage)
    part_loaded = (moving > TOLERANCE_MW) & (moving < power - TOLERANCE_MW)
    yield _Test("Stored energy of {}", part_loaded, [store.name for store in case.storage])
