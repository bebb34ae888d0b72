"""The tables that a book's sheets hold, whatever they are, and which of them are spoken for."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from ucp_xl.cells.book import Book, Cell, Region
from ucp_xl.cells.words import as_text, is_blank, is_empty, label_key
from ucp_xl.inputs.declare import Field, Table
from ucp_xl.inputs.declared.common import NAME
from ucp_xl.inputs.fields import JOB_TABLES
from ucp_xl.inputs.tables import evidence
from ucp_xl.inputs.tables.extent import View, covers
from ucp_xl.inputs.tables.footers import is_total
from ucp_xl.inputs.tables.headers import matches
from ucp_xl.inputs.tables.names import loose_key
from ucp_xl.inputs.tables.orientation import TITLE_ROWS
from ucp_xl.inputs.tables.scan import Found, tables_on

# Shares is also a title for Contracts.
_OTHER_JOBS = [label_key(name) for name in JOB_TABLES if name != "Shares"]
_NOT_INPUTS = ("result", "note", "actual", "offer", "sweep", "weather", *_OTHER_JOBS)
_MOST_NAMES = 3000
_CAPTION_ROWS = 3
_GLANCE_ROWS = 300


class Survey:
    """Scans each sheet at most once."""

    def __init__(self, book: Book, taken: Sequence[Region]) -> None:
        self.book, self.taken = book, list(taken)
        self.scanned: dict[str, list[Found]] = {}
        self._glanced: dict[str, View] = {}

    def view(self, sheet: str) -> View:
        return self._glanced.get(sheet) or View(sheet, self.book.rows(sheet))

    def glance(self, sheet: str) -> View:
        """The top of a sheet. Of one that nothing is read from, no more is ever loaded."""
        if hasattr(self.book, "first_rows"):
            view = View(sheet, self.book.first_rows(sheet, _GLANCE_ROWS))
        else:
            view = View(sheet, self.book.rows(sheet)[:_GLANCE_ROWS])
        if sheet not in self.scanned and all(region.sheet != sheet for region in self.taken):
            self._glanced[sheet] = view
        return view

    def tables_on(self, sheet: str) -> list[Found]:
        if sheet not in self.scanned:
            self.scanned[sheet] = tables_on(self.view(sheet))
        return self.scanned[sheet]

    def is_free(self, region: Region) -> bool:
        here = [other for other in self.taken if other.sheet == region.sheet]
        return not covers(here, region.top, region.left, region.right)

    def is_other(self, region: Region) -> bool:
        """Whether its sheet or a name says that it is a note, a result or another job's."""
        names = [
            other.name
            for other in self.book.regions()
            if isinstance(other, Region) and other.sheet == region.sheet
            if covers([other], region.top, region.left, region.right)
        ]
        return any(label_key(name).startswith(_NOT_INPUTS) for name in (region.sheet, *names))

    def titles(self, region: Region) -> list[str]:
        """Its sheet's title, and the lines that stand alone just above it."""
        view, titles = self.view(region.sheet), [region.sheet]
        for row in range(region.top - 1, region.top - 1 - _CAPTION_ROWS, -1):
            filled = [cell for cell in view.row(row, region) if not is_empty(cell)]
            if len(filled) > 1:
                break
            titles += map(as_text, filled)
        return titles

    def is_set_aside(self, region: Region) -> bool:
        return any(map(evidence.is_set_aside, self.titles(region)))

    def is_announced(self, region: Region, table: Table) -> bool:
        return any(evidence.announces(title, table) for title in self.titles(region))

    def has_evidence(self, region: Region, table: Table) -> bool:
        view = self.view(region.sheet)
        header = [*view.row(region.top, region), *view.row(region.top + 1, region)]
        return self.is_announced(region, table) or evidence.has_own_header(header, table)

    def names_in(self, region: Region, fields: Sequence[Field] = (NAME,)) -> set[str]:
        """What is under the headers of `fields`. Without such a header, all the text."""
        view = self.view(region.sheet)
        region = view.clipped(region)
        rows = range(region.top, min(region.bottom + 1, region.top + _MOST_NAMES))
        columns = list(zip_longest(*(view.row(row, region) for row in rows)))
        cells: list[Cell] = []
        for column in columns:
            heads = (row for row, cell in enumerate(column[:TITLE_ROWS]) if matches(cell, fields))
            cells += [
                cell for cell in column[next(heads, len(column)) :] if not matches(cell, fields)
            ]
        cells = cells or [cell for column in columns for cell in column if isinstance(cell, str)]
        return {as_text(cell) for cell in cells if not (is_blank(cell) or is_total(cell))}


def shared_names(names: set[str], others: set[str]) -> set[str]:
    """Those of `names` that are among `others`, or are the station or a unit of one of them."""
    keys = set(map(loose_key, others))
    known = keys | set(map(_station, keys))
    return {name for name in names if loose_key(name) in known or _station(loose_key(name)) in keys}


def _station(key: str) -> str:
    return re.sub(r"(?<=\D)[\d&,-]+$", "", key[:200])
