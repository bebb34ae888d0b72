"""A system operator: clears stepped offers at least offered cost, and settles at one price."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ucp_xl.case import Case, Floats, Options, Unit
from ucp_xl.case.reachable import with_reachable_limits
from ucp_xl.jobs.studies.shared.batch import Batch, StudyError, Task, needed
from ucp_xl.jobs.studies.shared.spans import WHOLE, Sample
from ucp_xl.jobs.studies.shared.supply import Supply, supply_of
from ucp_xl.results.result import Result
from ucp_xl.results.setters import price_setters


class Step(NamedTuple):
    up_to_mw: float
    price: float
    """Rs/MWh."""


def with_offer(unit: Unit, steps: Sequence[Step]) -> Unit:
    """The steps, which rise in MW to between Min and Max, become its curve and its new Max."""
    edges, top = [0.0, *(step.up_to_mw for step in steps)], steps[-1].up_to_mw
    paid = [(b - a) * step.price for (a, b), step in zip(pairwise(edges), steps, strict=True)]
    points = [unit.min_mw, *(mw for mw in edges if mw > unit.min_mw)]

    def capped(mw: float | None) -> float | None:
        return None if mw is None else min(mw, top)

    return replace(
        unit,
        curve_mw=tuple(points),
        curve_cost=tuple(np.interp(points, edges, np.cumsum([0.0, *paid])).tolist()),
        available_mw=np.minimum(unit.available_mw, top),
        start_limit=min(unit.start_limit, top),
        stop_limit=min(unit.stop_limit, top),
        initial_output=capped(unit.initial_output),
        initial_available_mw=capped(unit.initial_available_mw),
        co2=None,  # An offer already holds whatever its seller pays for carbon.
    )


def offered_case(case: Case, offers: Mapping[str, Sequence[Step]]) -> Case:
    units = (with_offer(u, offers[u.name]) if u.name in offers else u for u in case.units)
    return with_reachable_limits(replace(case, units=tuple(units)))[0]


@dataclass(frozen=True, eq=False)
class Clearing:
    """Arrays are by seller and period, in the order of `supply`."""

    result: Result
    price: Floats
    """Rs/MWh delivered to the state's grid."""

    @cached_property
    def supply(self) -> Supply:
        return supply_of(self.result)

    @property
    def revenue(self) -> Floats:
        return self.supply.mw * self.result.case.timeline.hours * self.price

    @property
    def penalty_periods(self) -> list[int]:
        """Where a penalty sets the price. It does so too where one more MWh would be short."""
        return [n for n, setter in enumerate(price_setters(self.result)) if setter.penalty]

    @cached_property
    def offered_cost(self) -> Floats:
        """What was offered for the schedule. Only units and contracts ask for anything."""
        costs, sources = self.result.costs, self.result.case.sources
        offered_cost = np.zeros_like(self.supply.mw)
        offered_cost[sources.units] = costs.running + costs.start + costs.shutdown
        offered_cost[sources.contracts] = costs.contract_energy + costs.ists
        offered_cost[: len(costs.carbon)] += costs.carbon
        return offered_cost

    @property
    def make_whole(self) -> Floats:
        """One figure a seller: for each calendar day, what revenue leaves of its offer unpaid."""
        case = self.result.case
        days = [time.date() for time in case.timeline.times()]
        firsts = [n for n, day in enumerate(days) if n == 0 or day != days[n - 1]]
        short = np.add.reduceat(self.offered_cost - self.revenue, firsts, axis=1)
        short[len(case.sources.dispatchable) :] = 0
        # Under a paisa is the solver's rounding.
        return np.asarray(np.where(short > 0.01, short, 0.0).sum(axis=1))

    def figures(self) -> dict[str, Any]:
        result, revenue, make_whole = self.result, self.revenue.sum(axis=1), self.make_whole
        sellers = {
            name: {
                "mwh": result.mwh(self.supply.mw[row]),
                "revenue": float(revenue[row]),
                "offered_cost": float(self.offered_cost[row].sum()),
                "make_whole": float(make_whole[row]),
            }
            for row, name in enumerate(self.supply.names)
        }
        return {
            "status": result.status,
            "gap_percent": None if result.gap is None else 100 * result.gap,
            "offered_cost": float(self.offered_cost.sum()),
            "revenue": float(revenue.sum()),
            "make_whole": float(make_whole.sum()),
            "shortage_mwh": result.mwh(result.costs.shortage_mw),
            "prices": self.price.tolist(),
            "sellers": sellers,
        }


def clear_offers(
    case: Case,
    offers: Mapping[str, Sequence[Step]],
    options: Options,
    batch: Batch,
    sample: Sample = WHOLE,
) -> list[Clearing]:
    """One for each span."""
    task = Task.least_cost("The clearing", offered_case(case, offers), options)
    return needed(sample.solve(batch, [task], _clearing)[0])


def _clearing(result: Result) -> Clearing:
    if result.marginal_price is None:
        raise StudyError("The time ran out before the prices were found. Set a longer time limit.")
    # One more MWh of demand takes 1 + loss MWh from sellers.
    return Clearing(result, result.marginal_price / (1 + result.case.intra_state_loss))
