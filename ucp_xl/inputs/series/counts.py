"""Times that are plain numbers: hours, blocks, 0015, 0.15, or an hour and its minutes."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice

import numpy as np

from ucp_xl.case import Floats, Ints
from ucp_xl.cells.book import Cell
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.limits import MAX_ERRORS_LISTED
from ucp_xl.cells.times import DAY
from ucp_xl.cells.words import shown
from ucp_xl.inputs.series.context import Context
from ucp_xl.inputs.series.marks import number_in
from ucp_xl.inputs.series.time_column import Moments, TimeColumn
from ucp_xl.inputs.series.titles import days_in

_STATED_MINUTES = re.compile(r"(?i)\b(5|15|30|60)[ -]?min")
_HALF_HOURLY = re.compile(r"(?i)\bhalf[ -]?hour")


def as_numbers(cells: Iterable[Cell]) -> Floats:
    return np.array([number_in(cell) for cell in cells], dtype=float)


def last_count(cells: Iterable[Cell]) -> int:
    """The highest that follows another, so that one slip does not change every period's length."""
    counts = {number_in(cell) or 0 for cell in cells}
    return int(max((count for count in counts if count - 1 in counts), default=0))


def read_numbered(
    key: TimeColumn, others: Sequence[TimeColumn], days: Ints, context: Context, log: Findings
) -> Moments | None:
    """`days` are the rows' midnights, or zeros. None if any cell is at fault."""
    numbers, length, most = as_numbers(key.strip.cells), None, float(DAY)
    hours = _hours_beside(key, others)
    if key.role == "minute" and hours is not None:
        minutes = hours * 60 + numbers
    elif (minutes_of_day := _as_clock(key, numbers)) is not None:
        minutes = minutes_of_day
    else:
        counts = np.where(numbers == np.round(numbers), numbers, np.nan)
        first = _first_count(counts)
        count = max(context.last_count, last_count(key.strip.cells)) + 1 - first
        if hours is not None and count in (2, 4, 12):
            length = 60 // count
            minutes = hours * 60 + (counts - first) * length
        else:
            length = _length(key, count, first, days, context, log)
            minutes = (counts - first) * length
            closing = context.closing_rows or first == 0
            most = _latest_start(key, count, length, days, closing)
    faulty = np.flatnonzero(~((minutes >= 0) & (minutes <= most))).tolist()
    for row in islice(faulty, MAX_ERRORS_LISTED):
        if np.isnan(numbers[row]):
            text = f"{key.header or 'Time'} is {shown(key.strip.cells[row])}; expected a time."
        else:
            text = f"{shown(key.strip.cells[row])} is not an hour, block or time of one day."
        log.error(key.strip.place(row), text)
    return None if faulty else Moments(days, np.round(minutes).astype(np.int64), length)


def _hours_beside(key: TimeColumn, others: Sequence[TimeColumn]) -> Floats | None:
    """Hours from midnight, in case the key only divides the hour."""
    for column in others:
        coarser = key.role == "minute" or column.runs < key.runs
        if column.role == "hour" and column.kind == "number" and coarser:
            hours = as_numbers(column.strip.filled_down().cells)
            from_one = 0 not in hours and (key.role != "minute" or 24 in hours)
            return hours - 1 if from_one else hours
    return None


def _as_clock(key: TimeColumn, numbers: Floats) -> Floats | None:
    """Minutes after midnight, if the numbers are times of day and not counts."""
    known = numbers[~np.isnan(numbers)]
    texts = [cell.strip() for cell in key.strip.cells if isinstance(cell, str)]
    with_points = key.role not in ("hour", "block") and any("." in text for text in texts[:1])
    if with_points or np.mean(known == np.round(known)) < 0.9:
        return _from_decimals(numbers, known)
    padded = any(len(text) == 4 and text.startswith("0") for text in texts)
    on_five_minutes = (known % 5 == 0).all() and (padded or known.max() >= 100)
    if (known % 100 < 60).all() and (known.max() >= 200 or on_five_minutes):
        return numbers // 100 * 60 + numbers % 100
    return None


def _from_decimals(numbers: Floats, known: Floats) -> Floats:
    """0.25 is 06:00 among fractions of a day, and 00:15 among hours; 0.15 is 00:15 too."""
    if known.max() <= 1 and not set(known) <= {0, 0.15, 0.3, 0.45, 1}:
        return numbers * DAY
    hundredths = np.round(numbers % 1 * 100)
    if 50 in hundredths and 30 not in hundredths:
        return numbers * 60
    return np.where(hundredths < 60, numbers // 1 * 60 + hundredths, np.nan)


def _first_count(counts: Floats) -> int:
    """0 or 1. Among counts that reach a whole day, a 0 that starts no run is a slip."""
    if 0 not in counts:
        return 1
    in_a_run = (counts[1:-1] == 1) & (np.abs(counts[2:] - counts[:-2]) == 2)
    once_each = len(np.unique(counts)) == len(counts) and np.nanmax(counts) == len(counts) - 1
    return int(np.nanmax(counts) in (4, 24, 48, 96, 288) and not in_a_run.any() and not once_each)


def _length(
    key: TimeColumn, count: int, first: int, days: Ints, context: Context, log: Findings
) -> int:
    """The minutes in each counted period, with a warning if that is a guess."""
    length, sure = context.period or _stated_length(key, count, context), True
    if length is None:
        length = _likely_length(key, count, days, context)
        several_days = len(np.unique(days)) > 1
        if key.role == "hour":
            sure = length == 60 and count not in (96, 288)
        elif key.role == "block":
            sure = several_days or count not in (24, 25, 48, 49, 288, 289)
        else:
            sure = several_days or count <= 25 or count in (96, 97)
    text = (
        f"{shown(key.header or 'The first column')} is read as {length}-minute periods, with "
        f"{first} starting at 00:00."
    )
    if sure:
        log.note(key.strip.header_place, text)
        return length
    if length == 15 and count in (48, 49):
        other = "one day of 30-minute periods"
    else:
        other = "of another length"
    advice = "say so in the header, as in 'Block (30 min)', or import with --period."
    log.warn(key.strip.header_place, f"{text} If they are {other}, {advice}")
    return length


def _stated_length(key: TimeColumn, count: int, context: Context) -> int | None:
    if stated := _STATED_MINUTES.search(key.header):
        return int(stated[1])
    titles = " ".join([key.header, *context.titles])
    if stated := _STATED_MINUTES.search(titles):
        length = int(stated[1])
    elif _HALF_HOURLY.search(titles):
        length = 30
    else:
        return None
    # A title may speak of another table, so it must fit these counts.
    per_day = DAY // length
    fits = count in (per_day, per_day + 1) or (key.role == "block" and 25 < count < per_day)
    return length if fits else None


def _likely_length(key: TimeColumn, count: int, days: Ints, context: Context) -> int:
    in_one_day = days.any() or any(map(days_in, context.titles))
    if key.role == "hour" and not (in_one_day and count in (96, 288)):
        return 60
    if count in (288, 289):
        return 5
    if count in (24, 25):
        return 60
    if key.role == "block":
        # 48 blocks are half of an Indian day, unless every one of several days stops there.
        return 30 if count in (48, 49) and len(np.unique(days)) > 1 else 15
    if count < 24:
        return 60
    if in_one_day and count <= 97:
        return 30 if count in (48, 49) else 15
    return 15 if count % 96 == 0 or count == 97 else 60


def _latest_start(key: TimeColumn, count: int, length: int, days: Ints, closing: bool) -> float:
    """Counts may run on past midnight only where no column of dates says otherwise."""
    latest = DAY if closing else DAY - length
    dated = len(np.unique(days)) > 1 or (days.any() and key.role == "hour")
    return np.inf if (count - 1) * length > latest and not dated else latest
