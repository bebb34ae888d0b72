"""The short way to a finished sheet: one table, and charts drawn from its columns."""

from collections.abc import Sequence
from dataclasses import replace

from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Area, Series, Sheet, Value
from ucp_xl.report.fit import column_widths
from ucp_xl.report.layout import HEADER_ROW, Page, pages_across, table_page
from ucp_xl.report.table import Table

_WIDEST_PORTRAIT = 100


def table_sheet(
    key: str,
    tab: str,
    table: Table,
    *,
    title: str,
    caption: str,
    name: str,
    bands: Sequence[tuple[str, int]] = (),
    total: Sequence[Value] | None = None,
    if_empty: str = "None.",
    footnote: str = "",
) -> Sheet:
    """A titled table under the defined name `name`, fitted, frozen and set up for printing."""
    widths = column_widths(replace(table, rows=[*table.rows, list(total)]) if total else table)
    page = table_page(table, title, caption, widths=widths, bands=bands)
    page.table(table, name=name)
    if not table.rows:
        page.text(if_empty)
    elif total:
        page.total(total, table)
    if footnote:
        page.gap()
        page.text(footnote, styles.FOOTNOTE)
    return frozen_sheet(page, key, tab)


def frozen_sheet(page: Page, key: str, tab: str) -> Sheet:
    """Finishes a `table_page`, keeping its header and first column in view."""
    return page.sheet(
        key,
        tab,
        freeze=(HEADER_ROW + 1, 1),
        pages_wide=pages_across(page.widths),
        landscape=sum(page.widths) > _WIDEST_PORTRAIT,
    )


def reading_sheet(page: Page, key: str, tab: str, name: str) -> Sheet:
    """Finishes a page of findings. Its last table, `name`, may run on to further pages."""
    return page.sheet(key, tab, gridlines=False, landscape=False, header_row=page.names[name].top)


def total_row(table: Table, *endings: str) -> list[Value]:
    """Sums the columns whose headers end in one of these, such as "(Rs)"."""
    row: list[Value] = ["Total"]
    for index, header in enumerate(table.header[1:], start=1):
        cells = [cells[index] for cells in table.rows] if header.endswith(endings) else []
        figures = [cell for cell in cells if isinstance(cell, float | int)]
        row.append(sum(figures) if figures else None)
    return row


def series(key: str, rows: Area, column: int, name: str, colour: str, line: bool = False) -> Series:
    """A column of a table against its first, counted from the table's left.

    `rows` is what `Page.table` returned on the sheet `key`.
    """
    at = rows.left + column
    return Series(
        name=name,
        sheet=key,
        values=replace(rows, left=at, right=at),
        categories=replace(rows, right=rows.left),
        colour=colour,
        line=line,
    )
