"""The time axis of a chart, readable for a day, a week or a year."""

import math
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from ucp_xl.case import Floats, Timeline
from ucp_xl.cells.sheet import Chart

_MOST_DAYS_BY_PERIOD = 14
_MOST_LABELS = 12


def over_time(chart: Chart, timeline: Timeline) -> Chart:
    """Labels a chart whose categories are the periods' times: on round hours, or by day."""
    hours = timeline.periods * timeline.hours
    apart = next((h for h in (1, 2, 3, 6, 12) if hours / h <= _MOST_LABELS), None)
    if apart is None:
        apart, x_format = 24 * math.ceil(hours / 24 / _MOST_LABELS), "ddd d mmm"
    else:
        x_format = "hh:mm" if hours <= 24 else "d mmm hh:mm"
    return replace(chart, x_format=x_format, label_every=max(round(apart / timeline.hours), 1))


@dataclass(frozen=True)
class Axis:
    """The points along the bottom: every period, or every day of a long span."""

    timeline: Timeline
    firsts: list[int]
    """The first period of each point."""
    by_day: bool

    @property
    def times(self) -> list[datetime]:
        return [self.timeline.time(period) for period in self.firsts]

    def sums(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.firsts)

    def means(self, values: Floats) -> Floats:
        return self.sums(values) / self.sums(np.ones_like(values))

    def labelled(self, chart: Chart) -> Chart:
        if not self.by_day:
            return over_time(chart, self.timeline)
        every = math.ceil(len(self.firsts) / _MOST_LABELS)
        return replace(chart, x_format="d mmm yy", label_every=every)


def time_axis(timeline: Timeline) -> Axis:
    if timeline.periods * timeline.hours <= 24 * _MOST_DAYS_BY_PERIOD:
        return Axis(timeline, list(range(timeline.periods)), by_day=False)
    days = [time.date() for time in timeline.times()]
    firsts = [n for n, day in enumerate(days) if n == 0 or day != days[n - 1]]
    return Axis(timeline, firsts, by_day=True)
