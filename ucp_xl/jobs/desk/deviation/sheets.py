"""Drawal against its schedule, and each station against its own."""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Case, Floats
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Chart, Sheet, Style
from ucp_xl.jobs.desk.blocks import grid_block
from ucp_xl.jobs.desk.deviation.account import Deviation
from ucp_xl.jobs.desk.sheets.columns import CHANGE
from ucp_xl.report.axis import over_time
from ucp_xl.report.captions import caption
from ucp_xl.report.kit import reading_sheet, series, table_sheet, total_row
from ucp_xl.report.layout import Figure, Page
from ucp_xl.report.table import Column, numbers, table_of

_HERTZ = Style(number_format="0.00", align="right")


def deviation_sheet(case: Case, deviation: Deviation) -> Sheet:
    metering, figures = deviation.metering, deviation.figures()
    times, charge = metering.timeline.times(), figures["deviation_charge"]
    table = table_of(
        [
            Column("Time", times, styles.TIME),
            Column("Block", [grid_block(time) for time in times], styles.WHOLE),
            numbers("Schedule (MW)", deviation.schedule_mw, styles.TENTHS),
            numbers("Drawal (MW)", metering.drawal_mw, styles.TENTHS),
            numbers("Deviation (MW)", deviation.mw, CHANGE),
            numbers("Frequency (Hz)", metering.frequency, _HERTZ),
            numbers("Normal rate (Rs/kWh)", metering.normal_rate, styles.HUNDREDTHS),
            numbers("Charge (Rs)", deviation.charge, styles.WHOLE),
        ]
    )
    money = styles.money_scale(charge or 0)
    side = "receivable" if (charge or 0) < 0 else "payable"
    page = Page((19, 8, 15, 15, 15, 15, 15, 16))
    page.title("Deviation", caption(case))
    page.gap()
    page.key_figures(
        [
            Figure("Overdrawal (MWh)", figures["overdrawal_mwh"], styles.indian(1)),
            Figure("Underdrawal (MWh)", figures["underdrawal_mwh"], styles.indian(1)),
            Figure(
                f"Estimated charge, {side} ({money.name})",
                "Not known" if charge is None else abs(charge) / money.size,
                styles.indian(2),
            ),
        ],
        ((0, 2), (3, 4), (5, 7)),
    )
    page.gap()
    page.text(" ".join(deviation.sentences()))
    for warning in deviation.warnings:
        page.text(warning, styles.WARNING)
    page.gap()
    # The chart stands above the table that it is drawn from, so its rows are set aside first.
    page.draw(Chart(kind="line", title="", series=()))
    page.gap()
    rows = page.table(table, name="Result_Deviation")
    page.total(total_row(table, "(Rs)"), table)
    page.gap()
    page.text(
        "The schedule is the net MW that the last revision puts over the state boundary. A "
        "positive deviation is overdrawal, and a positive charge is payable. The charge is an "
        "estimate, not the regional account.",
        styles.FOOTNOTE,
    )
    drawn = [
        series("deviation", rows, 2, "Schedule", styles.NAVY),
        series("deviation", rows, 3, "Drawal", styles.RED),
    ]
    chart = replace(page.charts[0], title="Drawal against schedule", series=drawn, y_title="MW")
    page.charts[0] = over_time(chart, metering.timeline)
    return reading_sheet(page, "deviation", "Deviation", "Result_Deviation")


def stations_sheet(case: Case, planned: Floats, metered: dict[str, Floats], share: float) -> Sheet:
    """`planned` has the rows of `case.sources`. `share` is the meter tolerance, as a fraction."""
    names, timeline = list(metered), case.timeline
    actual = np.array(list(metered.values()))
    schedule = planned[case.sources.rows(names), : timeline.periods]
    off_by = (actual - schedule).round(6)
    worst = abs(off_by).argmax(axis=1)
    largest = off_by[np.arange(len(names)), worst]
    outside = abs(off_by) > share * np.maximum(abs(schedule), abs(actual)) + 1e-4

    def energy(header: str, mw: Floats) -> Column:
        return numbers(f"{header} (MWh)", mw.sum(axis=1) * timeline.hours, styles.GRID_MW)

    table = table_of(
        [
            Column("Source", names, styles.TEXT),
            energy("Schedule", schedule),
            energy("Actual", actual),
            energy("Above schedule", np.maximum(off_by, 0)),
            energy("Below schedule", np.maximum(-off_by, 0)),
            numbers("Periods off schedule", outside.sum(axis=1), styles.WHOLE),
            numbers("Largest difference (MW)", largest, CHANGE),
            Column(
                "At",
                [timeline.time(p) if mw else None for p, mw in zip(worst, largest, strict=True)],
                replace(styles.TIME, align="right"),
            ),
        ]
    )
    table.rows[:] = [table.rows[row] for row in np.argsort(-abs(off_by).sum(axis=1), kind="stable")]
    return table_sheet(
        "station_deviation",
        "Actual v schedule",
        table,
        title="Each station against its schedule",
        caption=caption(case),
        name="Result_StationDeviation",
        total=total_row(table, "(MWh)"),
        footnote="The furthest from its schedule comes first. A period is off schedule if the "
        f"difference is over the Meter tolerance of {100 * share:g}%.",
    )
