"""Puts back the cells that Next day last changed."""

import math
from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import cache
from itertools import takewhile

from ucp_xl.cells.book import Book, Cell
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.findings import Place
from ucp_xl.cells.words import name_key
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.reader import read_table, setting_columns
from ucp_xl.inputs.tables.locate import table_of
from ucp_xl.inputs.tables.records import Records
from ucp_xl.inputs.tables.strips import Strip
from ucp_xl.jobs.desk.next_day.editor import Editor
from ucp_xl.jobs.desk.next_day.log import ADDED, Change, log_sheet, read_log
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.results.wording import counted, moment


def undo_next_day(request: Request) -> Outcome:
    changes, editor = read_log(request.book), Editor(request.book)
    if not changes:
        raise InputError([Problem("There is no Next day to undo.")])
    day, find = changes[0].day, _Finder(request.book)
    # Start may have been typed back, so an older carry can be to the same day.
    latest = list(takewhile(lambda change: change.day == day, changes))
    warnings, restored = [], 0
    for change in (change for change in latest if change.name != ADDED):
        place = find.cell(change)
        if place is None:
            warnings.append(
                f"{change.table} no longer has {change.field} for {change.name or 'a row'}."
            )
        elif editor.has_formula(place) or not _same(editor.value(place), change.after):
            warnings.append(
                f"{place}: {change.field} has been changed since, and is left as it is."
            )
        else:
            editor.set(place, change.before)
            restored += 1
    for change in reversed(latest):
        if change.name == ADDED and (strip := find.strip(change)):
            _remove_if_empty(editor, change.table, strip)
    return Outcome(
        sheets=[log_sheet(changes[len(latest) :])],
        edits=editor.edits(),
        lines=[f"Undid the carry to {moment(day)}, and put back {counted(restored, 'cell')}."],
        warnings=warnings,
        figures={"cells_changed": restored},
    )


class _Finder:
    """By name and header, since the user may have sorted or inserted rows."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._records = cache(
            lambda table: read_table(book, TABLES[table]) if table in TABLES else None
        )

    def strip(self, change: Change) -> Strip | None:
        if change.table == "Settings":
            start = setting_columns(self._book).get("start")
            return None if start is None else start.strip
        parts = self._parts(change)
        if change.name == ADDED:
            parts = [part for part in parts if part.region.name == change.table]
        return next((strip for part in parts if (strip := _column(part, change.field))), None)

    def _parts(self, change: Change) -> Sequence[Records]:
        records = self._records(table_of(change.table))
        return () if records is None else records.parts

    def cell(self, change: Change) -> Place | None:
        if change.table == "Settings":
            return strip.place(0) if (strip := self.strip(change)) else None
        places = [
            strip.place(record.index)
            for part in self._parts(change)
            if (strip := _column(part, change.field))
            for record in part
            if name_key(record["name"]) == name_key(change.name)
        ]
        # Rows of EnergyLimits may share a name.
        return min(places, key=lambda place: str(place) != change.cell, default=None)


def _column(records: Records, header: str) -> Strip | None:
    return next((c.strip for c in records.columns.values() if c.match.field.header == header), None)


def _remove_if_empty(editor: Editor, table: str, strip: Strip) -> None:
    places = [strip.place(index) for index in range(len(strip.cells))]
    if all(map(editor.is_free, places)):
        editor.set(strip.header_place, None)
        is_column = strip.header_place.column == places[0].column
        editor.shrink_from(table, strip.header_place, column=is_column)


def _same(cell: Cell, written: Cell) -> bool:
    if isinstance(cell, datetime) and isinstance(written, datetime):
        return abs(cell - written) < timedelta(seconds=30)
    if isinstance(cell, int | float) and isinstance(written, int | float):
        return math.isclose(cell, written, rel_tol=1e-12)
    return cell == written
