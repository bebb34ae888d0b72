"""From a weather file's clock and calendar to the workbook's periods."""

from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Floats, Ints, Timeline
from ucp_xl.cells.times import DAY
from ucp_xl.jobs.weather.record import Record, Times

_LEAP_DAY = 31 + 28
"""Days of a leap year before 29 February."""


@dataclass(frozen=True, eq=False)
class Alignment:
    """Which of a record's readings serve a timeline.

    A reading holds at its stamp, and stands for one step centred on it.
    """

    timeline: Timeline
    step: int
    minutes: Ints
    """Evenly spaced stamps, in minutes from the timeline's start."""
    rows: Ints
    """The reading for each."""
    other_years: tuple[int, ...]
    """Those whose weather stands in, date for date, for a year that the file lacks."""
    leap_day_borrowed: bool

    def on_periods(self, values: Floats) -> Floats:
        """The mean over each period; periods shorter than the step are interpolated."""
        series, length = values[self.rows], self.timeline.minutes
        edges = np.arange(self.timeline.periods + 1) * length
        if length < self.step:
            return np.asarray(np.interp(edges[:-1] + length / 2, self.minutes, series))
        bounds = np.append(self.minutes, self.minutes[-1] + self.step) - self.step / 2
        energy = np.concatenate([[0.0], series.cumsum()]) * self.step
        return np.asarray(np.diff(np.interp(edges, bounds, energy)) / length)


def align(record: Record, timeline: Timeline, utc_offset: float) -> Alignment:
    """`utc_offset` is the workbook's, in hours."""
    step, length = record.step, timeline.minutes * timeline.periods
    ahead = np.timedelta64(round((utc_offset - record.utc_offset) * 60), "m")
    start = np.datetime64(timeline.start, "m") - ahead
    phase = int((record.times[0] - start).astype(int)) % step
    minutes = np.arange(phase - step, length + step, step)
    wanted = start + minutes.astype("timedelta64[m]")

    rows = _same_time(record.times, wanted)
    leap_day = _in_leap_year(wanted) // DAY == _LEAP_DAY
    rows[rows < 0] = _same_date(record.times, wanted[rows < 0])
    borrowed = (rows < 0) & leap_day
    rows[borrowed] = _same_date(record.times, wanted[borrowed] - np.timedelta64(1, "D"))

    # Stamps on or beyond the span's ends only shape its edges, so a neighbour will do for them.
    inside = (minutes > 0) & (minutes < length)
    if (absent := (rows < 0) & inside).any() or (rows < 0).all():
        when = (wanted + ahead)[absent.argmax() if absent.any() else 1].item()
        first, last = record.times[0].item(), record.times[-1].item()
        record.refuse(
            f"There is no weather for {when:%d %b %H:%M} in any year, and the workbook needs it. "
            f"The file runs from {first:%d %b %Y %H:%M} to {last:%d %b %Y %H:%M}. "
            "Download a day more at each end, or "
            "fill a part of the span with --start and --days."
        )
    found = np.flatnonzero(rows >= 0)
    rows = rows[np.clip(np.arange(len(rows)), found[0], found[-1])]
    years = _years(record.times[rows])
    other = np.unique(years[inside & (years != _years(wanted))])
    return Alignment(
        timeline, step, minutes, rows, tuple(other.tolist()), bool((borrowed & inside).any())
    )


def hours_from_solar_noon(record: Record) -> float | None:
    """How late the file's sunshine is centred, given its zone and longitude; None if unknown."""
    if record.longitude is None or not record.has("GHI"):
        return None
    ghi = record.column("GHI")
    if len(ghi) * record.step < 7 * DAY or not ghi.any():
        return None
    minute = record.times.astype(np.int64) % DAY
    solar_hour = minute / 60 - record.utc_offset + record.longitude / 15
    centre = (ghi * np.exp(2j * np.pi * (solar_hour - 12) / 24)).sum()
    return float(np.angle(centre) * 24 / (2 * np.pi))


def _same_time(times: Times, wanted: Times) -> Ints:
    at = np.searchsorted(times, wanted).clip(max=len(times) - 1)
    return np.where(times[at] == wanted, at, -1)


def _same_date(times: Times, wanted: Times) -> Ints:
    """The reading at the same date and time in the nearest year that has one, or -1."""
    rows, distance = np.full(len(wanted), -1), np.full(len(wanted), np.inf)
    years, places = _years(times), _in_leap_year(times)
    wanted_years, wanted_places = _years(wanted), _in_leap_year(wanted)
    for year in np.unique(years):
        calendar = np.full(366 * DAY, -1)
        calendar[places[years == year]] = np.flatnonzero(years == year)
        found, apart = calendar[wanted_places], abs(wanted_years - year)
        nearer = (found >= 0) & (apart < distance)
        rows[nearer], distance[nearer] = found[nearer], apart[nearer]
    return rows


def _years(times: Times) -> Ints:
    return np.asarray(times.astype("datetime64[Y]").astype(np.int64) + 1970)


def _in_leap_year(times: Times) -> Ints:
    """The minute of the year at which each date and time would fall in a leap year."""
    year = times.astype("datetime64[Y]")
    minute = (times - year).astype(np.int64)
    days = ((year + np.timedelta64(1, "Y")).astype("datetime64[D]") - year).astype(np.int64)
    return np.asarray(np.where((days == 365) & (minute >= _LEAP_DAY * DAY), minute + DAY, minute))
