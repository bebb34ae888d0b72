"""The columns that tell the time in a table which starts at a given row."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from ucp_xl.cells.book import Cell
from ucp_xl.cells.times import parse_moment
from ucp_xl.cells.words import Unreadable, as_text, is_blank, label_key
from ucp_xl.inputs.tables.day_headers import is_aside
from ucp_xl.inputs.tables.marks import is_text, is_value, kind_of, number_in, role_of
from ucp_xl.inputs.tables.titles import days_in
from ucp_xl.jobs.downloads.sheets import Sheet

_SAMPLE = 300
_HEADER_ROWS = 6


@dataclass(frozen=True)
class TimeColumn:
    column: int
    kind: str
    role: str | None
    header: str
    header_row: int | None
    changes: int
    """How often it changes down the first rows; 0 if it tells no time of day."""


def time_columns(sheet: Sheet, row: int, floor: int, serials: bool) -> list[TimeColumn]:
    """Headers are looked for from `floor` down. With `serials`, 1 to 24 or 96 needs none."""
    filled = sheet.filled(row)
    below = [r for r in range(row, min(row + _SAMPLE, len(sheet.rows))) if sheet.rows[r]]
    found = []
    for column, cell in filled.items():
        header_row, header = _header(sheet, row, column, floor)
        role = role_of(header)
        kind = kind_of(cell, numbers=role is not None or (serials and column == min(filled)))
        if kind is None:
            continue
        cells = [c for r in below if not is_blank(c := sheet.cell(r, column))]
        kinds = [kind_of(other) for other in cells[:5]]
        if kind == "number" and kinds.count("clock") > 2:
            kind = "clock"
        if kinds.count(kind) < min(3, len(kinds)) and role != "date":
            continue
        cells = [other for other in cells if kind_of(other) == kind]
        if role in ("time", "hour", "block") and len(cells) == _SAMPLE and len(set(cells)) == 1:
            # Hundreds of stations may each have a row before the time moves on.
            further = range(row, min(row + _SAMPLE * 50, len(sheet.rows)), 50)
            cells = [c for r in further if kind_of(c := sheet.cell(r, column)) == kind]
        changes = sum(a != b for a, b in pairwise(cells))
        if kind == "date":
            changes *= any(map(_has_clock, cells))
        elif kind == "number" and role in (None, "serial"):
            changes = int(serials and _counts_a_day(cells))
            if role is None and not changes:
                continue
        elif kind == "number" and role in ("date", "month", "year"):
            changes = 0
        elif kind == "number" and not _is_steady(cells):
            continue
        found.append(TimeColumn(column, kind, role, header, header_row, changes))
    return found


def finest(columns: list[TimeColumn]) -> TimeColumn | None:
    """The column that tells each row's time of day. A clock is surer than a count."""
    most = max((column.changes for column in columns), default=0)
    fine = [column for column in columns if column.changes and column.changes >= 0.8 * most]
    kinds = ("date", "clock", "number")
    return min(
        fine, key=lambda c: (is_aside(c.header), c.role == "end", kinds.index(c.kind)), default=None
    )


def numbers_the_columns(sheet: Sheet, row: int) -> bool:
    """Whether this is the row of (1), (2), (3) that forms have under their header."""
    numbers = [abs(number_in(cell) or 0) for cell in sheet.filled(row).values()]
    if len(numbers) < 2 or numbers != list(range(1, len(numbers) + 1)):
        return False
    first = min(sheet.filled(row))
    return row + 1 < len(sheet.rows) and number_in(sheet.cell(row + 1, first)) != 2


def could_start(sheet: Sheet, row: int) -> bool:
    cells = sheet.filled(row).values()
    timed = any(is_value(cell) or kind_of(cell) for cell in cells)
    return timed and not numbers_the_columns(sheet, row)


def _header(sheet: Sheet, row: int, column: int, floor: int) -> tuple[int | None, str]:
    for above in range(row - 1, max(floor, row - _HEADER_ROWS) - 1, -1):
        cell = sheet.cell(above, column)
        # One merged cell may head several columns, as in "Date | Hour | Time Block".
        for left in range(column, max(column - 4, -1), -1):
            if not is_blank(merged := sheet.cell(above, left)):
                parts = as_text(merged).split("|")
                cell = parts[column - left] if column - left < len(parts) else cell
                break
        text = as_text(cell)
        aside = label_key(text) in ("no", "ist", "hhmm", "hhmmss", "ddmmyyyy")
        if is_text(cell) and not is_blank(cell) and not aside and not days_in(text):
            return above, text
    return None, ""


def _has_clock(cell: Cell) -> bool:
    for month_first in (False, True):
        try:
            return bool(parse_moment(cell, month_first).clock)
        except Unreadable:
            continue
    return False


def _is_steady(cells: list[Cell]) -> bool:
    numbers = sorted({number_in(cell) or 0 for cell in cells[:100]})
    steps = Counter(round(b - a, 3) for a, b in pairwise(numbers))
    return bool(steps) and max(steps.values()) >= 0.4 * steps.total()


def _counts_a_day(cells: list[Cell]) -> bool:
    numbers = [number_in(cell) for cell in cells]
    return any(numbers == list(range(n, n + day)) for n in (0, 1) for day in (24, 48, 96, 288))
