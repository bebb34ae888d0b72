"""Each column of numbers in a table, with its label and its times."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ucp_xl.case import Ints
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.times import DAY, parse_moment, proves_month_first, to_datetime
from ucp_xl.cells.words import Unreadable, as_text, is_blank, name_key, shown, tidy
from ucp_xl.inputs.tables.marks import is_summary, is_text, is_value, kind_of, words
from ucp_xl.inputs.tables.titles import days_in, without_dates
from ucp_xl.jobs.downloads.clock import read_timing
from ucp_xl.jobs.downloads.days import dates_down, filled_down, month_of, titled_day
from ucp_xl.jobs.downloads.frames import Frame

_NAMES = re.compile(r"(.* )?(station|plant|generator|seller|source|name|isgs)( name)?")
_REVISION = re.compile(r"(rev|revision|version)( no| number)?")


@dataclass(frozen=True, eq=False)
class Piece:
    frame: Frame
    column: int
    rows: Sequence[int]
    label: tuple[str, ...]
    log: Findings
    """What there is to say about its times. It matters only if the piece is used."""
    starts: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    """Empty if the log has a problem."""
    step: int = 0
    has_date: bool = True
    """False if only the user's date says when it begins."""

    @property
    def place(self) -> Place:
        return self.frame.sheet.place([*self.rows[:1], *self.frame.heads][-1], self.column)


def pieces_of(frame: Frame, given: int | None, highest: int) -> Iterator[Piece]:
    """`given` is the user's date, for a table that has none."""
    sheet = frame.sheet
    sample = frame.rows[:: len(frame.rows) // 200 + 1]
    numeric, keys = [], []
    for column, label in frame.labels.items():
        cells = [cell for row in sample if not is_blank(cell := sheet.cell(row, column))]
        if _REVISION.fullmatch(words(" ".join(label))) or 2 * sum(map(is_text, cells)) > len(cells):
            keys.append(column)
        elif any(map(is_value, cells)):
            numeric.append(column)
    month_first = proves_month_first(text for label in frame.labels.values() for text in label)
    log = Findings()
    for row in frame.strays[:5]:
        cell = shown(sheet.cell(row, frame.key.column))
        log.warn(sheet.place(row, frame.key.column), f"This is {cell}, not a time; it is skipped.")
    try:
        dates = dates_down(frame, given, log)
    except InputError as error:
        dates = None
        log.problems |= dict.fromkeys(error.problems)
    for names, rows in _groups(frame, keys).items():
        own = Findings()
        own.problems, own.notes = dict(log.problems), dict(log.notes)
        pieces = [Piece(frame, c, rows, (*names, *frame.labels[c]), own) for c in numeric]
        try:
            own.raise_problems()
            timing = read_timing(frame, rows, dates, highest, own)
            pieces = [replace(p, starts=timing.starts, step=timing.step) for p in pieces]
            yield from pieces if timing.dated else _dated(pieces, given, month_first)
        except InputError as error:
            own.problems |= dict.fromkeys(error.problems)
            yield from (replace(piece, starts=piece.starts[:0]) for piece in pieces)


def _groups(frame: Frame, keys: list[int]) -> dict[tuple[str, ...], list[int]]:
    """The rows of each station or area, where a column names it and the times come again."""
    timed = [filled_down(frame, c.column).values() for c in frame.timed if c.role != "serial"]
    seen: list[object] = list(zip(*timed, strict=True)) if timed else list(frame.rows)
    names: list[list[str]] = []
    for column in keys:
        header = " ".join(frame.labels[column])
        prefix = f"{header} " if _REVISION.fullmatch(words(header)) else ""
        texts = [prefix + tidy(as_text(cell)) for cell in filled_down(frame, column).values()]
        wider: list[object] = list(zip(seen, map(name_key, texts), strict=True))
        if _NAMES.fullmatch(words(header)) or len(set(wider)) > 1.3 * len(set(seen)):
            seen = wider
            names.append(texts)
    groups: dict[tuple[str, ...], list[int]] = {}
    for row, *texts in zip(frame.rows, *names, strict=True):
        groups.setdefault(tuple(filter(None, texts)), []).append(row)
    return groups


def _dated(pieces: list[Piece], given: int | None, month_first: bool) -> list[Piece]:
    """Each column on the day in its own header, or else all on the day in the title."""
    if not pieces:
        return []
    frame = pieces[0].frame
    days = [_own_day(piece, given, month_first) for piece in pieces]
    if not any(days):
        day = titled_day(frame, given)
        if (count := (int(pieces[0].starts.max()) - 1) // DAY + 1) > 1:
            text = f"The rows have no dates, and are read as running on over {count} days."
            pieces[0].log.warn(frame.sheet.where, text)
        said = any(map(days_in, frame.lines))
        return [replace(piece, starts=piece.starts + day, has_date=said) for piece in pieces]
    dated = []
    for piece, own in zip(pieces, days, strict=True):
        if own:
            label = [without_dates(text) for text in piece.label if not _is_day_part(text)]
            dated.append(replace(piece, starts=piece.starts + own, label=(*filter(None, label),)))
        elif sum(map(bool, days)) < 3 and not any(map(is_summary, piece.label)):
            try:
                dated.append(replace(piece, starts=piece.starts + titled_day(frame, given)))
            except InputError as error:
                log = Findings()
                log.problems = dict.fromkeys(error.problems)
                dated.append(replace(piece, starts=piece.starts[:0], log=log))
    return dated


def _own_day(piece: Piece, given: int | None, month_first: bool) -> int | None:
    for text in piece.label:
        if kind_of(text, numbers=False) == "date":
            try:
                return parse_moment(text, month_first).day
            except Unreadable:
                pass
        if days := days_in(text):
            return days[0]
    numbers = [label[0] for label in piece.frame.labels.values() if label and label[0].isdecimal()]
    if numbers[:28] == [str(n) for n in range(1, 29)] and piece.label and piece.label[0] in numbers:
        month = month_of(piece.frame, given)
        day = month + (min(int(piece.label[0]), 99) - 1) * DAY
        return day if to_datetime(day).month == to_datetime(month).month else None
    return None


def _is_day_part(text: str) -> bool:
    weekday = r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?"
    return bool(kind_of(text) or re.fullmatch(weekday, words(text)))
