"""Block numbers, which count from 1 at midnight, and the period that a user means."""

import math
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from ucp_xl.case import Floats, Timeline
from ucp_xl.cells.book import Cell
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.times import DAY, parse_moment, to_minutes
from ucp_xl.cells.words import Unreadable, shown
from ucp_xl.results.wording import span

BLOCK_MINUTES = 15
# No span has this many blocks, and no date in use has so small a serial number.
_FIRST_SERIAL = 30_000


def block_numbers(timeline: Timeline) -> list[int]:
    return [grid_block(time) for time in timeline.times()]


def grid_block(time: datetime) -> int:
    """As the stations count them: 96 to a day, whatever the length of a period."""
    return (time.hour * 60 + time.minute) // BLOCK_MINUTES + 1


def period_at(timeline: Timeline, time: datetime) -> int:
    """The period that begins nearest to a time on one of our own sheets."""
    return round((time - timeline.start) / timedelta(minutes=timeline.minutes))


def in_blocks(timeline: Timeline, mw: Floats) -> tuple[list[datetime], Floats]:
    """When each block of the span begins, and each row's mean MW over it."""
    by_minute, late = np.repeat(mw, timeline.minutes, axis=1), timeline.start.minute % BLOCK_MINUTES
    begins = np.arange(-late, by_minute.shape[1], BLOCK_MINUTES)
    firsts = begins.clip(min=0)
    means = np.add.reduceat(by_minute, firsts, axis=1) / np.diff(firsts, append=by_minute.shape[1])
    return [timeline.start + timedelta(minutes=minute) for minute in begins.tolist()], means


def period_in_effect(timeline: Timeline, asked_in: Cell, odd: int, even: int) -> int:
    """The first period that a revision asked for in this 15-minute block can change.

    That is from the `odd`th or `even`th block, counting the block of asking as the first.
    """
    minutes = _minutes_in(replace(timeline, minutes=BLOCK_MINUTES), asked_in)
    asked = timeline.start + timedelta(minutes=minutes)
    notice = ((odd if grid_block(asked) % 2 else even) - 1) * BLOCK_MINUTES
    period = max(0, math.ceil((minutes - asked.minute % BLOCK_MINUTES + notice) / timeline.minutes))
    if period >= timeline.periods:
        text = (
            f"A revision asked for in block {grid_block(asked)} takes effect after the span, "
            f"{span(timeline, 0, timeline.periods)}. Put the change into the next day's schedule."
        )
        raise InputError([Problem(text)])
    return period


def period_of(timeline: Timeline, when: Cell) -> int:
    """The period that holds a block, a time of day, or a date and time.

    A block or a time of day means its first occurrence. A block's number here counts periods,
    from midnight and on past the first day.
    """
    minutes = _minutes_in(timeline, when)
    if not 0 <= minutes < timeline.periods * timeline.minutes:
        text = f"{shown(when)} is outside the span, {span(timeline, 0, timeline.periods)}."
        raise InputError([Problem(text)])
    return minutes // timeline.minutes


def _minutes_in(timeline: Timeline, when: Cell) -> int:
    try:
        return _parsed_minutes(timeline, when)
    except Unreadable:
        text = (
            f"{shown(when)} is not a block or a time; expected one such as 41, 10:00 or "
            f"{timeline.start:%Y-%m-%d} 10:00."
        )
        raise InputError([Problem(text)]) from None


def _parsed_minutes(timeline: Timeline, when: Cell) -> int:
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
