"""One column of dates, times of day or counts, and which of several tells the time of day."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from ucp_xl.case import Ints
from ucp_xl.cells import times
from ucp_xl.cells.book import Cell
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import DAY, Moment, parse_moment, proves_month_first
from ucp_xl.cells.words import Unreadable, as_text, is_blank, shown
from ucp_xl.inputs.series.marks import kind_of, moment_in, with_dashes
from ucp_xl.inputs.series.roles import is_aside, role_of
from ucp_xl.inputs.tables.strips import Strip
from ucp_xl.inputs.tables.values import report

SAMPLE_ROWS = 300
_AMERICAN = re.compile(r"([1-9]|1[0-2])/([1-9]|1[0-2])/\d{2,4}")


@dataclass(frozen=True, eq=False)
class TimeColumn:
    strip: Strip
    role: str | None
    """What its header says."""
    kind: str | None
    """What its cells are."""
    runs: int
    """How many times of day follow each other down the first rows; 0 if it tells none."""

    @property
    def header(self) -> str:
        return as_text(self.strip.header)


Column = TypeVar("Column", bound=TimeColumn)


class Moments(NamedTuple):
    days: Ints
    clock: Ints
    length: int | None
    """Of each slot, if the cells are slots such as 00:00-00:15."""


def holds(strip: Strip) -> str | None:
    """`date`, `clock` or `number`: what most of the first cells are."""
    kinds = Counter(kind_of(cell) for cell in strip.cells[:100] if not is_blank(cell))
    del kinds[None]
    return max(("date", "clock", "number"), key=lambda kind: kinds[kind]) if kinds else None


def time_column(strip: Strip, kind: str | None = None) -> TimeColumn:
    role, kind = role_of(strip.header), kind or holds(strip)
    cells = [cell for cell in strip.cells[:SAMPLE_ROWS] if not is_blank(cell)]
    if kind == "date":
        tells_time = any(moment and moment.clock for moment in map(moment_in, cells))
    else:
        tells_time = kind == "clock" or (kind == "number" and role not in ("date", "month", "year"))
    runs = 1 + sum(a != b for a, b in pairwise(cells))
    return TimeColumn(strip, role, kind, runs if tells_time else 0)


def finest(columns: Sequence[Column]) -> Column | None:
    """The column that tells each row's time of day. A clock is surer than a count."""

    def doubt(column: TimeColumn) -> tuple[bool, bool, int]:
        sureness = ("date", "clock", "number").index(column.kind or "number")
        return is_aside(column.header), column.role == "end", sureness

    most = max((column.runs for column in columns), default=0)
    fine = [column for column in columns if column.runs and column.runs >= 0.8 * most]
    return min(fine, key=doubt, default=None)


def read_moments(strip: Strip, log: Findings, *, dates: bool) -> Moments | None:
    """Each cell's midnight and time of day. None if any cell is at fault."""
    cells = strip.cells
    if dates and set(map(type, cells)) == {datetime}:
        minutes = np.array([times.to_minutes(c) for c in cells if isinstance(c, datetime)])
        if minutes.min() >= times.EARLIEST and minutes.max() < times.LATEST:
            return Moments(minutes - minutes % DAY, minutes % DAY, None)
    cells = [*map(with_dashes, cells)] if dates else _with_whole_hours(cells)
    month_first = dates and proves_month_first(cells)
    moments, faults = _moments(cells, month_first, dates)
    if dates and not faults and not month_first and _is_monthly(moments):
        other, other_faults = _moments(cells, True, dates)
        if not other_faults and set(np.diff(np.unique([m.day or 0 for m in other]))) == {DAY}:
            moments = other
            text = "The dates are read month first, since only then do the days follow each other."
            log.warn(strip.header_place, text)
    elif month_first:
        log.note(strip.header_place, "The dates are read month first, as some of them must be.")
    elif dates and not faults and DAY not in np.diff(np.unique([m.day or 0 for m in moments])):
        say_day_first([strip], log, ", or import with --date")
    expected = "a date, such as 01-07-2015" if dates else "a time, such as 00:15 or 00:00-00:15"
    report(strip, as_text(strip.header) or "Time", faults, expected, log)
    lengths = [moment.length for moment in moments if moment.length]
    if odd := [i for i, m in enumerate(moments) if m.length and m.length != lengths[0]][:1]:
        text = f"The slot {shown(cells[odd[0]])} is not {lengths[0]} minutes long, as the first is."
        log.error(strip.place(odd[0]), text)
    if faults or odd:
        return None
    days, clock = np.array([(m.day or 0, m.clock or 0) for m in moments], dtype=np.int64).T
    return Moments(days, clock, lengths[0] if lengths else None)


def _with_whole_hours(cells: Sequence[Cell]) -> list[Cell]:
    """Among times of day, 7 is 07:00. A 1 after a late hour stays: Excel keeps 24:00 so."""
    times_of_day: list[Cell] = []
    for before, cell in pairwise([None, *cells]):
        earlier = moment_in(before) if cell == 1 else None
        closes_day = earlier is not None and DAY // 2 < earlier.minutes < DAY
        times_of_day.append(f"{cell}:00" if type(cell) is int and not closes_day else cell)
    return times_of_day


def _moments(
    cells: Sequence[Cell], month_first: bool, dates: bool
) -> tuple[list[Moment], dict[int, str]]:
    moments, faults = [], {}
    for index, cell in enumerate(cells):
        try:
            moment = parse_moment(cell, month_first)
            if (moment.day is not None) != dates:
                raise Unreadable
        except Unreadable as fault:
            faults[index], moment = str(fault), Moment()
        moments.append(moment)
    return moments, faults


def say_day_first(strips: Sequence[Strip], log: Findings, other_way: str = "") -> None:
    """Says how dates that prove neither order were read: a warning for 8/7/2025, as American
    settings write it, and a note for 08-07-2025."""
    doubtful = times.either_order(cell for strip in strips for cell in strip.cells)
    if not doubtful or not (moment := moment_in(date := doubtful[0])) or moment.day is None:
        return
    strip = next(strip for strip in strips if date in strip.cells)
    text = (
        f"{shown(date)} is read day first, as {times.spelled_day(moment.day)}. "
        f"If it is month first, write the month as a word{other_way}."
    )
    say = log.warn if _AMERICAN.match(date.strip()) else log.note
    say(strip.place(strip.cells.index(date)), text)


def _is_monthly(moments: Sequence[Moment]) -> bool:
    gaps = np.diff(np.unique([moment.day or 0 for moment in moments]))
    return len(gaps) > 0 and gaps.min() >= 28 * DAY
