"""The day of each row of a table over time."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ucp_xl.case import Ints
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import DAY, spelled, to_datetime
from ucp_xl.cells.words import as_text, label_key
from ucp_xl.inputs.series.context import Context
from ucp_xl.inputs.series.roles import day_doubt
from ucp_xl.inputs.series.time_column import TimeColumn, read_moments
from ucp_xl.inputs.series.titles import month_in
from ucp_xl.inputs.tables.strips import Strip

NO_MONTH = "The days are numbered, but no month is given. Type it above the table, as in Aug 2025."
_FAR = 27 * DAY


def read_days(
    columns: Sequence[TimeColumn], rows: int, context: Context, log: Findings
) -> Ints | None:
    """Each row's midnight, or zeros if no column gives it. None if any cell is at fault."""
    dates = [column for column in columns if column.kind == "date"]
    dates = dates or [c for c in columns if not c.kind and label_key(c.header) == "date"]
    numbered = [column for column in columns if (column.role, column.kind) == ("date", "number")]
    if dates:
        best = min(dates, key=lambda c: (day_doubt(c.header), c.role != "date", c.runs))
        strip = best.strip.filled_down()
    elif numbered and (joined := _joined(numbered[0].strip.filled_down(), columns, context)):
        strip = joined
    elif numbered and len(set(numbered[0].strip.filled_down().cells)) > 1:
        log.error(numbered[0].strip.header_place, NO_MONTH)
        return None
    else:
        return np.zeros(rows, np.int64)
    moments = read_moments(strip, log, dates=True)
    return moments and moments.days


def _joined(days: Strip, columns: Sequence[TimeColumn], context: Context) -> Strip | None:
    """Days of the month as dates, with the month from other columns, a title or the user."""
    parts = {column.role: column.strip.filled_down().cells for column in columns}
    if "month" in parts and "year" in parts:
        dates = zip(days.cells, parts["month"], parts["year"], strict=True)
        return replace(days, cells=["-".join(map(as_text, date)) for date in dates])
    if (month := month_of(context)) is None:
        return None
    return replace(days, cells=[f"{as_text(day)} {to_datetime(month):%b %Y}" for day in days.cells])


def month_of(context: Context) -> int | None:
    """The first of the month whose days a table numbers."""
    if (month := month_in(context.titles)) is not None or context.date is None:
        return month
    return context.date - (to_datetime(context.date).day - 1) * DAY


def running_days(clock: Ints, step: int) -> Ints:
    """For rows with no date: a day more each time that the clock starts again."""
    moves = np.diff(clock)
    # It must run on before and after, or one mistyped time would move the rest of the day.
    runs_on = np.concatenate([[False], (moves > 0) & (moves <= 3 * step), [False]])
    restarts = (moves < -DAY // 2) & runs_on[:-2] & runs_on[2:]
    return np.cumsum(np.append(0, restarts) * DAY)


def has_mistyped_date(minutes: Ints, strip: Strip, log: Findings) -> bool:
    """An error for a lone row far from all others, or for far rows in the midst of near ones."""
    times = np.unique(minutes)
    spells = np.searchsorted(times[1:][np.diff(times) > _FAR], minutes, side="right")
    sizes = np.bincount(spells)
    for spell in np.flatnonzero(sizes * 2 < len(minutes)).tolist() if sizes.max() > 1 else ():
        rows = np.flatnonzero(spells == spell)
        first, last = int(rows[0]), int(rows[-1])
        inside = first > 0 and last + 1 < len(minutes) and last - first + 1 == len(rows)
        if len(rows) == 1 or (inside and spells[first - 1] == spells[last + 1]):
            neighbour = minutes[first - 1 if first else last + 1]
            text = (
                f"{spelled(minutes[first])} is far from the other rows: the one beside it is "
                f"for {spelled(neighbour)}. Correct this row's date."
            )
            log.error(strip.place(first), text)
            return True
    return False
