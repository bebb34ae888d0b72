"""Values on their way from Excel and to it."""

import math
from collections.abc import Sequence
from datetime import datetime, time, timedelta
from decimal import Decimal
from typing import Any

from ucp_xl.cells.book import Cell, ErrorCell
from ucp_xl.cells.sheet import Formula, Value
from ucp_xl.hosts.file.serials import epoch, to_serial

_LONGEST_TEXT = 32_766
# COM passes every number as a float, and an error as an integer from this base.
_ERROR_BASE = -2146828288
_ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2043: "#GETTING_DATA",
    2045: "#SPILL!",
    2049: "#FIELD!",
    2050: "#CALC!",
}
_PLAIN = (type(None), float, int, str, datetime)


def read_cells(cells: Any) -> list[list[Cell]]:
    """The values of an xlwings Range.

    xlwings' own conversion is passed by: it blanks errors, or cannot tell them from text.
    """
    rows = as_rows(cells.raw_value)
    odd_types = {
        kind for row in rows for kind in set(map(type, row)) if not issubclass(kind, _PLAIN)
    }
    if not odd_types:
        return [[cell if type(cell) is float else _cell(cell) for cell in row] for row in rows]
    # Windows cuts a cell in a currency format to four decimals. Mac gives no value for an error.
    other = as_rows(cells.api.Value2 if Decimal in odd_types else cells.api.string_value.get())
    return [
        [_reread(*pair) for pair in zip(*pairs, strict=True)]
        for pairs in zip(rows, other, strict=True)
    ]


def as_rows(raw: Any) -> Sequence[Sequence[Any]]:
    """One cell comes as a scalar, and on Mac one row comes flat."""
    if not isinstance(raw, list | tuple):
        return [[raw]]
    return raw if isinstance(raw[0], list | tuple) else [raw]


def _reread(value: Any, other: Any) -> Cell:
    if isinstance(value, _PLAIN):
        return _cell(value)
    if isinstance(value, Decimal):
        return float(other)
    return ErrorCell(other) if isinstance(other, str) and other else None


def _cell(value: Any) -> Cell:
    if isinstance(value, datetime):
        whole = datetime(*value.timetuple()[:6]) + timedelta(seconds=value.microsecond >= 500_000)
        return whole.time() if whole.date() == epoch(date1904=False).date() else whole
    cell: Cell = error_cell(value) or value
    return None if cell == "" else cell


def error_cell(value: object) -> ErrorCell | None:
    if isinstance(value, int) and 2000 <= value - _ERROR_BASE < 2100:
        return ErrorCell(_ERRORS.get(value - _ERROR_BASE, "#ERROR!"))
    return None


def to_excel(value: Value | Cell) -> object:
    """Excel parses a string as if it were typed, unless it starts with an apostrophe."""
    if isinstance(value, str):
        return "'" + value[:_LONGEST_TEXT] if value else None
    if isinstance(value, Formula | ErrorCell):
        return value.text
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(f"A cell cannot hold {value}.")
    return to_serial(value, date1904=False) if isinstance(value, time | timedelta) else value
