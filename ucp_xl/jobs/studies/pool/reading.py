"""The Shares table, checked against the units and the areas."""

from dataclasses import replace

from ucp_xl.case import Case, Note
from ucp_xl.case.shares import SharedStation
from ucp_xl.cells.book import Book
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.words import shown
from ucp_xl.inputs.assemble.sources import Tables
from ucp_xl.inputs.declared.network import SHARES
from ucp_xl.inputs.reading import Reading
from ucp_xl.inputs.tables.extent import covers
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.records import Record
from ucp_xl.inputs.tables.table_reader import TableReader
from ucp_xl.results.wording import listed, number

_ROUNDING = 1e-6
_NEARLY_ALL = 99.9
"""Three shares of 33.3% are not worth a warning."""


def read_shares(book: Book, reading: Reading) -> tuple[tuple[SharedStation, ...], list[Note]]:
    """In order of name, as their holders are. Raises InputError."""
    assert reading.inputs
    log, tables = Findings(), reading.inputs.tables
    rows = _rows(book, reading, log)
    stations = _stations(reading.case, replace(tables, rows={**tables.rows, "Shares": rows}), log)
    log.raise_problems()
    if not rows:
        log.warn(Place(), "There is no Shares table, so each area alone has all that lies in it.")
    return stations, list(log.notes)


def _rows(book: Book, reading: Reading, log: Findings) -> list[Record]:
    """What is called Shares may have been read as Contracts."""
    if block := TableReader(book, Findings()).block(SHARES):
        at = block.region
        if covers([r for r in reading.regions if r.sheet == at.sheet], at.top, at.left, at.right):
            return []
    return list(TableReader(book, log).records(SHARES) or ())


def _stations(case: Case, tables: Tables, log: Findings) -> tuple[SharedStation, ...]:
    areas, held = Names(case.area_index.names), dict[str, dict[str, Record]]()
    for name, row in tables.about("Shares", ["Generators"], log, each_unit=False):
        if (area := areas.find(row["area"])) is None:
            text = f"{shown(row['area'])} is not an area that Demand or Lines names."
            log.error(row.place("area"), text + areas.suggestion(row["area"]))
        elif (first := held.setdefault(name, {}).setdefault(area, row)) is not row:
            text = f"{area} also has a share in {name} at {first.place()}; expected one row."
            log.error(row.place("area"), text)
    stations, station_of = [], dict[str, str]()
    where = {unit.name: unit.area for unit in case.units}
    for name, rows in held.items():
        place = next(iter(rows.values())).place()
        _check_total(name, list(rows.values()), log)
        units = sorted(unit for unit in tables.stations.get(name, [name]) if unit in where)
        if twice := [unit for unit in units if station_of.setdefault(unit, name) != name]:
            text = f"{twice[0]} has shares as both {station_of[twice[0]]} and {name}. Keep one."
            log.error(place, text)
        if len(hosts := sorted({where[unit] for unit in units})) > 1:
            text = f"{name} has units in {listed(hosts)}. Give the shares of each unit instead."
            log.error(place, text)
        if units:
            shares = tuple((area, rows[area]["share"] / 100) for area in sorted(rows))
            station = SharedStation(name=name, units=tuple(units), area=hosts[0], shares=shares)
            stations.append(station)
    return tuple(sorted(stations, key=lambda station: station.name))


def _check_total(name: str, rows: list[Record], log: Findings) -> None:
    total = sum(row["share"] for row in rows)
    place, text = rows[-1].place("share"), f"The shares in {name} add up to {number(total, 4)}%"
    if total > 100 + _ROUNDING:
        log.error(place, f"{text}; expected 100% or less.")
    elif total < _NEARLY_ALL - _ROUNDING:
        log.warn(place, f"{text}. Alone, no area may draw the rest, so pooling seems worth more.")
