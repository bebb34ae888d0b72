"""Charts of the areas' prices and of flows against limits, and the figures behind them."""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Chart, Sheet
from ucp_xl.report.area_tables import demand_prices
from ucp_xl.report.axis import time_axis
from ucp_xl.report.captions import caption
from ucp_xl.report.kit import frozen_sheet, series
from ucp_xl.report.layout import table_page
from ucp_xl.report.table import Column, numbers, ratio, table_of
from ucp_xl.results.areas import limit_use, penalty_prices
from ucp_xl.results.flows import limited_mw
from ucp_xl.results.result import Result

_KEY = "area_chart_data"
_COLOURS = (styles.NAVY, "#ED7D31", "#5FBFA0", "#8064A2", "#C9A227", "#3F88C5")
_MOST_FLOW_CHARTS = 3
_Traces = list[tuple[str, Floats, str]]
"""Each a name, its values and a colour."""


def area_charts(result: Result) -> tuple[list[Chart], Sheet]:
    axis = time_axis(result.case.timeline)
    plots = [(title, "MW", traces) for title, traces in _flows(result).items()]
    if prices := _prices(result):
        where = " where no penalty sets it" if penalty_prices(result).any() else ""
        plots.insert(0, (f"Marginal price by area{where}", "Rs/kWh", prices))
    look = styles.DATE if axis.by_day else styles.TIME
    columns = [Column("Day" if axis.by_day else "Period", axis.times, look)]
    for _, unit, traces in plots:
        for name, values, _ in traces:
            known = np.isfinite(values)
            means = ratio(axis.sums(np.where(known, values, 0.0)), axis.sums(1.0 * known))
            columns.append(numbers(f"{name} ({unit})", means, styles.HUNDREDTHS))
    table = table_of(columns)
    page = table_page(table, "Figures behind the charts of areas", caption(result.case))
    rows = page.table(table, name="Result_AreaChartData")
    places, charts = iter(range(1, len(columns))), []
    over_time = len(table.rows) > 1
    for title, unit, traces in plots:
        # A line would hide behind its limit, and through one point it shows nothing.
        bars = unit == "MW" or not over_time
        chart = Chart(
            kind="column" if bars else "line",
            title=title + (", mean of each day" if axis.by_day else ""),
            series=[
                series(_KEY, rows, next(places), name, colour, unit == "MW" and n > 0 and over_time)
                for n, (name, _, colour) in enumerate(traces)
            ],
            height_px=260,
            y_title=unit,
            from_zero=bars and not any((values < 0).any() for _, values, _ in traces),
        )
        charts.append(axis.labelled(replace(chart, y_format="#,##0") if unit == "MW" else chart))
    return charts, frozen_sheet(page, _KEY, "Area chart data")


def _prices(result: Result) -> _Traces:
    """Each area's or, if they are too many to tell apart, the highest and the lowest."""
    prices = np.where(penalty_prices(result), np.nan, demand_prices(result))
    if np.isnan(prices).all():
        return []
    if len(prices) <= len(_COLOURS):
        return list(zip(result.case.area_index.names, prices, _COLOURS, strict=False))
    return [
        ("Highest of any area", np.fmax.reduce(prices), _COLOURS[1]),
        ("Lowest of any area", np.fmin.reduce(prices), _COLOURS[0]),
    ]


def _flows(result: Result) -> dict[str, _Traces]:
    """The limits that are worth most, and then those that are most nearly full."""
    case, use = result.case, limit_use(result)
    least, mw, most = limited_mw(case, result.schedule)
    loading = np.nan_to_num(ratio(mw, np.where(mw > 0, most, least))).max(axis=1)
    ranked = dict.fromkeys([*use.tightest, *np.argsort(-loading, kind="stable").tolist()])
    ways = [f"from {line.start} to {line.end}" for line in case.lines]
    ways += [f"into {'; '.join(corridor.into)}" for corridor in case.corridors]
    plots = {}
    for row in list(ranked)[:_MOST_FLOW_CHARTS]:
        name = use.names[row]
        traces = [(f"{name} flow", mw[row], "#9DB7E0")]
        for label, limit, side in (("Max", most[row], 1), ("Max back", least[row], -1)):
            if np.isfinite(limit).any() and (side * mw[row]).max() >= 0:
                traces.append((f"{name} {label}", limit, styles.RED if side > 0 else "#ED7D31"))
        plots[f"{name}: flow {ways[row]}, against its limit"] = traces
    return plots
