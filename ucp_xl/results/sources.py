"""Energy, cost and CO2 by source."""

from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Case, Contract, Floats, MustTake, Schedule, Trade, Unit
from ucp_xl.case.index import Source
from ucp_xl.results.costs import Costs
from ucp_xl.results.result import Result
from ucp_xl.results.states import delivered_share, must_take_share, offered_mw, stack

PURCHASES = "Exchange purchases"
SALES = "Exchange sales"
TRADES = "Trades"


@dataclass(frozen=True)
class Listing:
    """How one row of `delivered_mw` is shown."""

    name: str
    kind: str
    fuel: str
    """As typed; it may be blank."""
    group: str
    """What stands for a blank fuel in a table or chart by fuel."""
    capacity_mw: float
    """For a contract or the exchange, the most that it offers in any period."""
    co2: float | None = None


def listings(case: Case) -> list[Listing]:
    """`case.sources`, then any purchases and sales."""
    rows = [_listing(source) for source in case.sources.all]
    if market := case.market:
        rows.append(Listing(PURCHASES, "Exchange", "", PURCHASES, market.max_buy_mw.max()))
        rows.append(Listing(SALES, "Exchange", "", SALES, market.max_sell_mw.max()))
    return rows


def _listing(source: Source) -> Listing:
    name, fuel = source.name, source.fuel
    if isinstance(source, Unit):
        return Listing(name, "State unit", fuel, "State units", source.max_mw, source.co2)
    if isinstance(source, Contract):
        return Listing(name, "Contract", fuel, "Contracts", source.entitlement_mw.max(), source.co2)
    if isinstance(source, MustTake):
        capacity_mw = source.capacity_mw or source.offered_mw.max()
        return Listing(name, "Must-take", fuel, "Must-take", capacity_mw)
    if isinstance(source, Trade):
        return Listing(name, "Trade", fuel, TRADES, abs(source.mw).max())
    return Listing(name, "Storage", fuel, "Storage", source.power_mw)


def scheduled_mw(case: Case, schedule: Schedule) -> Floats:
    """The rows of `case.sources`: contracts at the station, must-take after curtailment,
    stores negative while they charge, and trades negative where sold."""
    taken = offered_mw(case) - schedule.curtailed
    # A solver's -1e-13 would show as "-0.0".
    given, _ = both_ways(np.vstack([schedule.dispatched, taken]))
    discharged, charged = both_ways(schedule.discharged)
    return np.vstack([given, discharged - charged, stack((t.mw for t in case.trades), case)])


def delivered_mw(case: Case, schedule: Schedule) -> Floats:
    """The rows of `listings`, at the state boundary. Charging and sales are negative."""
    mw = scheduled_mw(case, schedule)
    mw[case.sources.contracts] *= delivered_share(case)
    mw[case.sources.must_take] *= must_take_share(case)
    bought, sold = both_ways(schedule.traded)
    return np.vstack([mw, bought, 0.0 - sold]) if case.market else mw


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
    if len(costs.trades):
        parts[TRADES] = costs.trades.sum(axis=0)
    if costs.line_charges.any():
        parts["Line charges"] = costs.line_charges.sum(axis=0)
    if costs.cycling.any():
        parts["Storage cycling"] = costs.cycling.sum(axis=0)
    if case is None or case.carbon_price:
        parts["Carbon"] = costs.carbon.sum(axis=0)
    return parts | {
        "Must-take energy": costs.must_take.sum(axis=0),
        "Fixed charges": costs.fixed.sum(axis=0),
    }


def variable_rs(case: Case, costs: Costs) -> Floats:
    """The rows of `listings`, in each period: every cost but the fixed charges."""
    own = costs.running + costs.start + costs.shutdown
    dispatched = np.vstack([own, costs.contract_energy + costs.ists]) + costs.carbon
    exchange = [costs.purchases, 0.0 - costs.sales] if case.market else []
    return np.vstack([dispatched, costs.must_take, costs.cycling, costs.trades, *exchange])


def both_ways(mw: Floats) -> tuple[Floats, Floats]:
    """What flows in and what flows out, each positive and without a solver's rounding."""
    return np.where(mw > 1e-9, mw, 0.0), np.where(mw < -1e-9, -mw, 0.0)


@dataclass(frozen=True, eq=False, kw_only=True)
class SourceTotals:
    """One value for each row of `delivered_mw`, over the whole span. Costs are in Rs."""

    names: list[str]
    kinds: list[str]
    capacity_mw: Floats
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
    rows, sources = listings(case), case.sources

    def totals(*parts: Floats, first: int = 0) -> Floats:
        sums = np.vstack(parts).sum(axis=1)
        return np.pad(sums, (first, len(rows) - first - len(sums)))

    energy = totals(costs.running, costs.contract_energy, costs.must_take)
    energy[sources.storage] = costs.cycling.sum(axis=1)
    energy[sources.trades] = costs.trades.sum(axis=1)
    if case.market:
        energy[-2:] = costs.purchases.sum(), 0.0 - costs.sales.sum()
    delivered = delivered_mw(case, result.schedule).sum(axis=1) * hours
    given, _ = both_ways(scheduled_mw(case, result.schedule))
    scheduled = np.concatenate([given.sum(axis=1) * hours, delivered[len(given) :]])
    scheduled[sources.trades] = delivered[sources.trades]
    return SourceTotals(
        names=[row.name for row in rows],
        kinds=[row.kind for row in rows],
        capacity_mw=np.array([row.capacity_mw for row in rows], dtype=float),
        scheduled_mwh=scheduled,
        delivered_mwh=delivered,
        energy=energy,
        switching=totals(costs.start + costs.shutdown),
        ists=totals(costs.ists, first=sources.contracts.start),
        carbon=totals(costs.carbon),
        fixed=totals(costs.fixed),
        co2=scheduled * np.array([row.co2 for row in rows], dtype=float),
    )
