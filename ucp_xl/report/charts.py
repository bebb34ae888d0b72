"""The Summary's two charts, and the sheet of figures that they are drawn from."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ucp_xl.case import Floats, Timeline
from ucp_xl.report import styles
from ucp_xl.report.captions import caption
from ucp_xl.report.fuels import fuel_colours, source_fuels
from ucp_xl.report.layout import HEADER_ROW, table_page
from ucp_xl.report.sheet import Area, Chart, Series, Sheet
from ucp_xl.report.table import Column, numbers, table_of
from ucp_xl.results.result import Result
from ucp_xl.results.sources import delivered_mw
from ucp_xl.results.states import load_mw

KEY = "chart_data"
_MOST_DAYS_BY_PERIOD = 14
_MOST_COLUMNS = 48
_MOST_LABELS = 12


@dataclass(frozen=True)
class _Trace:
    name: str
    values: Floats
    colour: str
    line: bool = False


@dataclass(frozen=True)
class _Axis:
    """The points along the bottom: every period, or every day of a long span."""

    labels: list[str]
    firsts: list[int]
    """The first period of each point."""
    by_day: bool
    label_every: int

    def sums(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.firsts)

    def means(self, values: Floats) -> Floats:
        return self.sums(values) / self.sums(np.ones_like(values))


def summary_charts(result: Result, width_px: int) -> tuple[Chart, Chart, Sheet]:
    """The mix against demand, the cost, and the sheet that both refer to."""
    axis = _axis(result.case.timeline)
    money = styles.money_scale(float(axis.sums(result.costs.total_by_period).max()) / 5)
    mix = [replace(t, values=axis.means(t.values)) for t in _mix(result)]
    cost = [replace(t, values=axis.sums(t.values) / money.size) for t in _cost(result)]
    step = "day" if axis.by_day else "period"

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
            y_format="#,##0" if max(t.values.max() for t in traces) >= 10 else "General",
            label_every=axis.label_every,
        )

    power = "Average MW" if axis.by_day else "MW"
    table = table_of(
        [
            Column("Day" if axis.by_day else "Period", axis.labels, styles.TEXT),
            *(numbers(f"{t.name} ({power})", t.values, styles.GRID_MW) for t in mix),
            *(numbers(f"{t.name} ({money.name})", t.values, styles.HUNDREDTHS) for t in cost),
        ]
    )
    bands = [("Supply delivered", len(mix)), ("Cost", len(cost))]
    page = table_page(table, "Figures behind the charts", caption(result.case), bands=bands)
    page.table(table)
    return (
        chart(f"Supply against demand, by {step}", mix, 1, power, 340),
        chart(f"Cost by {step}", cost, 1 + len(mix), money.name, 240),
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
    case, fuels = result.case, source_fuels(result.case)
    mw = delivered_mw(case, result.schedule)
    traces = [
        _Trace(fuel, mw[[own == fuel for own in fuels]].sum(axis=0), colour)
        for fuel, colour in fuel_colours(fuels).items()
    ]
    traces.append(_Trace("Not met", result.costs.shortage_mw, styles.RED))
    demand = "Demand and loss" if case.intra_state_loss else "Demand"
    return [*_not_empty(traces), _Trace(demand, load_mw(case), "#000000", line=True)]


def _cost(result: Result) -> list[_Trace]:
    costs = result.costs
    parts = [
        ("Fixed charges", costs.fixed, "#BFC5CE"),
        ("State units", costs.running, styles.NAVY),
        ("Contracts, landed", costs.contract_energy + costs.ists, "#6F8FC9"),
        ("Must-take", costs.must_take, "#B4C7E7"),
        ("Starts and stops", costs.start + costs.shutdown, "#D1608F"),
    ]
    traces = [_Trace(name, rupees.sum(axis=0), colour) for name, rupees, colour in parts]
    # A chart needs one series even when nothing costs anything.
    return _not_empty(traces) or traces[1:2]


def _not_empty(traces: list[_Trace]) -> list[_Trace]:
    return [trace for trace in traces if trace.values.any()]


def _axis(timeline: Timeline) -> _Axis:
    times, span_hours = timeline.times(), timeline.periods * timeline.hours
    if span_hours > 24 * _MOST_DAYS_BY_PERIOD:
        firsts = [n for n, t in enumerate(times) if n == 0 or t.date() != times[n - 1].date()]
        labels = [f"{times[n].day} {times[n]:%b %y}" for n in firsts]
        return _Axis(labels, firsts, True, math.ceil(len(firsts) / _MOST_LABELS))
    one_day = times[0].date() == times[-1].date()
    labels = [f"{t:%H:%M}" if one_day else f"{t.day} {t:%b %H:%M}" for t in times]
    # Labels fall on round hours, and longer ones need more room.
    most = _MOST_LABELS if one_day else 7
    apart = next(h for h in (1, 2, 3, 6, 12, 24, 48) if span_hours / h <= most)
    return _Axis(labels, list(range(len(times))), False, max(round(apart / timeline.hours), 1))
