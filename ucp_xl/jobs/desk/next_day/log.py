"""The sheet that records what Next day changed, from which it is undone."""

from dataclasses import astuple, dataclass, replace
from datetime import datetime
from itertools import groupby

from ucp_xl.cells import styles
from ucp_xl.cells.book import Book
from ucp_xl.cells.sheet import Area, Block, Sheet, Style
from ucp_xl.cells.words import as_text
from ucp_xl.jobs.desk.stored import CARRIED_NAME, named_rows
from ucp_xl.report.kit import frozen_sheet
from ucp_xl.report.layout import table_page
from ucp_xl.report.table import Table

Logged = float | str | datetime | None
ADDED = "(added)"
"""Stands for a source's name where a column, or a setting's row, was added."""

_DAYS_KEPT = 7
_HEADER = ["Carried to", "Table", "Name", "Field", "Cell", "Before", "After"]


@dataclass(frozen=True)
class Change:
    day: datetime
    table: str
    name: str
    field: str
    """Its declared header."""
    cell: str
    """For the reader only: an undo finds the cell afresh, in case rows have moved."""
    before: Logged
    after: Logged


def read_log(book: Book) -> list[Change]:
    """The latest day first."""
    changes = []
    for row in named_rows(book, CARRIED_NAME)[1:]:
        if len(row) == len(_HEADER) and isinstance(day := row[0], datetime):
            table, name, field, cell = map(as_text, row[1:5])
            before, after = (v if isinstance(v, int | Logged) else None for v in row[5:])
            changes.append(Change(day, table, name, field, cell, before, after))
    return changes


def log_sheet(changes: list[Change]) -> Sheet:
    days = list(dict.fromkeys(change.day for change in changes))[:_DAYS_KEPT]
    value = Style(align="right")
    looks = [styles.TIME, *[styles.TEXT] * 4, value, value]
    table = Table(_HEADER, [], looks)
    caption = "Undo next day reads this sheet, and puts back the latest day's cells."
    page = table_page(
        table, "Carried from day to day", caption, widths=(18, 12, 20, 20, 18, 18, 18)
    )
    top = page.table(table).top - 1

    def dated(change: Change) -> tuple[bool, ...]:
        return isinstance(change.before, datetime), isinstance(change.after, datetime)

    for dates, run in groupby((change for change in changes if change.day in days), key=dated):
        rows = [astuple(change) for change in run]
        ends = [replace(styles.TIME, align="right") if date else value for date in dates]
        page.blocks.append(Block(top=page.row, left=0, rows=rows, styles=[*looks[:5], *ends]))
        page.row += len(rows)
    page.names[CARRIED_NAME] = Area(top, 0, page.row - 1, len(_HEADER) - 1)
    if not changes:
        page.text("Nothing is left to undo.")
    return frozen_sheet(page, "carried", "Carried")
