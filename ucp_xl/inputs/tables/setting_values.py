"""The Settings table, and the values that stand in for it in one run."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from numbers import Real
from typing import Any

from ucp_xl.cells.book import Book, Cell
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.cells.words import as_text, is_blank, is_error, label_key, nearest, shown
from ucp_xl.inputs.series.time_column import say_day_first
from ucp_xl.inputs.settings import SETTINGS, SETTINGS_TABLE
from ucp_xl.inputs.tables.columns import Column, assign, describe, read_column
from ucp_xl.inputs.tables.headers import Match
from ucp_xl.inputs.tables.strips import Block, Strip
from ucp_xl.inputs.tables.values import Value


@dataclass(frozen=True)
class Settings:
    values: Mapping[str, Value]
    places: Mapping[str, Place]
    faulty: frozenset[str]

    def __getitem__(self, key: str) -> Any:
        """In the declared unit. A blank is the default, or None."""
        return self.values[key]

    def place(self, key: str) -> Place:
        return self.places.get(key, Place())


def setting_cells(block: Block, log: Findings) -> dict[str, Column]:
    """Each setting that has a row, as a column of one cell."""
    found, rest = assign(block.strips, SETTINGS_TABLE.fields, log)
    if len(found) < 2:
        log.error(block.corner, "Settings needs two columns, Setting and Value.")
        return {}
    labels, values = found["setting"].strip, found["value"].strip
    units = [s for s in rest if label_key(as_text(s.header)) in ("unit", "units", "uom")]
    rows = []
    for index, label in enumerate(labels.cells):
        if units and not is_blank(units[0].cells[index]) and isinstance(label, str):
            unit = as_text(units[0].cells[index])
            label = label if f"({unit})" in label else f"{label} ({unit})"
        rows.append(replace(values.only([index]), header=label, header_place=labels.place(index)))
    columns, unknown = assign(rows, tuple(SETTINGS.values()), log)
    for column in columns.values():
        describe(column, log)
    for row in unknown:
        if is_error(row.header):
            log.error(row.header_place, f"The setting's name is {shown(row.header)}.")
        elif not is_blank(row.cells[0]):
            close = nearest(as_text(row.header), (field.header for field in SETTINGS.values()))
            hint = f" Did you mean {close}?" if close else ""
            log.warn(row.header_place, f"The setting {shown(row.header)} is not used.{hint}")
    return columns


def read_settings(
    book: Book, block: Block | None, overrides: Mapping[str, object], log: Findings
) -> Settings:
    columns = setting_cells(block, log) if block and block.height else {}
    for key, value in overrides.items():
        if key not in SETTINGS:
            log.error(Place(), f"There is no setting '{key}'.")
            continue
        strip = Strip(key, Place(), [_cell(value)], lambda index: Place())
        columns[key] = Column(strip, Match(replace(SETTINGS[key], fraction_up_to=0), 0))
    values: dict[str, Value] = {key: field.default for key, field in SETTINGS.items()}
    faulty = set()
    for key, column in columns.items():
        (value,), faults = read_column(MemoryBook({}) if key in overrides else book, column, log)
        if faults:
            faulty.add(key)
        elif value is not None:
            values[key] = value
    dated = [c.strip for c in columns.values() if c.match.field.kind in ("time", "date")]
    say_day_first(dated, log)
    places = {key: column.strip.place(0) for key, column in columns.items()}
    return Settings(values, places, frozenset(faulty))


def _cell(value: object) -> Cell:
    if value is None or isinstance(value, datetime | bool):
        return value
    if isinstance(value, date):
        return datetime.combine(value, time())
    return float(value) if isinstance(value, Real) else str(value)
