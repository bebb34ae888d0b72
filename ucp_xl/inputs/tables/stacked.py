"""Headers that take more than one row: groups over their parts, units, and column numbers."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from ucp_xl.cells.book import Cell
from ucp_xl.cells.units import parse_unit
from ucp_xl.cells.words import as_text, is_blank, is_empty, is_error
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.series.roles import time_role
from ucp_xl.inputs.tables.headers import label_and_unit, matches

Row = Sequence[Cell]

_COLUMN_MARK = re.compile(r"[-(\[]?(\d\d?|[a-z])[.)\]]?( ?=.*)?")


def stacked(upper: Row, lower: Row, table: Table) -> list[Cell] | None:
    """The two rows as one header, if together they name more columns than either does."""
    if table.per_source or table.layout == "settings" or not could_stack(upper, lower):
        return None
    pairs = list(zip_longest(upper, lower))
    joined: list[Cell] = []
    group = ""
    for index, (over, under) in enumerate(pairs):
        if is_blank(under):
            joined.append(over)
            group = ""
            continue
        # A merged cell has its text in its first column only.
        group = group if is_empty(over) else as_text(over)
        beside = pairs[index + 1 : index + 2]
        shared = is_empty(over) or any(is_empty(a) and not is_blank(b) for a, b in beside)
        joined.append(_joined(group, as_text(under), shared, table))
    alone = max(_known(upper, table), _known(lower, table))
    # A row that leaves the first column blank cannot be the first row of data.
    hanging = is_empty(pairs[0][1]) and not is_empty(pairs[0][0]) and _known(upper, table) > 1
    spread = any(is_empty(over) and not is_blank(under) for over, under in pairs)
    return joined if _known(joined, table) + (hanging and spread) > alone else None


def could_stack(upper: Row, lower: Row) -> bool:
    filled = [[cell for cell in row if not is_blank(cell)] for row in (upper, lower)]
    return len(filled[0]) > 1 and all(row and all(map(_is_label, row)) for row in filled)


def _is_label(cell: Cell) -> bool:
    return isinstance(cell, str) and not is_error(cell) and not cell.lstrip()[:1].isdigit()


def _joined(group: str, part: str, shared: bool, table: Table) -> str:
    if not group:
        return part
    whole, unit = label_and_unit(group)
    label, own_unit = label_and_unit(part)
    unit = f" ({own_unit or unit})" if own_unit or unit else ""
    readings = [f"{whole} {label}{unit}", f"{label} {whole}{unit}"]
    # Under S.No., an A numbers a section, and is not Cost a.
    if shared or len(label) > 1:
        readings.append(label + unit)
    if whole.lower().endswith("cost") or "charge" in whole.lower():
        readings.append(f"{label} cost{unit}")
    if _is_unit(part):
        readings.append(as_text(with_unit(group, part)))
    fallback = readings[-1] if _is_unit(part) else readings[0] if shared else group
    return next((reading for reading in readings if _known([reading], table)), fallback)


def _known(row: Row, table: Table) -> int:
    timed = table.layout == "series"
    return sum(
        bool(timed and time_role(cell)) or any(m.factor for m in matches(cell, table.fields))
        for cell in row
    )


def _is_unit(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(parse_unit(cell.strip("()[] ")))


def is_units_row(row: Row) -> bool:
    filled = [cell for cell in row if not is_blank(cell)]
    others = [cell for cell in filled if not _is_unit(cell)]
    if any(not isinstance(cell, str) or any(map(str.isdigit, cell)) for cell in others):
        return False
    # A unit may be called G or P, so the first cell alone proves nothing.
    return len(others) * 2 <= len(filled) and any(map(_is_unit, row[1:]))


def with_unit(header: Cell, unit: Cell) -> Cell:
    if is_blank(unit) or is_empty(header):
        return header
    return f"{as_text(header)} ({as_text(unit).strip('()[] ')})"


def numbers_columns(row: Row, below: Row) -> bool:
    """Whether the row is 1, 2, 3 or A, B, C, as official forms have under their headers."""
    marks = [_column_number(cell) for cell in row if not is_empty(cell)]
    following = [_column_number(cell) for cell in below if not is_empty(cell)]
    # Hour 1 with a demand of 2 is followed by hour 2.
    in_turn = len(marks) > 1 and marks == [*range(1, len(marks) + 1)]
    return in_turn and bool(following) and (following[0] != 2 or len(marks) > 3)


def _column_number(cell: Cell) -> int | None:
    if not (mark := _COLUMN_MARK.fullmatch(as_text(cell).lower())):
        return None
    return int(mark[1]) if mark[1].isdigit() else ord(mark[1]) - ord("a") + 1
