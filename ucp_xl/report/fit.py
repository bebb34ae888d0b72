"""Column widths and row heights, estimated because no host can measure text for us."""

import textwrap
from collections.abc import Sequence
from datetime import datetime

from ucp_xl.cells.sheet import Style, Value
from ucp_xl.cells.styles import INDENTED
from ucp_xl.report.table import Table

ROW_POINTS = 15.0
WIDEST = 48.0
_LINE_POINTS = 13.0
_TALLEST_ROW = 409.0


def column_widths(table: Table) -> list[float]:
    """Wide enough for every value, and for the header on at most three lines."""
    columns = zip(*table.rows, strict=True) if table.rows else ([] for _ in table.header)
    return [
        min(max(_header_length(header), _longest(cells, style), 6) + 2.0, WIDEST)
        for header, cells, style in zip(table.header, columns, table.styles, strict=True)
    ]


def row_height(cells: Sequence[Value], widths: Sequence[float]) -> float:
    """The points that a row needs if its text wraps in columns of these widths."""
    lines = max(
        _lines(cell, max(int(width) - 1, 1)) if isinstance(cell, str) else 1
        for cell, width in zip(cells, widths, strict=True)
    )
    return min(max(lines * _LINE_POINTS + 2 * min(lines, 2), ROW_POINTS), _TALLEST_ROW)


def pixels(widths: Sequence[float]) -> int:
    return sum(round(7 * width + 5) for width in widths)


def _lines(text: str, width: int) -> int:
    return 1 if len(text) <= width else len(textwrap.wrap(text, width))


def _header_length(header: str) -> int:
    # A short name reads better on one line.
    if len(header) <= 11:
        return len(header)
    length = max(map(len, header.split()), default=1)
    while len(header) > 3 * length + 2 or _lines(header, length) > 3:
        length += 1
    return length


def _longest(cells: Sequence[Value], style: Style) -> int:
    first = next((cell for cell in cells if cell is not None), None)
    if isinstance(first, datetime):
        return len(style.number_format)
    if isinstance(first, str):
        return max(len(str(cell)) for cell in cells if cell is not None) + (style == INDENTED)
    figures = [cell for cell in set(cells) if isinstance(cell, (float, int))]
    if not figures:
        return 0
    low, high = min(figures), max(figures)
    shown = style.number_format.split(";")[0].rpartition("]")[2]
    digits = len(f"{max(-low, high) * (100 if '%' in shown else 1):.0f}")
    decimals = len(shown.partition(".")[2])
    return digits + max(digits - 2, 0) // 2 + (decimals + 1 if decimals else 0) + (low < 0)
