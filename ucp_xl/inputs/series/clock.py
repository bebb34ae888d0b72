"""When each row of a table over time starts, from whichever columns tell the time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Bools, Floats, Ints
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import DAY
from ucp_xl.cells.words import is_blank, shown
from ucp_xl.inputs.series.context import Context
from ucp_xl.inputs.series.counts import as_numbers, read_numbered
from ucp_xl.inputs.series.days import has_mistyped_date, read_days, running_days
from ucp_xl.inputs.series.roles import is_utc
from ucp_xl.inputs.series.time_column import Moments, TimeColumn, finest, read_moments
from ucp_xl.inputs.tables.strips import Strip

_FEWEST_SNAPSHOTS = 12


@dataclass(frozen=True)
class Starts:
    minutes: Ints
    """From the epoch if `dated`, else from the first midnight."""
    dated: bool
    strip: Strip
    """The cells to blame for a time."""
    step: int | None
    """The length of a row; None if there is only one time, and nothing says."""
    at_24: Bools
    """The rows that are written as 24:00 of their day, and start there."""
    snapshots: bool = False
    """The rows are readings at uneven times, so several may fall in one period."""

    def period_means(self, values: Floats) -> Floats:
        """Each snapshot as the mean of all those in its period. Other rows are unchanged."""
        if not self.snapshots:
            return values
        periods, known = np.unique(self.minutes, return_inverse=True)[1], ~np.isnan(values)
        counts = np.bincount(periods, known)
        sums = np.bincount(periods, np.where(known, values, 0))
        return np.where(counts > 0, sums / np.maximum(counts, 1), np.nan)[periods]


def usual_step(minutes: Ints) -> int | None:
    steps, counts = np.unique(np.diff(np.unique(minutes)), return_counts=True)
    return int(steps[np.argmax(counts)]) if len(steps) else None


def read_starts(columns: Sequence[TimeColumn], context: Context, log: Findings) -> Starts | None:
    """None, with errors, if any cell is at fault."""
    columns = [c for c in columns if not all(map(is_blank, c.strip.cells))] or columns[:1]
    key = _key(columns)
    if is_utc(key.header):
        log.error(key.strip.header_place, f"The times are in {shown(key.header)}; expected IST.")
        return None
    others = [column for column in columns if column is not key]
    if (moments := _moments(key, others, context, log)) is None:
        return None
    days, clock, length = moments
    dated = bool(days.any())
    if length is None and key.role == "date" and not clock.any():
        length = DAY
    step = length or _even_step(days + clock)
    snapshot_step = None if length else _snapshot_step(days + clock, context)
    if snapshot_step:
        step = snapshot_step
        clock = clock // step * step
        text = (
            f"These readings are not evenly spaced in time. Each {step}-minute period is given "
            "the mean of the readings that fall in it."
        )
        log.warn(key.strip.header_place, text)
    elif step and not length:
        clock = _snapped(clock, step)
        if (closes := _closing_midnights(clock, days, step)).any():
            clock = np.where(closes, DAY, clock)
            text = "This 00:00 ends its day, and is read as 24:00."
            log.warn(key.strip.place(int(np.argmax(closes))), text)
    is_profile = context.daily and len(np.unique(clock)) == len(clock)
    if not (dated or is_profile) and step and (days := running_days(clock, step)).any():
        text = "The times start again with no new date, so the rows from here are the next day's."
        log.warn(key.strip.place(int(np.argmax(days > 0))), text)
    minutes = days + clock
    if dated and has_mistyped_date(minutes, _date_strip(key, others), log):
        return None
    if not (length or snapshot_step) and _are_ends(key, others, clock, minutes, step or 60, log):
        step = step or 60
        minutes, clock = minutes - step, clock - step
    return Starts(minutes, dated, key.strip, step, clock == DAY, snapshots=bool(snapshot_step))


def _key(columns: Sequence[TimeColumn]) -> TimeColumn:
    """The column that tells the time of day, or should; failing that, the dates."""
    local = [column for column in columns if not is_utc(column.header)]
    if key := finest(local) or finest(columns):
        minutes = [c for c in columns if c.role == "minute" and c.kind == "number"]
        return minutes[0] if minutes and (key.role, key.kind) == ("hour", "number") else key
    # A column that should tell the time and cannot must not be passed over for a bare date.
    unreadable = [c for c in columns if not c.kind and c.role not in ("date", "month", "year")]
    return [*unreadable, *(column for column in columns if column.kind == "date"), *columns][0]


def _date_strip(key: TimeColumn, others: Sequence[TimeColumn]) -> Strip:
    return next((column for column in (key, *others) if column.kind == "date"), key).strip


def _moments(
    key: TimeColumn, others: Sequence[TimeColumn], context: Context, log: Findings
) -> Moments | None:
    if key.kind == "date" or (key.role == "date" and key.kind != "clock" and not others):
        return read_moments(key.strip, log, dates=True)
    days = read_days([key, *others], len(key.strip.cells), context, log)
    if days is None:
        return None
    if key.kind == "number" and key.runs:
        return read_numbered(key, others, days, context, log)
    if key.kind == "number":
        return Moments(days, np.zeros_like(days), DAY)
    moments = read_moments(key.strip, log, dates=False)
    return moments and moments._replace(days=days)


def _even_step(minutes: Ints) -> int | None:
    """59 minutes is an hour whose readings were taken by a clock that wanders."""
    step = usual_step(minutes)
    return next((even for even in (15, 30, 60) if step and abs(step - even) <= even // 15), step)


def _snapped(clock: Ints, step: int) -> Ints:
    nearest = (clock + step // 2) // step * step
    return np.where(np.abs(clock - nearest) <= min(step // 5, 3), nearest, clock)


def _snapshot_step(minutes: Ints, context: Context) -> int | None:
    """The period to average over, if the rows keep to no step at all."""
    times = np.unique(minutes)
    if len(times) < _FEWEST_SNAPSHOTS or not (step := _even_step(times)):
        return None
    gaps = np.diff(times)
    on_step = np.bincount(_snapped(times, step) % step).max() >= 0.8 * len(times)
    # Two runs of even rows, such as hours and then blocks, are not snapshots either.
    if (on_step and step >= 5 and DAY % step == 0) or (gaps[1:] == gaps[:-1]).mean() >= 0.8:
        return None
    fitting = (period for period in (15, 30, 60) if np.median(gaps) <= period * 1.15)
    return context.period or next(fitting, None)


def _closing_midnights(clock: Ints, days: Ints, step: int) -> Bools:
    """Where 00:00 comes straight after 23:00 of the same date, and so means 24:00."""
    same_day = np.diff(days) == 0
    closes = np.append(False, (clock[1:] == 0) & (clock[:-1] == DAY - step) & same_day)
    if clock[0] != step:
        closes &= ~np.append((clock[1:] == step) & same_day, False)
    # Among shuffled rows, or where the next day alone has its own 00:00, it is only out of order.
    in_order = np.isin(np.diff(clock) % DAY, (0, step)).mean() >= 0.8
    opened = days[(clock == 0) & ~closes]
    misplaced = ~np.isin(days, opened) & np.isin(days + DAY, opened)
    return np.asarray(closes & in_order & ~misplaced)


def _are_ends(
    key: TimeColumn,
    others: Sequence[TimeColumn],
    clock: Ints,
    minutes: Ints,
    step: int,
    log: Findings,
) -> bool:
    """Whether each time labels the end of its period, as 01:00 to 24:00 do. Says so if it does."""
    text = f"Each time is read as the end of its {step}-minute period."
    blocks = [as_numbers(c.strip.cells) for c in others if (c.role, c.kind) == ("block", "number")]
    by_blocks = any(0 not in b and (b * step % DAY == clock % DAY).mean() > 0.9 for b in blocks)
    if key.role == "end" or by_blocks or (DAY in clock and 0 not in clock):
        log.note(key.strip.header_place, text)
        return True
    midnights = minutes[minutes % DAY == 0]
    once_each = len(np.unique(midnights)) == len(midnights)
    if minutes.min() % DAY == step and minutes.max() % DAY == 0 and once_each:
        why = "That is because the times begin just after one midnight and end at another."
        log.warn(key.strip.header_place, f"{text} {why}")
        return True
    return False
