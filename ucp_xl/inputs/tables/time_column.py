"""One column of dates, times of day or counts."""

import re
from collections.abc import Sequence
from datetime import datetime

import numpy as np

from ucp_xl.case import Ints
from ucp_xl.cells import times
from ucp_xl.cells.book import Cell
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import DAY, Moment, parse_moment, proves_month_first
from ucp_xl.cells.words import Unreadable, as_text, is_blank, shown, tidy
from ucp_xl.inputs.tables.strips import Strip
from ucp_xl.inputs.tables.values import report

_COUNT = re.compile(
    r"(?:hour|hr|he|h|time block|block|blk|tb|b|slot|t)?[ ._-]?(0?\d|[1-9]\d{1,4}|0\d\d)"
)


def parse_count(cell: Cell) -> int | None:
    """The number of an hour or a block: 7, `07` or `Block 7`."""
    if isinstance(cell, str):
        match = _COUNT.fullmatch(tidy(cell).lower())
        return int(match[1]) if match else None
    whole = isinstance(cell, int | float) and not isinstance(cell, bool) and 0 <= cell < 18_000
    return int(cell) if whole and isinstance(cell, int | float) and cell == int(cell) else None


def holds(strip: Strip) -> str:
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


def read_parts(
    strip: Strip, log: Findings, *, dates: bool, fill: bool = False
) -> tuple[Ints, Ints, int | None] | None:
    """Each cell's midnight and time of day, and the length of the slots if they are slots."""
    cells = strip.cells
    if dates and set(map(type, cells)) == {datetime}:
        minutes = np.array([times.to_minutes(c) for c in cells if isinstance(c, datetime)])
        if minutes.min() >= times.EARLIEST and minutes.max() < times.LATEST:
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
