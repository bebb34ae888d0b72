"""What the studies' sheets share."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ucp_xl.case import Case
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Area, Style
from ucp_xl.report.captions import caption
from ucp_xl.report.fit import WIDEST
from ucp_xl.report.layout import Figure, Page
from ucp_xl.report.table import Column, Table, numbers
from ucp_xl.results.totals import Totals

BLUE, ORANGE, PALE_BLUE, PALE_ORANGE = styles.NAVY, "#D9822B", "#8FAADC", "#F2C48D"
SCENARIO_COLOURS = {"A": (BLUE, PALE_BLUE), "B": (ORANGE, PALE_ORANGE)}
SIGNED = Style(number_format='#,##0.00;-#,##0.00;"-"', align="right")
_SMALL = replace(SIGNED, number_format='0.0000;-0.0000;"-"')
TOTAL = replace(SIGNED, bold=True, rule_above=True)
SIGNED_MWH = styles.GRID_MW
FINE_PERCENT = Style(number_format="0.00%", align="right")
GAP = Style(number_format="0.000%", align="right")
FINE_RATE = Style(number_format="0.000", align="right")
# Text that follows a column of figures.
REMARK = Style(align="center", wrap=True)
_MOST_WARNINGS = 10


def fine_scale(amounts: Iterable[float]) -> styles.Scale:
    """For figures of very different sizes: the largest gets up to four digits."""
    largest = max(map(abs, amounts), default=0.0)
    scale = styles.money_scale(largest / 100)
    return scale if scale.size > 1 else styles.money_scale(largest)


def fraction(part: float, whole: float) -> float | None:
    return part / whole if whole > 0 else None


def name_width(names: Iterable[str]) -> float:
    longest = max((len(name) for name in names), default=0)
    return min(max(24, longest + 2), WIDEST)


def money(
    label: str, amounts: Iterable[float | None], scale: styles.Scale, style: Style | None = None
) -> Column:
    """A table has one unit of money, so a column of small differences gets more decimals."""
    amounts = list(amounts)
    small = all(abs(amount or 0) < scale.size for amount in amounts)
    look = style or (_SMALL if small else SIGNED)
    return figures(f"{label} ({scale.name})", amounts, look, scale.size)


def money_tile(label: str, amount: float) -> Figure:
    scale = styles.money_scale(amount)
    shown = "#,##0.00" if scale.size > 1 else "#,##0"
    return Figure(f"{label} ({scale.name})", float(amount) / scale.size, shown, amount < 0)


def figures(header: str, values: Iterable[float | None], style: Style, size: float = 1) -> Column:
    """None is a blank cell."""
    return numbers(header, [math.nan if v is None else v / size for v in values], style)


def span_caption(case: Case) -> str:
    """For a sheet that shows both scenarios: with no must-take, a caption names neither."""
    return caption(replace(case, must_take=()))


def titled_page(widths: Sequence[float], title: str, subtitle: str) -> Page:
    page = Page(widths)
    page.title(title, subtitle)
    page.gap()
    return page


def warn(page: Page, warnings: Sequence[str]) -> None:
    for warning in warnings[:_MOST_WARNINGS]:
        page.text(warning, styles.WARNING)
    if len(warnings) > _MOST_WARNINGS:
        page.text(f"{len(warnings) - _MOST_WARNINGS} more warnings are not shown.", styles.WARNING)


def section(page: Page, heading: str) -> None:
    page.gap()
    page.heading(heading)


def table_with_total(page: Page, table: Table, name: str) -> Area:
    """The last row is the total. It lies outside the defined name, and the area returned."""
    rows = page.table(replace(table, rows=table.rows[:-1]), name=name)
    page.total(table.rows[-1], table)
    page.gap()
    return rows


def part_names(totals: Iterable[Totals]) -> list[str]:
    """The parts of the cost that are not zero throughout."""
    parts = [each.parts for each in totals]
    names = dict.fromkeys(name for each in parts for name in each)
    return [name for name in names if any(each.get(name) for each in parts)] or list(names)[:1]
