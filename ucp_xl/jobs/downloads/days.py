"""The day of each row of a table: from a column, from a title, or as the user gives it."""

from collections.abc import Sequence

import numpy as np

from ucp_xl.case import Ints
from ucp_xl.cells.book import Cell
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import DAY, to_datetime
from ucp_xl.cells.words import as_text, is_blank, listed
from ucp_xl.inputs.tables.day_headers import day_doubt
from ucp_xl.inputs.tables.strips import Strip
from ucp_xl.inputs.tables.time_column import read_parts
from ucp_xl.inputs.tables.titles import days_in, month_in
from ucp_xl.jobs.downloads.axis import TimeColumn
from ucp_xl.jobs.downloads.frames import Frame


def spelled_day(minutes: int) -> str:
    return f"{to_datetime(minutes):%d %b %Y}"


def filled_down(frame: Frame, column: int) -> dict[int, Cell]:
    """By row. A merged cell has its value in its first row only."""
    cells: dict[int, Cell] = {}
    last = None
    for row in frame.rows:
        cell = frame.sheet.cell(row, column)
        cells[row] = last = last if is_blank(cell) else cell
    return cells


def parts_of(
    frame: Frame, column: TimeColumn, rows: Sequence[int], cells: list[Cell], log: Findings
) -> tuple[Ints, Ints, int | None]:
    """Each cell's midnight and time of day, and the length of slots. Raises InputError."""
    sheet = frame.sheet
    top = sheet.place(rows[0] if column.header_row is None else column.header_row, column.column)
    strip = Strip(
        header=column.header or "Time",
        header_place=top,
        cells=cells,
        place=lambda index: sheet.place(rows[index], column.column),
    )
    parts = read_parts(strip, log, dates=column.kind == "date")
    log.raise_problems()
    assert parts is not None
    return parts


def dates_down(frame: Frame, given: int | None, log: Findings) -> dict[int, int] | None:
    """Each row's midnight, if columns give it. Raises InputError."""
    dated = [c for c in frame.timed if c.kind == "date"]
    numbered = {c.role: c for c in frame.timed if c.kind == "number"}
    if dated:
        column = min(dated, key=lambda c: (day_doubt(c.header), c.role != "date", c.changes))
        cells = list(filled_down(frame, column.column).values())
    elif "date" in numbered:
        day = numbered["date"]
        column = TimeColumn(day.column, "date", "date", day.header, day.header_row, 0)
        cells = _from_day_numbers(frame, day.column, given)
    else:
        return None
    days = parts_of(frame, column, frame.rows, cells, log)[0]
    return dict(zip(frame.rows, days.tolist(), strict=True))


def _from_day_numbers(frame: Frame, day: int, given: int | None) -> list[Cell]:
    by_role = {c.role: c.column for c in frame.timed}
    by_role |= {" ".join(texts).lower(): column for column, texts in frame.labels.items()}
    days = filled_down(frame, day).values()
    if "month" in by_role and "year" in by_role:
        months, years = (filled_down(frame, by_role[part]).values() for part in ("month", "year"))
        return ["-".join(map(as_text, parts)) for parts in zip(days, months, years, strict=True)]
    month = to_datetime(month_of(frame, given))
    return [f"{as_text(number)} {month:%b %Y}" for number in days]


def month_of(frame: Frame, given: int | None) -> int:
    """The first of the month whose days the table numbers. Raises InputError."""
    if (month := month_in(frame.lines)) is not None:
        return month
    if given is None:
        text = "The days are numbered, but no month is given. Type it above the table: Aug 2025."
        raise InputError([Problem(text, frame.sheet.where)])
    return given - (to_datetime(given).day - 1) * DAY


def titled_day(frame: Frame, given: int | None) -> int:
    """Raises InputError."""
    for lines in frame.titles:
        days = list(dict.fromkeys(day for line in lines for day in days_in(line)))
        if len(days) == 1:
            return days[0]
        if days and given is None:
            text = f"The report could be for {listed(map(spelled_day, days), 'or')}. Give --date."
            raise InputError([Problem(text, frame.sheet.where)])
        if days:
            break
    if given is None:
        text = "The report does not say which day it is for. Give --date, such as 01-07-2025."
        raise InputError([Problem(text, frame.sheet.where)])
    return given


def running_days(clock: Ints, step: int) -> Ints:
    """For rows with no date: a day more each time that the clock starts again."""
    moves = np.diff(clock)
    # It must run on before and after, or one mistyped time would move the rest of the day.
    runs_on = np.concatenate([[False], (moves > 0) & (moves <= 3 * step), [False]])
    restarts = (moves < -DAY // 2) & runs_on[:-2] & runs_on[2:]
    return np.cumsum(np.append(0, restarts) * DAY)
