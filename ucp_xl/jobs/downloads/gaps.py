"""Saying what a series lacks, and estimating it on request."""

import numpy as np

from ucp_xl.case import Bools, Floats, Ints
from ucp_xl.cells.times import DAY, spelled, spelled_day
from ucp_xl.cells.words import listed
from ucp_xl.results.shortfalls import runs
from ucp_xl.results.wording import counted

SHORT_GAP = 120
"""Minutes. A straight line across a longer gap would flatten the day's shape."""


def described(starts: Ints, step: int, missing: Bools) -> str:
    spans = []
    for gap in runs(missing):
        begin, end = int(starts[gap][0]), int(starts[gap][-1]) + step
        if begin % DAY or end % DAY:
            same_day = begin // DAY == end // DAY
            spans.append(f"{spelled(begin)} to {spelled(end)[-5:] if same_day else spelled(end)}")
        else:
            spans.append(" to ".join(dict.fromkeys(map(spelled_day, (begin, end - DAY)))))
    return f"{listed(spans)} ({counted(int(missing.sum()), 'period')})"


def estimated(numbers: Floats, step: int) -> Floats:
    """A short gap lies on a line between its neighbours; a long one, between the nearest days.

    A long gap with no other day to go by is a line too, but at either end it stays empty.
    """
    line, by_day = _line(numbers), numbers.copy()
    per_day = DAY // step
    for period in range(min(per_day, len(numbers))):
        by_day[period::per_day] = _line(numbers[period::per_day])
    filled = line.copy()
    for gap in runs(np.isnan(numbers)):
        if len(numbers[gap]) * step > SHORT_GAP:
            inside = gap.start > 0 and gap.stop < len(numbers)
            filled[gap] = np.where(np.isnan(by_day[gap]) & inside, line[gap], by_day[gap])
    return filled


def _line(numbers: Floats) -> Floats:
    known = np.flatnonzero(~np.isnan(numbers))
    return np.interp(np.arange(len(numbers)), known, numbers[known]) if len(known) else numbers
