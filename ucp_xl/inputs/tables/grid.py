"""A day-by-hour grid, either way round, as an ordinary series."""

from collections.abc import Sequence
from dataclasses import replace

from ucp_xl.cells.book import Cell
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.words import is_blank, is_empty, is_error, label_key, shown
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.series.marks import moment_in, parse_count
from ucp_xl.inputs.series.roles import time_role
from ucp_xl.inputs.tables.footers import is_footer
from ucp_xl.inputs.tables.headers import matches
from ucp_xl.inputs.tables.strips import Strip, end_to_end, repeated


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


def unfolded(strips: Sequence[Strip], table: Table, log: Findings) -> list[Strip]:
    """Rows go by day and then by time of day, as in a list."""
    across = [
        strip
        for strip in strips
        if is_error(strip.header) or _is_date(strip.header) or _is_time_of_day(strip.header)
    ]
    others = [s for s in strips if s not in across and not all(map(is_blank, s.cells))]
    dates_across, height = _is_date(across[0].header), len(across[0].cells)
    if dates_across:
        down = [strip for strip in others if time_role(strip.header)]
        down = down or [replace(strip, header="Time") for strip in others[:1]]
    else:
        dates = [strip for strip in others if any(map(_is_date, strip.cells))] or others
        down = [replace(strip, header="Date") for strip in dates[:1]]
    for strip in others:
        if strip.header_place not in [side.header_place for side in down]:
            say = log.note if is_footer(strip.header) or time_role(strip.header) else log.warn
            text = f"{shown(strip.header)} is not a day or a time, and is not read."
            say(strip.header_place, text)
    heading, label = "Date" if dates_across else "Time", table.fields[1].label
    listed = end_to_end(
        [
            [*down, repeated(heading, s.header, s.header_place, height), replace(s, header=label)]
            for s in across
        ]
    )
    by_day = sorted(range(height * len(across)), key=lambda index: index % height)
    return listed if dates_across else [strip.only(by_day) for strip in listed]
