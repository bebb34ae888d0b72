"""Which row of a region is its header, and whether the table runs down or across."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from ucp_xl.cells.book import Cell, Region
from ucp_xl.cells.words import as_text, is_empty, label_key
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.series.marks import LOWEST_DATE
from ucp_xl.inputs.series.roles import time_role
from ucp_xl.inputs.tables.extent import View
from ucp_xl.inputs.tables.footers import is_footer
from ucp_xl.inputs.tables.grid import is_grid_header, tells_time
from ucp_xl.inputs.tables.headers import SERIAL_HEADERS, matches

TITLE_ROWS = 30
_SIDE_CELLS = 3000


def header_score(row: Sequence[Cell], table: Table) -> int:
    """How many of the table's fields the row names."""
    if table.layout != "series":
        return len({found[0].field.key for cell in row if (found := matches(cell, table.fields))})
    if is_grid_header(row, table):
        return 2
    if table.per_source:
        return 1 + names_sources(row) if any(map(time_role, row)) else 0
    named = {match.field.key for cell in row for match in matches(cell, table.fields[1:])}
    return len(named) + any(map(time_role, row))


def names_sources(row: Sequence[Cell]) -> bool:
    """Whether the cells beside the time headers could be names, and not times or values."""
    others = [cell for cell in row if not (is_empty(cell) or time_role(cell) or is_footer(cell))]
    words = [cell for cell in others if isinstance(cell, str) and not tells_time(cell)]
    numbered = len(others) > 0 and not any(map(_is_dated, others)) and not _counts_up(others)
    return len(words) * 2 >= len(others) > 0 or numbered


def oriented(view: View, region: Region, table: Table) -> tuple[View, Region, int | None]:
    """The view in which the header is a row, the region in that view, and that row."""
    score, top = _best_header(view, region, table)
    if table.layout == "settings":
        return view, region, top if score >= 2 else None
    first = _first_full_row(view, region)
    grid = across = False
    if table.layout == "series":
        grid = is_grid_header(view.row(top, region), table)
        if score < 2:
            # In a table with a margin, a title is not in the first cell either.
            first = next((r for r in range(first, top) if _has_times(view.row(r, region))), first)
        across = any(_has_times(view.row(row, region)) for row in (first, top))
        dates_down = _is_dated(view.cell(first + 1, region.left))
        # Dates down and times across make a grid, whatever the corner says.
        if across and dates_down and is_grid_header(["Date", *view.row(first, region)[1:]], table):
            return view, region, first
        # A blank corner over the times, as pandas saves an index.
        if (
            not score
            and table.per_source
            and dates_down
            and is_empty(view.cell(first, region.left))
        ):
            return view, region, first
    below = view.cell(top + 1, region.left)
    labelled = isinstance(below, str) and not tells_time(below)
    # Without times across, any column of values could pass for sources that are numbered.
    may_turn = across or not table.per_source or _is_dated(view.cell(top, region.left + 1))
    if may_turn and (score < 2 or (labelled and (grid or across))):
        left = _side_header(view, region, table, timed=across and not grid)
        if left is not None:
            depth = min(region.bottom, region.top + _SIDE_CELLS) + 50
            turned = View(view.sheet, list(zip_longest(*view.rows[:depth])), turned=True)
            return turned, turned.turn(replace(region, top=first)), left
    return view, region, top if score else None


def _side_header(view: View, region: Region, table: Table, timed: bool) -> int | None:
    """The column that holds the headers, if one does. `timed` stands in for a Time header."""
    edge = replace(region, right=min(region.right, region.left + 3))
    rows = range(edge.top, min(edge.bottom + 1, edge.top + _SIDE_CELLS))
    for left, side in enumerate(zip_longest(*(view.row(row, edge) for row in rows)), edge.left):
        if timed and any(label_key(as_text(cell)) in SERIAL_HEADERS for cell in side[:TITLE_ROWS]):
            continue
        grid = table.layout == "series" and is_grid_header(side, table)
        if not grid and header_score([*side, "Time"] if timed else side, table) >= 2:
            return left
    return None


def _best_header(view: View, region: Region, table: Table) -> tuple[int, int]:
    rows = range(region.top, region.bottom + 1)
    first = next((row for row in rows if not view.is_empty(row, region)), region.top)
    best = (0, region.top)
    # The row above comes last: the name may have been made without the header.
    for row in (*range(first, min(first + TITLE_ROWS, rows.stop)), region.top - 1):
        score = header_score(view.row(row, region), table)
        if score > best[0] and (row >= region.top or best[0] < 2):
            best = (score, row)
        if score >= max(2, sum(field.required for field in table.fields)):
            break
    return best


def _first_full_row(view: View, region: Region) -> int:
    """The first row that is more than a title in the first cell."""
    rows = range(region.top, min(region.top + TITLE_ROWS, region.bottom + 1))
    return next((r for r in rows if not all(map(is_empty, view.row(r, region)[1:]))), region.top)


def _has_times(row: Sequence[Cell]) -> bool:
    """Whether a run of times follows the row's first cell, but for a few totals."""
    cells = [cell for cell in row[1:100] if not is_empty(cell)]
    return sum(map(tells_time, cells)) >= max(2, len(cells) - 3)


def _is_dated(cell: Cell) -> bool:
    plain = isinstance(cell, str) and cell.strip().isdigit()
    small = isinstance(cell, int | float) and 1 <= cell < LOWEST_DATE
    return tells_time(cell) and not plain and not small


def _counts_up(cells: Sequence[Cell]) -> bool:
    return len(cells) >= 24 and all(map(tells_time, cells))
