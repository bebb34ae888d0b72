"""A day-by-hour grid, either way round, as an ordinary series."""

from collections.abc import Sequence

from ucp_xl.cells.book import Cell
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.words import as_text, is_blank, is_empty, is_error, label_key, shown
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.series.marks import moment_in, parse_count
from ucp_xl.inputs.series.titles import stated_units
from ucp_xl.inputs.tables.footers import is_footer
from ucp_xl.inputs.tables.headers import match_in, matches, time_role
from ucp_xl.inputs.tables.strips import Strip


def _is_date(cell: Cell) -> bool:
    moment = moment_in(cell)
    return moment is not None and moment.day is not None and not moment.clock


def _is_time_of_day(cell: Cell) -> bool:
    moment = moment_in(cell)
    return moment.day is None if moment else parse_count(cell) is not None


def tells_time(cell: Cell) -> bool:
    return moment_in(cell) is not None or parse_count(cell) is not None


def is_grid_header(row: Sequence[Cell], table: Table) -> bool:
    """Dates beside an Hour column, or a whole day's hours or blocks beside a Date column."""
    if table.per_source or len(row) < 2 or any(matches(cell, table.fields[1:]) for cell in row):
        return False
    filled = [cell for cell in row if not is_empty(cell) and not is_footer(cell)]
    corner = [cell for cell in filled if isinstance(cell, str) and not tells_time(cell)]
    roles = {time_role(part) for cell in corner for part in cell.replace("\\", "/").split("/")}
    rest = [cell for cell in filled if not isinstance(cell, str) or tells_time(cell)]
    if not rest or not (roles - {None} or is_empty(row[0])):
        return False
    if all(map(_is_date, rest)):
        # `Start` beside a date is a setting or a title.
        edge = any(label_key(cell).startswith(("start", "from", "to", "end")) for cell in corner)
        return (bool(roles - {None, "date"}) and not edge) or (is_empty(row[0]) and len(rest) > 1)
    counts = [parse_count(cell) for cell in rest]
    in_turn = None in counts or counts in [[*range(n, n + len(rest))] for n in (0, 1)]
    whole_day = len(rest) >= 24 or ("date" in roles and len(rest) > 1)
    timed = sum(_is_time_of_day(cell) or is_error(cell) for cell in rest) == len(rest)
    return whole_day and in_turn and timed and ("date" in roles or not corner)


def unfolded(
    strips: Sequence[Strip], table: Table, titles: Sequence[str], log: Findings
) -> list[Strip]:
    """Rows go by day and then by time of day, as in a list. `titles` may give the unit."""
    across = [
        strip
        for strip in strips
        if is_error(strip.header) or _is_date(strip.header) or _is_time_of_day(strip.header)
    ]
    down = [s for s in strips if s not in across and not all(map(is_blank, s.cells))]
    others = down
    dates_across = _is_date(across[0].header)
    if dates_across:
        down = [strip for strip in down if time_role(strip.header)] or down[:1]
        pairs = [(row, strip) for strip in across for row in range(len(strip.cells))]
    else:
        down = [strip for strip in down if any(map(_is_date, strip.cells))][:1] or down[:1]
        pairs = [(row, strip) for row in range(len(across[0].cells)) for strip in across]
    for strip in others:
        if strip not in down:
            say = log.note if is_footer(strip.header) or time_role(strip.header) else log.warn
            say(
                strip.header_place,
                f"{shown(strip.header)} is not a day or a time, and is not read.",
            )

    def repeated(side: Strip) -> Strip:
        header = (
            (as_text(side.header) if time_role(side.header) else "Time") if dates_across else "Date"
        )
        cells = [side.cells[row] for row, _ in pairs]
        return Strip(header, side.header_place, cells, lambda i: side.place(pairs[i][0]))

    first = across[0].header_place
    field = table.fields[1]
    units = [unit for title in titles for unit in stated_units(title, field.label)]
    unit = next((u for u in units if match_in(field, 0, u).factor), "")
    return [
        *map(repeated, down),
        Strip(
            "Date" if dates_across else "Time",
            first,
            [strip.header for _, strip in pairs],
            lambda i: pairs[i][1].header_place,
        ),
        Strip(
            f"{field.label} ({unit or field.unit})",
            first,
            [strip.cells[row] for row, strip in pairs],
            lambda i: pairs[i][1].place(pairs[i][0]),
        ),
    ]
