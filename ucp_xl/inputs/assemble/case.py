"""All the tables as one case."""

from dataclasses import dataclass, replace

import numpy as np

from ucp_xl.case import Case, Penalties, Timeline
from ucp_xl.case.without import without
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.limits import MAX_MW
from ucp_xl.cells.words import listed
from ucp_xl.inputs.assemble.availability import Availability, read_outages
from ucp_xl.inputs.assemble.budgets import build_budgets, build_releases
from ucp_xl.inputs.assemble.demand import Demand
from ucp_xl.inputs.assemble.firm_trades import build_trades, check_trade_areas
from ucp_xl.inputs.assemble.lives import candidates, read_lives
from ucp_xl.inputs.assemble.network import area_names, with_network
from ucp_xl.inputs.assemble.orders import build_orders, check_orders
from ucp_xl.inputs.assemble.purchases import build_contract, build_must_take
from ucp_xl.inputs.assemble.sources import Tables
from ucp_xl.inputs.assemble.span import dated_over
from ucp_xl.inputs.assemble.trade import build_market, build_storage
from ucp_xl.inputs.assemble.units import build_units
from ucp_xl.inputs.tables.series import Series
from ucp_xl.inputs.tables.setting_values import Settings


@dataclass(frozen=True)
class Inputs:
    tables: Tables
    settings: Settings
    demand: Series | None
    profiles: Series | None
    market: Series | None
    trade_blocks: tuple[Series, ...] = ()


def build_case(
    inputs: Inputs, span: Timeline, timeline: Timeline, log: Findings, *, every_source: bool = False
) -> Case:
    """The case over `timeline`, which is `span` or runs on past it.

    It is fit to use only if `log` has no problems. `every_source` keeps those not in service.
    """
    tables, settings = inputs.tables, inputs.settings
    profiles = inputs.profiles and dated_over(inputs.profiles, timeline, log)
    market = inputs.market and dated_over(inputs.market, timeline, log)
    outages, idle = read_outages(tables, span, log), [] if every_source else candidates(tables, log)
    lives = read_lives(tables, timeline, outages, log)
    available = Availability(timeline, profiles, outages, log)
    demand = Demand(inputs.demand, timeline, settings, log)
    spellings: dict[str, str] = {}
    units = build_units(tables, available, round(settings["segments"]), spellings, log)
    orders = build_orders(tables, units, span, timeline, log)
    down = demand.reserve("down_reserve")
    contracts = tuple(
        build_contract(row, available, settings, spellings, log)
        for row in tables.sound("Contracts")
    )
    must_take = tuple(
        build_must_take(row, available, settings, spellings, log)
        for row in tables.sound("MustTake")
    )
    trades = build_trades(tables, inputs.trade_blocks, span, timeline, log)
    trade = build_market(market, timeline, log, cleared=bool(trades)) if market else None
    limit = demand.column(
        "import_limit", MAX_MW if settings["import_limit"] is None else settings["import_limit"]
    )
    # Where no limit is given, one that cannot bind stands in.
    most = sum(c.entitlement_mw.max() for c in contracts) + (trade.max_buy_mw.max() if trade else 0)
    most += sum(source.offered_mw.max() for source in must_take if source.inter_state)
    most += sum(abs(firm.mw).max() for firm in trades)
    case = Case(
        timeline=timeline,
        demand_mw=demand.column("demand"),
        reserve_mw=demand.reserve("reserve"),
        units=units,
        contracts=contracts,
        must_take=must_take,
        budgets=build_budgets(tables, timeline, log),
        storage=tuple(
            build_storage(row, available, span, log if inputs.demand else Findings())
            for row in tables.sound("Storage")
        ),
        trades=trades,
        market=trade,
        orders=tuple(orders),
        lives=lives,
        import_limit_mw=np.where(limit < MAX_MW, limit, most + 1)
        if (limit < MAX_MW).any()
        else None,
        down_reserve_mw=down if down.any() else None,
        reserve_hours=settings["reserve_lasts"],
        reserve_by_area=settings["reserve_held"] == "by area",
        carbon_price=settings["carbon_price"],
        intra_state_loss=settings["intra_state_loss"] / 100,
        penalties=Penalties(settings["shortage_penalty"], settings["reserve_penalty"]),
        scenario=settings["scenario"],
        title=settings["title"] or "",
    )
    if inputs.demand:
        case = replace(case, releases=build_releases(tables, without(case, idle), log))
        areas = [demand.area(name) for name in area_names(tables, inputs.demand, market, log)]
        case = with_network(case, areas, tables, market, available, log)
        check_trade_areas(case, inputs.trade_blocks, log)
    case = without(case, idle)
    if case.orders and inputs.demand:
        check_orders(case, orders, tables, available, log)
    if case.carbon_price and (text := _carbon_warning(case)):
        log.warn(settings.place("carbon_price"), text)
    return case


def _carbon_warning(case: Case) -> str:
    """A source with no factor pays no carbon price, so CO2 seems to fall when it only moves."""
    sources = case.sources.dispatchable
    free = [source.name for source in sources if source.co2 is None]
    if len(free) == len(sources):
        return "Carbon price has no effect: no source has a CO2 factor."
    remedy = " Fill in CO2 (t/MWh), with 0 for a source that emits none." if free else ""
    if case.market is not None and case.market.max_buy_mw.any():
        free.insert(0, "exchange purchases")
    if not free:
        return ""
    return (
        f"There is no CO2 factor for {listed(free, most=4)}. That energy pays no carbon price, so "
        f"the schedule favours it, and the CO2 shown leaves it out.{remedy}"
    )
