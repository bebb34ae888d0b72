"""The Summary's two charts, and the sheet of figures that they are drawn from."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ucp_xl.case import Bools, Floats
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Area, Chart, Series, Sheet
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.report.axis import Axis, time_axis
from ucp_xl.report.captions import caption
from ucp_xl.report.fuels import fuel_colours, source_fuels
from ucp_xl.report.layout import HEADER_ROW, table_page
from ucp_xl.report.table import Column, numbers, ratio, table_of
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


def summary_charts(result: Result, width_px: int) -> tuple[Chart, Chart, Sheet]:
    """The mix against demand, the cost, and the sheet that both refer to."""
    axis = time_axis(result.case.timeline)
    mix = [replace(t, values=axis.means(t.values)) for t in _mix(result)]
    (cost, cost_title), daily = _cost(result, axis), ", day by day" * axis.by_day

    def chart(title: str, traces: list[_Trace], left: int, unit: str, height_px: int) -> Chart:
        return Chart(
            kind="stacked column" if len(axis.labels) <= _MOST_COLUMNS else "stacked area",
            title=title,
            series=[_series(t, left + n, len(axis.labels)) for n, t in enumerate(traces)],
            top=0,
            left=0,
            width_px=width_px,
            height_px=height_px,
            y_title=unit,
            y_format="#,##0" if unit != _RATE and traces[-1].values.max() >= 10 else "General",
            label_every=axis.label_every,
        )

    power = "Average MW" if axis.by_day else "MW"
    table = table_of(
        [
            Column("Day" if axis.by_day else "Period", axis.labels, styles.TEXT),
            *(numbers(f"{t.name} ({power})", t.values, styles.GRID_MW) for t in mix),
            *(numbers(f"{t.name} ({_RATE})", t.values, styles.HUNDREDTHS) for t in cost),
        ]
    )
    bands = [("Supply delivered", len(mix)), ("Cost", len(cost))]
    page = table_page(table, "Figures behind the charts", caption(result.case), bands=bands)
    page.table(table)
    return (
        chart(f"Supply against demand{daily}", mix, 1, power, 340),
        chart(cost_title, cost, 1 + len(mix), _RATE, 280),
        page.sheet(KEY, "Chart data", freeze=(HEADER_ROW + 1, 1)),
    )


def _series(trace: _Trace, column: int, points: int) -> Series:
    top, bottom = HEADER_ROW + 1, HEADER_ROW + points
    return Series(
        name=trace.name,
        sheet=KEY,
        values=Area(top, column, bottom, column),
        categories=Area(top, 0, bottom, 0),
        colour=trace.colour,
        line=trace.line,
    )


def _mix(result: Result) -> list[_Trace]:
    """Supply is stacked. What is sold or stored shows as supply above the line of demand."""
    case, fuels = result.case, source_fuels(result.case)
    given, taken = both_ways(delivered_mw(case, result.schedule))
    traces = [
        _Trace(fuel, given[[own == fuel for own in fuels]].sum(axis=0), colour)
        for fuel, colour in fuel_colours(fuels).items()
    ]
    traces = _not_empty([*traces, _Trace("Not met", result.costs.shortage_mw, styles.RED)])
    if taken.any():
        uses = {"sales": result.schedule.traded, "charging": result.schedule.discharged}
        name = "With " + " and ".join(use for use, mw in uses.items() if both_ways(mw)[1].any())
        traces.append(_Trace(name, load_mw(case) + taken.sum(axis=0), "#7030A0", line=True))
    demand = "Demand and loss" if case.intra_state_loss else "Demand"
    return [*traces, _Trace(demand, load_mw(case), "#000000", line=True)]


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
        _Trace("Carbon", per_kwh(costs.carbon), "#8C8C8C"),
        _Trace("Purchases", per_kwh(costs.purchases), "#C9DAF2"),
    ]
    # A chart needs one series even when nothing costs anything.
    traces, title = _not_empty(parts) or parts[3:4], "Cost of each kWh served"
    if costs.sales.any():
        net = per_kwh(others, switching)
        traces.append(_Trace("Net of sales", net, "#7030A0", line=True))
    if result.marginal_price is not None:
        shown = _in_money(result, result.marginal_price)
        weight = np.maximum(costs.served_mwh, 1e-3) * shown
        price = ratio(
            axis.sums(np.where(shown, result.marginal_price, 0) * weight), axis.sums(weight)
        )
        if shown.any():
            traces.append(_Trace("Marginal price", price / KWH_PER_MWH, styles.RED, line=True))
            title += ", and the marginal price" + " where no penalty sets it" * (not shown.all())
    return traces, title


def _in_money(result: Result, price: Floats) -> Bools:
    """Not a penalty, which is not money and would flatten the rest of the chart."""
    setters, case = price_setters(result), result.case
    own_rate = np.array([setter.own_rate for setter in setters])
    penalty = np.array([setter.penalty for setter in setters])
    # Stored or limited energy and ramps can carry a penalty in from another period.
    costs = result.costs
    paid = [case.penalties.imbalance, case.penalties.reserve]
    paid += [s.curtailment_penalty for s in case.must_take if costs.curtailed_mw.any()]
    least = min((rate for rate in paid if rate > 0), default=math.inf)
    return np.asarray(own_rate | (~penalty & (abs(price) < least / 2)))


def _not_empty(traces: list[_Trace]) -> list[_Trace]:
    return [trace for trace in traces if trace.values.any()]
