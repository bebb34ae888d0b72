"""The open workbook as it stands, saved or not. Each sheet is read once, in whole blocks."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from ucp_xl.cells.addresses import area_name, parse_area, split_sheet
from ucp_xl.cells.book import BrokenName, Cell, Region, Rows
from ucp_xl.cells.sheet import FORMAT_NAME, OWNER_PREFIX, Area
from ucp_xl.cells.times import DAY
from ucp_xl.hosts.file.serials import Shown, from_serial, shown_as
from ucp_xl.hosts.file.structure import DRAWN_PREFIX, drew
from ucp_xl.hosts.live.cells import as_rows, read_cells
from ucp_xl.hosts.live.link import Link
from ucp_xl.hosts.live.retry import is_busy, is_overflow, retry

# One Apple event can carry about a million cells.
CELLS_A_CALL = 500_000
_NOT_THE_USERS = (OWNER_PREFIX, DRAWN_PREFIX, FORMAT_NAME, "_xl", "_FilterDatabase", "Print_")
_WHOLE = ("", "[]", "[#All]", "[#Data]")
_LONGEST_DURATION_DAYS = 40


class LiveBook:
    def __init__(self, link: Link) -> None:
        self.link = link
        self._rows: dict[str, Rows] = {}
        self._formulas: dict[str, Sequence[Sequence[Any]]] = {}

    @cached_property
    def titles(self) -> list[str]:
        """Every worksheet, ours included."""
        return retry(lambda: [sheet.name for sheet in self.link.book.sheets])

    @cached_property
    def names(self) -> dict[str, str]:
        """What each defined name refers to. A sheet's own names start with `Sheet!`."""
        return retry(lambda: {name.name: name.refers_to for name in self.link.book.names})

    @cached_property
    def owned(self) -> dict[str, str]:
        """The tab of each of our sheets, by its key. A copy of one is the user's."""
        marked = {
            name.removeprefix(OWNER_PREFIX): split_sheet(target)[0]
            for name, target in self.names.items()
            if name.startswith(OWNER_PREFIX) and "!" not in name
        }
        local = [split_sheet(name) for name in self.names if "!" in name]
        return {
            key: title
            for key, title in marked.items()
            if title and title in self.titles
            if drew(key, [name for sheet, name in local if sheet == title])
        }

    @cached_property
    def date1904(self) -> bool:
        api = self.link.book.api
        on_mac = sys.platform == "darwin"
        return bool(retry(lambda: api.date_1904.get() if on_mac else api.Date1904))

    @property
    def path(self) -> Path | None:
        """None for a new workbook, and for one on OneDrive that has no copy on this computer."""
        try:
            path = Path(retry(lambda: self.link.book.fullname))
        except Exception:  # xlwings raises errors of several kinds for a URL that it cannot place.
            return None
        return path if path.is_absolute() else None

    def sheet_names(self) -> Sequence[str]:
        return [title for title in self.titles if title not in self.owned.values()]

    def regions(self) -> Sequence[Region | BrokenName]:
        return self._regions

    def rows(self, sheet: str) -> Rows:
        if sheet not in self._rows:
            self._rows[sheet] = self._read_sheet(sheet)
        return self._rows[sheet]

    def rows_if_read(self, sheet: str) -> Rows | None:
        return self._rows.get(sheet)

    def shown_as_percent(self, sheet: str, column: int, top: int, bottom: int) -> Sequence[bool]:
        # Blanks at either end often have another format, and would cost calls to tell apart.
        rows = self.rows(sheet)[top : bottom + 1]
        held = [at for at, row in enumerate(rows, top) if _is_number(row[column : column + 1])]
        formats = self._formats(sheet, column, held)
        return [formats.get(row) == "percent" for row in range(top, bottom + 1)]

    def is_merged(self, sheet: str, row: int, column: int) -> bool:
        address = area_name(Area(row, column, row, column))
        return bool(retry(lambda: self.link.cells(sheet, address).merge_cells))

    def has_formula(self, sheet: str, row: int, column: int) -> bool:
        rows = self.rows(sheet)
        if sheet not in self._formulas:
            self._formulas[sheet] = [
                line
                for area in self._blocks(sheet)
                for line in as_rows(retry(partial(self._typed, sheet, area)))
            ]
        typed = "".join(map(str, _cell_at(self._formulas[sheet], row, column)))
        # A cell that a formula spills into has a value, and nothing typed.
        return typed.startswith("=") or (not typed and bool(_cell_at(rows, row, column)))

    def _read_sheet(self, sheet: str) -> Rows:
        rows = [row for area in self._blocks(sheet) for row in self._values(sheet, area)]
        while rows and all(cell is None for cell in rows[-1]):
            rows.pop()
        # Excel passes a cell that shows only a time of day, or a duration, as a plain number.
        for column, cells in enumerate(zip(*rows, strict=True)):
            if may_be_times(cells):
                numbers = {row: cell for row, cell in enumerate(cells) if type(cell) is float}
                for row, shown in self._formats(sheet, column, list(numbers)).items():
                    if shown in ("time", "duration"):
                        rows[row][column] = from_serial(numbers[row], shown, self.date1904)
        return rows

    def _typed(self, sheet: str, area: Area) -> Any:
        return self.link.cells(sheet, area_name(area)).formula

    def _values(self, sheet: str, area: Area) -> list[list[Cell]]:
        """One number that its date format cannot show makes Excel refuse the whole block."""
        cells = retry(partial(self.link.cells, sheet, area_name(area)))
        try:
            return retry(partial(read_cells, cells), most_timeouts=3)
        except Exception as error:
            if not is_overflow(error):
                raise
        if area.right > area.left:
            cut = (area.left + area.right) // 2
            left = self._values(sheet, Area(area.top, area.left, area.bottom, cut))
            right = self._values(sheet, Area(area.top, cut + 1, area.bottom, area.right))
            return [first + last for first, last in zip(left, right, strict=True)]
        if area.bottom > area.top:
            cut = (area.top + area.bottom) // 2
            upper = self._values(sheet, Area(area.top, area.left, cut, area.right))
            return upper + self._values(sheet, Area(cut + 1, area.left, area.bottom, area.right))
        return [[retry(lambda: cells.api.Value2)]]

    def _blocks(self, sheet: str) -> list[Area]:
        used = parse_area(retry(lambda: self.link.book.sheets(sheet).used_range.address))
        assert used is not None
        height, width = used.bottom + 1, used.right + 1
        if height * width > CELLS_A_CALL:
            height = int(self.link.on_sheet("UcpLastFilled", sheet, True) or height)
            width = int(self.link.on_sheet("UcpLastFilled", sheet, False) or width)
        step = CELLS_A_CALL // width
        return [
            Area(top, 0, min(top + step, height) - 1, width - 1) for top in range(0, height, step)
        ]

    def _formats(self, sheet: str, column: int, rows: Sequence[int]) -> dict[int, Shown]:
        """One call for a run of like cells. Excel answers None where they differ."""
        if not rows:
            return {}
        address = area_name(Area(rows[0], column, rows[-1], column))
        shared = self.link.number_format(sheet, address)
        if shared is not None or len(rows) == 1:
            return dict.fromkeys(rows, shown_as(0, shared))
        half = len(rows) // 2
        return self._formats(sheet, column, rows[:half]) | self._formats(sheet, column, rows[half:])

    @cached_property
    def _regions(self) -> list[Region | BrokenName]:
        """Tables, then the workbook's names, then sheets' own, as in a saved file."""
        by_sheet = [retry(partial(self._tables, title)) for title in self.sheet_names()]
        tables = [table for some in by_sheet for table in some]
        named = [
            self._named(name, tables)
            for name in sorted(self.names, key=lambda name: "!" in name)
            if not name.rpartition("!")[2].startswith(_NOT_THE_USERS)
        ]
        return [*tables, *named]

    def _named(self, name: str, tables: Sequence[Region]) -> Region | BrokenName:
        plain, target = name.rpartition("!")[2], self.names[name]
        sheet, address = split_sheet(target)
        area = parse_area(address)
        if area is None and "#REF!" not in target:
            sheet, area = retry(partial(self._evaluated, name))
            # `=Table1` leaves out the header row, which the user cannot have meant.
            for table in tables:
                if target.casefold() in (f"={table.name}{part}".casefold() for part in _WHOLE):
                    return replace(table, name=plain)
        if sheet is None or area is None or sheet not in self.titles:
            return BrokenName(plain, target.removeprefix("="))
        return Region(plain, sheet, area.top, area.left, area.bottom, area.right)

    def _evaluated(self, name: str) -> tuple[str | None, Area | None]:
        """Where Excel says that a name such as `=OFFSET(...)` or `=Table1[#All]` points."""
        try:
            cells = self.link.book.names(name).refers_to_range
            if cells.sheet.book.name == self.link.name:
                return cells.sheet.name, parse_area(cells.address)
        except Exception as error:
            if is_busy(error):
                raise
        return None, None

    def _tables(self, sheet: str) -> list[Region]:
        found = []
        for table in self.link.book.sheets(sheet).tables:
            if area := parse_area(table.range.address):
                bottom = area.bottom - bool(table.show_totals)
                found.append(Region(table.name, sheet, area.top, area.left, bottom, area.right))
        return found


def may_be_times(cells: Sequence[Cell]) -> bool:
    """Whether a column's numbers could be whole minutes, so that its formats are worth a call."""
    fractions = False
    for cell in cells:
        if type(cell) is float:
            minutes = cell * DAY
            if not 0 <= cell <= _LONGEST_DURATION_DAYS or abs(minutes - round(minutes)) > 0.02:
                return False
            fractions = fractions or not cell.is_integer()
    return fractions


def _is_number(cells: Sequence[Cell]) -> bool:
    return any(isinstance(cell, float | int) for cell in cells)


def _cell_at(rows: Sequence[Sequence[Any]], row: int, column: int) -> list[Any]:
    """The cell in a list, or an empty list if it is blank or beyond the rows."""
    cells = rows[row][column : column + 1] if row < len(rows) else ()
    return [cell for cell in cells if cell is not None]
