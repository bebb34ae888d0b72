"""The calendar months of a span."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

from ucp_xl.case import Timeline


@dataclass(frozen=True)
class Month:
    start: datetime
    first: int
    stop: int
    days: float

    @property
    def label(self) -> str:
        return f"{self.start:%b %Y}"

    @property
    def marked_label(self) -> str:
        """A part month says so, or it would pass for a cheap one."""
        if self.days >= monthrange(self.start.year, self.start.month)[1]:
            return self.label
        return f"{self.label} (part)"


def months_of(timeline: Timeline) -> list[Month]:
    months = [(time.year, time.month) for time in timeline.times()]
    firsts = [n for n, month in enumerate(months) if n == 0 or month != months[n - 1]]
    return [
        Month(timeline.time(first), first, stop, (stop - first) * timeline.minutes / (24 * 60))
        for first, stop in pairwise([*firsts, timeline.periods])
    ]
