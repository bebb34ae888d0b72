"""A column's cells as the values that its field declares."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime, time, timedelta
from itertools import compress, islice

import numpy as np

from ucp_xl.case import Bools, Floats
from ucp_xl.cells import words
from ucp_xl.cells.book import Book, Cell
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.limits import MAX_ERRORS_LISTED, MAX_MW, MAX_NUMBER
from ucp_xl.cells.numbers import parse_quantity, plain_number
from ucp_xl.cells.times import first_day, parse_moment, to_datetime
from ucp_xl.cells.units import conversion
from ucp_xl.cells.words import Unreadable, as_text, label_key, shown
from ucp_xl.inputs.declare import Field
from ucp_xl.inputs.tables.headers import Match, factor_for
from ucp_xl.inputs.tables.strips import Strip

Value = float | str | bool | datetime | timedelta | None

_FLAGS = dict.fromkeys(("yes", "y", "true", "1", "x", "✓", "✔", "on", "must run"), True)
_FLAGS |= dict.fromkeys(("no", "n", "false", "0", "off"), False)
_OTHER_CHOICES = {"meritorder": "merit", "scenarioa": "a", "scenariob": "b", "leastcost": "optimal"}
_OTHER_CHOICES |= {"run": "on", "1": "on", "true": "on", "stop": "off", "0": "off", "false": "off"}
_STATES = dict.fromkeys(("on", "running", "onbar", "online", "inservice"), np.inf)
_STATES |= dict.fromkeys(("off", "stopped", "offbar", "offline", "shutdown", "rsd"), -np.inf)
_TWO_SIZES = r"(?i)\d ?[x*\xd7] ?\d.*[+&]|[+&].*\d ?[x*\xd7] ?\d"
_OPEN_END = re.compile(
    r"(till|until)further(notice|orders?)|awaited|continu(ing|ed|es)|notknown|unknown|tb[ad]|open"
    r"|indefinite(ly|period)?|uncertain|longterm|not(yet)?(decided|given|available)"
    r"|(yet)?tobe(decided|intimated|informed)"
)


def report(
    strip: Strip, label: str, faults: Mapping[int, str], expected: str, log: Findings
) -> None:
    """An error for each faulty cell, by its index, with any hint."""
    for index, hint in islice(sorted(faults.items()), MAX_ERRORS_LISTED):
        text = f"{label} is {shown(strip.cells[index])}; expected {expected}. {hint}"
        log.error(strip.place(index), text.strip())
    if (more := len(faults) - MAX_ERRORS_LISTED) > 0:
        log.error(strip.header_place, f"{label} has {more:,} more such cells.")


def read_numbers(book: Book, strip: Strip, match: Match, log: Findings) -> tuple[Floats, set[int]]:
    """Values in the declared unit, NaN where blank or faulty, and the indexes of the faulty."""
    field, cells = match.field, strip.cells
    states = _states(cells) if field.on_or_off else {}
    if states:
        cells = [None if index in states else cell for index, cell in enumerate(cells)]
    faults: dict[int, str] = {}
    explicit = np.zeros(len(cells), dtype=bool)
    clean = set(map(type, cells)) <= {float, int, type(None)}
    try:
        values = np.array(cells, dtype=float) if clean else None
    except OverflowError:
        values = None
    if values is None or np.count_nonzero(~np.isfinite(values)) != cells.count(None):
        values = np.full(len(cells), np.nan)
        for index, cell in enumerate(cells):
            try:
                values[index], explicit[index] = _number(cell, match)
            except Unreadable as fault:
                faults[index] = str(fault)
    typed = values.copy()
    factor = match.factor or 1.0
    if factor != 1:
        # Rounding keeps 287 paise equal to Rs 2.87.
        values = np.where(explicit, values, [float(f"{v:.15g}") for v in values * factor])
    if field.unit == "%" or match.relative:
        explicit |= _scale_percentages(book, strip, match, typed, values, explicit)
    elif "MW" in field.unit.split("/") and ((typed > 0) & (typed <= 1)).any():
        small = np.flatnonzero((typed > 0) & (typed <= 1)).tolist()
        shares = compress(small, strip.only(small).shown_as_percent(book))
        faults |= dict.fromkeys(shares, f"It is shown as a percentage, not {field.unit}.")
    faults |= dict.fromkeys(np.flatnonzero(_out_of_range(values, field)).tolist(), "")
    most = MAX_MW if field.unit == "MW" else MAX_NUMBER
    for index in np.flatnonzero(np.abs(values) > most).tolist():
        faults.setdefault(index, f"That is too large: the most is {most:,.0f}.")
    report(strip, field.header, faults, field.expected, log)
    values[list(faults)] = np.nan
    scale = (
        replace(field, unit="%", fraction_up_to=1)
        if match.unit == "%" and match.relative
        else field
    )
    if states:
        values[list(states)] = list(states.values())
        text = "On and Off are read as on or off for so long that Min up and Min down do not bind."
        log.note(strip.place(min(states)), text)
    _warn_of_scale(strip, scale, np.where(explicit, np.nan, values), bool(explicit.any()), log)
    if factor < 1 and not explicit.any() and 0 < np.nanmax(values, initial=0) < field.usual_from:
        index = int(np.nanargmax(values))
        text = (
            f"{typed[index]:g} is read as {values[index]:g} {field.unit}, as its header says, but "
            f"the column looks like {field.unit} already. If it is, put that unit in the header."
        )
        log.warn(strip.place(index), text)
    return values, set(faults)


def tells_state(cells: Sequence[Cell]) -> bool:
    """Whether a column holds On and Off, or hours of which some are off and so negative."""
    states = _states(cells)
    rest = [c for n, c in enumerate(cells) if n not in states and not words.is_blank(c)]
    hours = [number for cell in rest if (number := plain_number(cell))]
    return len(hours) == len(rest) and (bool(states) or min(hours, default=0) < 0)


def _states(cells: Sequence[Cell]) -> dict[int, float]:
    keys = {n: label_key(cell) for n, cell in enumerate(cells) if isinstance(cell, str)}
    return {index: _STATES[key] for index, key in keys.items() if key in _STATES}


def _number(cell: Cell, match: Match) -> tuple[float, bool]:
    """The value, and whether it had its own unit and so is already converted."""
    field = match.field
    if field.unit == "h":
        if isinstance(cell, timedelta):
            return cell.total_seconds() / 3600, True
        if isinstance(cell, time):
            return parse_moment(cell).minutes / 60, True
        if isinstance(cell, str) and (span := re.fullmatch(r"(\d{1,4}):([0-5]\d)", cell.strip())):
            return int(span[1]) + int(span[2]) / 60, True
    if field.unit == "MW" and isinstance(cell, str) and re.search(_TWO_SIZES, cell[:100]):
        raise Unreadable("Give each size of unit a row of its own.")
    quantity = parse_quantity(cell)
    if quantity is None:
        return np.nan, False
    if quantity.rupees and not field.unit.startswith("Rs"):
        raise Unreadable
    if quantity.rupees and not quantity.unit and match.unit.lower().startswith("p"):
        raise Unreadable(f"It is in rupees, but the header says {match.unit}.")
    if not quantity.unit:
        return quantity.value, False
    if match.relative:
        factor = match.factor if quantity.unit == "%" else None
    elif match.energy:
        factor = conversion(quantity.unit, "MWh")
    else:
        factor = factor_for(quantity.unit, field)
    if factor is None and field.unit.startswith("Rs/") and match.unit:
        factor = conversion(f"{quantity.unit}/{match.unit.partition('/')[2]}", field.unit)
    if factor is None:
        raise Unreadable(f"The unit is {field.unit}." if field.unit else "")
    return quantity.value * factor, True


def _scale_percentages(
    book: Book, strip: Strip, match: Match, typed: Floats, values: Floats, explicit: Bools
) -> Bools:
    """Makes 15 of each 0.15 that is shown as 15%, in place, and returns which those are."""
    numbers = np.array([isinstance(cell, int | float) for cell in strip.cells]) & ~explicit
    if not (numbers & (typed != 0)).any() or conversion(match.unit, "%") == 100:
        return explicit
    if getattr(book, "fractions", False):
        # The usual gap, a plain 0.1, must not turn into 10%.
        most = 0.01 if match.field.key == "gap" else 1
        scaled = numbers & (not (np.abs(typed[numbers]) > most).any())
    else:
        scaled = numbers & np.array(strip.shown_as_percent(book))
    values[scaled] = [float(f"{value * 100:.15g}") for value in values[scaled]]
    return np.asarray(scaled)


def _out_of_range(values: Floats, field: Field) -> Bools:
    wrong = np.zeros(len(values), dtype=bool)
    if field.low is not None:
        wrong |= values <= field.low if field.above_low else values < field.low
    if field.high is not None:
        wrong |= values >= field.high if field.below_high else values > field.high
    if field.kind == "whole":
        wrong |= np.abs(values - np.round(values)) > 1e-9
    return wrong


def _warn_of_scale(strip: Strip, field: Field, values: Floats, mixed: bool, log: Findings) -> None:
    given = np.flatnonzero(values > 0)
    if not len(given):
        return
    first, largest = int(given[0]), values[given].max()
    if largest <= field.fraction_up_to and (not mixed or largest < 1):
        text = (
            f"{field.header} is used as typed, {values[first]:g}%, but looks like a fraction. "
            f"For {values[first] * 100:g}%, type {values[first] * 100:g}."
        )
        log.warn(strip.place(first), text)
    if field.usual_up_to and largest > field.usual_up_to:
        high = np.flatnonzero(values > field.usual_up_to)
        also = f" The column has {len(high) - 1:,} more like it." if len(high) > 1 else ""
        text = (
            f"{field.header} is used as typed, {values[high[0]]:g}, but looks like paise/kWh or "
            f"Rs/MWh.{also} If it is, put that unit in the header."
        )
        log.warn(strip.place(int(high[0])), text)


def parse_value(cell: Cell, field: Field, month_first: bool = False) -> Value:
    """For any field but a number. A time without a date is a timedelta. Raises Unreadable."""
    if words.is_error(cell):
        raise Unreadable
    if words.is_empty(cell) if field.kind == "name" else words.is_blank(cell):
        return None
    if field.kind in ("name", "text"):
        return as_text(cell)
    if field.kind == "flag":
        flag = _FLAGS.get(words.name_key(cell))
        if flag is None:
            raise Unreadable
        return flag
    if field.kind == "choice":
        key = label_key(as_text(cell))
        for choice in field.choices:
            if label_key(choice) in (key, _OTHER_CHOICES.get(key)):
                return choice
        raise Unreadable
    if field.key == "back_at" and _OPEN_END.fullmatch(label_key(as_text(cell))):
        return None
    if field.key in ("commissioned", "retired") and (day := first_day(as_text(cell))):
        return day
    moment = parse_moment(cell, month_first)
    if moment.length or (field.kind == "date" and moment.clock not in (None, 0, 1440)):
        raise Unreadable
    if moment.day is None:
        if not field.clock_alone or (isinstance(cell, int | float) and cell == 1):
            raise Unreadable
        return timedelta(minutes=moment.minutes)
    return to_datetime(moment.day if field.kind == "date" else moment.minutes)
