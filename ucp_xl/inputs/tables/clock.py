"""The start of each row of a series, from whichever columns tell the time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ucp_xl.case import Ints
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import DAY
from ucp_xl.cells.words import as_text, is_blank, label_key, shown
from ucp_xl.inputs.tables.day_headers import day_doubt, is_aside, is_utc, names_a_day
from ucp_xl.inputs.tables.headers import time_role
from ucp_xl.inputs.tables.strips import Strip
from ucp_xl.inputs.tables.time_column import holds, parse_count, read_parts
from ucp_xl.inputs.tables.values import report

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


def usual_step(minutes: Ints) -> int | None:
    steps, counts = np.unique(np.diff(np.unique(minutes)), return_counts=True)
    return int(steps[np.argmax(counts)]) if len(steps) else None


def with_joined_date(timed: list[Strip], rest: list[Strip]) -> tuple[list[Strip], list[Strip]]:
    """Year, Month and Day columns as one Date."""
    by_label = {label_key(as_text(strip.header)): strip for strip in (*timed, *rest)}
    parts = [by_label[label] for label in ("year", "month", "day") if label in by_label]
    if len(parts) < 3 or "date" in by_label:
        return timed, rest
    dates = ["-".join(map(as_text, cells)) for cells in zip(*(p.cells for p in parts), strict=True)]
    date = replace(parts[2], header="Date", cells=dates)
    return [date, *(s for s in timed if s not in parts)], [s for s in rest if s not in parts]


def with_other_date(timed: list[Strip], rest: list[Strip]) -> tuple[list[Strip], list[Strip]]:
    """Dates under any header that says so, such as `Forecast date`, where there are no others."""
    if not timed or any(holds(strip) == "dates" for strip in timed):
        return timed, rest
    dates = [s for s in rest if names_a_day(s.header) and holds(s) == "dates"]
    dates = [s for s in dates if not (s.outside or is_aside(s.header))]
    return [*dates, *timed], [strip for strip in rest if strip not in dates]


def read_starts(strips: Sequence[Strip], log: Findings) -> Starts | None:
    """`strips` all have a header that tells the time. None if any cell is at fault."""
    filled = [s for s in strips if not all(map(is_blank, s.cells))] or list(strips[:1])
    filled = [strip for strip in filled if not is_utc(strip.header)] or filled
    if is_utc(filled[0].header):
        text = f"The times are in {shown(filled[0].header)}; expected IST."
        log.error(filled[0].header_place, text)
        return None
    if len(filled) > 1:
        filled = [strip for strip in filled if time_role(strip.header) != "end"] or filled
    counted = [strip for strip in filled if holds(strip) == "counts"]
    dated = [strip for strip in filled if holds(strip) == "dates"]
    clocks = [strip for strip in filled if holds(strip) == "clock"]
    clocks = [s for s in clocks if time_role(s.header) != "date"] or clocks * (not counted)
    if len(dated) > 1:
        dated = [strip for strip in dated if time_role(strip.header) != "date"] or dated
        dated.sort(key=lambda strip: day_doubt(strip.header))
    counted = [strip for strip in counted if time_role(strip.header) != "date"]
    # A column that should tell the time and cannot must not be passed over for a bare date.
    if not (counted or clocks):
        clocks = [s for s in filled if s not in dated and time_role(s.header) != "date"]
    if not (counted or dated or clocks):
        dated = filled[:1]
    days = None
    if dated:
        parts = read_parts(dated[0], log, dates=True, fill=bool(clocks or counted))
        if parts is None:
            return None
        days, clock, step = parts
        if clock.any() or not (clocks or counted):
            lone_day = time_role(dated[0].header) == "date" and not clock.any()
            return _shifted(dated[0], days, clock, step or (DAY if lone_day else None), log)
    if clocks:
        parts = read_parts(clocks[0], log, dates=False)
        if parts and not parts[2] and _ends_its_block(counted, parts[1]):
            clocks[0] = replace(clocks[0], header="Time ending")
        return parts and _shifted(clocks[0], days, parts[1], parts[2], log, own_dates=False)
    return _counted(counted, days, log)


def _ends_its_block(counted: Sequence[Strip], clock: Ints) -> bool:
    """Block 1 at 00:15 shows that the times are ends, even in a part of a day."""
    blocks = [[*map(parse_count, s.cells)] for s in counted if time_role(s.header) == "block"]
    step = usual_step(clock)
    return bool(step and clock.all() and (clock / step).tolist() in blocks)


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
        if wraps and not own_dates and (minutes[before] - minutes[before + 1] == DAY - usual).all():
            minutes, clock = minutes + DAY * (clock == 0), np.where(clock == 0, DAY, clock)
            log.warn(
                strip.place(int(before[0]) + 1), "This 00:00 ends its day, and is read as 24:00."
            )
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
    if step == 15 and top in (24, 48, 288):
        text += f" If they are one day of {DAY // top}-minute periods, add a column of times."
        log.warn(strip.header_place, text)
    else:
        log.note(strip.header_place, text)
    minutes = (counts - first) * step
    return Starts(minutes if days is None else days + minutes, days is not None, strip, step)


def _counts(strip: Strip, log: Findings) -> Ints | None:
    counts = np.array([_NONE if (n := parse_count(c)) is None else n for c in strip.cells])
    faults = dict.fromkeys(np.flatnonzero(counts == _NONE).tolist(), "")
    report(strip, as_text(strip.header), faults, "the number of an hour or a block", log)
    return None if faults else counts
