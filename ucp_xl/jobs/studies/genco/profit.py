"""A generating company: the most profit from its units, at prices that it takes as given."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ucp_xl.case import Case, Floats, Options, Penalties, Unit
from ucp_xl.case.without import without
from ucp_xl.jobs.studies.shared.batch import Batch, Task, needed
from ucp_xl.jobs.studies.shared.spans import WHOLE, Sample
from ucp_xl.jobs.studies.shared.supply import Supply, supply_of
from ucp_xl.results.purchases import exchange_rates
from ucp_xl.results.result import Result

_PENALTY_OVER_PRICE = 10


def selling_case(case: Case) -> Case:
    """The units alone, with no demand or reserve, so that least cost is most profit.

    All output can be sold, and the penalty is above every price. So a surplus is always worse
    than selling it, however low the price, and selling a shortage never pays.
    """
    if case.market is None:
        raise ValueError("A generating company needs prices to sell at.")
    zero = np.zeros(case.timeline.periods)
    everything = zero + sum(unit.max_mw for unit in case.units)
    others = set(case.sources.names) - {unit.name for unit in case.units}
    penalty = _PENALTY_OVER_PRICE * float(abs(exchange_rates(case)[1]).max())
    return replace(
        without(case, others),
        demand_mw=zero,
        reserve_mw=zero,
        down_reserve_mw=None,
        import_limit_mw=None,
        intra_state_loss=0.0,
        market=replace(case.market, max_buy_mw=zero, max_sell_mw=everything),
        penalties=Penalties(imbalance=max(case.penalties.imbalance, penalty)),
    )


@dataclass(frozen=True, eq=False)
class Profit:
    """Arrays are Rs by unit and period. Profit is before fixed charges."""

    result: Result

    @property
    def rate(self) -> Floats:
        """Rs/MWh earned, after the exchange's fee and loss."""
        return exchange_rates(self.result.case)[1]

    @property
    def supply(self) -> Supply:
        whole, units = supply_of(self.result), self.result.case.sources.units
        return Supply(whole.names[units], whole.fuels[units], whole.mw[units])

    @property
    def revenue(self) -> Floats:
        return self.result.schedule.output * self.result.case.timeline.hours * self.rate

    @property
    def running(self) -> Floats:
        return self.result.costs.running + self.result.costs.carbon[self.result.case.sources.units]

    @property
    def switching(self) -> Floats:
        return self.result.costs.start + self.result.costs.shutdown

    @property
    def profit(self) -> Floats:
        return self.revenue - self.running - self.switching

    def figures(self) -> dict[str, Any]:
        result = self.result
        return {
            "status": result.status,
            "profit": float(self.profit.sum()),
            "gap_percent": None if result.gap is None else 100 * result.gap,
            "revenue": float(self.revenue.sum()),
            "running_cost": float(self.running.sum()),
            "starts_and_stops": float(self.switching.sum()),
            "fixed_charges": float(result.costs.fixed.sum()),
            "sold_mwh": result.mwh(-result.schedule.traded),
            "profit_by_unit": {
                unit.name: float(rupees.sum())
                for unit, rupees in zip(result.case.units, self.profit, strict=True)
            },
        }


def most_profit(case: Case, options: Options, batch: Batch, sample: Sample = WHOLE) -> list[Profit]:
    """One for each span."""
    task = Task.least_cost("The company's schedule", selling_case(case), options)
    return needed(sample.solve(batch, [task], Profit)[0])


@dataclass(frozen=True)
class OfferStep:
    """Rates are in Rs/MWh."""

    unit: str
    from_mw: float
    to_mw: float
    cost: float
    """Of this step alone. For the step up to Min, that is the average cost there."""
    price: float


def offer_steps(unit: Unit, carbon_rate: float = 0.0) -> list[OfferStep]:
    """A step from zero to each point of the curve, at the least price that makes it pay.

    The prices are the slopes of the lower convex hull of the origin and the curve. So they only
    rise, and the steps as far as the least average cost share the no-load cost.
    """
    curve = zip(unit.curve_mw, unit.curve_cost, strict=True)
    points = [(0.0, 0.0), *((mw, rs) for mw, rs in curve if mw > 0)]

    def slope(first: int, last: int) -> float:
        (from_mw, from_rs), (to_mw, to_rs) = points[first], points[last]
        return (to_rs - from_rs) / (to_mw - from_mw) + carbon_rate

    steps: list[OfferStep] = []
    while (first := len(steps)) < len(points) - 1:
        price, last = min((slope(first, n), n) for n in range(first + 1, len(points)))
        steps += [
            OfferStep(unit.name, points[n][0], points[n + 1][0], slope(n, n + 1), price)
            for n in range(first, last)
        ]
    return steps


def start_adder(unit: Unit, period_hours: float) -> float:
    """Rs/MWh that recovers the dearest start and a stop over the shortest run at Max."""
    rupees = max(step.cost for step in unit.start_steps) + unit.shutdown_cost
    return rupees / (unit.max_mw * max(unit.min_up, period_hours)) if unit.max_mw else 0.0
