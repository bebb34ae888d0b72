"""What to say of the columns of a table that are not read."""

import re
from collections.abc import Sequence

from ucp_xl.cells.book import Cell
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.numbers import plain_number
from ucp_xl.cells.words import (
    as_text,
    is_blank,
    is_empty,
    is_error,
    label_key,
    listed,
    nearest,
    shown,
)
from ucp_xl.inputs.declare import Field, Table
from ucp_xl.inputs.declared.common import AREA, LIFE
from ucp_xl.inputs.series.roles import time_role
from ucp_xl.inputs.tables.headers import SERIAL_HEADERS, match_in, matches, splits
from ucp_xl.inputs.tables.strips import Strip

_LOSS = re.compile(r"(?i)\b(loss|lost|reduction|derat\w*|(capacity|mw) out)\b")
_FIGURE = re.compile(
    r"(?i)[-+(₹ ]*(rs\.? ?)?\.?\d[\d,. ]*(e[-+]?\d+|[x*\xd7] ?[\d.]+)?[^\d:]{0,12}"
)
_LABELS = (*SERIAL_HEADERS, "serial", "serialno", "sn", "weekday", "month", "year")
_REMARK = re.compile(r"(?i)\W*(notes?|remarks?|comments?)\b")


def report_unread(
    strips: Sequence[Strip], table: Table, absent: Sequence[Field], log: Findings
) -> None:
    """One warning lists all the columns of figures. `absent` are the fields with no column."""
    figures = []
    for strip in strips:
        header, place = shown(strip.header), strip.header_place
        filled = not all(map(is_blank, strip.cells))
        if is_error(strip.header) and not strip.outside:
            log.error(place, f"The header is {header}; expected its text.")
        elif is_empty(strip.header):
            if filled:
                log.warn(place, f"This column of {table.name} has no header, and is not read.")
        elif filled and (advice := _advice(strip, table, absent)):
            log.warn(place, f"{header} is not used{advice}")
        elif holds_figures(strip):
            figures.append(strip)
        elif not strip.outside:
            log.note(place, f"{header} is not recognised in {table.name}, and is left alone.")
    if figures:
        headers = listed((shown(strip.header) for strip in figures), most=40)
        text = (
            f"The figures under {headers} are not read, so the schedule ignores them. If they "
            f"matter, use a header that {table.name} knows; if not, begin the header with Note."
        )
        if table.name == "Demand":
            text += " A source's profile belongs in Availability."
        log.warn(figures[0].header_place, text)


def only_labels(header: Cell) -> bool:
    """Whether the header is that of serial numbers or remarks."""
    text = as_text(header)[:200]
    return label_key(text) in (*SERIAL_HEADERS, "description") or bool(_REMARK.match(text))


def holds_figures(strip: Strip) -> bool:
    """Serial numbers, times and remarks only label a row."""
    header = as_text(strip.header)[:200]
    if label_key(header) in _LABELS or not label_key(header) or time_role(header):
        return False
    filled = [cell for cell in strip.cells if not is_blank(cell)]
    # SR is also the Southern Region.
    if label_key(header) in ("sl", "sr") and filled and plain_number(filled[0]) == 1:
        return False
    return not _REMARK.match(header) and sum(map(is_figure, filled)) * 2 >= len(filled) > 0


def is_figure(cell: Cell) -> bool:
    """A number, also as text with a unit, or as `7x210`."""
    if isinstance(cell, str):
        return len(cell) < 50 and bool(_FIGURE.fullmatch(cell))
    return isinstance(cell, int | float)


def _advice(strip: Strip, table: Table, absent: Sequence[Field]) -> str:
    """The end of a sentence about a column whose meaning can be told; otherwise nothing."""
    header = as_text(strip.header)[:200]
    if _LOSS.search(header) and any(field.label == "Available" for field in absent):
        return ": each source is wholly out. For a derating, put what is left under Available (MW)."
    if table.name in ("Lines", "Corridors") and matches(header, LIFE):
        return ": every row is in service. To take one out, put it in Outages, or give a Max of 0."
    if table.name in ("EnergyLimits", "PartLoad") and matches(header, [AREA]):
        return ": a row holds for the sources that it names, in every area."
    counts_units = label_key(header) in ("noofunits", "numberofunits", "nosofunits")
    if counts_units and any((plain_number(cell) or 0) > 1 for cell in strip.cells):
        return ": each row is one source, with the MW as typed."
    meant = None if _REMARK.match(header) else _near_miss(header, absent)
    return f". Did you mean {meant.header}?" if meant else ""


def _near_miss(header: str, absent: Sequence[Field]) -> Field | None:
    """The field that is spelt nearly so, or whose unit and telling word the header has."""
    label, unit = next(splits(header))
    known = {name: f for f in absent for name in (f.label, *f.aliases) if len(name) > 3}
    if close := nearest(label, known, 0.8):
        return known[close]
    telling = [word for word in ("ramp", "start", "shut") if word in label.lower()]
    alike = (f for f in absent if any(word in f.label.lower() for word in telling))
    return next((f for f in alike if unit and match_in(f, 0, unit).factor), None)
