"""Areas, lines and corridors as parts of a case, and where each source connects."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ucp_xl.case import Area, Case, Corridor, Floats, Line
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.limits import MAX_AREAS, MAX_LINES
from ucp_xl.cells.words import listed, shown
from ucp_xl.inputs.assemble.availability import Availability
from ucp_xl.inputs.assemble.costs import per_mwh
from ucp_xl.inputs.assemble.sources import Tables
from ucp_xl.inputs.tables.names import Names, loose_key
from ucp_xl.inputs.tables.records import Record
from ucp_xl.inputs.tables.series import Series
from ucp_xl.inputs.tables.setting_values import Settings

_ENDS = ("from_area", "to_area")
_KINDS = {
    "units": "Generators",
    "contracts": "Contracts",
    "must_take": "MustTake",
    "storage": "Storage",
    "trades": "Trades",
}


def mentioned_areas(tables: Tables) -> list[str]:
    """Those that lines and sources name, which may then head columns of Demand."""
    ends = [row[end] for row in tables.rows["Lines"] for end in _ENDS]
    return _once([*ends, *(row["area"] for row in _connected(tables))])


def area_names(
    tables: Tables, demand: Series | None, market: Series | None, log: Findings
) -> list[str]:
    """The areas that Demand and Lines name, in that order."""
    lines, loaded = tables.rows["Lines"], list(demand.areas if demand else ())
    names = _once([*loaded, *(row[end] for row in lines for end in _ENDS)])
    joined = Names(names)
    if not loaded and not any(r["area"] and joined.find(r["area"]) for r in _connected(tables)):
        for row in lines[:1]:
            log.warn(row.place(), "Lines is not used, because no source has an Area that it names.")
        return []
    for name in (name for name in loaded if name not in names):
        assert demand
        text = f"{shown(name)} is also spelt {shown(Names(names).find(name))}; expected one way."
        log.error(demand.areas[name], text)
        log.raise_problems()
    if demand and not loaded and lines:
        text = (
            f"Demand does not say which area it is in. Head a column with the name of each area "
            f"({listed(names, most=4)}), or add an Area column."
        )
        log.error(demand.place(0, "demand"), text)
        log.raise_problems()
    elif demand and len(names) > 1:
        _warn_of_dead_ends(tables, names, [*loaded, *(market.areas if market else ())], log)
        mentioned = Names(mentioned_areas(tables))
        for name in (name for name in loaded if not mentioned.find(name)):
            text = f"{shown(name)} is read as an area, but has no source and no line."
            log.warn(demand.areas[name], text + mentioned.suggestion(name))
    for count, most, what in ((len(names), MAX_AREAS, "areas"), (len(lines), MAX_LINES, "lines")):
        if count > most:
            log.error(Place(), f"There are {count:,} {what}; the most is {most:,}.")
            log.raise_problems()
    return names


def _warn_of_dead_ends(tables: Tables, names: list[str], placed: list[str], log: Findings) -> None:
    """A slip at a line's end makes a new area, and the line then carries nothing."""
    used = {loose_key(name) for name in (*placed, *(row["area"] for row in _connected(tables)))}
    ends = [(row, *keys) for row in tables.sound("Lines") for keys in (_ENDS, _ENDS[::-1])]
    neighbours: dict[str, set[str]] = {}
    for row, near, far in ends:
        neighbours.setdefault(loose_key(row[near]), set()).add(loose_key(row[far]))
    for row, near, _ in ends:
        if (key := loose_key(row[near])) not in used and len(neighbours[key] - {key}) == 1:
            others = Names(name for name in names if loose_key(name) != key)
            text = (
                f"{shown(row[near])} has no demand, no source and no onward line, so "
                f"{row['name']} carries nothing."
            )
            log.warn(row.place(near), text + others.suggestion(row[near], 0.6))


def with_network(
    case: Case,
    areas: list[Area],
    tables: Tables,
    market: Series | None,
    available: Availability,
    log: Findings,
) -> Case:
    names = [area.name for area in areas]
    if len(names) < 2 and not (names and tables.rows["Lines"]):
        _warn_of_unused_areas(tables, log)
        return case
    finder = _Finder(names, log)
    lines = tuple(filter(None, (_line(r, finder, available, log) for r in tables.sound("Lines"))))
    corridors = tuple(_corridor(row, finder, available) for row in tables.sound("Corridors"))
    placed: dict[str, Any] = {}
    for kind, table in _KINDS.items():
        where = _areas_of(tables.rows.get(table, []), finder, log)
        placed[kind] = tuple(replace(s, area=where.get(s.name, "")) for s in getattr(case, kind))
    if len(names) == 1:
        return case
    for row, corridor in zip(tables.sound("Corridors"), corridors, strict=True):
        if not any((each.start in corridor.into) != (each.end in corridor.into) for each in lines):
            text = (
                f"No line runs into these areas from another, so {corridor.name} limits nothing. "
                "A corridor counts only lines. For contracts and purchases, set Import limit."
            )
            log.warn(row.place("into"), text)
    if market and case.market:
        name, place = next(iter(market.areas.items()), (None, market.place(0, None)))
        placed["market"] = replace(case.market, area=finder.find(name, place, "Market"))
    return replace(case, areas=tuple(areas), lines=lines, corridors=corridors, **placed)


def check_own_area(case: Case, settings: Settings, log: Findings) -> None:
    if case.areas and (name := settings["own_area"]):
        _Finder(case.area_index.names, log).find(name, settings.place("own_area"), "")


class _Finder:
    def __init__(self, names: list[str], log: Findings) -> None:
        self._names, self._known, self._log = names, Names(names), log

    def find(self, name: str | None, place: Place, owner: str) -> str:
        """The area's own spelling. After an error, the first area stands in."""
        if found := name and self._known.find(name):
            return found
        if name:
            text = f"{shown(name)} is not an area that Demand or Lines names."
            self._log.error(place, text + self._known.suggestion(name))
        elif len(self._names) > 1:
            self._log.error(place, f"{owner} has no Area; expected {listed(self._names, 'or', 4)}.")
        return self._names[0]


def _areas_of(rows: list[Record], finder: _Finder, log: Findings) -> dict[str, str]:
    where: dict[str, str] = {}
    for row in (row for row in rows if row.sound):
        area = finder.find(row["area"], row.place("area"), row["name"])
        if where.setdefault(row["name"], area) != area:
            text = f"{row['name']} is also in {where[row['name']]}; expected a name for each area."
            log.error(row.place("area"), text)
    return where


def _line(row: Record, finder: _Finder, available: Availability, log: Findings) -> Line | None:
    name = row["name"]
    start, end = (finder.find(row[key], row.place(key), name) for key in _ENDS)
    if start == end:
        log.error(row.place("to_area"), f"{name} runs from {start} to itself; expected two areas.")
        return None
    if row["reactance"] and row["loss"]:
        text = f"{name} has a Reactance, so it has no loss. Clear its Loss or its Reactance."
        log.error(row.place("loss"), text)
    most = np.inf if row["max"] is None else row["max"]
    back = most if row["max_back"] is None else row["max_back"]
    return Line(
        name=name,
        start=start,
        end=end,
        max_mw=_capped(available, name, most),
        max_back_mw=_capped(available, name, back),
        loss=row["loss"] / 100,
        charge=per_mwh(row["charge"]),
        reactance=row["reactance"],
    )


def _capped(available: Availability, name: str, most: float) -> Floats:
    return np.minimum(available.of(name, most), most)


def _corridor(row: Record, finder: _Finder, available: Availability) -> Corridor:
    parts = [part.strip() for part in row["into"].split(";") if part.strip()] or [row["into"]]
    into = dict.fromkeys(finder.find(part, row.place("into"), row["name"]) for part in parts)
    most_out = np.inf if row["max_out"] is None else row["max_out"]
    return Corridor(
        name=row["name"],
        into=tuple(into),
        max_mw=available.of(row["name"], row["max"]),
        max_out_mw=np.full(available.timeline.periods, most_out),
    )


def _warn_of_unused_areas(tables: Tables, log: Findings) -> None:
    placed = [row for row in _connected(tables) if row["area"]]
    if len(_once([row["area"] for row in placed])) > 1:
        text = (
            "Area is not used, because Demand and Lines name no second area: everything is "
            "scheduled as one. To keep areas apart, head a column of Demand with the name of each."
        )
        log.warn(placed[0].place("area"), text)
    for row in tables.sound("Corridors")[:1]:
        log.error(row.place("into"), "A corridor needs areas, but Demand and Lines name none.")


def _connected(tables: Tables) -> Iterator[Record]:
    rows = (row for table in _KINDS.values() for row in tables.rows.get(table, []))
    return (row for row in rows if "area" in row.values)


def _once(names: list[str | None]) -> list[str]:
    """The first spelling of each."""
    spellings: dict[str, str] = {}
    for name in filter(None, names):
        spellings.setdefault(loose_key(name), name)
    return list(spellings.values())
