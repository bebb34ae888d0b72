"""A region of a sheet as a table: its header found, and its titles and footers left out."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import zip_longest

from ucp_xl.cells.addresses import address
from ucp_xl.cells.book import Book, Cell, Region
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.words import as_text, is_blank, is_empty, listed, shown
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.series.roles import time_role
from ucp_xl.inputs.series.titles import line_of
from ucp_xl.inputs.tables import footers
from ucp_xl.inputs.tables.as_report import read_as_report
from ucp_xl.inputs.tables.captions import Caption, captions, footnotes, title_day, with_stated_units
from ucp_xl.inputs.tables.data_rows import data_rows
from ucp_xl.inputs.tables.extent import View, covers, last_adjoining_column, last_adjoining_row
from ucp_xl.inputs.tables.grid import is_grid_header, unfolded
from ucp_xl.inputs.tables.merged_cells import warn_of_merged
from ucp_xl.inputs.tables.orientation import oriented
from ucp_xl.inputs.tables.reshape import by_source, from_panels
from ucp_xl.inputs.tables.stacked import is_units_row, numbers_columns, stacked, with_unit
from ucp_xl.inputs.tables.strips import Block, Strip
from ucp_xl.inputs.tables.time_strips import has_a_time_in_each

_UNHEADED_COLUMNS = 5
"""How far past the last header to look for values that have none."""


def read_block(
    book: Book, table: Table, region: Region, others: Sequence[Region], log: Findings
) -> Block | None:
    """None if the region is empty, or if it has no header, which is then an error."""
    view = View(region.sheet, book.rows(region.sheet))
    inside = view.clipped(region)
    if all(view.is_empty(row, inside) for row in range(inside.top, inside.bottom + 1)):
        return None
    view, inside, top = oriented(view, inside, table)
    others = [view.turn(other) for other in others if other.sheet == region.sheet]
    is_series = table.layout == "series"
    if top is None and table.layout != "settings":
        if is_series and (report := read_as_report(view, inside, None, table, others, log)):
            return report
        first = listed([shown(c) for c in view.row(inside.top, inside) if not is_empty(c)], most=4)
        needed = listed(field.header for field in table.fields if field.required)
        text = f"{table.name} begins with {first or 'an empty row'}; expected headers: {needed}."
        log.error(Place(region.sheet, region.top, region.left), text)
        return None
    if top is None:
        # With no header, the labels begin in the first column that is used.
        rows = range(inside.top, inside.bottom + 1)
        used = (
            c
            for c in range(inside.left, inside.right + 1)
            if not all(is_empty(view.cell(r, c)) for r in rows)
        )
        inside = replace(inside, left=next(used))
    elif stacked(view.row(top - 1, inside), view.row(top, inside), table):
        top -= 1
    named, whole = _extents(view, inside, top, others)
    header, first_row, grid = _header(view, whole, table, top)
    if not grid and numbers_columns(view.row(first_row, whole), view.row(first_row + 1, whole)):
        log.note(
            view.place(first_row, whole.left), "This row numbers the columns, and is not read."
        )
        first_row += 1
    body = [view.row(row, whole) for row in range(first_row, whole.bottom + 1)]
    columns = list(zip_longest(*body))
    columns += [(None,) * len(body)] * (len(header) - len(columns))
    strips = [
        Strip(
            name,
            view.place(max(whole.top, 0), column),
            cells,
            partial(_place, view, first_row, column),
            outside=column > named.right,
        )
        for column, (name, cells) in enumerate(zip_longest(header, columns), whole.left)
    ]
    lines = captions(view, whole, others)
    day, titles = title_day(lines), [line_of(line.cells) for line in lines]
    found = view.turn(replace(whole, name=table.name, top=whole.top + (top is None)))
    said = Findings()  # It holds only if the table is not read as a report.
    if table.layout != "settings" and not grid:
        strips = with_stated_units(strips, table, lines + footnotes(view, whole, others), said)
    if panels := from_panels(strips) if is_series else None:
        said.note(address(found), f"{table.name} is read as panels side by side, left to right.")
        body = list(zip(*(strip.cells for strip in panels), strict=True))
        kept = data_rows(table, panels, body, len(body), said)
        log.notes |= said.notes
        return Block(found, [strip.only(kept) for strip in panels], True, day, titles)
    kept = data_rows(table, strips, body, named.bottom + 1 - first_row, said)
    if is_series and not (grid or view.turned or has_a_time_in_each(Block(found, strips), kept)):
        with_titles = replace(whole, top=min(whole.top, inside.top))
        if report := read_as_report(view, with_titles, top, table, others, log):
            return report
    log.notes |= said.notes
    if len(kept) < len(body):
        strips = [strip.only(kept) for strip in strips]
    warn_of_merged(book, table, strips, log)
    if added := [row for row in kept if first_row + row > named.bottom]:
        what = "columns" if view.turned else "rows"
        text = f"{table.name} is read past the end of its name: {what} added, {len(added):,}."
        log.note(_place(view, first_row, whole.left, added[0]), text)
    _warn_of_rows_after_gap(view, table, whole, [body[row] for row in kept[-1:]], others, log)
    if view.turned or grid:
        log.note(address(found), f"{table.name} is read {'as a grid' if grid else 'across'}.")
    if grid:
        corner = Caption(view.place(whole.top, inside.left), [view.cell(whole.top, inside.left)])
        stating = [line.for_whole_table() for line in (corner, *lines)]
        strips = with_stated_units(unfolded(strips, table, log), table, stating, log)
    elif table.per_source and (listed_by_source := by_source(strips, log)):
        strips, grid = listed_by_source, True
    return Block(found, strips, grid, day, titles)


def _extents(
    view: View, inside: Region, top: int | None, others: Sequence[Region]
) -> tuple[Region, Region]:
    """From the header to the end of the name, and to the end of what adjoins it."""
    named = replace(inside, top=inside.top - 1 if top is None else top)
    header = () if top is None else view.row(top, named)
    last = max((n for n, cell in enumerate(header) if not is_empty(cell)), default=0)
    named = replace(named, right=min(named.right, named.left + last + _UNHEADED_COLUMNS))
    right = named.right if top is None else last_adjoining_column(view, named, others)
    return named, replace(named, right=right, bottom=last_adjoining_row(view, named, others))


def _header(
    view: View, whole: Region, table: Table, top: int | None
) -> tuple[list[Cell], int, bool]:
    """The headers, the first row under them, and whether they are a grid's."""
    if top is None:
        return list(table.headers), whole.top + 1, False
    header, grid = list(view.row(top, whole)), False
    if table.layout == "series":
        if not is_grid_header(header, table) and is_grid_header(["Date", *header[1:]], table):
            header[0] = "Date"
        grid = is_grid_header(header, table)
        # Times that run across, or are an index, often have a blank or `Name` for a header.
        if not (grid or any(map(time_role, header))) and (view.turned or is_empty(header[0])):
            header[0] = "Time"
    below = top + 1
    if not grid and (joined := stacked(header, view.row(below, whole), table)):
        header, below = joined, below + 1
    if is_units_row(units := view.row(below, whole)):
        return [with_unit(*pair) for pair in zip_longest(header, units)], below + 1, grid
    return header, below, grid


def _place(view: View, first_row: int, column: int, index: int) -> Place:
    return view.place(first_row + index, column)


def _warn_of_rows_after_gap(
    view: View,
    table: Table,
    region: Region,
    last: Sequence[Sequence[Cell]],
    others: Sequence[Region],
    log: Findings,
) -> None:
    """The first row shaped like the table's own, anywhere under it and before another table."""
    for row in range(region.bottom + 1, len(view.rows)):
        if covers(others, row, region.left, region.right):
            return
        cells = view.row(row, region)
        filled = [cell for cell in cells if not is_blank(cell)]
        if len(filled) < 2 or footers.is_footer(filled[0]):
            continue
        if all(isinstance(cell, str) and not cell.lstrip()[:1].isdigit() for cell in filled):
            if footers.repeats(cells, view.row(region.top, region)):
                continue
            return
        if not last or _is_label(cells[0]) == _is_label(last[0][0]):
            text = (
                f"This row is under {table.name}, after a gap, and is not read. "
                "To include it, close the gap."
            )
            log.warn(view.place(row, region.left), text)
            return


def _is_label(cell: Cell) -> bool:
    return isinstance(cell, str) and not as_text(cell)[:1].isdigit()
