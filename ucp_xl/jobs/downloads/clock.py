"""When each row of a table starts, and how long it lasts."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Floats, Ints
from ucp_xl.cells.book import Cell
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import DAY
from ucp_xl.cells.words import shown
from ucp_xl.inputs.tables.clock import usual_step
from ucp_xl.inputs.tables.day_headers import is_utc
from ucp_xl.inputs.tables.marks import number_in
from ucp_xl.jobs.downloads.days import filled_down, parts_of, running_days
from ucp_xl.jobs.downloads.frames import Frame

_SAID_STEP = re.compile(r"\b(5|15|30)[ -]?min", re.IGNORECASE)


@dataclass(frozen=True)
class Timing:
    starts: Ints
    """From the epoch if `dated`, else from the first midnight."""
    step: int
    dated: bool


def read_timing(
    frame: Frame, rows: Sequence[int], dates: Mapping[int, int] | None, highest: int, log: Findings
) -> Timing:
    """`highest` is the last hour or block of any table on the sheet. Raises InputError."""
    key = frame.key
    place = frame.sheet.place(rows[0], key.column)
    if is_utc(key.header):
        raise InputError([place.problem(f"The times are in {shown(key.header)}; expected IST.")])
    cells = [frame.sheet.cell(row, key.column) for row in rows]
    days = None if dates is None else np.array([dates[row] for row in rows])
    length = None
    if key.kind == "number":
        clock, length = _from_numbers(frame, rows, cells, highest, log)
    else:
        if key.kind == "clock":
            cells = [f"{cell}:00" if type(cell) is int else cell for cell in cells]
        own_days, clock, length = parts_of(frame, key, rows, cells, log)
        days = own_days if key.kind == "date" else days
    dated = days is not None
    step = length or _usual(clock if days is None else days + clock)
    if not step or DAY % step or step > 240:
        text = "These times are not evenly spaced; expected a row for each block or hour."
        raise InputError([place.problem(text)])
    if length is None:
        clock = _snapped(clock, step)
        clock = _with_closing_midnights(clock, days, step)
    starts = clock + (running_days(clock, step) if days is None else days)
    if length is None and (
        (DAY in clock and 0 not in clock) or _are_ends(frame, rows, starts, step)
    ):
        log.warn(place, f"Each time is read as the end of its {step}-minute period.")
        starts = starts - step
    return Timing(starts, step, dated)


def _usual(minutes: Ints) -> int | None:
    """59 minutes is an hour whose readings were taken by a clock that wanders."""
    step = usual_step(minutes)
    return next((even for even in (15, 30, 60) if step and abs(step - even) <= even // 15), step)


def _snapped(clock: Ints, step: int) -> Ints:
    nearest = (clock + step // 2) // step * step
    return np.where(np.abs(clock - nearest) <= min(step // 5, 3), nearest, clock)


def _with_closing_midnights(clock: Ints, days: Ints | None, step: int) -> Ints:
    """00:00 straight after 23:00 of the same date is 24:00."""
    same_day = np.ones(len(clock) - 1, bool) if days is None else np.diff(days) == 0
    closes = np.append(False, (clock[1:] == 0) & (clock[:-1] == DAY - step) & same_day)
    if clock[0] != step:
        closes &= ~np.append((clock[1:] == step) & same_day, False)
    return np.where(closes, DAY, clock)


def _are_ends(frame: Frame, rows: Sequence[int], times: Ints, step: int) -> bool:
    if frame.key.role == "end":
        return True
    for column in frame.timed:
        if column.kind == "number" and column.role == "block" and column is not frame.key:
            blocks = _numbers([frame.sheet.cell(row, column.column) for row in rows])
            if 0 not in blocks and (blocks * step % DAY == times % DAY).mean() > 0.9:
                return True
    midnights = times[times % DAY == 0]
    once_each = len(np.unique(midnights)) == len(midnights)
    return bool(times.min() % DAY == step and times.max() % DAY == 0 and once_each)


def _numbers(cells: Sequence[Cell]) -> Floats:
    return np.array([number_in(cell) for cell in cells], dtype=float)


def _from_numbers(
    frame: Frame, rows: Sequence[int], cells: list[Cell], highest: int, log: Findings
) -> tuple[Ints, int | None]:
    """Minutes after midnight, and the period's length if the numbers count periods."""
    numbers, role = _numbers(cells), frame.key.role
    whole = numbers == np.round(numbers)
    hours = _hours_beside(frame, rows)
    if role == "minute" and hours is not None:
        return _checked(frame, rows, hours * 60 + numbers, DAY), None
    if whole.mean() < 0.9:
        return _checked(frame, rows, _from_decimals(numbers), DAY), None
    if np.nan_to_num(numbers).max() >= 200 and (numbers % 100 < 60).all():
        return _checked(frame, rows, numbers // 100 * 60 + numbers % 100, DAY), None
    numbers = np.where(whole, numbers, np.nan)
    first = _first_count(numbers)
    if hours is not None and highest in (2, 4, 12):
        minutes = hours * 60 + (numbers - first) * (60 // highest)
        return _checked(frame, rows, minutes, DAY), 60 // highest
    step = 60 if role == "hour" and highest not in (96, 288) else _block(frame, highest + 1 - first)
    place = frame.sheet.place(rows[0], frame.key.column)
    if role not in ("hour", "block") or (role == "block" and step in (30, 60)):
        log.warn(place, f"These numbers are read as {step}-minute periods, {first} from 00:00.")
    runs_on = highest > 289 or (role == "hour" and step == 60 and highest > 25)
    return _checked(frame, rows, (numbers - first) * step, np.inf if runs_on else DAY), step


def _first_count(numbers: Floats) -> int:
    """0 or 1. Among counts that reach a whole day, a 0 that starts no run is a slip."""
    if 0 not in numbers:
        return 1
    in_a_run = (numbers[1:-1] == 1) & (np.abs(numbers[2:] - numbers[:-2]) == 2)
    return int(np.nan_to_num(numbers).max() in (4, 24, 48, 96, 288) and not in_a_run.any())


def _block(frame: Frame, count: int) -> int:
    said = _SAID_STEP.search(" ".join([frame.key.header, *frame.lines]))
    if said and count <= DAY // int(said[1]) + 1:
        return int(said[1])
    if count in (24, 25, 48, 49):
        return 60 if count < 48 else 30
    if count < 24 and frame.key.role != "block":
        return 60
    return 5 if count in (288, 289) else 15


def _hours_beside(frame: Frame, rows: Sequence[int]) -> Floats | None:
    """Hours from midnight, where the key only divides the hour."""
    for column in frame.timed:
        if column.role == "hour" and column.kind == "number" and column is not frame.key:
            cells = filled_down(frame, column.column)
            hours = _numbers([cells[row] for row in rows])
            return hours - (0 not in hours and (frame.key.role != "minute" or 24 in hours))
    return None


def _from_decimals(numbers: Floats) -> Floats:
    """0.25 is 06:00 among fractions of a day, and 00:15 among hours; 0.15 is 00:15 too."""
    if np.nan_to_num(numbers).max() <= 1:
        return numbers * DAY
    hundredths = np.round(numbers % 1 * 100)
    if 50 in hundredths and 30 not in hundredths:
        return numbers * 60
    return np.where(hundredths < 60, numbers // 1 * 60 + hundredths, np.nan)


def _checked(frame: Frame, rows: Sequence[int], minutes: Floats, most: float) -> Ints:
    for index in np.flatnonzero(~((minutes >= 0) & (minutes <= most)))[:1].tolist():
        place = frame.sheet.place(rows[index], frame.key.column)
        cell = shown(frame.sheet.cell(rows[index], frame.key.column))
        raise InputError([place.problem(f"{cell} is not an hour, block or time of one day.")])
    return np.round(minutes).astype(np.int64)
