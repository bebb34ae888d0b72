"""Numbers, typed as numbers or as text."""

import math
import re
from typing import NamedTuple

from ucp_xl.cells.book import Cell
from ucp_xl.cells.units import parse_unit
from ucp_xl.cells.words import Unreadable, is_blank, tidy

_GROUPED = r"[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}|[1-9]\d{0,2}(?: \d{3})+"
_NUMBER = re.compile(
    r"(?P<before>[-+])? ?(?P<money>₹|rs\.?|inr)? ?(?P<after>[-+])? ?"
    rf"(?P<digits>(?:(?:{_GROUPED}|\d+)(?:\.\d*)?|\.\d+)(?:e[-+]?\d{{1,3}})?)"
    r"(?: ?/-)? ?(?P<unit>[^\d,.].{0,30})?"
)


class Quantity(NamedTuple):
    value: float
    unit: str = ""
    """Any unit typed with it, such as `%` or `MW`."""
    rupees: bool = False
    """Whether it was typed with a rupee sign."""


def parse_quantity(cell: Cell) -> Quantity | None:
    """None for a blank. Raises Unreadable."""
    if is_blank(cell):
        return None
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        if not abs(cell) < 1e300:
            raise Unreadable
        return Quantity(float(cell))
    if not isinstance(cell, str) or len(cell) > 200:
        raise Unreadable
    text = tidy(cell).lower().removeprefix("'").rstrip("*")
    if text == "nil":
        return Quantity(0.0)
    if text[:1] + text[-1:] == "()":
        text = "-" + text[1:-1]
    elif re.fullmatch(r"[\d,.]+-", text):
        text = "-" + text[:-1]
    match = _NUMBER.fullmatch(text)
    if not match or (match["before"] and match["after"]):
        if re.fullmatch(r"-?[\d.]+,\d+", text):
            raise Unreadable("Use a point for decimals.")
        raise Unreadable
    value = float(re.sub("[, ]", "", match["digits"]))
    unit = match["unit"] or ""
    if unit.startswith(("/", "per ")) and match["money"]:
        unit = f"rs {unit}"
    if not math.isfinite(value) or (unit and not parse_unit(unit)):
        raise Unreadable
    negative = "-" in (match["before"], match["after"])
    return Quantity(-value if negative else value, unit, bool(match["money"]))


def plain_number(cell: Cell) -> float | None:
    """The number in a cell that holds one with no unit; otherwise None."""
    try:
        quantity = parse_quantity(cell)
    except Unreadable:
        return None
    return quantity.value if quantity and not quantity.unit else None
