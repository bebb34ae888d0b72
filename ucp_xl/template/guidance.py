"""What a field's declaration gives a cell: its note, its validation and its number format."""

from collections.abc import Sequence
from datetime import datetime, time, timedelta
from decimal import Decimal
from typing import Any, TypeGuard

from ucp_xl.cells.book import Cell
from ucp_xl.cells.styles import indian
from ucp_xl.inputs.fields import Field

FUELS = ["Coal", "Lignite", "Gas", "Oil", "Nuclear", "Hydro", "Wind", "Solar", "Biomass"]
_HUGE = 1e15


def note(field: Field) -> str:
    if field.required and not field.blank:
        return f"{field.help} Required."
    return f"{field.help} Blank: {field.if_blank}." if field.if_blank else field.help


def validation(field: Field) -> dict[str, Any] | None:
    """In XlsxWriter's terms."""
    if field.key == "fuel":
        return suggestions(FUELS)
    rule: dict[str, Any]
    if field.kind in ("choice", "flag"):
        rule = {"validate": "list", "source": list(field.choices or ("Yes", "No"))}
    elif field.kind in ("time", "date"):
        # Only a warning, since text such as 00:00-00:15 is read too.
        rule = {"validate": "date", "criteria": ">=", "value": 0, "error_type": "warning"}
    elif field.numeric:
        rule = {"validate": "integer" if field.kind == "whole" else "decimal", **_bounds(field)}
    else:
        return None
    return rule | {"error_title": field.label[:32], "error_message": f"Type {field.expected}."}


def suggestions(source: str | list[str]) -> dict[str, Any]:
    """A drop-down that also accepts anything typed."""
    return {"validate": "list", "source": source, "show_error": False}


def is_number(cell: Cell) -> TypeGuard[float]:
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def stored(field: Field | None, cell: Cell) -> Cell:
    """A percentage as Excel stores one: a worksheet function cannot tell a plain 0.5 from 50%."""
    if field and field.unit == "%" and is_number(cell):
        return float(f"{cell / 100:.15g}")
    return cell


def number_format(field: Field | None, cells: Sequence[Cell]) -> str:
    """Never one that hides a digit of what is there."""
    kinds = {type(cell) for cell in cells}
    if kinds & {time, timedelta}:
        return "[hh]:mm"
    if datetime in kinds:
        midnights = all(cell.time() == time() for cell in cells if isinstance(cell, datetime))
        if midnights and (field is None or field.key == "start"):
            return "dd-mmm-yyyy"
    if field is None:
        return "dd-mmm-yyyy hh:mm" if datetime in kinds else "General"
    if field.kind in ("time", "date"):
        return "dd-mmm-yyyy hh:mm" if field.kind == "time" else "dd-mmm-yyyy"
    if field.unit == "%":
        places = (-int(Decimal(f"{c:.15g}").as_tuple().exponent) for c in cells if is_number(c))
        return f"0.{'0' * min(max([2, *places]), 8)}%"
    if field.kind == "name":
        return "@"  # Or Excel would turn 007 into 7, and 1-2 into a date.
    if field.unit == "Rs/kWh":
        return "0.00########"
    whole = all(cell % 1 == 0 for cell in cells if isinstance(cell, float))
    large = field.unit in ("Rs", "Rs/h") or (field.unit == "Rs/MWh" and field.default is not None)
    return indian() if large and whole else "General"


def _bounds(field: Field) -> dict[str, Any]:
    if field.high is not None:
        low = -_HUGE if field.low is None else field.low
        return {"criteria": "between", "minimum": low, "maximum": stored(field, field.high)}
    if field.low is None:
        return {"criteria": ">=", "value": -_HUGE}
    return {"criteria": ">" if field.above_low else ">=", "value": field.low}
