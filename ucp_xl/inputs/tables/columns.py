"""Which column holds each field of a table, and its values."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ucp_xl.cells.book import Book
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.numbers import plain_number
from ucp_xl.cells.words import (
    Unreadable,
    is_blank,
    is_empty,
    listed,
    shown,
)
from ucp_xl.inputs.declare import Field, Table
from ucp_xl.inputs.tables.headers import Match, matches
from ucp_xl.inputs.tables.strips import Block, Strip
from ucp_xl.inputs.tables.unread_columns import report_unread
from ucp_xl.inputs.tables.values import Value, parse_value, read_numbers, report, tells_state


@dataclass(frozen=True)
class Column:
    strip: Strip
    match: Match

    @property
    def factor(self) -> float:
        """A cell times this is in the declared unit."""
        return self.match.factor or 1.0


def assign(
    strips: Sequence[Strip], fields: Sequence[Field], log: Findings
) -> tuple[dict[str, Column], list[Strip]]:
    """The column for each field that has one, and the strips left over."""
    offers: dict[str, list[Column]] = {}
    for strip in strips:
        found = _count_or_name(strip, strips, fields)
        # A bare Status may as well say Commissioned, or 1 for in service.
        if any(m.field.on_or_off and m.rank > 1 for m in found) and not tells_state(strip.cells):
            continue
        if len({match.field.label for match in found}) < len(found):
            options = listed((match.field.header for match in found), "or")
            if found[0].field.unit == "%":
                text = f"{shown(strip.header)} has no unit; expected {options}."
                log.error(strip.header_place, text)
            found = found[:1]
        for match in found:
            offers.setdefault(match.field.key, []).append(Column(strip, match))
    columns = {}
    for key, candidates in offers.items():
        candidates.sort(key=_preference)
        best = columns[key] = candidates[0]
        field = best.match.field
        if (
            len(candidates) > 1
            and _preference(candidates[1]) == _preference(best)
            and not _preference(best)[0]
        ):
            text = (
                f"{shown(candidates[1].strip.header)} and {shown(best.strip.header)} at "
                f"{best.strip.header_place} both mean {field.header}. Rename or remove one."
            )
            log.error(candidates[1].strip.header_place, text)
        if best.match.factor is None and field.only_reported:
            text = f"{shown(best.strip.header)} is not used; expected {field.header}."
            log.warn(best.strip.header_place, text)
            del columns[key]
        elif best.match.factor is None and not _preference(best)[0]:
            text = (
                f"The unit in {shown(best.strip.header)} cannot be converted; expected "
                f"{field.header}. If the column is something else, rename it."
            )
            log.error(best.strip.header_place, text)
    used = {id(column.strip) for column in columns.values()}
    return columns, [strip for strip in strips if id(strip) not in used]


def _count_or_name(
    strip: Strip, strips: Sequence[Strip], fields: Sequence[Field]
) -> tuple[Match, ...]:
    """A column headed Units counts them if it holds figures and another column names the rows."""
    found = matches(strip.header, fields)
    if {match.field.key for match in found} != {"units", "name"}:
        return found
    named = any(
        match.field.key == "name" and len(set(cells)) == len(cells) > 0
        for other in strips
        if other is not strip
        for cells in [[cell for cell in other.cells if not is_blank(cell)]]
        for match in matches(other.header, fields)
    )
    figures = all(is_blank(cell) or plain_number(cell) is not None for cell in strip.cells)
    meant = "units" if named and figures else "name"
    return tuple(match for match in found if match.field.key == meant)


def _preference(column: Column) -> tuple[bool, bool, bool, bool, int]:
    empty = column.strip.is_blank
    match = column.match
    indirect = match.energy or bool(match.stands_for)
    return empty, column.strip.outside, match.factor is None, indirect, match.rank


def describe(column: Column, log: Findings) -> None:
    """Notes how a header was read, unless it is the declared one."""
    header, match = column.strip.header, column.match
    if header == match.field.header and not column.strip.outside:
        return
    # Ramps are quoted by the minute, the block and the hour, so no unit is the obvious one.
    if match.field.unit == "MW/h" and not match.unit and any(map(plain_number, column.strip.cells)):
        text = f"{shown(header)} has no unit, and is read in MW/h. If it is MW/min, say so there."
        log.warn(column.strip.header_place, text)
    how = f", multiplied by {column.factor:,.10g}" if column.factor != 1 else ""
    how += f", as a percentage of {match.field.percent_of.title()}" if match.relative else ""
    how += ", from the energy in each period" if match.energy else ""
    how += ", though it is just outside the name" if column.strip.outside else ""
    log.note(column.strip.header_place, f"{shown(header)} is read as {match.field.header}{how}.")


def read_columns(
    block: Block, table: Table, strips: Sequence[Strip], fields: Sequence[Field], log: Findings
) -> dict[str, Column] | None:
    """None, with errors, if a required column is missing."""
    columns, left = assign(strips, fields, log)
    for column in columns.values():
        describe(column, log)
    absent = [field for field in fields if field.key not in columns]
    unread = []
    for strip in left:
        meant = [match.field for match in matches(strip.header, fields)]
        if used := next((columns[f.key] for f in meant if f.key in columns), None):
            text = f"{shown(strip.header)} is left alone: {shown(used.strip.header)} is read."
            log.note(strip.header_place, text)
        # A field that is only reported has had its own warning.
        if used or not any(field.only_reported for field in meant):
            unread.append(strip)
    report_unread(unread, table, absent, log)
    spared = {column.match.stands_for for column in columns.values()}
    missing = [field for field in absent if field.required and field.key not in spared]
    for field in missing:
        headers = listed(shown(s.header) for s in block.strips if not is_empty(s.header))
        text = f"{table.name} has no {field.header} column, only {headers}."
        log.error(block.corner, f"{text} Add it, or give that header to the column that holds it.")
    return None if missing else columns


def read_column(
    book: Book, column: Column, log: Findings, month_first: bool = False, optional: bool = False
) -> tuple[list[Value], set[int]]:
    """The values, None where blank or faulty, and the indexes of the faulty."""
    strip, field = column.strip, column.match.field
    values: list[Value] = []
    faults: dict[int, str] = {}
    faulty: set[int] = set()
    if column.match.factor is None:
        return [None] * len(strip.cells), {i for i, c in enumerate(strip.cells) if not is_blank(c)}
    if field.numeric:
        numbers, faulty = read_numbers(book, strip, column.match, log)
        values = [None if math.isnan(number) else number for number in numbers.tolist()]
    else:
        for index, cell in enumerate(strip.cells):
            try:
                values.append(parse_value(cell, field, month_first))
            except Unreadable as fault:
                faults[index] = str(fault)
                values.append(None)
    if field.required and not (field.blank or optional):
        faults = {i: "" for i, v in enumerate(values) if v is None and i not in faulty} | faults
    report(strip, field.header, faults, field.expected, log)
    return values, faulty | set(faults)
