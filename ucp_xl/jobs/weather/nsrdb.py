"""A weather file in NSRDB's CSV layout: two rows about the place, then a table of readings."""

import math
import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ucp_xl.case import Floats, Ints
from ucp_xl.cells.book import Cell, Rows
from ucp_xl.cells.csv_cells import read_csv
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.findings import Place
from ucp_xl.cells.numbers import plain_number
from ucp_xl.cells.words import as_text, is_blank, label_key, shown
from ucp_xl.inputs.series.clock import usual_step
from ucp_xl.inputs.tables import footers
from ucp_xl.jobs.weather.record import Record


class _Quantity(NamedTuple):
    keys: tuple[str, ...]
    low: float
    high: float
    units: dict[str, float]
    """By `label_key`, with the factor to the first."""
    unit: str


_LIGHT = (-50, 2000, {"wm2": 1.0, "whm2": 1.0}, "W/m2")
_SPEEDS = {"ms": 1.0, "kmh": 1 / 3.6, "kmph": 1 / 3.6, "knots": 1852 / 3600}
_CELSIUS = dict.fromkeys(("c", "degc", "celsius"), 1.0)
_QUANTITIES = {
    "Wind Speed": _Quantity(("windspeed", "wspd"), 0, 100, _SPEEDS, "m/s"),
    "GHI": _Quantity(("ghi",), *_LIGHT),
    "DNI": _Quantity(("dni",), *_LIGHT),
    "DHI": _Quantity(("dhi",), *_LIGHT),
    "Temperature": _Quantity(("temperature", "airtemperature", "tdry"), -70, 70, _CELSIUS, "C"),
}
_STAMP = ("year", "month", "day", "hour", "minute")
_NO_READING = (-999, -9900, -9999)
_LONGEST_GAP_HOURS = 3
_HEADER_ROWS = 40


def read_nsrdb(path: Path, utc_offset: float | None = None) -> Record:
    """`utc_offset` replaces the file's Time Zone. Raises InputError."""
    return _File(path.name, read_csv(path)).record(utc_offset)


def _key(cell: Cell) -> str:
    return label_key(re.sub(r"[(\[].*[)\]]", "", as_text(cell)))


class _File:
    def __init__(self, name: str, rows: Rows) -> None:
        self.name, self.rows = name, rows
        keys = [[*map(_key, row)] for row in rows[:_HEADER_ROWS]]
        tops = [index for index, row in enumerate(keys) if set(_STAMP[:4]) <= set(row)]
        if not tops:
            text = "This is not an NSRDB file: no row is headed Year, Month, Day and Hour."
            raise InputError([Problem(text, name)])
        self.top, self.header = tops[0], keys[tops[0]]
        above = [index for index in range(self.top) if not all(map(is_blank, rows[index]))]
        self.about = {
            key: Place(name, below, column)
            for index, below in pairwise(above)
            if {"latitude", "timezone"} & set(keys[index])
            for column, key in enumerate(keys[index])
        }
        self.body = [index for index in range(self.top + 1, len(rows)) if self._is_reading(index)]
        self.notes: list[str] = []

    def record(self, utc_offset: float | None) -> Record:
        if utc_offset is None and (utc_offset := self._fact("Time Zone", -12, 14)) is None:
            text = "The rows above the readings give no Time Zone. Give the site's UTC offset (h)."
            raise InputError([Problem(text, self.name)])
        minutes, step = self._minutes()
        # Short gaps between rows are filled like blanks; longer ones stay as they are.
        gaps = np.diff(minutes, append=minutes[-1] + step)
        counts = np.where(gaps - step <= _LONGEST_GAP_HOURS * 60, gaps // step, 1)
        within = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
        every = np.repeat(minutes, counts) + within * step
        columns: dict[str, Floats | Problem] = {}
        for name, quantity in _QUANTITIES.items():
            try:
                if (column := self._column(*quantity.keys)) is not None:
                    columns[name] = self._readings(name, column, minutes, every, step)
            except InputError as error:
                columns[name] = error.problems[0]
        return Record(
            file=self.name,
            times=every.astype("datetime64[m]"),
            step=step,
            utc_offset=utc_offset,
            latitude=self._fact("Latitude", -90, 90),
            longitude=self._fact("Longitude", -180, 180),
            elevation=self._fact("Elevation", -500, 9000) or 0.0,
            columns=columns,
            notes=tuple(self.notes),
        )

    def _is_reading(self, index: int) -> bool:
        row = self.rows[index]
        first = next((cell for cell in row if not is_blank(cell)), None)
        if not isinstance(first, str):
            return first is not None
        summary = footers.is_footer(first) or footers.is_remark(row)
        return not summary and not footers.repeats(row, self.rows[self.top])

    def _cell(self, row: int, column: int) -> Cell:
        return self.rows[row][column] if column < len(self.rows[row]) else None

    def _fault(self, row: int, column: int, text: str) -> InputError:
        return InputError([Place(self.name, row, column).problem(text)])

    def _column(self, *keys: str) -> int | None:
        found = [column for column, key in enumerate(self.header) if key in keys]
        if len(found) > 1:
            text = f"{shown(self.rows[self.top][found[1]])} is the second such column. Remove one."
            raise self._fault(self.top, found[1], text)
        return found[0] if found else None

    def _fact(self, label: str, low: float, high: float) -> float | None:
        place = self.about.get(label_key(label))
        if place is None or is_blank(cell := self._cell(place.row, place.column)):
            return None
        if (value := plain_number(cell)) is None or not low <= value <= high:
            text = f"{label} is {shown(cell)}; expected a number from {low:g} to {high:g}."
            raise InputError([place.problem(text)])
        return value

    def _minutes(self) -> tuple[Ints, int]:
        """The stamps and their step. Puts `body` in time order."""
        if len(self.body) < 2:
            raise self._fault(self.top, 0, "There are fewer than two readings under this header.")
        columns = [column for key in _STAMP if (column := self._column(key)) is not None]
        stamps = [self._stamp(row, columns) for row in self.body]
        minutes = np.array(stamps, dtype="datetime64[m]").astype(np.int64)
        if len(columns) < len(_STAMP):
            # An hour with no minute is a mean over that hour, which is counted from 0 or from 1.
            hours = {plain_number(self._cell(row, columns[3])) for row in self.body}
            minutes += -30 if 24 in hours and 0 not in hours else 30
        order = minutes.argsort(kind="stable")
        minutes, self.body = minutes[order], [self.body[index] for index in order]
        step = usual_step(minutes) or 60
        for wrong, text in (
            (np.diff(minutes) == 0, "This time is repeated; expected one row for each."),
            (np.diff(minutes) % step != 0, f"This time is off the file's {step}-minute step."),
            (np.array([60 % step]) != 0, "Readings must be an hour apart, or a part of an hour."),
        ):
            if wrong.any():
                raise self._fault(self.body[int(wrong.argmax()) + 1], columns[3], text)
        return minutes, step

    def _stamp(self, row: int, columns: Sequence[int]) -> datetime:
        parts = []
        bounds = ((1900, 2200), (1, 12), (1, 31), (0, 24), (0, 59))
        for key, column, (low, high) in zip(_STAMP, columns, bounds, strict=False):
            value = plain_number(cell := self._cell(row, column))
            if value is None or value != int(value) or not low <= value <= high:
                text = f"{key.title()} is {shown(cell)}; expected a whole number, {low} to {high}."
                raise self._fault(row, column, text)
            parts.append(int(value))
        year, month, day, hour, *minute = parts
        try:
            return datetime(year, month, day) + timedelta(hours=hour, minutes=sum(minute))
        except ValueError:
            raise self._fault(
                row, columns[2], f"Month {month} of {year} has no day {day}."
            ) from None

    def _factor(self, name: str, column: int) -> float:
        quantity, place = _QUANTITIES[name], Place(self.name, self.top, column)
        unit = "".join(re.findall(r"[(\[](.*)[)\]]", as_text(self._cell(self.top, column))))
        if not unit and (stated := self.about.get(f"{self.header[column]}units")):
            place, cell = stated, self._cell(stated.row, stated.column)
            unit = "" if is_blank(cell) else as_text(cell)
        if unit and label_key(unit) not in quantity.units:
            raise InputError(
                [place.problem(f"{name} is in {shown(unit)}; expected {quantity.unit}.")]
            )
        return quantity.units.get(label_key(unit), 1.0)

    def _readings(self, name: str, column: int, minutes: Ints, every: Ints, step: int) -> Floats:
        quantity, factor = _QUANTITIES[name], self._factor(name, column)
        values = np.full(len(self.body), math.nan)
        for index, row in enumerate(self.body):
            value = plain_number(cell := self._cell(row, column))
            if value in _NO_READING or is_blank(cell) or as_text(cell).lower() in ("nan", "null"):
                continue
            if value is None or not quantity.low <= value * factor <= quantity.high:
                expected = f"{quantity.low:g} to {quantity.high:,g} {quantity.unit}"
                raise self._fault(row, column, f"{name} is {shown(cell)}; expected {expected}.")
            values[index] = value * factor
        known = np.flatnonzero(~np.isnan(values))
        bounds = np.concatenate([[-1], known, [len(values)]])
        long = (np.diff(bounds) - 1) * step > _LONGEST_GAP_HOURS * 60
        if long.any() or not len(known):
            text = f"{name} is missing from here for over {_LONGEST_GAP_HOURS} hours. Fill it in."
            raise self._fault(self.body[bounds[long.argmax()] + 1], column, text)
        if missing := len(every) - len(known):
            self.notes.append(f"{name} has no reading at {missing:,} of its times; interpolated.")
        filled: Floats = np.interp(every, minutes[known], values[known])
        return filled if name == "Temperature" else np.maximum(filled, 0)
