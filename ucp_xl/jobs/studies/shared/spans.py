"""Sample spans: each is solved alone, and weighted by the days that it stands for."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any, TypeVar

from ucp_xl.case import Case, Timeline
from ucp_xl.case.reachable import with_reachable_limits
from ucp_xl.case.window import level_on_course, loosened
from ucp_xl.jobs.studies.adequacy.sampling import sure_shortage_mwh
from ucp_xl.jobs.studies.shared.batch import Batch, Failure, Task
from ucp_xl.report.captions import caption
from ucp_xl.results.costs import fixed_charges
from ucp_xl.results.difference import SPANS_ERROR
from ucp_xl.results.result import Result
from ucp_xl.results.totals import NOTICED_MWH, Missed, Totals, summed, totals_of, weighted
from ucp_xl.results.wording import counted, day, number

T = TypeVar("T")


def alone(case: Case, first: int, stop: int) -> Case:
    """Periods [first, stop), with their share by time of any longer energy limit.

    After the first period, units start as suits them, at no charge. A store does not: it would
    begin full, with energy that nobody paid for.
    """
    storage = tuple(
        replace(
            s,
            initial_mwh=level_on_course(s, case.timeline, first),
            final_mwh=level_on_course(s, case.timeline, stop),
        )
        for s in case.storage
    )
    budgets = tuple(
        replace(b, mwh=b.mwh * ((min(b.stop, stop) - max(b.first, first)) / (b.stop - b.first)))
        for b in case.budgets
        if b.first < stop and first < b.stop
    )
    return replace(loosened(replace(case, budgets=budgets), first, stop), storage=storage)


@dataclass(frozen=True)
class Span:
    start: datetime
    days: int
    stands_for: float
    """Days."""

    def __str__(self) -> str:
        return f"{counted(self.days, 'day')} from {day(self.start)}"

    @property
    def end(self) -> datetime:
        return self.start + timedelta(days=self.days)

    @property
    def weight(self) -> float:
        return self.stands_for / self.days

    def is_in(self, timeline: Timeline) -> bool:
        return timeline.start <= self.start and self.end <= timeline.time(timeline.periods)

    def periods(self, timeline: Timeline) -> slice:
        hours = ((time - timeline.start) / timedelta(hours=1) for time in (self.start, self.end))
        return slice(*map(timeline.whole_periods, hours))

    def of(self, case: Case) -> Case:
        periods = self.periods(case.timeline)
        return with_reachable_limits(alone(case, periods.start, periods.stop))[0]

    def figures(self) -> dict[str, Any]:
        return {"from": f"{self.start:%Y-%m-%d}", "days": self.days, "stands_for": self.stands_for}


@dataclass(frozen=True)
class Sample:
    spans: tuple[Span, ...] = ()
    """With none, a case is solved whole and counts once."""

    @property
    def weights(self) -> list[float]:
        return [span.weight for span in self.spans] or [1.0]

    @property
    def days(self) -> float:
        return sum(span.stands_for for span in self.spans)

    @property
    def shown(self) -> int:
        """The span that a sheet shows period by period: the one that stands for most days."""
        return max(range(len(self.spans)), key=lambda n: self.spans[n].stands_for, default=0)

    def cases(self, case: Case) -> list[Case]:
        return [span.of(case) for span in self.spans] or [case]

    def total(self, values: Sequence[Any]) -> Any:
        """Of a number or an array for each span."""
        return sum(value * weight for value, weight in zip(values, self.weights, strict=True))

    def totals(self, pieces: Sequence[Totals], whole: Case | None = None) -> Totals:
        """Given the whole case, they also say what its spans miss."""
        totals = summed([weighted(*pair) for pair in zip(pieces, self.weights, strict=True)])
        if not self.spans:
            return totals
        return replace(totals, missed=self._missed(whole) if whole else Missed())

    def share_of(self, timeline: Timeline) -> float | None:
        """The days stood for, over the timeline's. None if it is too unlike to check them by."""
        share = self.days * 24 / (timeline.periods * timeline.hours)
        return share if abs(share - 1) <= SPANS_ERROR else None

    def _missed(self, whole: Case) -> Missed:
        share = self.share_of(whole.timeline)
        if share is None:
            return Missed()
        parts = self.cases(whole)
        shortage = share * sure_shortage_mwh(whole) - self.total([*map(sure_shortage_mwh, parts)])
        fixed = share * fixed_charges(whole).sum()
        fixed -= self.total([fixed_charges(part).sum() for part in parts])
        return Missed(shortage, float(fixed))

    def figures(self, each: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
        """Amounts are weighted up. Series, words and percentages are only in `by_span`."""
        return {**self._amounts(each), "by_span": each} if self.spans else dict(each[0])

    def _amounts(self, each: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
        amounts = {}
        for key, first in each[0].items():
            if isinstance(first, Mapping):
                amounts[key] = self._amounts([figures[key] for figures in each])
            elif isinstance(first, float) and not key.endswith("percent"):
                amounts[key] = self.total([figures[key] for figures in each])
        return amounts

    def solve(
        self, batch: Batch, tasks: Sequence[Task], keep: Callable[[Result], T]
    ) -> list[list[T] | Failure]:
        """For each task, what `keep` takes from each span's result. One failed span fails it."""
        split = [self._split(task) for task in tasks]
        answers = iter(batch.solve([part for parts in split for part in parts], keep))
        found: list[list[T] | Failure] = []
        for task, parts in zip(tasks, split, strict=True):
            own = [next(answers) for _ in parts]
            kept = [answer for answer in own if not isinstance(answer, Failure)]
            failures = [replace(a, label=task.label) for a in own if isinstance(a, Failure)]
            found.append(failures[0] if failures else kept)
        return found

    def solve_totals(self, batch: Batch, tasks: Sequence[Task]) -> list[Totals | Failure]:
        answers = self.solve(batch, tasks, totals_of)
        return [
            each if isinstance(each, Failure) else self.totals(each, task.case)
            for each, task in zip(answers, tasks, strict=True)
        ]

    def caption(self, case: Case) -> str:
        if not self.spans:
            return caption(case)
        what = f"{counted(len(self.spans), 'span')} weighted up to {number(self.days)} days"
        scenario = f"scenario {case.scenario}" if case.must_take else ""
        return "  |  ".join(filter(None, [case.title, what, scenario]))

    def _split(self, task: Task) -> list[Task]:
        parts = [Task(f"{task.label} ({s})", s.of(task.case), task.options) for s in self.spans]
        return parts or [task]


WHOLE = Sample()


def missed_warnings(base: Totals) -> list[str]:
    """Of the workbook as it stands, where its spans misjudge the shortage."""
    missed = base.missed.shortage_mwh if base.missed else 0.0
    if abs(missed) <= max(NOTICED_MWH, SPANS_ERROR * base.shortage_mwh):
        return []
    return [
        f"As the workbook stands, the spans show {number(base.shortage_mwh)} MWh of demand not "
        f"met. Over all of Demand it is about {number(max(base.shortage_mwh + missed, 0))} MWh."
    ]
