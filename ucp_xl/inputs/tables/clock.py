"""The start of each row of a series, from whichever columns tell the time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from ucp_xl.case import Ints
from ucp_xl.inputs.book import Cell
from ucp_xl.inputs.cells import times
from ucp_xl.inputs.cells.times import DAY, Moment, parse_moment, proves_month_first
from ucp_xl.inputs.cells.words import Unreadable, as_text, is_blank, shown, tidy
from ucp_xl.inputs.findings import Findings
from ucp_xl.inputs.tables.headers import time_role
from ucp_xl.inputs.tables.strips import Strip
from ucp_xl.inputs.tables.values import report

_COUNT = re.compile(
    r"(?:hour|hr|he|h|time block|block|blk|tb|b|slot|t)?[ ._-]?(0?\d|[1-9]\d{1,4}|0\d\d)"
)
_NONE = -1


@dataclass(frozen=True)
class Starts:
    minutes: Ints
    """From the epoch if `dated`, else from the first midnight."""
    dated: bool
    strip: Strip
    """The cells to blame for a time."""
    step: int | None = None
    """The length of a row, where the cells say it."""


def parse_count(cell: Cell) -> int | None:
    """The number of an hour or a block: 7, `07` or `Block 7`."""
    if isinstance(cell, str):
        match = _COUNT.fullmatch(tidy(cell).lower())
        return int(match[1]) if match else None
    whole = isinstance(cell, int | float) and not isinstance(cell, bool) and 0 <= cell < 18_000
    return int(cell) if whole and isinstance(cell, int | float) and cell == int(cell) else None


def usual_step(minutes: Ints) -> int | None:
    steps, counts = np.unique(np.diff(np.unique(minutes)), return_counts=True)
    return int(steps[np.argmax(counts)]) if len(steps) else None


def read_starts(strips: Sequence[Strip], log: Findings) -> Starts | None:
    """`strips` all have a header that tells the time. None if any cell is at fault."""
    filled = [s for s in strips if not all(map(is_blank, s.cells))] or list(strips[:1])
    if len(filled) > 1:
        filled = [strip for strip in filled if time_role(strip.header) != "end"] or filled
    counted = [strip for strip in filled if _holds(strip) == "counts"]
    dated = [strip for strip in filled if _holds(strip) == "dates"]
    clocks = [strip for strip in filled if _holds(strip) == "clock"]
    if not (counted or dated or clocks):
        clocks = filled[:1]
    clocks = [s for s in clocks if time_role(s.header) != "date"] or clocks * (not counted)
    if len(dated) > 1:
        dated = [strip for strip in dated if time_role(strip.header) != "date"] or dated
    counted = [strip for strip in counted if time_role(strip.header) != "date"]
    if not (counted or dated or clocks):
        clocks = filled[:1]
    days = None
    if dated:
        parts = _parts(dated[0], log, dates=True, fill=bool(clocks or counted))
        if parts is None:
            return None
        days, clock, step = parts
        if clock.any() or not (clocks or counted):
            lone_day = time_role(dated[0].header) == "date" and not clock.any()
            return _shifted(dated[0], days, clock, step or (DAY if lone_day else None), log)
    if clocks:
        parts = _parts(clocks[0], log, dates=False)
        return parts and _shifted(clocks[0], days, parts[1], parts[2], log, own_dates=False)
    return _counted(counted, days, log)


def _holds(strip: Strip) -> str:
    """What most of a sample of the cells are."""
    sample = [cell for cell in strip.cells[:100] if not is_blank(cell)]
    counts = [parse_count(cell) for cell in sample]
    if sum(count is not None for count in counts) * 2 > len(sample):
        # 0, 100, 200 ... 2300 are clock times without their colon.
        return "clock" if _is_military(counts) else "counts"
    kinds = []
    for cell in sample:
        for month_first in (False, True):
            try:
                kinds.append(parse_moment(cell, month_first).day is not None)
                break
            except Unreadable:
                continue
    if not kinds:
        return "dates" if tidy(as_text(strip.header)).lower() == "date" else ""
    return "dates" if sum(kinds) * 2 >= len(kinds) else "clock"


def _is_military(counts: Sequence[int | None]) -> bool:
    known = [count for count in counts if count is not None]
    return max(known, default=0) >= 100 and all(n % 100 in (0, 15, 30, 45) for n in known)


def _parts(
    strip: Strip, log: Findings, *, dates: bool, fill: bool = False
) -> tuple[Ints, Ints, int | None] | None:
    """Each cell's midnight and time of day, and the length of the slots if they are slots."""
    cells = strip.cells
    if dates and set(map(type, cells)) == {datetime}:
        minutes = np.array([times.to_minutes(c) for c in cells if isinstance(c, datetime)])
        if times.EARLIEST <= minutes.min() and minutes.max() < times.LATEST:
            return minutes - minutes % DAY, minutes % DAY, None
    if not dates and _is_military(counts := [parse_count(cell) for cell in cells]):
        cells = [c if n is None else f"{n:04}" for c, n in zip(cells, counts, strict=True)]
    month_first = dates and proves_month_first(cells)
    moments, faults = _moments(cells, month_first, dates, fill)
    if dates and not faults and not month_first and _is_monthly(moments):
        other, other_faults = _moments(cells, True, dates, fill)
        if not other_faults and set(np.diff(np.unique([m.day or 0 for m in other]))) == {DAY}:
            moments = other
            text = "The dates are read month first, since only then do the days follow each other."
            log.warn(strip.header_place, text)
    elif month_first:
        log.note(strip.header_place, "The dates are read month first, as some of them must be.")
    expected = "a date, such as 01-07-2015" if dates else "a time, such as 00:15 or 00:00-00:15"
    report(strip, as_text(strip.header), faults, expected, log)
    lengths = [moment.length for moment in moments if moment.length]
    if odd := [i for i, m in enumerate(moments) if m.length and m.length != lengths[0]][:1]:
        text = f"The slot {shown(cells[odd[0]])} is not {lengths[0]} minutes long, as the first is."
        log.error(strip.place(odd[0]), text)
    if faults or odd:
        return None
    days, clock = np.array([(m.day or 0, m.clock or 0) for m in moments], dtype=np.int64).T
    return days, clock, lengths[0] if lengths else None


def _moments(
    cells: Sequence[Cell], month_first: bool, dates: bool, fill: bool
) -> tuple[list[Moment], dict[int, str]]:
    moments: list[Moment] = []
    faults = {}
    for index, cell in enumerate(cells):
        try:
            # A merged date cell has its value only in the first row.
            merged = fill and moments and is_blank(cell)
            moment = moments[-1] if merged else parse_moment(cell, month_first)
            if (moment.day is not None) != dates and not merged:
                raise Unreadable
        except Unreadable as fault:
            faults[index], moment = str(fault), Moment()
        moments.append(moment)
    return moments, faults


def _is_monthly(moments: Sequence[Moment]) -> bool:
    gaps = np.diff(np.unique([moment.day or 0 for moment in moments]))
    return len(gaps) > 0 and gaps.min() >= 28 * DAY


def _shifted(
    strip: Strip,
    days: Ints | None,
    clock: Ints,
    step: int | None,
    log: Findings,
    own_dates: bool = True,
) -> Starts:
    """Moves times that label the end of their period, as 01:00 to 24:00 do, to its start."""
    dated = days is not None
    minutes = clock if days is None else days + clock
    usual = step or usual_step(clock if not own_dates else minutes) or 60
    ending = time_role(strip.header) == "end" or "ending" in as_text(strip.header).lower()
    if step is None:
        before = np.flatnonzero(clock == 0) - 1
        # 23:00 then 00:00 on the same date: that midnight is 24:00.
        wraps = len(before) and before[0] >= 0 and clock[0] == usual and len(clock) > 2
        if wraps and (minutes[before] - minutes[before + 1] == DAY - usual).all():
            minutes, clock = minutes + DAY * (clock == 0), np.where(clock == 0, DAY, clock)
        ending = ending or (clock.max() == DAY and clock.min() == usual)
    if ending and step is None:
        text = f"Each time is read as the end of its period, which starts {usual} minutes before."
        log.note(strip.header_place, text)
        return Starts(minutes - usual, dated, strip, usual)
    return Starts(minutes, dated, strip, step)


def _counted(strips: Sequence[Strip], days: Ints | None, log: Findings) -> Starts | None:
    by_role = {time_role(strip.header): strip for strip in reversed(strips)}
    strip = by_role.get("block") or by_role.get("hour") or strips[0]
    counts = _counts(strip, log)
    if counts is None:
        return None
    first = min(int(counts.min()), 1)
    top = int(counts.max()) + 1 - first
    role = time_role(strip.header)
    if role == "block" and "hour" in by_role and top <= 4 and len(counts) > top:
        hours = _counted([by_role["hour"]], days, log)
        return hours and replace(hours, minutes=hours.minutes + (counts - first) * 15, step=15)
    several_days = days is not None and len(np.unique(days)) > 1
    if role == "hour" or (role != "block" and top not in (96, 288) and (top <= 24 or days is None)):
        step = 60
    elif top == 288 and days is not None:
        step = 5
    else:
        step = DAY // top if top in (24, 48) and (several_days or role != "block") else 15
    if days is not None:
        beyond = dict.fromkeys(np.flatnonzero((counts - first) * step >= DAY).tolist(), "")
        expected = f"{first} to {DAY // step - 1 + first}"
        if beyond and (several_days or role == "hour"):
            report(strip, as_text(strip.header), beyond, expected, log)
            return None
    text = f"{shown(strip.header)} counts {step}-minute periods; {first} starts at 00:00."
    log.note(strip.header_place, text)
    minutes = (counts - first) * step
    return Starts(minutes if days is None else days + minutes, days is not None, strip, step)


def _counts(strip: Strip, log: Findings) -> Ints | None:
    counts = np.array([_NONE if (n := parse_count(c)) is None else n for c in strip.cells])
    faults = dict.fromkeys(np.flatnonzero(counts == _NONE).tolist(), "")
    report(strip, as_text(strip.header), faults, "the number of an hour or a block", log)
    return None if faults else counts
