"""Where the capacity is: from the Sites table, or from a command's arguments."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.limits import MAX_MW
from ucp_xl.cells.numbers import plain_number
from ucp_xl.cells.words import listed, name_key, shown
from ucp_xl.extras import how_to_install, is_installed
from ucp_xl.inputs.declare import Field
from ucp_xl.inputs.declared.weather import POWER_CURVES, SITES
from ucp_xl.inputs.reader import read_table
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.records import Record
from ucp_xl.jobs.weather.solar import SolarFarm
from ucp_xl.jobs.weather.wind import PowerCurve, WindFarm

_USUAL_LOSSES = {"Wind": 0.0, "Solar": 14.0}


@dataclass(frozen=True, kw_only=True)
class Site:
    source: str
    district: str
    file: Path
    capacity_mw: float
    farm: WindFarm | SolarFarm
    utc_offset: float | None
    actual_mwh: float | None

    @property
    def kind(self) -> str:
        return "Wind" if isinstance(self.farm, WindFarm) else "Solar"


def typed(field: Field, flag: str, text: object) -> float:
    """A number given as an argument, within the bounds of the field that it stands for."""
    value = plain_number(str(text))
    if value is None or value < (field.low or 0) or value > (field.high or MAX_MW):
        problem = Place().problem(f"--{flag} is {shown(str(text))}; expected {field.expected}.")
        raise InputError([problem])
    return value


class SiteReader:
    def __init__(self, book: Book, sources: Mapping[str, Record], log: Findings) -> None:
        """`sources` are the rows of MustTake, by name."""
        self.book, self.sources, self.log = book, sources, log
        self.curves = self._curves()

    def from_table(self, folder: Path) -> list[Site] | None:
        """None if the book has no such table."""
        if (rows := read_table(self.book, SITES, self.log)) is None:
            return None
        if not rows:
            place = Place(rows.region.sheet, rows.region.top + 1, rows.region.left)
            self.log.error(place, "Sites has no rows; expected a Source, a File and a Capacity.")
        names, sites = Names(self.sources), []
        for row in rows:
            # Windows' "Copy as path" adds the quotation marks.
            file = folder / Path(row["file"].strip('"').replace("\\", "/")).expanduser()
            if not os.path.isfile(file):  # noqa: PTH113 (Path.is_file raises for a bad name)
                self.log.error(row.place("file"), f"There is no file {file}.")
            if not (source := names.find(row["source"])):
                text = f"{shown(row['source'])} is not in MustTake; add it there first."
                self.log.error(row.place("source"), text + names.suggestion(row["source"]))
            elif not (kind := row["kind"] or self._kind_of(source)):
                text = f"The Fuel of {source} does not say Wind or Solar; give its Kind."
                self.log.error(row.place("kind"), text)
            else:
                sites.append(self._site(source, kind, file, row.values, row.place("turbine")))
        self.log.raise_problems()
        return sites

    def from_arguments(self, given: Mapping[str, Any]) -> list[Site]:
        files, sites = [Path(file) for file in given.get("file", ())], []
        kinds = [kind for kind in _USUAL_LOSSES if kind.lower() in given]
        if not kinds or not files:
            self.log.error(Place(), "Give --file together with the MW in --wind or --solar.")
        for kind in kinds if files else ():
            flag = kind.lower()
            fitting = [name for name in self.sources if self._kind_of(name) == kind]
            if len(given[flag]) != len(files):
                text = f"--{flag} needs one capacity for each file: {len(files)} in all."
                self.log.error(Place(), text)
            elif len(fitting) != 1:
                text = f"MustTake has no source whose Fuel is {kind}; add one first."
                several = f"{listed(fitting)} are all {kind}; say which is where in a Sites table."
                self.log.error(Place(), several if fitting else text)
            else:
                for file, mw in zip(files, given[flag], strict=True):
                    values = {field.key: field.default for field in SITES.fields}
                    values["capacity"] = typed(SITES.field("capacity"), flag, mw)
                    sites.append(self._site(fitting[0], kind, file, values, Place()))
        self.log.raise_problems()
        return sites

    def _kind_of(self, source: str) -> str | None:
        words = name_key(self.sources[source]["fuel"] or source)
        kinds = [kind for kind in _USUAL_LOSSES if kind.lower() in words]
        return kinds[0] if len(kinds) == 1 else None

    def _site(
        self, source: str, kind: str, file: Path, row: Mapping[str, Any], turbine_cell: Place
    ) -> Site:
        losses = (_USUAL_LOSSES[kind] if row["losses"] is None else row["losses"]) / 100
        farm: WindFarm | SolarFarm
        if kind == "Wind":
            turbine = name_key(row["turbine"])
            if turbine and turbine not in self.curves:
                self.log.error(turbine_cell, f"{shown(row['turbine'])} is not in PowerCurves.")
            farm = WindFarm(
                measured_at_m=row["measured_at"],
                hub_m=row["hub"],
                shear=row["shear"],
                losses=losses,
                curve=self.curves.get(turbine),
            )
        else:
            if not is_installed("solar"):
                text = "Solar output needs pvlib, which is not installed."
                self.log.error(Place(), f"{text} {how_to_install('solar')}")
            layout = {key: row[key] for key in ("tilt", "azimuth", "tracking", "dc_to_ac")}
            farm = SolarFarm(losses=losses, **layout)
        return Site(
            source=source,
            district=row["district"] or file.stem,
            file=file,
            capacity_mw=row["capacity"],
            farm=farm,
            utc_offset=row["utc_offset"],
            actual_mwh=None if row["actual"] is None else row["actual"] * 1000,
        )

    def _curves(self) -> dict[str, PowerCurve]:
        points: dict[str, dict[float, Record]] = {}
        for row in read_table(self.book, POWER_CURVES, self.log) or ():
            curve = points.setdefault(name_key(row["turbine"]), {})
            if (first := curve.setdefault(row["speed"], row)) is not row:
                text = f"This speed is repeated: it is also at {first.place('speed')}."
                self.log.error(row.place("speed"), text)
        curves = {}
        for turbine, curve in points.items():
            speeds = tuple(sorted(curve))
            curves[turbine] = PowerCurve(speeds, tuple(curve[speed]["power"] for speed in speeds))
            if len(speeds) < 2 or not any(curves[turbine].kw):
                text = "A power curve needs two points or more, and some power."
                self.log.error(curve[speeds[0]].place("power"), text)
        return curves
