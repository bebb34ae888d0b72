"""The result tables, which the sheets, the worksheet functions and the API all show."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Style
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.report.dispatch import dispatch_groups
from ucp_xl.report.table import Column, Table, numbers, ratio, table_of
from ucp_xl.results.flows import source_areas
from ucp_xl.results.result import Result
from ucp_xl.results.setters import price_setters
from ucp_xl.results.sources import cost_parts, listings, source_totals
from ucp_xl.results.states import TOLERANCE_MW
from ucp_xl.results.switching import switchings


def commitment_table(result: Result) -> Table:
    case, schedule = result.case, result.schedule
    used = np.vstack([schedule.on, schedule.drawn > TOLERANCE_MW]).astype(int)
    names = [source.name for source in case.sources.dispatchable]
    return by_period(result, zip(names, used, strict=True), styles.FLAG)


def dispatch_table(result: Result) -> Table:
    series = (pair for group in dispatch_groups(result).values() for pair in group)
    return by_period(result, series, styles.GRID_MW)


def segments_table(result: Result) -> Table:
    def steps() -> Iterator[tuple[str, Floats]]:
        for unit, mw in zip(result.case.units, result.schedule.output, strict=True):
            for k, width in enumerate(np.diff(unit.curve_mw)):
                above = mw - unit.curve_mw[k]
                yield f"{unit.name} seg {k + 1}", np.where(above > 1e-9, above, 0).clip(max=width)

    return by_period(result, steps(), styles.GRID_MW)


def costs_table(result: Result) -> Table:
    case, costs, price = result.case, result.costs, result.marginal_price
    rates = {
        "Weighted cost (Rs/kWh)": costs.weighted_by_period(),
        "Weighted cost without fixed charges (Rs/kWh)": costs.weighted_by_period(fixed=False),
        "Marginal price (Rs/kWh)": costs.served_mwh * np.nan if price is None else price,
    }
    setters: list[str | None] = [setter.text for setter in price_setters(result)]
    parts = cost_parts(costs, case)
    return table_of(
        [
            _times(result),
            *(numbers(f"{part} (Rs)", rs, styles.WHOLE) for part, rs in parts.items()),
            numbers("Total cost (Rs)", costs.total_by_period, styles.WHOLE),
            numbers("Penalties, not money (Rs)", costs.penalties, styles.WHOLE),
            numbers("Demand served (MWh)", costs.served_mwh, styles.TENTHS),
            *(numbers(name, rs / KWH_PER_MWH, styles.HUNDREDTHS) for name, rs in rates.items()),
            Column("Price set by", setters or [None] * case.timeline.periods, styles.INDENTED),
        ]
    )


def sources_table(result: Result) -> Table:
    case, totals = result.case, source_totals(result)
    span_hours = case.timeline.periods * case.timeline.hours
    carbon = [numbers("Carbon (Rs)", totals.carbon, styles.WHOLE)] if case.carbon_price else []
    load_factor = ratio(abs(totals.scheduled_mwh), totals.capacity_mw * span_hours)
    rate = ratio(totals.variable, totals.delivered_mwh * KWH_PER_MWH)
    rate[[kind == "Storage" for kind in totals.kinds]] = np.nan
    for trade in case.trades:
        if trade.mw.min() < 0 < trade.mw.max():
            rate[case.sources.row(trade.name)] = np.nan
    return table_of(
        [
            Column("Name", totals.names, styles.TEXT),
            Column("Kind", totals.kinds, styles.TEXT),
            *([Column("Area", source_areas(case), styles.TEXT)] if case.areas else []),
            Column("Fuel", [row.fuel or None for row in listings(case)], styles.TEXT),
            numbers("Capacity (MW)", totals.capacity_mw, styles.TENTHS),
            numbers("Scheduled (MWh)", totals.scheduled_mwh, styles.WHOLE),
            numbers("Delivered (MWh)", totals.delivered_mwh, styles.WHOLE),
            numbers("Load factor", load_factor, styles.PERCENT),
            numbers("Energy cost (Rs)", totals.energy, styles.WHOLE),
            numbers("Starts and stops (Rs)", totals.switching, styles.WHOLE),
            numbers("ISTS charges (Rs)", totals.ists, styles.WHOLE),
            *carbon,
            numbers("Fixed charges (Rs)", totals.fixed, styles.WHOLE),
            numbers("Total cost (Rs)", totals.variable + totals.fixed, styles.WHOLE),
            numbers("Variable cost (Rs/kWh)", rate, styles.HUNDREDTHS),
            numbers("CO2 (t)", totals.co2, styles.WHOLE),
        ]
    )


def starts_table(result: Result) -> Table:
    events = switchings(result)
    return table_of(
        [
            Column("Time", [result.case.timeline.time(e.period) for e in events], styles.TIME),
            Column("Unit", [e.unit for e in events], styles.TEXT),
            Column("Event", ["Start" if e.start else "Stop" for e in events], styles.TEXT),
            Column("Kind", [e.kind or None for e in events], styles.TEXT),
            numbers("Time off or on before (h)", [e.hours_before for e in events], styles.TENTHS),
            numbers("First or last output (MW)", [e.mw for e in events], styles.TENTHS),
            numbers("Cost (Rs)", [e.cost for e in events], styles.WHOLE),
        ]
    )


TABLES: dict[str, Callable[[Result], Table]] = {
    "commitment": commitment_table,
    "dispatch": dispatch_table,
    "segments": segments_table,
    "costs": costs_table,
    "sources": sources_table,
    "starts": starts_table,
}


def _times(result: Result) -> Column:
    return Column("Time", result.case.timeline.times(), styles.TIME)


def by_period(result: Result, series: Iterable[tuple[str, np.ndarray]], style: Style) -> Table:
    return table_of([_times(result), *(numbers(name, values, style) for name, values in series)])
