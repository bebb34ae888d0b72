"""Each column of numbers in a table, with its label and its times."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ucp_xl.case import Ints
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.times import (
    DAY,
    WEEKDAY,
    parse_moment,
    proves_month_first,
    spelled_day,
    to_datetime,
)
from ucp_xl.cells.words import Unreadable, as_text, is_blank, listed, name_key, shown, tidy
from ucp_xl.inputs.layout.frames import Frame
from ucp_xl.inputs.series.clock import Starts, read_starts
from ucp_xl.inputs.series.context import Context
from ucp_xl.inputs.series.days import NO_MONTH, month_of
from ucp_xl.inputs.series.marks import is_summary, is_text, is_value, kind_of, words
from ucp_xl.inputs.series.roles import role_of
from ucp_xl.inputs.series.time_column import TimeColumn
from ucp_xl.inputs.series.titles import days_in, without_dates
from ucp_xl.inputs.tables.strips import Strip

_NAMES = re.compile(r"(.* )?(station|plant|generator|seller|source|name|isgs)( name)?")
_REVISION = re.compile(r"(rev|revision|version)( no| number)?")
_LONGEST_PERIOD = 240


@dataclass(frozen=True, eq=False)
class Piece:
    frame: Frame
    column: int
    rows: Sequence[int]
    label: tuple[str, ...]
    log: Findings
    """What there is to say about its times. It matters only if the piece is used."""
    times: Starts | None
    starts: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    """From the epoch. Empty if the log has a problem."""
    has_date: bool = True
    """False if only the user's date says when it begins."""

    @property
    def step(self) -> int:
        return (self.times and self.times.step) or 0

    @property
    def place(self) -> Place:
        return self.frame.sheet.place([*self.rows[:1], *self.frame.heads][-1], self.column)


def pieces_of(frame: Frame, context: Context) -> Iterator[Piece]:
    sheet, context = frame.sheet, replace(context, titles=frame.lines, closing_rows=True)
    sample = frame.rows[:: len(frame.rows) // 200 + 1]
    numeric, keys = [], []
    for column, label in frame.labels.items():
        cells = [cell for row in sample if not is_blank(cell := sheet.cell(row, column))]
        if _REVISION.fullmatch(words(" ".join(label))) or 2 * sum(map(is_text, cells)) > len(cells):
            keys.append(frame.strip(column))
        elif any(map(is_value, cells)):
            numeric.append(column)
    timed = [TimeColumn(frame.strip(c.column), c.role, c.kind, c.runs) for c in frame.timed]
    timed += [TimeColumn(key, "month", None, 0) for key in keys if role_of(key.header) == "month"]
    for names, indexes in _groups(timed, keys).items():
        log, rows = Findings(), [frame.rows[index] for index in indexes]
        for row in frame.strays[:5]:
            cell = shown(sheet.cell(row, frame.key.column))
            text = f"This is {cell}, not a time; it is skipped."
            log.warn(sheet.place(row, frame.key.column), text)
        own = [replace(column, strip=column.strip.only(indexes)) for column in timed]
        times = _even_starts(own, context, log)
        pieces = [Piece(frame, c, rows, (*names, *frame.labels[c]), log, times) for c in numeric]
        if times is None:
            yield from pieces
        else:
            pieces = [replace(piece, starts=times.minutes) for piece in pieces]
            yield from pieces if times.dated else _dated(pieces, context)


def _even_starts(timed: Sequence[TimeColumn], context: Context, log: Findings) -> Starts | None:
    starts = read_starts(timed, context, log)
    if starts and (not starts.step or DAY % starts.step or starts.step > _LONGEST_PERIOD):
        text = "These times are not evenly spaced; expected a row for each block or hour."
        log.error(starts.strip.place(0), text)
        return None
    return starts


def _groups(timed: Sequence[TimeColumn], keys: list[Strip]) -> dict[tuple[str, ...], list[int]]:
    """The rows of each station or area, where a column names it and the times come again."""
    telling = [column for column in timed if column.role != "serial"] or timed
    seen: list[object] = list(zip(*(column.strip.cells for column in telling), strict=True))
    names: list[list[str]] = []
    for key in keys:
        header = as_text(key.header)
        prefix = f"{header} " if _REVISION.fullmatch(words(header)) else ""
        texts = [prefix + tidy(as_text(cell)) for cell in key.cells]
        wider: list[object] = list(zip(seen, map(name_key, texts), strict=True))
        if _NAMES.fullmatch(words(header)) or len(set(wider)) > 1.3 * len(set(seen)):
            seen = wider
            names.append(texts)
    groups: dict[tuple[str, ...], list[int]] = {}
    for index, *texts in zip(range(len(seen)), *names, strict=True):
        groups.setdefault(tuple(filter(None, texts)), []).append(index)
    return groups


def _dated(pieces: list[Piece], context: Context) -> Iterator[Piece]:
    """Each column on the day in its own header, or else on the day in the title."""
    month_first = proves_month_first(text for piece in pieces for text in piece.label)
    days = [_own_day(piece, context, month_first) for piece in pieces]
    dated = sum(day is not None for day in days)
    for piece, day in zip(pieces, days, strict=True):
        if day is not None:
            label = [without_dates(text) for text in piece.label if not _is_day_part(text)]
            yield replace(piece, starts=piece.starts + day, label=(*filter(None, label),))
        elif not dated:
            yield _on_title_day(piece, context)
        elif dated < 3 and not any(map(is_summary, piece.label)):
            # Beside a dated column, such as last year's, this one may be the report's own day.
            titled = _on_title_day(piece, context)
            if dated == 1 or not titled.log.problems:
                yield titled


def _on_title_day(piece: Piece, context: Context) -> Piece:
    days = piece.frame.days
    if _numbered_days(piece.frame) and month_of(context) is None:
        fault = NO_MONTH
    elif len(days) == 1:
        return replace(piece, starts=piece.starts + days[0])
    elif context.date is not None:
        return replace(piece, starts=piece.starts + context.date, has_date=bool(days))
    elif days:
        fault = f"The report could be for {listed(map(spelled_day, days), 'or')}. Give --date."
    else:
        fault = "The report does not say which day it is for. Give --date, such as 01-07-2025."
    log = Findings()
    log.error(Place(piece.frame.sheet.where), fault)
    return replace(piece, starts=piece.starts[:0], log=log)


def _own_day(piece: Piece, context: Context, month_first: bool) -> int | None:
    for text in piece.label:
        if kind_of(text, numbers=False) == "date":
            try:
                return parse_moment(text, month_first).day
            except Unreadable:
                pass
        if days := days_in(text):
            return days[0]
    numbered = "".join(piece.label[:1]).isdecimal() and piece.label[0] in _numbered_days(
        piece.frame
    )
    if not numbered or (month := month_of(context)) is None:
        return None
    day = month + (min(int(piece.label[0]), 99) - 1) * DAY
    return day if to_datetime(day).month == to_datetime(month).month else None


def _numbered_days(frame: Frame) -> list[str]:
    """The headers 1, 2, 3 ... of a table with a column for each day of a month."""
    numbers = [label[0] for label in frame.labels.values() if label and label[0].isdecimal()]
    return numbers if numbers[:28] == [str(day) for day in range(1, 29)] else []


def _is_day_part(text: str) -> bool:
    return bool(kind_of(text) or not WEEKDAY.sub("", words(text)))
