"""Every table on a sheet that its header row gives away."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, zip_longest

from ucp_xl.cells.book import Cell, Region
from ucp_xl.cells.words import is_empty
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.identify import fitting_tables
from ucp_xl.inputs.series.roles import time_role
from ucp_xl.inputs.tables.extent import View, covers
from ucp_xl.inputs.tables.footers import repeats
from ucp_xl.inputs.tables.stacked import could_stack, stacked

Found = tuple[Region, Sequence[str]]
"""A table's cells, and the names of the tables that it could be, the likeliest first."""

_MOST_HEADERS = 2000


def tables_on(view: View) -> list[Found]:
    heads = list(_headers(view))[:_MOST_HEADERS]
    found: list[Found] = []
    for head, fits in heads:
        if not covers([region for region, _ in found], head.top, head.left, head.right):
            below = {
                other.top: kinds
                for other, kinds in heads
                if other.top > head.top and covers([other], other.top, head.left, head.right)
            }
            found.append((replace(head, bottom=_last_row(view, head, below)), fits))
    return found


def _last_row(view: View, head: Region, below: dict[int, Sequence[str]]) -> int:
    """Empty rows do not end a table. Another header does, and takes its title with it."""
    header, last, gap = view.row(head.top, head), head.top, False
    for row in range(head.top + 1, len(view.rows)):
        cells = view.row(row, head)
        if len(cells) > 1 and not (gap or row in below or None in cells[:2]):
            last = row
            continue
        filled = [cell for cell in cells if not is_empty(cell)]
        if row in below and not repeats(cells, header):
            if gap or below[row][0] != "Availability":
                break
        elif gap and last > head.top and len(filled) > 1 and all(map(_is_word, filled)):
            like_data = all(map(_is_word, filter(None, view.row(last, head))))
            if not (like_data or repeats(cells, header) or view.is_empty(row + 1, head)):
                break
        if len(filled) > 1 or (filled and not _is_word(filled[0])):
            last, gap = row, False
        else:
            gap = True
    return last


def _is_word(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lstrip()[:1].isalpha()


def _headers(view: View) -> Iterator[Found]:
    shape: list[type] = []
    two_rows: list[Region] = []
    for top, row in enumerate(view.rows):
        above, shape = shape, list(map(type, row))
        # A row of data is typed like the one above it, and a header seldom is.
        if str not in shape or (shape == above and top > 30):
            continue
        words = [cell for cell in row if _is_word(cell)]
        if len(words) > 1 or any(map(time_role, words)):
            for region, fits in _stacked_headers(view, top):
                if not covers(two_rows, top, region.left, region.right):
                    two_rows.append(replace(region, bottom=top + 1))
                    yield region, fits
            for left, right in runs(row):
                if covers(two_rows, top, left, right):
                    continue
                if fits := fitting_tables(row[left : right + 1]):
                    yield Region("", view.sheet, top, left, top, right), fits


def _stacked_headers(view: View, top: int) -> Iterator[Found]:
    below = view.rows[top + 1] if top + 1 < len(view.rows) else ()
    if sum(map(_is_word, below)) < 2:
        return
    either = [b if is_empty(a) else a for a, b in zip_longest(view.rows[top], below)]
    for left, right in _filled_runs(either):
        upper, lower = view.rows[top][left : right + 1], below[left : right + 1]
        if not could_stack(upper, lower):
            continue
        for table in TABLES.values():
            fits = fitting_tables(stacked(upper, lower, table) or ())
            if fits[:1] == [table.name]:
                yield Region("", view.sheet, top, left, top, right), fits
                break


def _filled_runs(row: Sequence[Cell]) -> Iterator[tuple[int, int]]:
    for empty, cells in groupby(enumerate(row), lambda pair: is_empty(pair[1])):
        if not empty:
            columns = [column for column, _ in cells]
            yield columns[0], columns[-1]


def runs(row: Sequence[Cell]) -> list[tuple[int, int]]:
    """Runs of filled cells. One spacer column does not end a run, unless a table follows it."""
    found: list[tuple[int, int]] = []
    previous: Sequence[Cell] = ()
    for left, right in _filled_runs(row):
        cells = row[left : right + 1]
        # The same headers again are the next panel of a series.
        panel = cells == previous and any(map(time_role, cells))
        if found and left - found[-1][1] == 2 and (panel or not fitting_tables(cells)):
            left = found.pop()[0]
        found.append((left, right))
        previous = cells
    return found
