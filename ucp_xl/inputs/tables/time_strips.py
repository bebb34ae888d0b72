"""Which columns of a typed series tell the time."""

from collections.abc import Sequence

from ucp_xl.cells.book import Cell
from ucp_xl.cells.words import is_empty
from ucp_xl.inputs.series.marks import kind_of
from ucp_xl.inputs.series.roles import is_aside, names_a_day, role_of, time_role
from ucp_xl.inputs.series.time_column import TimeColumn, time_column
from ucp_xl.inputs.tables.footers import is_footer
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.strips import Block, Strip


def split_times(block: Block, names: Names | None) -> tuple[list[TimeColumn], list[Strip]]:
    """The columns that tell the time, and the rest.

    A header in unusual words, such as `Forecast date`, serves only for what the usual ones lack.
    """
    usual = [strip for strip in block.strips if time_role(strip.header)]
    usual[1:] = [strip for strip in usual[1:] if not (names and names.find(strip.header))]
    usual = [strip for strip in usual if not strip.outside] or usual
    timed = [time_column(strip) for strip in usual]
    spare = [
        time_column(strip)
        for strip in block.strips
        if role_of(strip.header) or names_a_day(strip.header)
        if strip not in usual and not (strip.outside or is_aside(strip.header))
        if not (names and names.find(strip.header))
    ]
    if not any(column.runs for column in timed):
        timed += [c for c in spare if c.runs and c.role in ("time", "hour", "block", "end")][:1]
    if timed and not any(column.kind == "date" for column in timed):
        timed += [c for c in spare if c.kind == "date" and names_a_day(c.header) and c not in timed]
    numbered = {column.role for column in timed if column.kind == "number"}
    if "date" in numbered and not any(column.kind == "date" for column in timed):
        timed += [column for column in spare if column.role in ("year", "month")]
    if "hour" in numbered:
        timed += [column for column in spare if (column.role, column.kind) == ("minute", "number")]
    used = [column.strip for column in timed]
    return timed, [strip for strip in block.strips if strip not in used]


def has_a_time_in_each(block: Block, rows: Sequence[int]) -> bool:
    """Whether these rows look like periods: each has a time, and no Total or Peak in the margin."""
    timed = [column.strip for column in split_times(block, None)[0]]
    margins = [strip for strip in block.strips if is_empty(strip.header)]
    if any(is_footer(strip.cells[row]) for strip in margins for row in rows):
        return False
    for strip in timed:
        rows = [row for row in rows if not _looks_like_a_time(strip.cells[row])]
    return not rows


def _looks_like_a_time(cell: Cell) -> bool:
    if isinstance(cell, str):
        return cell[:1].isdigit() or kind_of(cell) is not None
    return cell is not None
