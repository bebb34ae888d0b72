"""Finding tables that have no name, by their sheet and their headers."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ucp_xl.cells.addresses import address
from ucp_xl.cells.book import Book, Region
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.words import is_empty, label_key, listed
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.identify import identify_table
from ucp_xl.inputs.settings import SETTINGS
from ucp_xl.inputs.tables.extent import View, covers
from ucp_xl.inputs.tables.headers import matches
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.orientation import TITLE_ROWS, header_score
from ucp_xl.inputs.tables.reshape import list_columns
from ucp_xl.inputs.tables.scan import tables_on
from ucp_xl.inputs.tables.source_columns import source_named

_NOT_INPUTS = ("result", "actual", "offer", "sweep", "weather")


def is_called(title: str, table: Table, aliases: bool = True) -> bool:
    """Whether a sheet's or file's title is the table's name, singular or plural."""
    known = (table.name, *table.aliases) if aliases else (table.name,)
    key = label_key(title).lstrip("0123456789").removesuffix("data").removesuffix("s")
    return key in {label_key(name).removesuffix("s") for name in known}


class TableFinder:
    """Looks for one table at a time, and scans each sheet at most once."""

    def __init__(self, book: Book, named: Mapping[str, Region | None], log: Findings) -> None:
        self._book, self._log = book, log
        self.taken = [region for region in named.values() if region]
        # Where the main tables have names, a stray copy of a table must not be picked up.
        self._cautious = "Demand" in named and bool({"Generators", "Contracts"} & named.keys())
        self._scanned: dict[str, list[tuple[Region, Sequence[str]]]] = {}

    def find(self, table: Table, names: Names | None = None) -> Region | None:
        sheets = list(self._book.sheet_names())
        titled = [sheet for sheet in sheets if is_called(sheet, table, aliases=False)]
        if not titled and not self._cautious:
            titled = [sheet for sheet in sheets if is_called(sheet, table)]
        found = [region for sheet in titled for region in self._on_own_sheet(sheet, table)]
        if not found and not self._cautious:
            found = self._by_headers(sheets, table, names)
        elif len(found) == 1 and not self._cautious:
            untitled = [s for s in sheets if not any(is_called(s, t) for t in TABLES.values())]
            untitled += [s for s in sheets if is_called(s, table) and s not in titled]
            for other in self._by_headers(untitled, table, names):
                text = (
                    f"This also looks like {table.name}, and is not read. To include its rows, "
                    f"put them under {address(found[0])}."
                )
                self._log.warn(address(other), text)
        if len(found) > 1:
            text = (
                f"{table.name} could be {listed(map(address, found), 'or')}. Select the right "
                f"one with its header, and type {table.name} in the Name Box."
            )
            self._log.error(Place(found[1].sheet, found[1].top, found[1].left), text)
        if not found:
            return None
        self.taken.append(replace(found[0], name=table.name))
        return self.taken[-1]

    def neighbours(self, region: Region) -> list[Region]:
        scanned = [other for other, _ in self._scanned.get(region.sheet, [])]
        corner = (region.sheet, region.top, region.left)
        apart = [r for r in scanned if not covers([region], r.top, r.left, r.right)]
        return [r for r in self.taken if (r.sheet, r.top, r.left) != corner] + apart

    def _by_headers(self, sheets: Sequence[str], table: Table, names: Names | None) -> list[Region]:
        return [
            region
            for sheet in sheets
            for region, fits in self._scan(sheet)
            if fits[0] == table.name and self._is_free(region) and not self._is_other(region)
            if not table.per_source or self._has_source(region, names)
        ]

    def _is_free(self, region: Region) -> bool:
        here = [other for other in self.taken if other.sheet == region.sheet]
        return not covers(here, region.top, region.left, region.right)

    def _is_other(self, region: Region) -> bool:
        """Whether its sheet or a name says that it belongs to a study or is a result."""
        names = [
            other.name
            for other in self._book.regions()
            if isinstance(other, Region) and other.sheet == region.sheet
            if covers([other], region.top, region.left, region.right)
        ]
        return any(label_key(name).startswith(_NOT_INPUTS) for name in (region.sheet, *names))

    def _has_source(self, region: Region, names: Names | None) -> bool:
        view = View(region.sheet, self._book.rows(region.sheet))
        header = view.row(region.top, region)
        if columns := list_columns(header):
            rows = range(region.top, min(region.bottom + 1, region.top + 3000))
            header = list({view.cell(row, region.left + columns[0]) for row in rows})
        return names is not None and any(source_named(cell, names)[0] for cell in header)

    def _on_own_sheet(self, sheet: str, table: Table) -> list[Region]:
        scanned = self._scan(sheet)
        if found := [r for r, fits in scanned if table.name in fits and self._is_free(r)]:
            return found
        rows = self._book.rows(sheet)
        if any(region.sheet == sheet for region in self.taken) or not rows:
            return []
        # Across, a grid, or short of a column: the reader of blocks can tell, or say what is wrong.
        whole = Region(table.name, sheet, 0, 0, len(rows) - 1, max(map(len, rows)) - 1)
        side = [next((c for c in row if not is_empty(c)), None) for row in rows[:3000]]
        score = max(header_score(row, table) for row in [side, *rows[:TITLE_ROWS]])
        if table.layout == "settings" and is_called(sheet, table, aliases=False):
            score += 2 * any(matches(label, tuple(SETTINGS.values())) for label in side)
        own_title = not self._cautious and is_called(sheet, table, aliases=False)
        if (
            score >= 2
            or (score and own_title and not table.one_of)
            or identify_table(rows) == table.name
        ):
            return [whole]
        if any(not is_empty(cell) for cell in side):
            text = f"This sheet is not read as {table.name}: it lacks that name and its headers."
            (self._log.warn if score or own_title else self._log.note)(sheet, text)
        return []

    def _scan(self, sheet: str) -> list[tuple[Region, Sequence[str]]]:
        if sheet not in self._scanned:
            self._scanned[sheet] = tables_on(View(sheet, self._book.rows(sheet)))
        return self._scanned[sheet]
