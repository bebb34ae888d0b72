"""Where a weather file's readings are, and what the rows above them say.

NSRDB and Open-Meteo have a row of labels over a row of values. NASA POWER and PVGIS have lines
of text, such as "Latitude: 26.65".
"""

import re
from collections.abc import Sequence
from itertools import pairwise

from ucp_xl.cells.book import Cell, Rows
from ucp_xl.cells.errors import InputError, refusal
from ucp_xl.cells.findings import Place
from ucp_xl.cells.numbers import plain_number
from ucp_xl.cells.words import as_text, is_blank, label_key, shown
from ucp_xl.inputs.layout.sheet import Sheet
from ucp_xl.inputs.series.titles import line_of
from ucp_xl.inputs.tables import footers
from ucp_xl.jobs.weather.quantities import quantity_of

STAMP = ("year", "month", "day", "hour", "minute")
_NASA_STAMP = {"mo": "month", "dy": "day", "hr": "hour"}
# One letter in brackets is part of a PVGIS name, as in G(h), and not a unit.
_UNIT = re.compile(r"[(\[](?![hin][)\]])([^()\[\]]*)[)\]]\s*$")


def header_key(cell: Cell) -> str:
    key = label_key(_UNIT.sub("", as_text(cell)))
    return _NASA_STAMP.get(key, key)


class Layout:
    """`header` has the keys of row `top`, and `body` the numbers of the rows of readings."""

    def __init__(self, name: str, rows: Rows) -> None:
        self.name, self.rows, self.sheet = name, rows, Sheet(name, "", rows)
        tops = [index for index, row in enumerate(rows) if _is_header(row)]
        if not tops:
            text = (
                "No hourly wind or sunshine was found. Expected an hourly CSV file from NSRDB, "
                "NASA POWER, Open-Meteo or PVGIS."
            )
            raise refusal(text, name)
        # Open-Meteo may put a row of current weather before the hours.
        self.top, self.body = max(((top, self._body(top)) for top in tops), key=lambda t: len(t[1]))
        self.header = [header_key(cell) for cell in rows[self.top]]
        self._lines = {index: line_of(rows[index]) for index in range(tops[0])}
        self._labelled: dict[str, Place] = {}
        for index, below in pairwise(index for index, line in self._lines.items() if line):
            keys = [header_key(cell) for cell in rows[index]]
            if {"latitude", "timezone"} & set(keys):
                self._labelled |= {key: Place(name, below, n) for n, key in enumerate(keys)}

    def fault(self, row: int, column: int, text: str) -> InputError:
        return InputError([Place(self.name, row, column).problem(text)])

    def fact(self, label: str, low: float, high: float) -> float | None:
        """The number under this label, or after it in a line of text."""
        cell: Cell = None
        if place := self._labelled.get(label_key(label)):
            cell = self.sheet.cell(place.row, place.column)
        elif found := self._search(rf"\b{label}(?: ?\(.*?\))?(?: from .*=)?[:\s]*(-?\d[\d.]*)"):
            place, cell = found
        if place is None or is_blank(cell) or cell == "NaN":
            return None
        if (value := plain_number(cell)) is None or not low <= value <= high:
            text = f"{label} is {shown(cell)}; expected a number from {low:g} to {high:g}."
            raise InputError([place.problem(text)])
        return value

    def unit(self, column: int) -> tuple[Place, str]:
        """From the header, NSRDB's row of units, or NASA POWER's list of parameters."""
        header = as_text(self.sheet.cell(self.top, column))
        if own := _UNIT.search(header):
            return Place(self.name, self.top, column), own[1]
        if place := self._labelled.get(f"{self.header[column]}units"):
            cell = self.sheet.cell(place.row, place.column)
            return place, "" if is_blank(cell) else as_text(cell)
        return self._search(rf"^{re.escape(header)} .*\((.*)\)$") or (Place(), "")

    def utc_offset(self) -> float | None:
        """Hours by which the file's clock is ahead of UTC."""
        if (seconds := self.fact("utc_offset_seconds", -12 * 3600, 14 * 3600)) is not None:
            return seconds / 3600
        if self._search(r"(\bin|standard:) LST\b"):
            # NASA POWER's local solar time is the whole hour of each 15 degrees, so never IST.
            longitude = self.fact("Longitude", -180, 180)
            return None if longitude is None else round(longitude / 15)
        pvgis = self._search(r"(Latitude) \(decimal degrees\)")
        if pvgis or self._search(r"(\bin|standard:) UTC\b"):
            return 0.0
        return self.fact("Time Zone", -12, 14)

    def _search(self, pattern: str) -> tuple[Place, str] | None:
        for index, line in self._lines.items():
            if found := re.search(pattern, line[:300], re.IGNORECASE):
                return Place(self.name, index, 0), found[1]
        return None

    def _body(self, top: int) -> list[int]:
        """Under a Time column a blank row ends the readings: a legend or another table follows."""
        header = self.rows[top]
        body: list[int] = []
        ends_at_blank = "time" in map(header_key, header)
        for index in range(top + 1, len(self.rows)):
            row = self.rows[index]
            first = next((cell for cell in row if not is_blank(cell)), None)
            if first is None:
                if ends_at_blank and body:
                    break
            elif (
                not isinstance(first, str)
                or first[0].isdigit()
                or not _is_aside(first, row, header)
            ):
                body.append(index)
        return body


def _is_aside(first: str, row: Sequence[Cell], header: Sequence[Cell]) -> bool:
    return footers.is_footer(first) or footers.is_remark(row) or footers.repeats(row, header)


def _is_header(row: Sequence[Cell]) -> bool:
    keys = {header_key(cell) for cell in row if isinstance(cell, str)}
    return set(STAMP[:4]) <= keys or ("time" in keys and any(map(quantity_of, keys)))
