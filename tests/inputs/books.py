"""Books for the reader's tests: a small case, and sheets laid out in any way."""

from dataclasses import fields, is_dataclass
from datetime import datetime, timedelta

import numpy as np
import pytest

from ucp_xl.cells.book import Region
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.inputs.reader import read_book

JULY = datetime(2015, 7, 1)
UNIT_HEADERS = ["Name", "Min (MW)", "Max (MW)", "Energy charge (Rs/kWh)"]
CONTRACT_HEADERS = ["Name", "Capacity (MW)", "Share (%)", "Energy charge (Rs/kWh)"]


class Percent(float):
    """A number in a cell that is formatted as a percentage."""


class Sheets:
    """A Book of the given sheets. `names` maps to (sheet, top, left, bottom, right)."""

    def __init__(self, sheets, **names):
        self.sheets = sheets
        self.names = [Region(name, *at) for name, at in names.items()]

    def sheet_names(self):
        return list(self.sheets)

    def regions(self):
        return self.names

    def rows(self, sheet):
        return [[float(c) if isinstance(c, Percent) else c for c in r] for r in self.sheets[sheet]]

    def shown_as_percent(self, sheet, column, top, bottom):
        rows = self.sheets[sheet][top : bottom + 1]
        return [column < len(row) and isinstance(row[column], Percent) for row in rows]


def at(hours):
    return JULY + timedelta(hours=hours)


def series(headers, *columns, minutes=60):
    rows = zip(*columns, strict=True)
    return [["Time", *headers], *([at(n * minutes / 60), *row] for n, row in enumerate(rows))]


def demand(values, minutes=60):
    return series(["Demand (MW)"], values, minutes=minutes)


def generators(extra=None):
    """Kota 1, with any further or changed columns, and Kota 2."""
    first = dict(zip(UNIT_HEADERS, ["Kota 1", 50, 200, 3], strict=True)) | (extra or {})
    return [list(first), list(first.values()), ["Kota 2", 20, 100, 4]]


def settings(values):
    return [["Setting", "Value"], *map(list, values.items())]


def tables(**changes):
    given = {"Generators": generators(), "Demand": demand([100, 150, 250, 120])} | changes
    return {name: rows for name, rows in given.items() if rows is not None}


def named(given):
    book = Sheets(given)
    book.names = MemoryBook(given).regions()
    return book


def read(overrides=None, **changes):
    return read_book(named(tables(**changes)), overrides)


def errors_of(book, overrides=None):
    with pytest.raises(InputError) as raised:
        read_book(book, overrides)
    return [str(problem) for problem in raised.value.problems]


def errors(overrides=None, **changes):
    return errors_of(named(tables(**changes)), overrides)


def error(overrides=None, **changes):
    (only,) = errors(overrides, **changes)
    return only


def warnings(reading):
    return [str(note) for note in reading.notes if note.warning]


def notes(reading):
    return "\n".join(map(str, reading.notes))


def plain(data):
    """A case as nested dicts that compare equal, whatever the order and spelling of its sources."""
    if is_dataclass(data):
        return {field.name: plain(getattr(data, field.name)) for field in fields(data)}
    if isinstance(data, tuple) and data and is_dataclass(data[0]):
        return sorted(map(plain, data), key=repr)
    if isinstance(data, tuple | np.ndarray):
        return [plain(item) for item in data]
    if isinstance(data, str):
        return " ".join(data.lower().split())
    is_number = isinstance(data, int | float) and not isinstance(data, bool)
    return float(f"{data:.10g}") if is_number else data
