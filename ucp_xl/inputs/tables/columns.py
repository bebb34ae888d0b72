"""Which column holds each field of a table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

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
from ucp_xl.inputs.tables.headers import Match, match_in, matches, splits
from ucp_xl.inputs.tables.strips import Block, Strip

_LOSS = re.compile(r"(?i)\b(loss|lost|reduction|derat\w*|(capacity|mw) out)\b")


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
        found = matches(strip.header, fields)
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


def _preference(column: Column) -> tuple[bool, bool, bool, bool, int]:
    empty = all(map(is_blank, column.strip.cells))
    match = column.match
    indirect = match.energy or bool(match.field.part_of and match.field.unit == "MW")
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
    for strip in left:
        meant = [match.field for match in matches(strip.header, fields)]
        if rival := next((columns[f.key] for f in meant if f.key in columns), None):
            text = f"{shown(strip.header)} is left alone: {shown(rival.strip.header)} is read."
            log.note(strip.header_place, text)
        elif not meant:
            note_unread(strip, table, absent, log)
    missing = [field for field in absent if field.required]
    for field in missing:
        headers = listed(shown(s.header) for s in block.strips if not is_empty(s.header))
        text = f"{table.name} has no {field.header} column, only {headers}."
        log.error(block.corner, text)
    return None if missing else columns


def note_unread(strip: Strip, table: Table, absent: Sequence[Field], log: Findings) -> None:
    filled = not all(map(is_blank, strip.cells))
    if strip.outside or (is_empty(strip.header) and not filled):
        return
    if is_error(strip.header):
        log.error(strip.header_place, f"The header is {shown(strip.header)}; expected its text.")
    elif is_empty(strip.header):
        log.warn(strip.header_place, f"This column of {table.name} has no header, and is not read.")
    elif filled and _gives_loss(strip, absent):
        text = f"{shown(strip.header)} is not used: each source is wholly out. For a derating"
        log.warn(strip.header_place, f"{text}, give what is left under Available (MW).")
    elif _counts_units(strip):
        text = f"{shown(strip.header)} is not used: each row is one source, with the MW as typed."
        log.warn(strip.header_place, text)
    else:
        text = f"{shown(strip.header)} is not recognised in {table.name}, and is left alone."
        if filled and (meant := _near_miss(as_text(strip.header)[:200], absent)):
            log.warn(strip.header_place, f"{text} Did you mean {meant.header}?")
        else:
            log.note(strip.header_place, text)


def _near_miss(header: str, absent: Sequence[Field]) -> Field | None:
    """The field that is spelt nearly so, or whose unit and telling word the header has."""
    label, unit = next(splits(header))
    known = {name: f for f in absent for name in (f.label, *f.aliases) if len(name) > 3}
    if close := nearest(label, known, 0.8):
        return known[close]
    telling = [word for word in ("ramp", "start", "shut") if word in label.lower()]
    alike = (f for f in absent if any(word in f.label.lower() for word in telling))
    return next((f for f in alike if unit and match_in(f, 0, unit).factor), None)


def _gives_loss(strip: Strip, absent: Sequence[Field]) -> bool:
    lacking = any(field.label == "Available" for field in absent)
    return lacking and bool(_LOSS.search(as_text(strip.header)[:200]))


def _counts_units(strip: Strip) -> bool:
    counts = label_key(as_text(strip.header)) in ("noofunits", "numberofunits", "nosofunits")
    return counts and any((plain_number(cell) or 0) > 1 for cell in strip.cells)
