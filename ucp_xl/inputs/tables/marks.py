"""Which headers and cells of a report tell the time, and which mark a summary."""

import re
from datetime import time, timedelta
from functools import lru_cache

from ucp_xl.cells.book import Cell
from ucp_xl.cells.numbers import parse_quantity, plain_number
from ucp_xl.cells.times import parse_moment
from ucp_xl.cells.words import Unreadable, label_key, tidy
from ucp_xl.inputs.tables.headers import time_role
from ucp_xl.inputs.tables.time_column import parse_count

_ROLES = (
    ("serial", r"^(s|sl|sr|ser|serial) ?(no|n|number)$|^(no|index|id)$"),
    ("year", r"^(year|yr)$"),
    ("month", r"^month$"),
    ("minute", r"^(minutes?|mins?)$"),
    ("end", r"^(?!.*\b(from|start)\b)(to|till|upto|(.* )?(end|ending|ended)( .*)?)$"),
    ("block", r"\b((time)?(blocks?|blk|slots?)(no)?|tb)\b|ब्लॉक|खंड"),
    ("hour", r"\b(hours?|hrs?)\b|घंट"),
    ("time", r"\b(time|timestamp|datetime|period|interval|from)\b|समय"),
    ("date", r"\b(dated?|day|dt)\b|दिनांक|तारीख"),
)
_QUANTITY = re.compile(
    r"\b([kmg]wh?|mu|rs|inr|hz|demand|load|price|mcp|real|ahead|peak|forecast|revision|wise)\b"
)
_SUMMARY = re.compile(
    r"\b((sub|grand)?total|sum|summary|average|avg|mean|min|minimum|max|maximum|peak|rtc|"
    r"mwhrs?|mwh|mus?|energy)\b"
)


def words(text: str) -> str:
    """Lower case, with one space for each mark and each step of camelCase."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", tidy(text[:300]))
    return " ".join(re.sub(r"[!-/:-@\[-`{-~]", " ", text).lower().split())


def role_of(header: Cell) -> str | None:
    """What part of the time a header says that its column holds."""
    return _role(header) if isinstance(header, str) and len(header) < 60 else None


@lru_cache(maxsize=4096)
def _role(header: str) -> str | None:
    text = words(header)
    if _QUANTITY.search(text) or re.search(r"\d{4}", text) or parse_count(header) is not None:
        return None
    found = (role for role, pattern in _ROLES if re.search(pattern, text))
    return next(found, None) or time_role(header)


def number_in(cell: Cell) -> float | None:
    """Of a cell under a time header: 7, `0015`, 0.25 or `Block 7`."""
    number = plain_number(cell)
    return parse_count(cell) if number is None else number


def kind_of(cell: Cell, numbers: bool = True) -> str | None:
    """`date` (perhaps with a time), `clock` or, where `numbers` may tell the time, `number`."""
    if isinstance(cell, time | timedelta):
        return "clock"
    if (number := number_in(cell)) is not None:
        if not numbers or number < 0:
            return None
        if number < 18_000:
            return "number"
    for month_first in (False, True):
        try:
            return "clock" if parse_moment(cell, month_first).day is None else "date"
        except Unreadable:
            continue
    return None


def is_value(cell: Cell) -> bool:
    if type(cell) in (int, float):
        return True
    try:
        return parse_quantity(cell) is not None
    except Unreadable:
        return False


def is_text(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(label_key(cell)) and not is_value(cell)


def is_summary(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_SUMMARY.search(words(cell)))
