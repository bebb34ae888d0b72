"""Values that a table of records spreads over two columns, or leaves to the row above."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ucp_xl.cells.findings import Findings
from ucp_xl.cells.words import as_text, is_blank, label_key, name_key, shown
from ucp_xl.inputs.declare import Field, Table
from ucp_xl.inputs.series.roles import time_role
from ucp_xl.inputs.series.time_column import holds
from ucp_xl.inputs.tables.headers import matches
from ucp_xl.inputs.tables.strips import Strip
from ucp_xl.inputs.tables.when import joined, with_from_and_to

_CLOCK_HEADER = re.compile(r".*time(hrs?|hhmm)?|hrs?|hours?")
_START_HEADER = re.compile("from|start")
_STATION_HEADER = re.compile(r"(nameof(the)?)?(power|generating)?(station|plant)(name)?")
_UNIT_HEADER = re.compile(r"unit(no|number)?")
_DITTO = re.compile(r"-+ ?do ?-+|ditto|[\"”〃]|''|,,")


def paired(strips: Sequence[Strip], table: Table, log: Findings) -> tuple[list[Strip], list[Strip]]:
    """The strips with each pair made one, and those that were absorbed into another."""
    strips = [_without_dittos(strip) for strip in strips]
    timed = [field for field in table.fields if field.kind == "time"]
    if timed and timed[0].required:
        _head_lone_date(strips, timed[0], log)
    absorbed = []
    for index, date in enumerate(strips):
        if clock := _clock_of(date, strips[index + 1 :], timed):
            strips[index] = replace(date, cells=[*map(joined, date.cells, clock.cells)])
            text = f"{shown(clock.header)} is read as the time of {shown(date.header)}."
            log.note(clock.header_place, text)
            absorbed.append(clock)
    strips, days = with_from_and_to([s for s in strips if s not in absorbed], table, log)
    return strips, absorbed + days + _number_units(strips, table, log)


def _head_lone_date(strips: list[Strip], start: Field, log: Findings) -> None:
    """An outage list may give the start as a plain Date and Time. Changes `strips`."""
    dates = [strip for strip in strips if time_role(strip.header) == "date"]
    given = any(matches(s.header, [start]) or _START_HEADER.match(_key(s)) for s in strips)
    if len(dates) == 1 and not given:
        log.note(dates[0].header_place, f"{shown(dates[0].header)} is read as {start.header}.")
        strips[strips.index(dates[0])] = replace(dates[0], header=start.header)


def _clock_of(date: Strip, later: Sequence[Strip], timed: Sequence[Field]) -> Strip | None:
    """The next column if it is a bare time, or any later one that is headed as this one's."""
    fields = {match.field for match in matches(date.header, timed)}
    for distance, clock in enumerate(later if fields else ()):
        # `From` beside `To time` is two values.
        own = {match.field for match in matches(clock.header, timed)}
        near = not distance or (own and holds(date) == "date")
        if near and own <= fields and _CLOCK_HEADER.fullmatch(_key(clock)):
            return clock if holds(clock) != "date" else None
    return None


def _key(strip: Strip) -> str:
    return label_key(as_text(strip.header)[:200])


def _without_dittos(strip: Strip) -> Strip:
    cells = list(strip.cells)
    for row in range(1, len(cells)):
        if isinstance(cell := cells[row], str) and _DITTO.fullmatch(cell.strip().lower()):
            cells[row] = cell if is_blank(cells[row - 1]) else cells[row - 1]
    return replace(strip, cells=cells)


def _number_units(strips: list[Strip], table: Table, log: Findings) -> list[Strip]:
    """Station `Kota` with Unit No. 2 is `Kota 2`. Changes `strips`, and returns any taken out."""
    stations, units = (
        [strip for strip in strips if header.fullmatch(_key(strip))]
        for header in (_STATION_HEADER, _UNIT_HEADER)
    )
    named = any(
        m.rank == 0 or ("name" in _key(strip) and strip not in stations)
        for strip in strips
        for m in matches(strip.header, table.fields[:1])
    )
    if named or not stations or not units or table.fields[0].key != "name":
        return []
    numbers = ["" if is_blank(cell) else as_text(cell) for cell in units[0].cells]
    if not any(numbers) or not all(number.isdigit() for number in numbers if number):
        return []
    station = stations[0].filled_down([bool(number) for number in numbers])
    lists_sources = any(field.key in ("max", "capacity") for field in table.fields)
    if lists_sources and len(set(map(name_key, station.cells))) == len(numbers):
        return []
    names = [f"{as_text(a)} {b}".strip() for a, b in zip(station.cells, numbers, strict=True)]
    text = f"Each unit is called by its station and number, such as {names[0]}."
    log.note(units[0].header_place, text)
    strips[strips.index(units[0])] = replace(units[0], header="Name", cells=names)
    if any(field.key == "station" for field in table.fields):
        strips[strips.index(stations[0])] = replace(station, header="Station")
        return []
    strips.remove(stations[0])
    return stations[:1]
