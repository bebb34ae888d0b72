"""Tables whose times run across the sheet, turned so that they run down."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

from ucp_xl.cells.book import Cell
from ucp_xl.cells.words import as_text
from ucp_xl.inputs.layout.sheet import Sheet
from ucp_xl.inputs.series.marks import is_value, kind_of, number_in
from ucp_xl.inputs.series.roles import role_of
from ucp_xl.inputs.series.titles import line_of, units_in

_FEWEST_TIMES = 12
_WORDED_COUNT = re.compile(r"(\D{0,30})([0-9]{1,3})(\D{0,30})")


def turned(sheet: Sheet) -> Iterator[Sheet]:
    """One for each row of times, with the rows under it."""
    sheet = _with_plain_counts(sheet)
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
        titles = (*lines, *sheet.titles)
        yield replace(sheet, rows=list(zip_longest(*rows)), turned_at=top, titles=titles)


def _times(sheet: Sheet, row: int) -> list[int]:
    """The columns of a row's clock times or rising counts, if they follow a label."""
    filled = {column: cell for column, cell in sheet.filled(row).items() if column}
    if len(filled) < _FEWEST_TIMES:
        return []
    clocks = [column for column, cell in filled.items() if kind_of(cell, numbers=False)]
    if len(clocks) >= _FEWEST_TIMES:
        return clocks
    counts = {c: number for c, cell in filled.items() if (number := number_in(cell)) is not None}
    return list(counts) if _counts_a_day(list(counts.values())) else []


def _counts_a_day(numbers: Sequence[float]) -> bool:
    rising = any(numbers == list(range(first, first + len(numbers))) for first in (0, 1))
    return rising and len(numbers) >= 24


def _with_plain_counts(sheet: Sheet) -> Sheet:
    """Headers such as DC1, DC2 ... DC96 as 1, 2 ... 96. A unit among their words is kept."""
    rows, titles = list(sheet.rows), sheet.titles
    for row, cells in enumerate(sheet.rows):
        by_wording: dict[tuple[str, str], dict[int, int]] = {}
        for column, cell in enumerate(cells):
            if isinstance(cell, str) and (found := _WORDED_COUNT.fullmatch(cell)):
                by_wording.setdefault((found[1], found[3]), {})[column] = int(found[2])
        days = {w: counts for w, counts in by_wording.items() if _counts_a_day([*counts.values()])}
        # With two such runs, such as DC and schedule, neither may be taken for the other.
        if len(days) == 1:
            wording, counts = days.popitem()
            rows[row] = [counts.get(column, cell) for column, cell in enumerate(cells)]
            titles += tuple(units_in(" ".join(wording)))
    return replace(sheet, rows=rows, titles=titles)
