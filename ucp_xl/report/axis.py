"""The time axis of a chart, readable for a day, a week or a year."""

import math
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Floats, Timeline

_MOST_DAYS_BY_PERIOD = 14
_MOST_LABELS = 12


@dataclass(frozen=True)
class Axis:
    """The points along the bottom: every period, or every day of a long span."""

    labels: list[str]
    firsts: list[int]
    """The first period of each point."""
    by_day: bool
    label_every: int

    def sums(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.firsts)

    def means(self, values: Floats) -> Floats:
        return self.sums(values) / self.sums(np.ones_like(values))


def time_axis(timeline: Timeline) -> Axis:
    times, span_hours = timeline.times(), timeline.periods * timeline.hours
    if span_hours > 24 * _MOST_DAYS_BY_PERIOD:
        firsts = [n for n, t in enumerate(times) if n == 0 or t.date() != times[n - 1].date()]
        labels = [f"{times[n].day} {times[n]:%b %y}" for n in firsts]
        return Axis(labels, firsts, True, math.ceil(len(firsts) / _MOST_LABELS))
    one_day = times[0].date() == times[-1].date()
    labels = [f"{t:%H:%M}" if one_day else f"{t.day} {t:%b} \n{t:%H:%M}" for t in times]
    # Labels fall on round hours.
    apart = next(h for h in (1, 2, 3, 6, 12, 24, 48) if span_hours / h <= _MOST_LABELS)
    return Axis(labels, list(range(len(times))), False, max(round(apart / timeline.hours), 1))
