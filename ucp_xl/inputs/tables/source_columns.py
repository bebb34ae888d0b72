"""The columns of a series that are each headed by a source's name."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ucp_xl.cells.book import Cell
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.numbers import plain_number
from ucp_xl.cells.words import as_text, is_error, label_key, shown
from ucp_xl.inputs.declare import Field, Table
from ucp_xl.inputs.series.roles import time_role
from ucp_xl.inputs.tables.columns import Column, describe
from ucp_xl.inputs.tables.footers import is_footer
from ucp_xl.inputs.tables.headers import SERIAL_HEADERS, match_in, splits
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.strips import Strip
from ucp_xl.inputs.tables.unread_columns import report_unread

_QUANTITY = re.compile(r"(?i)[ _-]+(generation|forecast|availability|entitlement|profile|dc)$")
_BYSTANDERS = (*SERIAL_HEADERS, "weekday", "month", "year")


def source_named(header: Cell, names: Names) -> tuple[str | None, str]:
    """The source that a header names, if any, and the header's unit."""
    text = as_text(header)
    labels = [(text, ""), *splits(text[:200])]
    labels += [(_QUANTITY.sub("", label.strip()), unit) for label, unit in labels[1:]]
    readings = ((names.find(label), unit) for label, unit in labels)
    return next((reading for reading in readings if reading[0]), (None, ""))


def source_columns(
    strips: Sequence[Strip], table: Table, field: Field, names: Names | None, log: Findings
) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    for strip in strips:
        header = as_text(strip.header)
        name, unit = source_named(header, names) if names else (None, "")
        if name is None:
            _report_unknown(strip, table, names, log)
            continue
        own = replace(field, label=name)
        column = Column(strip, match_in(own, 0, unit))
        if name in columns:
            text = f"{name} has two columns: this one and {columns[name].strip.header_place}."
            log.error(strip.header_place, text)
        elif column.match.factor is None:
            text = f"The unit in {shown(header)} cannot be converted; expected {own.header}."
            log.error(strip.header_place, text)
        elif header != name or strip.outside:
            describe(column, log)
        columns.setdefault(name, column)
    return columns


def _report_unknown(strip: Strip, table: Table, names: Names | None, log: Findings) -> None:
    """A near miss is an error. Any other column is left alone, with a warning if it has numbers."""
    header = as_text(strip.header)
    bystander = is_footer(header) or label_key(header) in _BYSTANDERS or time_role(header)
    numeric = any(plain_number(cell) is not None for cell in strip.cells)
    if bystander or not (names and numeric and header) or is_error(strip.header):
        if is_footer(header):
            log.note(strip.header_place, f"{shown(header)} is taken for a summary, and not read.")
        elif names or not numeric:
            report_unread([strip], table, (), log)
        return
    label = next(splits(header[:200]))[0]
    text = f"{shown(strip.header)} is not the name of a source"
    if names.suggestion(label, 0.55) and not strip.outside:
        log.error(strip.header_place, f"{text}.{names.suggestion(label)}")
    else:
        log.warn(strip.header_place, f"{text}, so it is not read.{names.suggestion(label)}")
