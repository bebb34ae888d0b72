"""Block numbers, which count from 1 at midnight, and the period that a user means."""

import re
from datetime import datetime, time, timedelta

from ucp_xl.case import Timeline
from ucp_xl.inputs.book import Cell
from ucp_xl.inputs.errors import InputError, Problem
from ucp_xl.results.wording import span

_DAY = timedelta(days=1)
_EXCEL_EPOCH = datetime(1899, 12, 30)
# No span has this many blocks, and no date in use has so small a serial number.
_FIRST_SERIAL = 30_000


def block_numbers(timeline: Timeline) -> list[int]:
    return [(t.hour * 60 + t.minute) // timeline.minutes + 1 for t in timeline.times()]


def period_of(timeline: Timeline, when: Cell) -> int:
    """The period that holds a block, a time of day, or a date and time.

    A block or a time of day means its first occurrence. Blocks count on past the first day.
    """
    moment = _moment(timeline, _parsed(when) if isinstance(when, str) else when)
    if moment is None:
        text = f"'{when}' is not a block or a time. Expected one such as 41, 10:00 or 2016-01-04 10:00."
        raise InputError([Problem(text)])
    period = round((moment - timeline.start).total_seconds()) // (60 * timeline.minutes)
    if not 0 <= period < timeline.periods:
        text = f"'{when}' is outside the span, {span(timeline, 0, timeline.periods)}."
        raise InputError([Problem(text)])
    return period


def _moment(timeline: Timeline, when: Cell) -> datetime | None:
    midnight = datetime.combine(timeline.start, time())
    if isinstance(when, datetime):
        return when.replace(tzinfo=None)
    if isinstance(when, time):
        when = datetime.combine(midnight, when, None) - midnight
    if isinstance(when, int | float) and not isinstance(when, bool):
        if _FIRST_SERIAL <= when < 100 * _FIRST_SERIAL - 50_000:
            return _EXCEL_EPOCH + when * _DAY
        if 0 < when < 1:
            when = timedelta(seconds=round(when * _DAY.total_seconds()))
        elif 1 <= when < _FIRST_SERIAL and when == int(when):
            step = timedelta(minutes=timeline.minutes)
            when = (timeline.start - midnight) % step + (int(when) - 1) * step
    if not isinstance(when, timedelta):
        return None
    return midnight + when + (_DAY if midnight + when < timeline.start else timedelta())


def _parsed(text: str) -> Cell:
    text = text.strip().casefold().removeprefix("block").strip()
    if text.isdecimal():
        return int(text)
    if clock := re.fullmatch(r"(\d{1,2}):([0-5]\d)(:00)?", text):
        return timedelta(hours=int(clock[1]), minutes=int(clock[2]))
    try:
        return datetime.fromisoformat(text.upper())
    except ValueError:
        return None
