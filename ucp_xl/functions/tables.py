"""The input tables that a formula passes, told apart by their headers and read once."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property, lru_cache
from typing import Self, TypeAlias

from ucp_xl.case import Case, Unit
from ucp_xl.cells.addresses import column_index
from ucp_xl.cells.book import Cell, Rows
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.cells.words import is_empty, is_error, shown
from ucp_xl.functions.declare import BadArgument, BadTable
from ucp_xl.inputs.area_names import possible_areas
from ucp_xl.inputs.declared.common import LIFE
from ucp_xl.inputs.identify import identify_table
from ucp_xl.inputs.reader import read_book
from ucp_xl.inputs.reading import Reading
from ucp_xl.inputs.tables.headers import matches
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.source_columns import source_named

Frozen: TypeAlias = tuple[tuple[Cell, ...], ...]

_FLEET_TABLES = ("Generators", "Contracts", "CostCurves", "StartCosts", "PartLoad", "Settings")
_ANY_HOUR: Frozen = (("Time", "Demand (MW)"), (datetime(2000, 1, 1), 1.0))
_NO_SPAN = dict.fromkeys(("start", "days", "period", "look_ahead"))
_table_name = lru_cache(maxsize=64)(identify_table)


@dataclass(frozen=True)
class GivenTables:
    """Equal for the same cells in any order of arguments, so that it can key a memory."""

    named: tuple[tuple[str, Frozen], ...]

    @classmethod
    def of(cls, ranges: Sequence[Rows]) -> Self:
        tables: dict[str, Frozen] = {}
        numbers: dict[str, int] = {}
        given = {n: rows for n, rows in enumerate(map(_frozen, ranges), start=1) if rows}
        by_area = _demand_by_area(tuple(given.values()))
        for number, rows in given.items():
            name = "Demand" if rows == by_area else _identify(number, rows)
            if name in tables:
                raise BadArgument(f"Tables {numbers[name]} and {number} are both {name}.")
            tables[name], numbers[name] = rows, number
        if not tables:
            raise BadArgument("Give the input tables, each with its header row.")
        return cls(tuple(sorted(tables.items())))

    def reading(self) -> Reading:
        return _read(dict(self.named), {})

    @cached_property
    def fleet(self) -> Case:
        """The units and contracts alone, over an hour that has no outage."""
        return _fleet(tuple(table for table in self.named if table[0] in _FLEET_TABLES))

    def unit(self, name: str) -> Unit:
        units = {unit.name: unit for unit in self.fleet.units}
        names = Names(units)
        if found := names.find(name):
            return units[found]
        raise BadArgument(f"No unit is called {shown(name)}.{names.suggestion(name)}")


@contextmanager
def as_bad_table() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        first, *others = error.problems
        text = without_addresses(str(first))
        more = f" ({len(others)} more after this.)" if others else ""
        raise BadTable(text + more) from error


def without_addresses(text: str) -> str:
    """A function does not know where its ranges lie, so A1 addresses would mislead."""

    def place(match: re.Match[str]) -> str:
        table, letters, row = match.groups()
        return f"{table}, row {row}, column {column_index(letters) + 1}"

    return re.sub(r"(\w+)!([A-Z]{1,3})(\d+)", place, text)


# A formula filled down a column reads the same tables in every row.
@lru_cache(maxsize=16)
def _fleet(tables: tuple[tuple[str, Frozen], ...]) -> Case:
    timeless = {name: _without_life_dates(rows) for name, rows in tables}
    return _read({**timeless, "Demand": _ANY_HOUR}, _NO_SPAN).case


def _without_life_dates(rows: Frozen) -> Frozen:
    """The hour that stands in for Demand must not fall outside a source's life."""
    dates = [field for field in LIFE if field.kind == "date"]
    return (tuple("Note" if matches(cell, dates) else cell for cell in rows[0]), *rows[1:])


def _read(tables: Mapping[str, Rows], overrides: Mapping[str, object]) -> Reading:
    for either in (("Generators", "Contracts"), ("Demand",)):
        if tables.keys().isdisjoint(either):
            raise BadTable(f"Give {' or '.join(either)}, with its header row.")
    with as_bad_table():
        return read_book(MemoryBook(tables, fractions=True), overrides, areas=True)


def _frozen(rows: Rows) -> Frozen:
    """Without the empty rows that end a whole-column reference."""
    last = len(rows)
    while last and all(map(is_empty, rows[last - 1])):
        last -= 1
    return tuple(map(tuple, rows[:last]))


@lru_cache(maxsize=16)
def _demand_by_area(ranges: tuple[Frozen, ...]) -> Frozen | None:
    """With a column for each area it looks like Availability, until the areas are known."""
    named = [(_table_name(rows), rows) for rows in ranges]
    unsure = [rows for name, rows in named if name in (None, "Availability")]
    if not unsure or any(name == "Demand" for name, _ in named):
        return None
    areas = Names(possible_areas(MemoryBook({name: rows for name, rows in named if name})))
    headed = [sum(bool(source_named(cell, areas)[0]) for cell in rows[0]) for rows in unsure]
    return unsure[headed.index(max(headed))] if any(headed) else None


def _identify(number: int, rows: Frozen) -> str:
    if name := _table_name(rows):
        return name
    if is_error(rows[0][0]):
        raise BadArgument(f"Table {number} is {shown(rows[0][0])}.")
    raise BadArgument(
        f"Table {number} is not one of the input tables. Include its header row, as in "
        "Generators[#All], and every required column."
    )
