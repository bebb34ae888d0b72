"""A region of a sheet as a table: its header found, and its titles and footers left out."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import zip_longest

from ucp_xl.inputs.book import Book, Cell, Region
from ucp_xl.inputs.cells.units import parse_unit
from ucp_xl.inputs.cells.words import as_text, is_blank, is_empty, listed, shown
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.findings import Findings, Place, address
from ucp_xl.inputs.tables import footers
from ucp_xl.inputs.tables.extent import View, covers, last_adjoining_column, last_adjoining_row
from ucp_xl.inputs.tables.grid import is_grid_header, unfolded
from ucp_xl.inputs.tables.headers import matches, time_role
from ucp_xl.inputs.tables.strips import Block, Strip

TITLE_ROWS = 30


def header_score(row: Sequence[Cell], table: Table) -> int:
    """How many of the table's fields the row names."""
    if table.layout == "series":
        if is_grid_header(row, table):
            return 2
        named = {m.field.key for cell in row for m in matches(cell, table.fields[1:])}
        if not any(map(time_role, row)):
            return len(named)
        return 1 + (sum(not is_empty(c) for c in row) > 1 if table.per_source else len(named))
    return len({found[0].field.key for cell in row if (found := matches(cell, table.fields))})


def read_block(
    book: Book, table: Table, region: Region, others: Sequence[Region], log: Findings
) -> Block | None:
    """None if the region is empty, or if it has no header, which is then an error."""
    view = View(region.sheet, book.rows(region.sheet))
    inside = view.clipped(region)
    if all(view.is_empty(row, inside) for row in range(inside.top, inside.bottom + 1)):
        return None
    view, inside, top = _oriented(view, inside, table)
    if top is None and table.layout != "settings":
        first = listed([shown(c) for c in view.row(inside.top, inside) if not is_empty(c)], most=4)
        needed = listed(field.header for field in table.fields if field.required)
        text = f"{table.name} begins with {first or 'an empty row'}; expected headers: {needed}."
        log.error(Place(region.sheet, region.top, region.left), text)
        return None
    others = [view.turn(other) for other in others if other.sheet == region.sheet]
    named = replace(inside, top=inside.top - 1 if top is None else top)
    whole = named
    if top is not None:
        whole = replace(named, right=last_adjoining_column(view, named, others))
    whole = replace(whole, bottom=last_adjoining_row(view, named, others))
    header = list(table.headers if top is None else view.row(top, whole))
    if top is not None and _is_units_row(units := view.row(top + 1, whole)):
        header = [_with_unit(*pair) for pair in zip_longest(header, units)]
        first_row = top + 2
    else:
        first_row = whole.top + 1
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
    grid = table.layout == "series" and is_grid_header(header, table)
    kept = _data_rows(table, strips, body, header, named.bottom + 1 - first_row, log)
    if len(kept) < len(body):
        strips = [strip.only(kept) for strip in strips]
    if added := [row for row in kept if first_row + row > named.bottom]:
        lines = "columns" if view.turned else "rows"
        text = f"{table.name} is read past the end of its name: {lines} added, {len(added):,}."
        log.note(_place(view, first_row, whole.left, added[0]), text)
    _warn_of_stragglers(view, table, whole, [body[row] for row in kept[-1:]], others, log)
    found = view.turn(replace(whole, name=table.name, top=whole.top + (top is None)))
    if view.turned or grid:
        log.note(address(found), f"{table.name} is read {'as a grid' if grid else 'across'}.")
    return Block(found, unfolded(strips, table) if grid else strips)


def _place(view: View, first_row: int, column: int, index: int) -> Place:
    return view.place(first_row + index, column)


def _oriented(view: View, region: Region, table: Table) -> tuple[View, Region, int | None]:
    """The view in which the header is a row, the region in that view, and that row."""
    score, top = _best_header(view, region, table)
    if score < 2 and table.layout != "settings":
        edge = replace(region, right=min(region.right, region.left + 3))
        sides = list(zip_longest(*(view.row(r, edge) for r in range(edge.top, edge.bottom + 1))))
        if any(header_score(side[:3000], table) >= 2 for side in sides):
            turned = View(view.sheet, list(zip_longest(*view.rows[: region.bottom + 50])), True)
            across = turned.turn(region)
            return turned, across, _best_header(turned, across, table)[1]
    return view, region, top if score >= (2 if table.layout == "settings" else 1) else None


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


def _is_units_row(row: Sequence[Cell]) -> bool:
    filled = [cell for cell in row if not is_blank(cell)]
    others = [c for c in filled if not (isinstance(c, str) and parse_unit(c.strip("()[] ")))]
    if any(not isinstance(cell, str) or any(map(str.isdigit, cell)) for cell in others):
        return False
    # A unit may be called G or P, so the first cell alone proves nothing.
    return len(others) * 2 <= len(filled) and any(
        not is_blank(c) and c not in others for c in row[1:]
    )


def _with_unit(header: Cell, unit: Cell) -> Cell:
    if is_blank(unit) or is_empty(header):
        return header
    return f"{as_text(header)} ({as_text(unit).strip('()[] ')})"


def _data_rows(
    table: Table,
    strips: Sequence[Strip],
    body: Sequence[Sequence[Cell]],
    header: Sequence[Cell],
    first_beyond: int,
    log: Findings,
) -> list[int]:
    if table.layout == "series":
        keys = [s for s in strips if time_role(s.header)]
    else:
        keys = [s for s in strips if any(m.rank < 2 for m in matches(s.header, table.fields[:1]))]
        keys = keys or [s for s in strips if matches(s.header, table.fields[:1])]
    labels = (keys or strips)[0].cells
    if not set(map(type, labels)) & {str, type(None)}:
        return list(range(len(body)))
    kept: list[int] = []
    for index in reversed(range(len(body))):
        row, label = body[index], labels[index]
        if table.layout == "series" and isinstance(label, str) and label[:1].isdigit():
            kept.append(index)
            continue
        filled = [cell for cell in row if not is_blank(cell)]
        if not filled:
            continue
        label = filled[0] if is_blank(label) else label
        place = (keys or strips)[0].place(index)
        if footers.is_remark(row) or footers.repeats(row, header):
            continue
        if table.layout != "settings" and _is_footer(table, strips, index, label, last=not kept):
            say = log.note if footers.is_total(label) or table.layout == "series" else log.warn
            say = log.note if footers.is_statistic(label) else say
            say(place, f"The row {shown(label)} is a summary, and is not read as data.")
        elif index >= first_beyond and len(filled) == 1 and isinstance(filled[0], str):
            log.warn(place, f"{shown(label)} stands alone under {table.name}, and is not read.")
        else:
            kept.append(index)
    return kept[::-1]


def _is_footer(table: Table, strips: Sequence[Strip], index: int, label: Cell, last: bool) -> bool:
    if table.layout == "series":
        return footers.is_footer(label)
    if footers.is_total(label) or footers.is_statistic(label):
        return last or footers.is_total(label)
    if not footers.is_named_total(label):
        return False
    required = [field for field in table.fields if field.required]
    incomplete = any(is_blank(s.cells[index]) for s in strips if matches(s.header, required))
    in_mw = [field for field in table.fields if field.unit == "MW"]
    return incomplete or footers.sums_up(
        [s.cells for s in strips if matches(s.header, in_mw)], index
    )


def _warn_of_stragglers(
    view: View,
    table: Table,
    region: Region,
    last: Sequence[Sequence[Cell]],
    others: Sequence[Region],
    log: Findings,
) -> None:
    """Rows shaped like the table's own, a little way under it."""
    for row in range(region.bottom + 1, region.bottom + 5):
        if covers(others, row, region.left, region.right):
            return
        if view.is_empty(row, region):
            continue
        cells = view.row(row, region)
        filled = [cell for cell in cells if not is_blank(cell)]
        has_values = any(not isinstance(cell, str) for cell in filled)
        alike = not last or isinstance(cells[0], str) == isinstance(last[0][0], str)
        if len(filled) > 1 and has_values and alike and not footers.is_footer(filled[0]):
            text = (
                f"This row is under {table.name}, after a gap, and is not read. "
                "To include it, close the gap."
            )
            log.warn(view.place(row, region.left), text)
        return
