"""Rows of a table that are not data: totals, remarks and repeats of the header."""

import math
import re
from collections.abc import Sequence
from itertools import zip_longest

from ucp_xl.cells.book import Cell
from ucp_xl.cells.numbers import plain_number
from ucp_xl.cells.words import is_blank, label_key, tidy

_TOTAL = re.compile(r"\W*(((grand|sub|gr?)\W{0,2})?(totals?|sum|mwhrs?)|कुल|(कुल |महा)?योग)\W*")
_STATISTIC = re.compile(r"((weighted|wtd?)\W+)?(average|avg|mean|min|minimum|max|maximum)\W*")
_SERIES_FOOTER = re.compile(
    r"(daily |day )?(total|sum|average|avg|mean|min|minimum|max|maximum|peak|count|mwh|mus?|energy)"
    r"\b\D*"
)
_NAMED_TOTAL = re.compile(r"(sub\W?)?total\b.*|.*\b(sub)?total\W*")
_REMARK = re.compile(r"[*#]|(notes?|sources?|remarks?|n\.?b)\s*[:.-]|notes?\b")


def is_total(label: Cell) -> bool:
    return _says(_TOTAL, label)


def is_statistic(label: Cell) -> bool:
    return _says(_STATISTIC, label)


def is_named_total(label: Cell) -> bool:
    """Such as `Kota total`, which might also be a source's name."""
    return _says(_NAMED_TOTAL, label)


def is_footer(label: Cell) -> bool:
    """Where no name is expected, so that any summary word will do."""
    return is_total(label) or is_named_total(label) or _says(_SERIES_FOOTER, label)


def is_remark(row: Sequence[Cell]) -> bool:
    filled = [cell for cell in row if not is_blank(cell)]
    if len(filled) != 1 or not isinstance(filled[0], str):
        return False
    text = tidy(filled[0]).lower()
    return " " in text and bool(_REMARK.match(text))


def repeats(row: Sequence[Cell], header: Sequence[Cell]) -> bool:
    pairs = [(a, b) for a, b in zip_longest(row, header) if isinstance(b, str)]
    return len(pairs) > 1 and all(
        isinstance(a, str) and label_key(a) == label_key(b) for a, b in pairs
    )


def sums_up(columns: Sequence[Sequence[Cell]], row: int) -> bool:
    """Whether the row has a number that is the sum of two or more rows just above it."""
    for cells in columns:
        if not (target := plain_number(cells[row])):
            continue
        total, count = 0.0, 0
        for cell in reversed(cells[max(0, row - 500) : row]):
            value = plain_number(cell) or 0.0
            total, count = total + value, count + bool(value)
            if (count > 1 or row == 1) and math.isclose(total, target, rel_tol=1e-6):
                return True
    return False


def totals_all(columns: Sequence[Sequence[Cell]], row: int) -> bool:
    """Whether one of the row's first numbers is the sum of the whole column above it."""
    for cells in [cells for cells in columns if plain_number(cells[row])][:3]:
        above = [value for cell in cells[:row] if (value := plain_number(cell))]
        if len(above) > 1 and math.isclose(sum(above), plain_number(cells[row]) or 0, rel_tol=1e-6):
            return True
    return False


def likely_totals(names: Sequence[str], sizes: Sequence[float]) -> list[int]:
    """Rows as large as all those above, or as the units around that share their first word."""
    stations = [re.split(r"[\W\d]", name.casefold())[0] for name in names]
    found = []
    for row, (name, size) in enumerate(zip(names, sizes, strict=True)):
        if not size or any(map(str.isdigit, name)):
            continue
        units = [s for n, s in enumerate(sizes) if n != row and stations[n] == stations[row]]
        groups = [units] if len(units) > 1 else []
        if row == len(names) - 1 and row > 2:
            groups.append(list(sizes[:row]))
        # A total that was typed by hand may be rounded or out of date.
        named = is_named_total(name) and row > 1 and size > max(sizes[row - 2 : row])
        if named or any(math.isclose(sum(group), size, abs_tol=0.5) for group in groups):
            found.append(row)
    return found


def _says(pattern: re.Pattern[str], label: Cell) -> bool:
    return (
        isinstance(label, str) and len(label) < 80 and bool(pattern.fullmatch(tidy(label).lower()))
    )
