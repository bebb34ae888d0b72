"""The columns that tell the time in a table which starts at a given row."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise

from ucp_xl.cells.book import Cell
from ucp_xl.cells.words import as_text, is_blank, label_key
from ucp_xl.inputs.layout.sheet import Sheet
from ucp_xl.inputs.series.marks import is_text, is_value, kind_of, number_in
from ucp_xl.inputs.series.roles import role_of
from ucp_xl.inputs.series.time_column import SAMPLE_ROWS, TimeColumn, time_column
from ucp_xl.inputs.series.titles import days_in
from ucp_xl.inputs.tables.stacked import numbers_columns

_HEADER_ROWS = 6


@dataclass(frozen=True, eq=False)
class FoundColumn(TimeColumn):
    """Its strip holds only a sample, since the table's end is not yet known."""

    column: int
    header_row: int | None


def time_columns(sheet: Sheet, row: int, floor: int, serials: bool) -> list[FoundColumn]:
    """Headers are looked for from `floor` down. With `serials`, 1 to 24 or 96 needs none."""
    filled = sheet.filled(row)
    below = [r for r in range(row, min(row + SAMPLE_ROWS, len(sheet.rows))) if sheet.rows[r]]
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
        if role in ("time", "hour", "block") and len(cells) == SAMPLE_ROWS and len(set(cells)) == 1:
            # Hundreds of stations may each have a row before the time moves on.
            further = range(row, min(row + SAMPLE_ROWS * 50, len(sheet.rows)), 50)
            cells = [c for r in further if kind_of(c := sheet.cell(r, column)) == kind]
        strip = replace(sheet.strip(header, header_row, [row], column), cells=cells)
        runs = time_column(strip, kind).runs
        if kind == "number" and role in (None, "serial"):
            runs = 2 if serials and _counts_a_day(cells) else 0
            if role is None and not runs:
                continue
        elif kind == "number" and runs and role != "minute" and not _is_steady(cells):
            continue
        # One time of day, over and over, says when the report was made.
        found.append(FoundColumn(strip, role, kind, runs if runs > 1 else 0, column, header_row))
    return found


def numbers_the_columns(sheet: Sheet, row: int) -> bool:
    """Whether this is the row of (1), (2), (3) or (A), (B), (C) that forms have under a header."""
    return numbers_columns(
        sheet.rows[row], sheet.rows[row + 1] if row + 1 < len(sheet.rows) else ()
    )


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


def _is_steady(cells: list[Cell]) -> bool:
    numbers = sorted({number_in(cell) or 0 for cell in cells[:100]})
    steps = Counter(round(b - a, 3) for a, b in pairwise(numbers))
    return bool(steps) and max(steps.values()) >= 0.4 * steps.total()


def _counts_a_day(cells: list[Cell]) -> bool:
    numbers = [number_in(cell) for cell in cells]
    return any(numbers == list(range(n, n + day)) for n in (0, 1) for day in (24, 48, 96, 288))
