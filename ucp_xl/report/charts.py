"""The Summary's two charts, and the sheet of figures that they are drawn from."""

from dataclasses import dataclass, replace

import numpy as np

from ucp_xl.case import Bools, Floats
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Chart, Sheet
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.report.axis import Axis, time_axis
from ucp_xl.report.captions import caption
from ucp_xl.report.fuels import fuel_colours, source_fuels
from ucp_xl.report.kit import series
from ucp_xl.report.layout import HEADER_ROW, table_page
from ucp_xl.report.table import Column, numbers, ratio, table_of
from ucp_xl.results.areas import priced_in_money
from ucp_xl.results.flows import line_loss_mw
from ucp_xl.results.result import Result
from ucp_xl.results.setters import price_setters
from ucp_xl.results.sources import both_ways, delivered_mw
from ucp_xl.results.states import load_mw

KEY = "chart_data"
_MOST_COLUMNS = 48
_RATE = "Rs/kWh"


@dataclass(frozen=True)
class _Trace:
    name: str
    values: Floats
    colour: str
    line: bool = False


def summary_charts(result: Result) -> tuple[Chart, Chart, Sheet]:
    """The mix against demand, the cost, and the sheet that both refer to."""
    axis = time_axis(result.case.timeline)
    mix = [replace(t, values=axis.means(t.values)) for t in _mix(result)]
    cost, cost_title = _cost(result, axis)
    if axis.by_day:
        first, power = Column("Day", axis.times, styles.DATE), "Average MW"
        mix_title = "Supply against demand, day by day"
    else:
        first, power = Column("Period", axis.times, styles.TIME), "MW"
        mix_title = "Supply against demand"
    table = table_of(
        [
            first,
            *(numbers(f"{t.name} ({power})", t.values, styles.GRID_MW) for t in mix),
            *(numbers(f"{t.name} ({_RATE})", t.values, styles.HUNDREDTHS) for t in cost),
        ]
    )
    bands = [("Supply delivered", len(mix)), ("Cost", len(cost))]
    page = table_page(table, "Figures behind the charts", caption(result.case), bands=bands)
    rows = page.table(table)
    plotted = [series(KEY, rows, n, t.name, t.colour, t.line) for n, t in enumerate(mix + cost, 1)]
    supply = axis.labelled(
        Chart(
            kind="stacked column" if len(table.rows) <= _MOST_COLUMNS else "stacked area",
            title=mix_title,
            series=plotted[: len(mix)],
            height_px=340,
            y_title=power,
            y_format="#,##0" if mix[-1].values.max() >= 10 else "General",
        )
    )
    rates = replace(supply, title=cost_title, series=plotted[len(mix) :], height_px=280)
    return (
        supply,
        replace(rates, y_title=_RATE, y_format="General"),
        page.sheet(KEY, "Chart data", freeze=(HEADER_ROW + 1, 1)),
    )


def _mix(result: Result) -> list[_Trace]:
    """Supply is stacked. What is sold, stored or curtailed shows above the line of demand."""
    case, fuels = result.case, source_fuels(result.case)
    given, taken = both_ways(delivered_mw(case, result.schedule))
    traces = [
        _Trace(fuel, given[[own == fuel for own in fuels]].sum(axis=0), colour)
        for fuel, colour in fuel_colours(fuels).items()
    ]
    traces.append(_Trace("Not met", result.costs.shortage_mw, styles.RED))
    traces.append(_Trace("Curtailed", result.costs.curtailed_mw, "#F4C7C3"))
    traces, load = _not_empty(traces), load_mw(case) + line_loss_mw(case, result.schedule)
    if taken.any():
        trades = np.vstack([result.schedule.traded, *(trade.mw for trade in case.trades)])
        uses = {"sales": trades, "charging": result.schedule.discharged}
        name = "With " + " and ".join(use for use, mw in uses.items() if both_ways(mw)[1].any())
        traces.append(_Trace(name, load + taken.sum(axis=0), "#7030A0", line=True))
    demand = "Demand and loss" if (load != case.demand_mw).any() else "Demand"
    return [*traces, _Trace(demand, load, "#000000", line=True)]


def _cost(result: Result, axis: Axis) -> tuple[list[_Trace], str]:
    """The parts of the weighted cost and the marginal price, which share a unit and so an axis."""
    costs = result.costs
    kwh = axis.sums(costs.served_mwh) * KWH_PER_MWH

    def per_kwh(*rupees: Floats) -> Floats:
        rates: Floats = ratio(axis.sums(np.vstack(rupees).sum(axis=0)), kwh)
        return np.nan_to_num(rates)

    switching, label = (costs.start + costs.shutdown).sum(axis=0), "Starts and stops"
    others = costs.total_by_period - switching
    if (axis.sums(switching) > 0.5 * abs(axis.sums(others))).any() and kwh.any():
        # A start in one short block would tower over the rest of the chart.
        switching = switching.sum() * costs.served_mwh / costs.served_mwh.sum()
        label += ", spread evenly"
    parts = [
        _Trace("Fixed charges", per_kwh(costs.fixed), "#D0D4DB"),
        _Trace("Must-take", per_kwh(costs.must_take), "#A9D8C8"),
        _Trace("Contracts", per_kwh(costs.contract_energy, costs.ists), "#9DB7E0"),
        _Trace("State units", per_kwh(costs.running), "#6283BD"),
        _Trace(label, per_kwh(switching), "#F4B183"),
        _Trace("Storage cycling", per_kwh(costs.cycling), "#B9A2D8"),
        _Trace("Line charges", per_kwh(costs.line_charges), "#C9B27C"),
        _Trace("Carbon", per_kwh(costs.carbon), "#8C8C8C"),
        _Trace("Purchases", per_kwh(costs.purchases, costs.trades.clip(min=0)), "#C9DAF2"),
    ]
    # A chart needs one series even when nothing costs anything.
    traces, title = _not_empty(parts) or parts[3:4], "Cost of each kWh served"
    if costs.sales.any() or (costs.trades < 0).any():
        net = per_kwh(others, switching)
        traces.append(_Trace("Net of sales", net, "#7030A0", line=True))
    if result.marginal_price is not None:
        shown = _in_money(result)
        weight = np.maximum(costs.served_mwh, 1e-3) * shown
        price = ratio(
            axis.sums(np.where(shown, result.marginal_price, 0) * weight), axis.sums(weight)
        )
        if shown.any():
            traces.append(_Trace("Marginal price", price / KWH_PER_MWH, styles.RED, line=True))
            title += (
                f", and the {'mean of the area prices' if result.case.areas else 'marginal price'}"
            )
            if not shown.all():
                title += " where no penalty sets it"
    return traces, title


def _in_money(result: Result) -> Bools:
    """Not a penalty, which is not money and would flatten the rest of the chart."""
    setters = price_setters(result)
    own_rate = np.array([setter.own_rate for setter in setters])
    penalty = np.array([setter.penalty for setter in setters])
    return np.asarray(own_rate | (~penalty & priced_in_money(result)))


def _not_empty(traces: list[_Trace]) -> list[_Trace]:
    return [trace for trace in traces if trace.values.any()]
