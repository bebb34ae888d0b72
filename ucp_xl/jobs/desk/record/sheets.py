"""The report of a week or a month: one page to read, and a row for each day."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Area, Chart, Sheet
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.jobs.desk.record import entries as record
from ucp_xl.jobs.desk.record.adding_up import Day, Period
from ucp_xl.report.kit import reading_sheet, series, table_sheet, total_row
from ucp_xl.report.layout import HEADER_ROW, Figure, Page
from ucp_xl.report.table import Column, Table, numbers, ratio, table_of

_DAYS = "report_days"
_KINDS = {
    "State unit": "#5B6470",
    "Contract": "#8064A2",
    "Must-take": "#FFC933",
    "Storage": "#D1608F",
    record.BOUGHT: "#3F88C5",
    record.SOLD: "#5FBFA0",
}
_BY_DAY = (
    record.SERVED,
    record.SHORTAGE,
    record.OVERDRAWAL,
    record.UNDERDRAWAL,
    record.COST,
    record.CHARGE,
    record.LEFT,
)
_RUPEES_AS = {"Rs crore": r"0\.0,,", "Rs lakh": r"0\.00,"}
"""A format can divide only by thousands, so the point is put in as a letter."""


def report_sheets(period: Period, warnings: Sequence[str]) -> list[Sheet]:
    money = styles.money_scale(period.figure(record.COST) or 0)
    days = _days_table(period)
    page = Page((26, 16, 14, 14, 14, 14, 14, 14))
    page.title("Desk report", period.title)
    page.gap()
    shortage = period.figure(record.SHORTAGE) or 0
    figures = [
        _in_rupees("Cost", period.figure(record.COST)),
        Figure("Shortage (MWh)", shortage, styles.indian(), shortage >= 0.5),
        _in_rupees("Deviation charge", period.figure(record.CHARGE)),
        _in_rupees("Left on the table", period.figure(record.LEFT)),
    ]
    page.key_figures(figures, ((0, 0), (1, 2), (3, 4), (5, 7)))
    page.gap()
    page.text(" ".join(period.sentences()))
    if warnings:
        page.text(" ".join(warnings), styles.WARNING)
    page.gap()
    charts = _charts(days)
    for first in range(0, len(charts), 2):
        page.draw(*charts[first : first + 2])
    page.gap()
    page.heading("Energy and cost by source")
    sources = _sources_table(period, money)
    page.table(sources, name="Result_ReportSources")
    page.total(total_row(sources, "(MWh)", f"({money.name})"), sources)
    page.gap()
    page.text(
        "Each day is as it was recorded, at that day's rates. Energy is at the state boundary; "
        "sales and charging are negative. The table leaves out deviation, in both energy and cost. "
        "Its charge is positive where payable.",
        styles.FOOTNOTE,
    )
    by_day = table_sheet(
        _DAYS,
        "Report days",
        days,
        title="Desk report, day by day",
        caption=period.title,
        name="Result_ReportDays",
        total=total_row(days, "(MWh)", "(Rs)"),
        footnote="A blank means that nothing is recorded.",
    )
    return [reading_sheet(page, "report", "Report", "Result_ReportSources"), by_day]


def _in_rupees(label: str, rupees: float | None) -> Figure:
    if rupees is None:
        return Figure(label, "Not known", "General")
    money = styles.money_scale(rupees)
    return Figure(f"{label} ({money.name})", rupees / money.size, styles.indian(2))


def _sources_table(period: Period, money: styles.Scale) -> Table:
    rank = {kind: place for place, kind in enumerate(_KINDS)}
    rows = sorted(period.sources.items(), key=lambda row: (rank.get(row[0][0], 0), -abs(row[1][0])))
    if fixed := period.figure(record.FIXED):
        rows.append((("", "Fixed charges"), (math.nan, fixed)))
    mwh, rs = np.array([figures for _, figures in rows]).reshape(-1, 2).T
    # A store's energy is net of its charging, so its cost over that is no rate.
    rate = np.where([kind == "Storage" for (kind, _), _ in rows], np.nan, ratio(rs, mwh))
    return table_of(
        [
            Column("Source", [name for (_, name), _ in rows], styles.TEXT),
            Column("Kind", [kind or None for (kind, _), _ in rows], styles.TEXT),
            numbers("Energy (MWh)", mwh, styles.WHOLE),
            numbers(f"Cost ({money.name})", rs / money.size, styles.HUNDREDTHS),
            numbers("Rate (Rs/kWh)", rate / KWH_PER_MWH + 0.0, styles.HUNDREDTHS),
        ]
    )


def _days_table(period: Period) -> Table:
    def energy(day: Day, kind: str) -> float | None:
        sources = (source for entry in day.supply for source in entry.sources.items())
        return sum(mwh for (own, _), (mwh, _) in sources if own == kind) if day.supply else None

    days, present = period.days, {kind for kind, _ in period.sources}
    return table_of(
        [
            Column("Day", [day.date for day in days], styles.DATE),
            Column("Basis", [day.basis for day in days], styles.TEXT),
            Column("Hours", [day.hours() or None for day in days], styles.WHOLE),
            Column("Revisions", [d.revisions if d.supply else None for d in days], styles.WHOLE),
            *(Column(h, [day.figure(h) for day in days], styles.WHOLE) for h in _BY_DAY),
            *(
                Column(f"{kind} (MWh)", [energy(day, kind) for day in days], styles.WHOLE)
                for kind in _KINDS
                if kind in present
            ),
        ]
    )


def _charts(days: Table) -> list[Chart]:
    """Each draws the columns of the days' table that have a figure; one with none is left out."""
    rows = Area(HEADER_ROW + 1, 0, HEADER_ROW + len(days.rows), len(days.header) - 1)
    every = math.ceil(len(days.rows) / 8)
    plain = Chart(
        kind="column", title="", series=(), x_format="d mmm", label_every=every, height_px=260
    )

    def chart(title: str, unit: str, colours: dict[str, str]) -> Chart:
        most = {
            at: max(abs(cell) if isinstance(cell, float) else 0 for cell in cells)
            for at, cells in enumerate(zip(*days.rows, strict=True))
            if days.header[at] in colours and any(cells)
        }
        drawn = [
            series(_DAYS, rows, at, days.header[at].rpartition(" (")[0], colours[days.header[at]])
            for at in most
        ]
        if unit == "Rs":
            unit = styles.money_scale(max(most.values(), default=0)).name
        y_format = _RUPEES_AS.get(unit, styles.indian())
        return replace(plain, title=title, series=drawn, y_title=unit, y_format=y_format)

    by_kind = {f"{kind} (MWh)": colour for kind, colour in _KINDS.items()}
    off_schedule = {
        record.SHORTAGE: styles.RED,
        record.OVERDRAWAL: "#ED7D31",
        record.UNDERDRAWAL: "#3F88C5",
    }
    avoidable = {record.CHARGE: "#ED7D31", record.LEFT: styles.NAVY}
    charts = [
        replace(chart("Energy by kind of source", "MWh", by_kind), kind="stacked column"),
        replace(chart("Cost of each day", "Rs", {record.COST: styles.NAVY}), from_zero=True),
        chart("Shortage and deviation", "MWh", off_schedule),
        chart("Deviation charge and money left on the table", "Rs", avoidable),
    ]
    return [each for each in charts if each.series]
