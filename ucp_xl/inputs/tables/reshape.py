"""Series that are not one row to a period: lists by source, and panels side by side."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ucp_xl.cells.book import Cell
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.numbers import plain_number
from ucp_xl.cells.words import as_text, is_blank, is_empty, label_key, name_key, shown
from ucp_xl.inputs.declare import Field, also
from ucp_xl.inputs.declared.common import NAME
from ucp_xl.inputs.series.roles import time_role
from ucp_xl.inputs.tables.headers import matches
from ucp_xl.inputs.tables.strips import Strip, end_to_end

_LISTED_MW = Field(
    "available",
    "Available",
    "MW",
    "",
    aliases=also("Availability, Available capacity, Entitlement, Declared capacity, DC"),
    loosely=also("MW, Forecast, Generation, Output, Value"),
    or_energy=True,
)


def list_columns(header: Sequence[Cell]) -> tuple[int, int] | None:
    """Where the name and the MW are, in a header such as Time, Name, MW."""
    name, value = (
        sorted((m.rank, n) for n, cell in enumerate(header) for m in matches(cell, [field]))
        for field in (NAME, _LISTED_MW)
    )
    return (name[0][1], value[0][1]) if name and value and any(map(time_role, header)) else None


def by_source(strips: Sequence[Strip], log: Findings) -> list[Strip] | None:
    """A list of Time, Name and MW as a column for each name. None if it is no such list."""
    if not (found := list_columns([strip.header for strip in strips])):
        return None
    names, values = (strips[index] for index in found)
    if all(is_blank(cell) or plain_number(cell) is not None for cell in names.cells):
        return None
    listing = Listing(strips, names, log)
    unit = matches(values.header, [_LISTED_MW])[0].unit
    columns = [
        replace(
            listing.cells_of(name, values),
            header=f"{name} ({unit})" if unit else name,
            header_place=listing.place(name),
        )
        for name in listing.names
    ]
    text = f"{shown(values.header)} is read as the MW of each {shown(names.header)}."
    log.note(values.header_place, text)
    return [*listing.times, *columns]


class Listing:
    """Rows that each give a time and a name, turned so that each time has one row."""

    def __init__(self, strips: Sequence[Strip], names: Strip, log: Findings) -> None:
        timed = [strip.filled_down() for strip in strips if time_role(strip.header)]
        self._names = names = names.filled_down()
        periods: dict[tuple[Cell, ...], int] = {}
        self._rows: dict[str, dict[int, int]] = {}
        for row, when in enumerate(zip(*(strip.cells for strip in timed), strict=True)):
            name = names.cells[row]
            rows = self._rows.setdefault(name_key(name), {})
            earlier = rows.setdefault(periods.setdefault(when, row), row)
            if earlier != row:
                also_at = f"it is also at {names.place(earlier)}"
                log.error(names.place(row), f"{shown(name)} is repeated for this time: {also_at}.")
                break
        self._firsts = list(periods.values())
        self.times = [strip.only(self._firsts) for strip in timed]
        self.names = [as_text(names.cells[min(rows.values())]) for rows in self._rows.values()]
        for name in self.names:
            if len(self._rows[name_key(name)]) < len(self._firsts):
                text = f"{shown(name)} has no row for some of the times, which count as blank."
                log.warn(self.place(name), text)

    def place(self, name: str) -> Place:
        return self._names.place(min(self._rows[name_key(name)].values()))

    def cells_of(self, name: str, values: Strip) -> Strip:
        rows = self._rows[name_key(name)]
        first = min(rows.values())
        cells = [values.cells[rows[period]] if period in rows else None for period in self._firsts]
        places = [rows.get(period, first) for period in self._firsts]
        return replace(values, cells=cells, place=partial(_listed_place, values, places))


def _listed_place(values: Strip, rows: Sequence[int], index: int) -> Place:
    return values.place(rows[index])


def from_panels(strips: Sequence[Strip]) -> list[Strip] | None:
    """Panels with the same headers, such as blocks 1-48 beside 49-96, as one. None if not so."""
    headed = [strip for strip in strips if not is_empty(strip.header)]
    keys = [label_key(as_text(strip.header)) for strip in headed]
    if not keys or keys[0] not in keys[1:]:
        return None
    width = keys.index(keys[0], 1)
    timed = [time_role(strip.header) for strip in headed[:width]]
    if keys != keys[:width] * (len(keys) // width) or all(timed) or not any(timed):
        return None
    return end_to_end([headed[left : left + width] for left in range(0, len(headed), width)])
