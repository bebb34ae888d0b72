"""The columns of the Dispatch sheet. A rule that the case does not use adds none."""

from ucp_xl.case import Floats
from ucp_xl.results.flows import line_loss_mw
from ucp_xl.results.purchases import imported_mw
from ucp_xl.results.result import Result
from ucp_xl.results.sources import both_ways, delivered_mw, scheduled_mw
from ucp_xl.results.stores import level_mwh, spill_mw

NOT_MET = "Not met"
Headed = list[tuple[str, Floats]]


def dispatch_groups(result: Result) -> dict[str, Headed]:
    """Headed series, in order, under the label of their group."""
    case, schedule = result.case, result.schedule
    sources = case.sources
    named = list(zip(sources.names, scheduled_mw(case, schedule), strict=True))
    # The longer label needs three columns.
    contracts = "Contracts, at the station" if len(case.contracts) > 2 else "Contracts"
    bought, sold = both_ways(schedule.traded)
    levels = both_ways(level_mwh(case, schedule)[:, 1:])[0]
    return {
        "Units": named[sources.units],
        contracts: named[sources.contracts],
        "Must-take": named[sources.must_take],
        "Storage": named[sources.storage],
        "Trades": named[sources.trades],
        "Exchange": [("Bought (MW)", bought), ("Sold (MW)", sold)] if case.market else [],
        "Totals": _totals(result),
        "Stored": [
            (f"{store.name} closing level (MWh)", level)
            for store, level in zip(case.storage, levels, strict=True)
        ],
        "Spill": [
            (f"{store.name} spill (MW)", mw)
            for store, mw in zip(case.storage, both_ways(spill_mw(case, schedule))[0], strict=True)
            if store.inflow_mw is not None
        ],
        "Reserve": _reserves(result),
        NOT_MET: _slacks(result),
    }


def _totals(result: Result) -> Headed:
    case, schedule = result.case, result.schedule
    sources, delivered = case.sources, delivered_mw(case, schedule)
    from_contracts = delivered[sources.contracts].sum(axis=0)
    lost = scheduled_mw(case, schedule) - delivered[: len(sources.all)]
    totals = [
        ("State units (MW)", delivered[sources.units].sum(axis=0)),
        ("Contracts delivered (MW)", from_contracts),
        ("Must-take (MW)", delivered[sources.must_take].sum(axis=0)),
        ("Demand (MW)", case.demand_mw),
        ("Intra-state loss (MW)", case.demand_mw * case.intra_state_loss),
        ("ISTS loss (MW)", lost.sum(axis=0)),
    ]
    if any(line.loss for line in case.lines):
        totals.append(("Loss on lines (MW)", line_loss_mw(case, schedule)))
    if case.trades:
        totals.insert(3, ("Net trades (MW)", case.firm_mw))
    if case.import_limit_mw is not None:
        totals.append(("Net import (MW)", imported_mw(case, schedule)))
        totals.append(("Import limit (MW)", case.import_limit_mw))
    return totals


def _reserves(result: Result) -> Headed:
    case, costs = result.case, result.costs
    reserves = [
        ("Reserve required (MW)", case.reserve_mw),
        ("Reserve held (MW)", costs.headroom_mw),
    ]
    if case.down_reserve_mw is not None:
        reserves.append(("Down reserve required (MW)", case.down_reserve_mw))
        reserves.append(("Down reserve held (MW)", costs.footroom_mw))
    return reserves


def _slacks(result: Result) -> Headed:
    costs = result.costs
    slacks = [
        ("Shortage (MW)", costs.shortage_mw),
        ("Surplus (MW)", costs.surplus_mw),
        ("Reserve shortfall (MW)", costs.reserve_shortfall_mw),
        ("Curtailed (MW)", costs.curtailed_mw),
    ]
    if result.case.down_reserve_mw is not None:
        slacks.append(("Down reserve shortfall (MW)", costs.down_reserve_shortfall_mw))
    for what, each in (
        ("Shortage", result.schedule.area_shortage),
        ("Surplus", result.schedule.area_surplus),
    ):
        by_area = zip(result.case.areas, both_ways(each)[0], strict=True)
        slacks += [(f"{what} in {area.name} (MW)", mw) for area, mw in by_area if mw.any()]
    return slacks
