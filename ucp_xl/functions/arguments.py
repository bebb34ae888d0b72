"""One argument's cells, read as the same cells in an input table would be."""

from collections.abc import Sequence
from datetime import datetime, time, timedelta

from ucp_xl.cells.book import Cell, Rows
from ucp_xl.cells.numbers import parse_quantity
from ucp_xl.cells.units import conversion
from ucp_xl.cells.words import Unreadable, as_text, is_blank, is_empty, is_error, shown
from ucp_xl.functions.declare import Argument, BadArgument


def as_rows(arg: Cell | Rows) -> Rows:
    """A rectangle of at least one cell."""
    if isinstance(arg, str) or not isinstance(arg, Sequence):
        return [[arg]]
    width = max([1, *map(len, arg)])
    return [
        row if len(row) == width else [*row, *[None] * (width - len(row))] for row in arg or [[]]
    ]


def read_value(argument: Argument, cell: Cell) -> Cell:
    if argument.kind in ("number", "fraction"):
        return _number(argument, cell)
    if is_empty(cell) or is_error(cell):
        raise _refusal(argument, cell, "text" if argument.kind == "text" else "a time")
    return as_text(cell) if argument.kind == "text" else cell


def _number(argument: Argument, cell: Cell) -> float:
    if is_blank(cell) and argument.blank is not None:
        return argument.blank
    try:
        value = _in_its_unit(argument, cell)
    except Unreadable:
        raise _refusal(argument, cell, "a number") from None
    if argument.kind == "fraction" and not 0 <= value <= 1:
        meant = value if 1 < value <= 100 else 4
        raise _refusal(argument, cell, f"0% to 100%, as {meant:g}% or {meant / 100:g}")
    if argument.low is not None and value < argument.low:
        raise _refusal(argument, cell, f"at least {round(argument.low)}")
    return value


def _in_its_unit(argument: Argument, cell: Cell) -> float:
    if argument.unit == "h" and isinstance(cell, timedelta):
        return cell / timedelta(hours=1)
    if argument.unit == "h" and isinstance(cell, time):
        return cell.hour + cell.minute / 60
    quantity = parse_quantity(cell)
    if quantity is None or (quantity.rupees and not argument.unit.startswith("Rs")):
        raise Unreadable
    if not quantity.unit:
        return quantity.value
    if argument.kind == "fraction" and quantity.unit == "%":
        return quantity.value / 100
    typed = (quantity.unit, f"Rs {quantity.unit}", f"{quantity.unit}/kWh")
    for unit in typed if argument.unit else ():
        if factor := conversion(unit, argument.unit):
            return quantity.value * factor
    raise Unreadable


def _refusal(argument: Argument, cell: Cell, expected: str) -> BadArgument:
    found = "a date" if isinstance(cell, datetime) else shown(None if is_blank(cell) else cell)
    return BadArgument(f"{argument.name} is {found}; expected {expected}.")
