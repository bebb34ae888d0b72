"""The placed overhauls, and their calendar against the margin."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from ucp_xl.case import Case, Floats
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Area, Chart, Shading, Sheet, Style
from ucp_xl.jobs.studies.adequacy.sheet import assumed_section
from ucp_xl.jobs.studies.maintain.overhauls import Days, Overhaul
from ucp_xl.jobs.studies.shared import kit
from ucp_xl.report.captions import caption
from ucp_xl.report.kit import series, table_sheet
from ucp_xl.report.table import Column, Table, numbers, table_of

_MARGIN_KEY = "study_maintain_margin"
_MOST_COLUMNS = 54
_COLUMN_WIDTH = 2.6
_DAYS_OUT = Style(number_format="0;;", align="center", size=8)
_MOST_LABELS = 12


@dataclass(frozen=True)
class Placed:
    overhaul: Overhaul
    start: int
    days: Days

    @property
    def row(self) -> tuple[str, datetime, datetime]:
        """As in Outages."""
        dates = (self.days.date(self.start + after) for after in (0, self.overhaul.days))
        return self.overhaul.name, next(dates), next(dates)


def overhaul_sheets(
    case: Case,
    placed: Sequence[Placed],
    margins: tuple[Floats, Floats],
    lines: Sequence[str],
    warnings: Sequence[str],
    assumed: Sequence[str],
) -> list[Sheet]:
    """`margins` are by day, without the overhauls and with them."""
    days = placed[0].days
    margin_sheet = _margin_sheet(case, days, margins)
    step = 1 if days.count <= _MOST_COLUMNS else 7 * -(-days.count // (7 * _MOST_COLUMNS))
    firsts = range(0, days.count, step)
    names = kit.name_width(each.overhaul.name for each in placed)
    widths = (names, 12, 12, *[_COLUMN_WIDTH] * max(len(firsts), 30))
    page = kit.titled_page(widths, "When to overhaul", caption(case))
    for line in lines:
        page.text(line)
    kit.warn(page, warnings)
    page.gap()

    data = margin_sheet.names["Study_Margin"]
    data = replace(data, top=data.top + 1)
    chart = Chart(
        kind="line",
        title="The least margin of each day, if nothing trips",
        series=[
            series(_MARGIN_KEY, data, 1, "Without the overhauls", kit.PALE_BLUE),
            series(_MARGIN_KEY, data, 2, "With them", kit.BLUE),
        ],
        y_title="MW",
        y_format="#,##0",
        x_format="d mmm",
        label_every=-(-days.count // _MOST_LABELS),
    )
    # Its axis takes about a column, so that its days stand over those of the calendar.
    page.draw(chart, left=2)

    kit.section(
        page,
        "Calendar" if step == 1 else f"Calendar: days out in each {step}-day column",
    )
    page.put("Least margin (MW)", replace(styles.TEXT, bold=True))
    upright = Style(number_format="#,##0", upright=True, align="center", size=8, fill=styles.PALE)
    for left, mw in enumerate(np.minimum.reduceat(margins[1], firsts).tolist(), 3):
        page.put(mw, replace(upright, colour=styles.RED) if mw < 0 else upright, left)
    page.advance(36)
    out = np.zeros((len(placed), days.count), dtype=int)
    for marks, each in zip(out, placed, strict=True):
        marks[each.start : each.start + each.overhaul.days] = 1
    counts = np.add.reduceat(out, firsts, axis=1).tolist()
    table = Table(
        ["Name", "From", "Back at", *(f"{days.date(first):%d %b}" for first in firsts)],
        [[*each.row, *marks] for each, marks in zip(placed, counts, strict=True)],
        [styles.TEXT, styles.DATE, styles.DATE, *[_DAYS_OUT] * len(firsts)],
    )
    rows = page.table(table, upright_from=3)
    page.names["Study_Maintenance"] = Area(rows.top - 1, 0, rows.bottom, 2)
    page.shadings.append(Shading(replace(rows, left=3), 0, kit.ORANGE, styles.WHITE))
    assumed_section(page, assumed)
    return [page.sheet("study_maintain", "Overhauls", gridlines=False), margin_sheet]


def _margin_sheet(case: Case, days: Days, margins: tuple[Floats, Floats]) -> Sheet:
    table = table_of(
        [
            Column("Day", [days.date(day) for day in range(days.count)], styles.DATE),
            numbers("Without the overhauls (MW)", margins[0], styles.WHOLE),
            numbers("With them (MW)", margins[1], styles.WHOLE),
        ]
    )
    title = "The least margin of each day"
    return table_sheet(
        _MARGIN_KEY, "Margin by day", table, title=title, caption=caption(case), name="Study_Margin"
    )
