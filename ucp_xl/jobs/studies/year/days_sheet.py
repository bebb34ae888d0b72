"""Chosen days of the year's study: the mix, and the weighted cost, in each scenario."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Area, Chart, Sheet
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.jobs.studies.shared import kit
from ucp_xl.jobs.studies.shared.supply import supply_of
from ucp_xl.report.fuels import fuel_colours
from ucp_xl.report.kit import series
from ucp_xl.report.layout import HEADER_ROW, table_page
from ucp_xl.report.table import Column, numbers, table_of
from ucp_xl.results.result import Result
from ucp_xl.results.states import load_mw

DATA_KEY = "study_day_figures"
_DEMAND, _WEIGHTED, _VARIABLE = "Demand and loss", "Weighted cost", "Without fixed charges"
_CLOCK_COLUMN = 2


def day_sheets(results: Sequence[Result], days: Sequence[date]) -> list[Sheet]:
    """The charts, and the figures that they are drawn from."""
    timeline = results[0].case.timeline
    times, caption = timeline.times(), kit.span_caption(results[0].case)
    blocks = [
        (result, day, [n for n, time in enumerate(times) if time.date() == day])
        for day in days
        for result in results
    ]
    colours = fuel_colours(supply_of(results[0]).fuels) | {"Not met": styles.RED}
    traces = [_traces(result, periods) for result, _, periods in blocks]
    stacked = np.hstack(traces)
    shown = [n for n in range(len(colours)) if stacked[n].any()]
    power = [*colours, _DEMAND]
    rows = [(result.case.scenario, times[n]) for result, _, periods in blocks for n in periods]
    table = table_of(
        [
            Column("Scenario", [scenario for scenario, _ in rows], styles.TEXT),
            Column("Time", [time for _, time in rows], styles.TIME),
            Column("Clock", [f"{time:%H:%M}" for _, time in rows], styles.TEXT),
            *(numbers(f"{name} (MW)", stacked[n], styles.GRID_MW) for n, name in enumerate(power)),
            numbers(f"{_WEIGHTED} (Rs/kWh)", stacked[-2], styles.HUNDREDTHS),
            numbers(f"{_VARIABLE} (Rs/kWh)", stacked[-1], styles.HUNDREDTHS),
        ]
    )
    data = table_page(table, "Figures for the charts of chosen days", caption)
    data.table(table, name="Study_Days")

    page = kit.titled_page((11,) * 12, "Chosen days", caption)
    three_hours = max(round(3 / timeline.hours), 1)
    top = HEADER_ROW + 1
    for day in days:
        mixes, costs = [], []
        for result, _, periods in (block for block in blocks if block[1] == day):
            area, name = Area(top, _CLOCK_COLUMN, top + len(periods) - 1, 0), result.case.scenario
            top += len(periods)
            stack = [
                *(series(DATA_KEY, area, n + 1, power[n], colours[power[n]]) for n in shown),
                series(DATA_KEY, area, len(power), _DEMAND, "#000000", line=True),
            ]
            mixes.append(
                Chart(
                    kind="stacked column",
                    title=f"Supply against demand, scenario {name}",
                    series=stack,
                    y_title="MW",
                    y_format="#,##0",
                    label_every=three_hours,
                    height_px=340,
                )
            )
            dark, pale = kit.SCENARIO_COLOURS[name]
            costs += [
                series(DATA_KEY, area, len(power) + 1, f"Scenario {name}", dark),
                series(DATA_KEY, area, len(power) + 2, f"{name}, {_VARIABLE.lower()}", pale),
            ]
        page.heading(f"{day.day} {day:%B %Y}")
        page.draw(*mixes)
        page.draw(
            Chart(
                kind="line",
                title=_WEIGHTED,
                series=costs,
                y_title="Rs/kWh",
                y_format="0.00",
                label_every=three_hours,
                height_px=260,
            )
        )
        page.gap()
    return [
        page.sheet("study_days", "Study days", gridlines=False, landscape=False),
        data.sheet(DATA_KEY, "Study day figures", freeze=(HEADER_ROW + 1, 2)),
    ]


def _traces(result: Result, periods: list[int]) -> Floats:
    """A row for each fuel, for what is not met and for demand, then the two weighted costs."""
    case, costs = result.case, result.costs
    rows = [
        *supply_of(result).by_fuel().values(),
        costs.shortage_mw,
        load_mw(case),
        costs.weighted_by_period() / KWH_PER_MWH,
        costs.weighted_by_period(fixed=False) / KWH_PER_MWH,
    ]
    return np.array(rows)[:, periods]
