"""Energy, cost and CO2 by source. Sources are in the order units, contracts, must-take."""

from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Case, Contract, Floats, MustTake, Schedule, Unit
from ucp_xl.results.costs import Costs
from ucp_xl.results.result import Result
from ucp_xl.results.states import delivered_share, offered_mw


def sources_of(case: Case) -> tuple[Unit | Contract | MustTake, ...]:
    return (*case.units, *case.contracts, *case.must_take)


def dispatched_mw(case: Case, schedule: Schedule) -> Floats:
    """Contracts at the station, and must-take after curtailment."""
    mw = np.vstack([schedule.output, schedule.drawn, offered_mw(case) - schedule.curtailed])
    # A solver's -1e-13 would show as "-0.0".
    return np.where(mw > 1e-9, mw, 0.0)


def delivered_mw(case: Case, schedule: Schedule) -> Floats:
    """At the state boundary."""
    mw = dispatched_mw(case, schedule)
    mw[len(case.units) : len(case.units) + len(case.contracts)] *= delivered_share(case)
    return mw


def cost_parts(costs: Costs) -> dict[str, Floats]:
    """Rs in each period. The parts add up to the total cost."""
    parts = {
        "Running cost": costs.running,
        "Start cost": costs.start,
        "Shutdown cost": costs.shutdown,
        "Contract energy": costs.contract_energy,
        "ISTS charges": costs.ists,
        "Must-take energy": costs.must_take,
        "Fixed charges": costs.fixed,
    }
    return {name: rupees.sum(axis=0) for name, rupees in parts.items()}


@dataclass(frozen=True, eq=False, kw_only=True)
class SourceTotals:
    """One value a source, over the whole span. Costs are in Rs."""

    kinds: list[str]
    capacity_mw: Floats
    """For a contract, its highest entitlement."""
    scheduled_mwh: Floats
    delivered_mwh: Floats
    energy: Floats
    switching: Floats
    ists: Floats
    fixed: Floats
    co2: Floats
    """Tonnes; NaN where no factor was given."""

    @property
    def variable(self) -> Floats:
        return self.energy + self.switching + self.ists


def source_totals(result: Result) -> SourceTotals:
    case, costs, hours = result.case, result.costs, result.case.timeline.hours
    units, contracts, must_take = len(case.units), len(case.contracts), len(case.must_take)

    def totals(first: int, *parts: Floats) -> Floats:
        sums = np.vstack(parts).sum(axis=1)
        return np.pad(sums, (first, units + contracts + must_take - first - len(sums)))

    scheduled = dispatched_mw(case, result.schedule).sum(axis=1) * hours
    factors = [np.nan if unit.co2 is None else unit.co2 for unit in case.units]
    capacity = [
        *(unit.max_mw for unit in case.units),
        *(contract.entitlement_mw.max() for contract in case.contracts),
        *(source.capacity_mw or source.offered_mw.max() for source in case.must_take),
    ]
    return SourceTotals(
        kinds=["State unit"] * units + ["Contract"] * contracts + ["Must-take"] * must_take,
        capacity_mw=np.array(capacity, dtype=float),
        scheduled_mwh=scheduled,
        delivered_mwh=delivered_mw(case, result.schedule).sum(axis=1) * hours,
        energy=totals(0, costs.running, costs.contract_energy, costs.must_take),
        switching=totals(0, costs.start + costs.shutdown),
        ists=totals(units, costs.ists),
        fixed=totals(0, costs.fixed),
        co2=scheduled * np.array(factors + [np.nan] * (contracts + must_take)),
    )
