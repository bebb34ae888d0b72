"""A CSV file from NSRDB, NASA POWER, Open-Meteo or PVGIS, as the weather at one place."""

import math
from pathlib import Path

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.cells.csv_cells import read_csv
from ucp_xl.cells.errors import InputError, Problem, refusal
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.numbers import plain_number
from ucp_xl.cells.words import as_text, is_blank, label_key, shown
from ucp_xl.jobs.weather.layout import Layout
from ucp_xl.jobs.weather.quantities import (
    FREEZING_F,
    ON_PANEL,
    ON_PANEL_PARTS,
    Quantity,
    quantity_of,
    wind_height,
)
from ucp_xl.jobs.weather.record import Record
from ucp_xl.jobs.weather.stamps import read_stamps
from ucp_xl.results.wording import counted

_NO_READING = (-999, -9900, -9999)
_LONGEST_GAP_HOURS = 3


def read_weather(path: Path, utc_offset: float | None = None) -> Record:
    """`utc_offset` replaces the file's own time zone. Raises InputError."""
    file = Layout(path.name, read_csv(path))
    if utc_offset is None and (utc_offset := file.utc_offset()) is None:
        text = "The rows above the readings give no Time Zone. Give the UTC offset (h) in Sites."
        raise refusal(text, file.name)
    readings = _Readings(file)
    return Record(
        file=file.name,
        times=readings.every.astype("datetime64[m]"),
        step=readings.step,
        utc_offset=utc_offset,
        latitude=file.fact("Latitude", -90, 90),
        longitude=file.fact("Longitude", -180, 180),
        elevation=file.fact("Elevation", -500, 9000) or 0.0,
        columns=_with_plane(readings.columns(), level=file.fact("Slope", -90, 90) == 0),
        wind_heights=tuple(filter(None, map(wind_height, file.header))),
        sunshine_lag=_sunshine_lag(file, readings.step),
        notes=tuple(readings.notes),
    )


def _sunshine_lag(file: Layout, step: int) -> int:
    if "shortwaveradiation" in file.header:
        # Open-Meteo's sunshine is the mean of the step before its stamp.
        return -(step // 2)
    return round(60 * (file.fact("Irradiance Time Offset", -1, 1) or 0))


def _with_plane(columns: dict[str, Floats | Problem], level: bool) -> dict[str, Floats | Problem]:
    """PVGIS' hourly files give the sunshine on a chosen plane, whole or in three parts."""
    if all(name in columns for name in ON_PANEL_PARTS):
        parts = [columns.pop(name) for name in ON_PANEL_PARTS]
        faults = [part for part in parts if isinstance(part, Problem)]
        columns[ON_PANEL] = faults[0] if faults else np.array(parts).sum(axis=0)
    if level and ON_PANEL in columns:
        columns["GHI"] = columns.pop(ON_PANEL)
    return columns


class _Readings:
    def __init__(self, file: Layout) -> None:
        self.file = file
        log = Findings()
        self.rows, self.minutes, self.step = read_stamps(file, log)
        # Short gaps between rows are filled like blanks; longer ones stay as they are.
        gaps = np.diff(self.minutes, append=self.minutes[-1] + self.step)
        counts = np.where(gaps - self.step <= _LONGEST_GAP_HOURS * 60, gaps // self.step, 1)
        within = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
        self.every = np.repeat(self.minutes, counts) + within * self.step
        self.notes = [note.text for note in log.notes]

    def columns(self) -> dict[str, Floats | Problem]:
        file = self.file
        columns: dict[str, Floats | Problem] = {}
        has_means = "shortwaveradiation" in file.header
        for column, key in enumerate(file.header):
            found = quantity_of(key)
            # Open-Meteo's means and its instant readings are for different times.
            if found is None or (has_means and key.endswith("instant")):
                continue
            name, quantity = found
            try:
                if name in columns:
                    text = f"{shown(file.sheet.cell(file.top, column))} is the second such column."
                    raise file.fault(file.top, column, f"{text} Remove one.")
                columns[name] = self._filled(name, column, self._values(name, quantity, column))
            except InputError as error:
                columns[name] = error.problems[0]
        return columns

    def _values(self, name: str, quantity: Quantity, column: int) -> Floats:
        """In our units, with NaN for no reading."""
        place, unit = self.file.unit(column)
        if unit and label_key(unit) not in quantity.factors:
            text = f"{name} is in {shown(unit)}; expected {quantity.unit}."
            raise InputError([place.problem(text)])
        factor = quantity.factors.get(label_key(unit), 1.0)
        zero = FREEZING_F if label_key(unit) == "f" else 0
        values = np.full(len(self.rows), math.nan)
        for index, row in enumerate(self.rows):
            value = plain_number(cell := self.file.sheet.cell(row, column))
            if value in _NO_READING or is_blank(cell) or as_text(cell).lower() in ("nan", "null"):
                continue
            if value is None or not quantity.low <= (value - zero) * factor <= quantity.high:
                expected = f"{quantity.low:g} to {quantity.high:,g} {quantity.unit}"
                raise self.file.fault(row, column, f"{name} is {shown(cell)}; expected {expected}.")
            values[index] = (value - zero) * factor
        return values

    def _filled(self, name: str, column: int, values: Floats) -> Floats:
        known = np.flatnonzero(~np.isnan(values))
        bounds = np.concatenate([[-1], known, [len(values)]])
        long = (np.diff(bounds) - 1) * self.step > _LONGEST_GAP_HOURS * 60
        if long.any() or not len(known):
            text = (
                f"{name} is missing from here for over {_LONGEST_GAP_HOURS} hours. Fill it in, or "
                "delete those rows if their dates are not needed."
            )
            raise self.file.fault(self.rows[bounds[long.argmax()] + 1], column, text)
        if missing := len(self.every) - len(known):
            self.notes.append(
                f"{name} is missing at {counted(missing, 'time')}, and was interpolated."
            )
        filled: Floats = np.interp(self.every, self.minutes[known], values[known])
        return filled if name == "Temperature" else np.maximum(filled, 0)
