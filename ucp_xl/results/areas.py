"""Each area's balance and cost, and what the limits between areas are worth."""

from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Bools, Floats
from ucp_xl.case.areas import flow_limits
from ucp_xl.results.flows import by_area, limited_mw, received_mw
from ucp_xl.results.result import Result
from ucp_xl.results.sources import source_totals
from ucp_xl.results.states import TOLERANCE_MW

_SAME_PRICE = 0.05
"""Rs/MWh."""


def boundary_prices(result: Result) -> Floats:
    """(area, period): Rs for a MWh before the intra-state loss. NaN where it is not known."""
    case, prices = result.case, result.area_prices
    if prices is None:
        return np.full(case.area_index.demand_mw.shape, np.nan)
    return prices / (1 + case.intra_state_loss)


def prices_differ(result: Result) -> Bools:
    return np.asarray(np.ptp(boundary_prices(result), axis=0) > _SAME_PRICE)


def penalty_prices(result: Result) -> Bools:
    """(area, period): prices so large that they hold a penalty, which is not money.

    Lines, ramps and stored energy can carry a penalty in from another area or period.
    """
    return np.asarray(abs(boundary_prices(result)) >= _penalty_size(result))


def _penalty_size(result: Result) -> float:
    """Rs/MWh: half the least penalty that can be in a price."""
    case = result.case
    paid = [case.penalties.imbalance, case.penalties.reserve]
    paid += [s.curtailment_penalty for s in case.must_take if result.costs.curtailed_mw.any()]
    return min((rate for rate in paid if rate > 0), default=np.inf) / 2


def priced_in_money(result: Result) -> Bools:
    """The periods in which every area has a price, and none holds a penalty."""
    return np.asarray((np.isfinite(boundary_prices(result)) & ~penalty_prices(result)).all(axis=0))


def own_costs(result: Result) -> Floats:
    """Rs for each area: the total cost of what connects there. Line charges are left out."""
    case, totals = result.case, source_totals(result)
    rupees, sources = totals.variable + totals.fixed, len(case.sources.all)
    costs = by_area(case, rupees[:sources])
    if case.market:
        costs[case.area_index.of(case.market)] += rupees[sources:].sum()
    return costs


def import_bills(result: Result) -> Floats:
    """Rs for each area: its net import at its own price, in the periods priced in money."""
    rupees = boundary_prices(result) * received_mw(result.case, result.schedule)
    return np.asarray(rupees[:, priced_in_money(result)].sum(axis=1) * result.case.timeline.hours)


def congestion_rent(result: Result) -> float:
    """What importers pay beyond what exporters receive and the lines charge."""
    charges = result.costs.line_charges[:, priced_in_money(result)].sum()
    return float(import_bills(result).sum() - charges)


@dataclass(frozen=True, eq=False, kw_only=True)
class LimitUse:
    """One value for each of `flow_limits`, over the whole span."""

    names: list[str]
    hours_full: Floats
    """At either limit. A line that is out is not full."""
    saving: Floats
    """Rs that one more MW would save, in the periods in which that is money. NaN without prices."""
    relief: Floats
    """The same in the periods in which it holds a penalty."""

    @property
    def tightest(self) -> list[int]:
        """Those that are ever full, the most valuable first."""
        worth = np.nan_to_num(self.saving + self.relief)
        return sorted(np.flatnonzero(self.hours_full).tolist(), key=lambda n: -worth[n])


def limit_use(result: Result) -> LimitUse:
    case, hours = result.case, result.case.timeline.hours
    least, mw, most = limited_mw(case, result.schedule)
    worth = np.full(mw.shape, np.nan) if result.limit_worth is None else result.limit_worth
    # A way that is closed binds only if opening it would pay.
    at = ((mw >= most - TOLERANCE_MW) | (mw <= least + TOLERANCE_MW)) & (most > least)
    full = at & ((abs(mw) > TOLERANCE_MW) | (worth > _SAME_PRICE))
    priced = np.isfinite(boundary_prices(result)).all(axis=0)
    worth = np.where((most > least) & priced, np.nan_to_num(worth), 0.0)
    penalised = _holds_a_penalty(result, worth)
    unknown = np.nan if result.limit_worth is None else 0.0
    return LimitUse(
        names=[limit.name for limit in flow_limits(case)],
        hours_full=full.sum(axis=1) * hours,
        saving=(worth * ~penalised).sum(axis=1) * hours + unknown,
        relief=(worth * penalised).sum(axis=1) * hours,
    )


def _holds_a_penalty(result: Result, worth: Floats) -> Bools:
    """(limit, period). A penalty elsewhere does not count, nor one that both ends bear alike."""
    case, penalties = result.case, penalty_prices(result)
    limited = [[line] for line in case.lines]
    limited += [
        [line for line in case.lines if (line.start in c.into) != (line.end in c.into)]
        for c in case.corridors
    ]
    holds = worth >= _penalty_size(result)
    for row, lines in enumerate(limited):
        ends = [case.area_index.row(end) for line in lines for end in (line.start, line.end)]
        holds[row] |= any(line.loss for line in lines)
        holds[row] &= penalties[ends].any(axis=0)
    return holds
