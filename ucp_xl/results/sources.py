"""Energy, cost and CO2 by source."""

from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Case, Contract, Floats, MustTake, Schedule, Unit
from ucp_xl.results.costs import Costs
from ucp_xl.results.result import Result
from ucp_xl.results.states import delivered_share, offered_mw

PURCHASES = "Exchange purchases"
SALES = "Exchange sales"


def sources_of(case: Case) -> tuple[Unit | Contract | MustTake, ...]:
    return (*case.units, *case.contracts, *case.must_take)


def dispatched_mw(case: Case, schedule: Schedule) -> Floats:
    """Contracts at the station, and must-take after curtailment."""
    mw = np.vstack([schedule.output, schedule.drawn, offered_mw(case) - schedule.curtailed])
    # A solver's -1e-13 would show as "-0.0".
    return np.where(mw > 1e-9, mw, 0.0)


def delivered_mw(case: Case, schedule: Schedule) -> Floats:
    """At the state boundary: `sources_of`, the stores, then any purchases and sales.

    Charging and sales are negative.
    """
    mw = dispatched_mw(case, schedule)
    mw[len(case.units) : len(case.units) + len(case.contracts)] *= delivered_share(case)
    given, taken = both_ways(schedule.discharged)
    bought, sold = both_ways(schedule.traded)
    return np.vstack([mw, given - taken, *([bought, 0.0 - sold] if case.market else [])])


def cost_parts(costs: Costs, case: Case | None = None) -> dict[str, Floats]:
    """Rs in each period. The parts add up to the total cost, so sales are negative.

    Given the case, it leaves out the exchange and carbon where the case has none.
    """
    parts = {
        "Running cost": costs.running.sum(axis=0),
        "Start cost": costs.start.sum(axis=0),
        "Shutdown cost": costs.shutdown.sum(axis=0),
        "Contract energy": costs.contract_energy.sum(axis=0),
        "ISTS charges": costs.ists.sum(axis=0),
    }
    if case is None or case.market:
        parts |= {PURCHASES: costs.purchases, SALES: 0.0 - costs.sales}
    if case is None or case.carbon_price:
        parts["Carbon"] = costs.carbon.sum(axis=0)
    return parts | {
        "Must-take energy": costs.must_take.sum(axis=0),
        "Fixed charges": costs.fixed.sum(axis=0),
    }


def both_ways(mw: Floats) -> tuple[Floats, Floats]:
    """What flows in and what flows out, each positive and without a solver's rounding."""
    return np.where(mw > 1e-9, mw, 0.0), np.where(mw < -1e-9, -mw, 0.0)


@dataclass(frozen=True, eq=False, kw_only=True)
class SourceTotals:
    """One value for each row of `delivered_mw`, over the whole span. Costs are in Rs."""

    names: list[str]
    kinds: list[str]
    capacity_mw: Floats
    """For a contract or the exchange, the most that it offers in any period."""
    scheduled_mwh: Floats
    """For a store, what it discharges."""
    delivered_mwh: Floats
    energy: Floats
    switching: Floats
    ists: Floats
    carbon: Floats
    fixed: Floats
    co2: Floats
    """Tonnes; NaN where no factor was given."""

    @property
    def variable(self) -> Floats:
        return self.energy + self.switching + self.ists + self.carbon


def source_totals(result: Result) -> SourceTotals:
    case, costs, hours = result.case, result.costs, result.case.timeline.hours
    rows = [
        *((u.name, "State unit", u.max_mw) for u in case.units),
        *((c.name, "Contract", c.entitlement_mw.max()) for c in case.contracts),
        *((s.name, "Must-take", s.capacity_mw or s.offered_mw.max()) for s in case.must_take),
        *((s.name, "Storage", s.power_mw) for s in case.storage),
    ]
    stored = np.zeros_like(result.schedule.discharged)
    energy = [costs.running, costs.contract_energy, costs.must_take, stored]
    if market := case.market:
        rows.append((PURCHASES, "Exchange", market.max_buy_mw.max()))
        rows.append((SALES, "Exchange", market.max_sell_mw.max()))
        energy += [costs.purchases, 0.0 - costs.sales]

    def totals(*parts: Floats, first: int = 0) -> Floats:
        sums = np.vstack(parts).sum(axis=1)
        return np.pad(sums, (first, len(rows) - first - len(sums)))

    delivered = delivered_mw(case, result.schedule).sum(axis=1) * hours
    scheduled = delivered.copy()
    sent = np.vstack(
        [dispatched_mw(case, result.schedule), both_ways(result.schedule.discharged)[0]]
    )
    scheduled[: len(sent)] = sent.sum(axis=1) * hours
    factors = [unit.co2 for unit in case.units] + [contract.co2 for contract in case.contracts]
    return SourceTotals(
        names=[name for name, _, _ in rows],
        kinds=[kind for _, kind, _ in rows],
        capacity_mw=np.array([mw for _, _, mw in rows], dtype=float),
        scheduled_mwh=scheduled,
        delivered_mwh=delivered,
        energy=totals(*energy),
        switching=totals(costs.start + costs.shutdown),
        ists=totals(costs.ists, first=len(case.units)),
        carbon=totals(costs.carbon),
        fixed=totals(costs.fixed),
        co2=scheduled * np.array(factors + [None] * (len(rows) - len(factors)), dtype=float),
    )
