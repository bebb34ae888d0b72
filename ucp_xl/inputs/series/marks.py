"""What one cell of a table over time is: a time, a count, a figure, a name or a summary."""

import re
from datetime import time, timedelta

from ucp_xl.cells.book import Cell
from ucp_xl.cells.numbers import parse_quantity, plain_number
from ucp_xl.cells.times import Moment, parse_moment
from ucp_xl.cells.words import Unreadable, as_text, is_blank, is_error, label_key, tidy

BRACKET = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
LOWEST_DATE = 18_000
"""As Excel numbers its days. A smaller number counts hours or blocks."""
_COUNT = re.compile(
    r"(?:hour|hr|he|h|time block|block|blk|tb|b|slot|t)?[ ._-]?(0?\d|[1-9]\d{1,4}|0\d\d)"
)
_DDMMYYYY = re.compile(r"([0-3]?\d)([01]\d)((?:19|20)\d\d)")
_SUMMARY = re.compile(
    r"\b((sub|grand)?total|sum|summary|average|avg|mean|min|minimum|max|maximum|peak|rtc|"
    r"mwhrs?|mwh|mus?|energy)\b"
)


def words(text: str) -> str:
    """Lower case, with one space for each mark and each step of camelCase."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", tidy(text[:300]))
    return " ".join(re.sub(r"[!-/:-@\[-`{-~]", " ", text).lower().split())


def parse_count(cell: Cell) -> int | None:
    """The number of an hour or a block: 7, `07` or `Block 7`."""
    if isinstance(cell, str):
        match = _COUNT.fullmatch(tidy(cell).lower())
        return int(match[1]) if match else None
    if isinstance(cell, bool) or not isinstance(cell, int | float):
        return None
    return int(cell) if 0 <= cell < LOWEST_DATE and cell == int(cell) else None


def number_in(cell: Cell) -> float | None:
    """Of a cell under a time header: 7, `0015`, 0.25 or `Block 7`."""
    number = plain_number(cell)
    return parse_count(cell) if number is None else number


def moment_in(cell: Cell) -> Moment | None:
    """Day first if it can be, and otherwise month first."""
    for month_first in (False, True):
        try:
            return parse_moment(cell, month_first)
        except Unreadable:
            continue
    return None


def with_dashes(cell: Cell) -> Cell:
    """21042025 as 21-04-2025. Only for a cell under a time header: elsewhere it is an amount."""
    digits = _DDMMYYYY.fullmatch(as_text(cell)) if isinstance(cell, int | float | str) else None
    return "-".join(digits.groups()) if digits else cell


def kind_of(cell: Cell, numbers: bool = True) -> str | None:
    """`date` (perhaps with a time), `clock` or, where `numbers` may tell the time, `number`."""
    if isinstance(cell, time | timedelta):
        return "clock"
    if (number := number_in(cell)) is not None:
        if not numbers or number < 0:
            return None
        if number < LOWEST_DATE:
            return "number"
        cell = with_dashes(cell)
    if (moment := moment_in(cell)) is None:
        return None
    return "clock" if moment.day is None else "date"


def is_value(cell: Cell) -> bool:
    if type(cell) in (int, float):
        return True
    try:
        return parse_quantity(cell) is not None
    except Unreadable:
        return False


def is_words(cell: Cell) -> bool:
    return isinstance(cell, str) and not is_blank(cell) and not is_error(cell)


def is_text(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(label_key(cell)) and not is_value(cell)


def is_summary(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_SUMMARY.search(words(cell)))
