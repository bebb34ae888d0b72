"""Block numbers, which count from 1 at midnight, and the period that a user means."""

from datetime import datetime

from ucp_xl.case import Timeline
from ucp_xl.cells.book import Cell
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.times import DAY, parse_moment, to_minutes
from ucp_xl.cells.words import Unreadable, shown
from ucp_xl.results.wording import span

BLOCK_MINUTES = 15
# No span has this many blocks, and no date in use has so small a serial number.
_FIRST_SERIAL = 30_000


def block_numbers(timeline: Timeline) -> list[int]:
    return [(t.hour * 60 + t.minute) // timeline.minutes + 1 for t in timeline.times()]


def grid_block(time: datetime) -> int:
    """As the stations count them: 96 to a day, whatever the length of a period."""
    return (time.hour * 60 + time.minute) // BLOCK_MINUTES + 1


def period_of(timeline: Timeline, when: Cell) -> int:
    """The period that holds a block, a time of day, or a date and time.

    A block or a time of day means its first occurrence. Blocks count on past the first day.
    """
    try:
        minutes = _minutes_in(timeline, when)
    except Unreadable:
        text = (
            f"{shown(when)} is not a block or a time; expected one such as 41, 10:00 or "
            f"{timeline.start:%Y-%m-%d} 10:00."
        )
        raise InputError([Problem(text)]) from None
    if not 0 <= minutes < timeline.periods * timeline.minutes:
        text = f"{shown(when)} is outside the span, {span(timeline, 0, timeline.periods)}."
        raise InputError([Problem(text)])
    return minutes // timeline.minutes


def _minutes_in(timeline: Timeline, when: Cell) -> int:
    start = to_minutes(timeline.start)
    if isinstance(when, str):
        when = when.strip().casefold().removeprefix("block").strip()
        # A leading zero marks a time of day, such as 0600.
        if when.isdecimal() and not (len(when) == 4 and when.startswith("0")):
            when = int(when)
            if when == 0:
                raise Unreadable
    if isinstance(when, int | float) and 1 <= when < _FIRST_SERIAL:
        if when != int(when):
            raise Unreadable
        clock = start % DAY % timeline.minutes + (int(when) - 1) * timeline.minutes
    else:
        moment = parse_moment(when)
        if moment.day is not None:
            return moment.minutes - start
        clock = moment.minutes
    return clock - start % DAY + (DAY if clock < start % DAY else 0)
