"""The one page that is handed upwards: what it costs, what is short, and where power comes from."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Area, Chart, Sheet, Style, Value
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.report.areas import area_findings
from ucp_xl.report.captions import caption
from ucp_xl.report.fuels import fuel_colours, source_fuels
from ucp_xl.report.layout import Figure, Page
from ucp_xl.report.table import Column, numbers, ratio, table_of
from ucp_xl.results.flows import line_loss_mw
from ucp_xl.results.result import Result
from ucp_xl.results.sources import TRADES, both_ways, cost_parts, source_totals
from ucp_xl.results.wording import listed, moment, number

_WIDTHS = (24, 12, 11, 8, 2, 18, 12, 11, 12, 11)
_TILES = ((0, 0), (1, 2), (3, 5), (6, 7), (8, 9))
_RIGHT_TABLE = 5
_MOST_WARNINGS = 12


def summary_sheet(result: Result, charts: Sequence[Chart]) -> Sheet:
    page = Page(_WIDTHS)
    page.title("Schedule summary", caption(result.case))
    page.names["Result_Freshness"] = Area(page.row, 0, page.row, 0)
    page.advance()
    for caveat in result.caveats:
        page.text(caveat, styles.WARNING)
    page.key_figures(_key_figures(result), _TILES)
    page.gap()
    _verdict(page, result)
    for chart in charts:
        page.gap()
        page.draw(chart)
    page.gap()
    top = page.row
    _cost_table(page, result)
    bottom, page.row = page.row, top
    _fuel_table(page, result)
    page.row = max(page.row, bottom)
    page.gap()
    page.text(_peak_and_co2(result))
    if read := [f"{note.table} from {note.where}" for note in result.notes if note.table]:
        page.text(f"Inputs were read as follows: {'; '.join(read)}.", styles.FOOTNOTE)
    page.text(_footnote(result), styles.FOOTNOTE)
    return page.sheet("summary", "Summary", gridlines=False, landscape=False)


def _key_figures(result: Result) -> list[Figure]:
    total, served = result.total_cost, float(result.costs.served_mwh.sum())
    money, energy = styles.money_scale(total), styles.energy_scale(served)
    weighted = result.costs.weighted() / KWH_PER_MWH if served else "none served"
    short, gap = result.mwh(result.costs.shortage_mw), result.gap
    unproven = result.status != "optimal" and result.ending != "merit"
    gap_label = "Gap to least cost" if result.look_ahead_gap is None else "Gap with look-ahead"
    return [
        Figure(f"Total cost ({money.name})", total / money.size, styles.indian(2)),
        Figure("Weighted cost (Rs/kWh)", weighted, "0.00"),
        Figure(f"Demand served ({energy.name})", served / energy.size, styles.indian(1)),
        Figure("Demand not met (MWh)", short, styles.indian(int(0 < short < 100)), short > 0),
        Figure(gap_label, "not known" if gap is None else gap, "0.000%", unproven),
    ]


def _verdict(page: Page, result: Result) -> None:
    if result.ending == "merit":
        page.text("This is the merit-order schedule, not the least-cost one.")
    costs = result.costs
    short = (costs.shortage_mw, costs.reserve_shortfall_mw, costs.down_reserve_shortfall_mw)
    if not any(mw.any() for mw in short):
        text = "Demand and reserve are met in every period, and the schedule has passed its audit."
        page.text(text, styles.ALL_CLEAR)
    warnings = result.warnings[len(result.caveats) :]
    for warning in warnings[:_MOST_WARNINGS]:
        page.text(warning, styles.WARNING)
    if len(warnings) > _MOST_WARNINGS:
        more = len(warnings) - _MOST_WARNINGS
        page.text(f"And {more} more: see the Checks sheet.", styles.WARNING)
    for remark in result.remarks:
        page.text(remark)
    if result.case.areas:
        together = f"This page adds up {listed(result.case.area_index.names)}."
        page.text(" ".join([together, *area_findings(result), "The Areas sheet shows each area."]))


def _cost_table(page: Page, result: Result) -> None:
    parts = {name: float(rs.sum()) for name, rs in cost_parts(result.costs, result.case).items()}
    total = result.total_cost
    parts |= {"Total cost": total, "Without fixed charges": total - parts["Fixed charges"]}
    rupees, money = np.array(list(parts.values())), styles.money_scale(total)
    kwh = result.costs.served_mwh.sum() * KWH_PER_MWH
    table = table_of(
        [
            Column("Part", list(parts), styles.TEXT),
            numbers(money.name, rupees / money.size, styles.HUNDREDTHS),
            numbers("Rs/kWh", ratio(rupees, kwh), styles.HUNDREDTHS),
            numbers("Share", ratio(rupees, total), styles.PERCENT),
        ]
    )
    variable, whole = table.rows.pop(), table.rows.pop()
    page.heading("What it costs")
    page.table(table)
    page.total(whole, table)
    _memo(page, variable, table.styles)


def _memo(page: Page, cells: Sequence[Value], looks: Sequence[Style]) -> None:
    for left, (cell, look) in enumerate(zip(cells, looks, strict=True)):
        page.put(cell, replace(look, italic=True, colour=styles.GREY), left)
    page.advance()


def _fuel_table(page: Page, result: Result) -> None:
    totals, fuels = source_totals(result), source_fuels(result.case)
    names = list(fuel_colours(fuels))
    members = np.array([*([own == fuel for own in fuels] for fuel in names), [True] * len(fuels)])
    mwh, rupees = members @ totals.delivered_mwh, members @ (totals.variable + totals.fixed)
    rates = ratio(rupees, mwh * KWH_PER_MWH)
    # What a store loses has no rate.
    rates[(mwh < 0) & (rupees == 0)] = np.nan
    if _trades_both_ways(result):
        rates[names.index(TRADES)] = np.nan
    money = styles.money_scale(result.total_cost)
    energy = styles.energy_scale(float(result.costs.served_mwh.sum()))
    table = table_of(
        [
            Column("Fuel", [*names, "All sources"], styles.TEXT),
            numbers(energy.name, mwh / energy.size, styles.TENTHS),
            numbers("Share", ratio(mwh, mwh[-1]), styles.PERCENT),
            numbers(money.name, rupees / money.size, styles.HUNDREDTHS),
            numbers("Rs/kWh", rates, styles.HUNDREDTHS),
        ]
    )
    whole = table.rows.pop()
    page.heading("Where it comes from", _RIGHT_TABLE)
    page.table(table, left=_RIGHT_TABLE)
    page.total(whole, table, _RIGHT_TABLE)


def _trades_both_ways(result: Result) -> bool:
    """Net money over net energy is then no rate that was paid."""
    return all(mw.any() for mw in both_ways(np.array([t.mw for t in result.case.trades])))


def _peak_and_co2(result: Result) -> str:
    case, co2 = result.case, source_totals(result).co2
    peak = int(case.demand_mw.argmax())
    when = moment(case.timeline.time(peak))
    text = f"Peak demand is {number(case.demand_mw[peak], 0)} MW, at {when}."
    known = np.isfinite(co2)
    if not known.any():
        return text
    of_units, of_contracts = known[case.sources.units], known[case.sources.contracts]
    which = "Sources with a CO2 factor"
    if of_units.all() and not of_contracts.any():
        which = "State units"
    elif of_units.all() and of_contracts.all():
        which = "State units and contracts"
    return f"{text} {which} emit {number(float(np.nansum(co2)), 0)} t of CO2."


def _footnote(result: Result) -> str:
    case, costs = result.case, result.costs
    sentences = [
        "The costs leave out penalties, which are not paid to anyone.",
        "Each fuel's cost includes fixed charges, and its energy is as delivered to the state.",
    ]
    if case.storage:
        sentences.append("Storage is shown net of charging.")
    if costs.line_charges.any():
        sentences.append("Line charges belong to no fuel.")
    if case.trades:
        sentences.append("Trades are shown as bought less sold.")
    # Why the table of fuels shows more energy, and another rate, than the key figures.
    beyond_demand = {
        "intra-state loss": float(costs.served_mwh.sum()) * case.intra_state_loss,
        "loss on lines": result.mwh(line_loss_mw(case, result.schedule)),
        "surplus": result.mwh(costs.surplus_mw),
    }
    if told := [f"{number(mwh)} MWh of {what}" for what, mwh in beyond_demand.items() if mwh]:
        sentences.append(f"The row All sources is the demand served plus {listed(told)}.")
    return " ".join([*sentences, "The Checks sheet explains the gap."])
