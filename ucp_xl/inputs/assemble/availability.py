"""What each source can give in each period, after profiles and outages."""

from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Floats, Timeline
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.times import DAY, spelled, to_minutes
from ucp_xl.cells.words import as_text, label_key
from ucp_xl.inputs.assemble.sources import Tables
from ucp_xl.inputs.assemble.span import covering_rows, interval
from ucp_xl.inputs.tables.series import Series


@dataclass(frozen=True)
class Outage:
    start: float
    end: float
    mw: float
    place: Place


def read_outages(tables: Tables, span: Timeline, log: Findings) -> dict[str, list[Outage]]:
    outages: dict[str, list[Outage]] = {}
    for name, row in tables.about("Outages", tables.cappable, log, each_unit=False):
        if not (times := interval(row, ("from", "back_at"), span, log)):
            continue
        outages.setdefault(name, []).append(Outage(*times, row["available"], row.place()))
        if times[1] == np.inf:
            text = f"{name} has no time of return, so this outage lasts to the end of the span."
            log.warn(row.place("back_at"), text)
        header = as_text(row.columns["back_at"].strip.header)
        near = 0 <= times[1] - to_minutes(span.start) < span.periods * span.minutes
        if near and times[1] % DAY == 0 and label_key(header).startswith(("to", "until", "end")):
            text = (
                f"'{header}' is read as Back at, so {name} is in service from {spelled(times[1])}. "
                "If that whole day is out, give the next day."
            )
            log.warn(row.place("back_at"), text)
    return outages


class Availability:
    def __init__(
        self,
        timeline: Timeline,
        profiles: Series | None,
        outages: dict[str, list[Outage]],
        log: Findings,
    ) -> None:
        self.timeline, self._profiles, self.outages, self._log = timeline, profiles, outages, log
        self._previous = Timeline(timeline.time(-1), timeline.minutes, 1)
        if profiles:
            self._rows = covering_rows(profiles, timeline, None, log)
            self._rows_before = profiles.rows_under(self._previous)

    def of(self, name: str, usual: float, *, cap: float = np.inf, scale: float = 1) -> Floats:
        """The profile or else `usual`, at most `cap`, times `scale`, and then cut by outages."""
        mw = np.full(self.timeline.periods, float(usual))
        if self._profiles and name in self._profiles.values:
            mw = self._profiles.over(self._rows, name, usual)
            if place := self._first(name, above=cap):
                text = f"{name} is available above its Max here, and is held to {cap:g} MW."
                self._log.warn(place, text)
            if usual >= 10 and 0 < np.nan_to_num(self._profiles.values[name]).max() <= 1:
                text = (
                    f"{name} is never above 1 MW, which looks like a fraction. It is used as typed."
                )
                self._log.warn(self._profiles.place(0, name), text)
        return self._after_outages(name, np.minimum(mw, cap) * scale, self.timeline)

    def before(self, name: str, usual: float, *, cap: float = np.inf) -> float | None:
        """The same for the period before the span; None if the profile does not reach it."""
        mw = np.array([float(usual)])
        if self._profiles and name in self._profiles.values:
            if (self._rows_before < 0).any():
                return None
            mw = self._profiles.over(self._rows_before, name, usual)
        return float(self._after_outages(name, np.minimum(mw, cap), self._previous)[0])

    def has_profile(self, name: str) -> bool:
        values = self._profiles.values.get(name) if self._profiles else None
        return values is not None and not np.isnan(values).all()

    def check_profile(self, name: str, capacity: float, *, blanks: bool) -> None:
        """Warns of a profile that is probably not what was meant."""
        if not self._profiles or name not in self._profiles.values:
            return
        if capacity and (place := self._first(name, above=capacity * 1.05)):
            text = f"{name} is above its Capacity of {capacity:g} MW here. It is used as typed."
            self._log.warn(place, text)
        values = self._profiles.values[name]
        empty = self._rows[(self._rows >= 0) & np.isnan(values[self._rows])]
        if blanks and len(empty) and self.has_profile(name):
            text = (
                f"{name} is blank here, so it gives its Capacity, {capacity:g} MW. For none, "
                "type 0."
            )
            self._log.warn(self._profiles.place(int(empty[0]), name), text)

    def place(self, name: str, period: int) -> Place | None:
        """The cell of the source's profile in a period, if it has one."""
        if not self._profiles or name not in self._profiles.values:
            return None
        return self._profiles.place(int(self._rows[period, 0]), name)

    def _first(self, name: str, above: float) -> Place | None:
        assert self._profiles
        high = self._rows[
            (self._rows >= 0) & (self._profiles.values[name][self._rows] > above + 1e-6)
        ]
        return self._profiles.place(int(high[0]), name) if len(high) else None

    def _after_outages(self, name: str, mw: Floats, timeline: Timeline) -> Floats:
        """An outage holds for every period that it touches."""
        start = to_minutes(timeline.start)
        for outage in self.outages.get(name, ()):
            first = int((max(outage.start, start) - start) // timeline.minutes)
            end = min(outage.end, start + timeline.periods * timeline.minutes)
            stop = max(0, -int((start - end) // timeline.minutes))
            mw[first:stop] = np.minimum(mw[first:stop], outage.mw)
        return mw
