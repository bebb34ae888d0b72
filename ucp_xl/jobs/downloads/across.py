"""Tables whose times run across the sheet, turned so that they run down."""

from collections.abc import Iterator
from itertools import pairwise, zip_longest

from ucp_xl.cells.book import Cell
from ucp_xl.cells.words import as_text
from ucp_xl.inputs.series.marks import is_value, kind_of, number_in
from ucp_xl.inputs.series.roles import role_of
from ucp_xl.inputs.series.titles import line_of
from ucp_xl.jobs.downloads.sheets import Sheet

_FEWEST_TIMES = 12


def turned(sheet: Sheet) -> Iterator[Sheet]:
    """One for each row of times, with the rows under it."""
    times = {row: columns for row in range(len(sheet.rows)) if (columns := _times(sheet, row))}
    tops = [row for row in times if row - 1 not in times]
    floor = 0
    for top, end in pairwise([*tops, len(sheet.rows)]):
        lines = [line for cells in sheet.rows[floor:top] if (line := line_of(cells))]
        first = times[top][0]
        floor = 1 + max(
            (row for row in range(top, end) if any(map(is_value, sheet.rows[row][first:]))),
            default=top,
        )
        serials = [c for c in range(first) if role_of(sheet.cell(top, c)) == "serial"]
        rows: list[list[Cell]] = []
        for row in range(top, floor):
            cells = [None if c in serials else cell for c, cell in enumerate(sheet.rows[row])]
            if row in times:
                said = [role_of(part) for c in cells[:first] for part in as_text(c).split("/")]
                role = next((role for role in said if role in ("block", "hour", "end")), "time")
                cells[:first] = [role] * first
            rows.append(cells)
        yield Sheet(sheet.where, sheet.tab, list(zip_longest(*rows)), top, tuple(lines))


def _times(sheet: Sheet, row: int) -> list[int]:
    """The columns of a row's clock times or rising counts, if they follow a label."""
    filled = {column: cell for column, cell in sheet.filled(row).items() if column}
    if len(filled) < _FEWEST_TIMES:
        return []
    clocks = [column for column, cell in filled.items() if kind_of(cell, numbers=False)]
    if len(clocks) >= _FEWEST_TIMES:
        return clocks
    counts = {c: number for c, cell in filled.items() if (number := number_in(cell)) is not None}
    numbers = list(counts.values())
    rising = any(numbers == list(range(n, n + len(numbers))) for n in (0, 1))
    return list(counts) if rising and len(counts) >= 24 else []
