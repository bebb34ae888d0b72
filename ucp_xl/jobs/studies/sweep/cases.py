"""Several changed cases, each against the case as it stands."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ucp_xl.case import Case, Options
from ucp_xl.jobs.studies.shared.batch import Batch, Failure, Task, needed
from ucp_xl.jobs.studies.shared.long_run import LongRun, long_run_of, over_spans
from ucp_xl.jobs.studies.shared.spans import Sample
from ucp_xl.results.difference import Difference
from ucp_xl.results.result import Result
from ucp_xl.results.totals import Totals, totals_of

BASE = "As it stands"


@dataclass(frozen=True, eq=False)
class Variant:
    name: str
    changes: str
    """In words."""
    case: Case
    options: Options
    obligation: float | None
    """The renewable obligation, in percent."""


@dataclass(frozen=True)
class Swept:
    variant: Variant
    difference: Difference
    run: LongRun
    unserved_price: float | None
    """Rs/MWh."""

    @property
    def name(self) -> str:
        return self.variant.name

    @property
    def totals(self) -> Totals:
        return self.difference.other

    @property
    def judged(self) -> Difference:
        """With unserved energy, if it has a price."""
        price = self.unserved_price
        return self.difference if price is None else self.difference.with_shortage_at(price)

    @property
    def judged_cost(self) -> float:
        """With unserved energy, if it has a price."""
        return self.totals.total_cost + (self.unserved_price or 0) * self.totals.shortage_mwh

    @property
    def judged_change(self) -> float:
        more_mwh = self.difference.unmet_mwh["shortage_mwh"]
        return self.difference.total_cost + (self.unserved_price or 0) * more_mwh

    @property
    def renewable_short_mwh(self) -> float | None:
        if self.variant.obligation is None:
            return None
        due = self.variant.obligation / 100 * self.run.boundary_mwh
        return max(due - sum(self.run.renewable_mwh.values()), 0.0)

    def figures(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "changes": self.variant.changes,
            **self.totals.figures(),
            "against_base": self.difference.figures() | self.judged.spans_figures(),
            **self.run.figures(),
            "renewable_short_mwh": self.renewable_short_mwh,
            "cost_with_unserved": None if self.unserved_price is None else self.judged_cost,
        }


def sweep_cases(
    variants: Sequence[Variant | Failure], sample: Sample, price: float | None, batch: Batch
) -> list[Swept | Failure]:
    """The first is the case as it stands. `price` is of unserved energy."""
    tasks = [Task(v.name, v.case, v.options) for v in variants if isinstance(v, Variant)]
    answers = sample.solve(batch, tasks, _kept)
    base = sample.totals([totals for totals, _ in needed(answers[0])], tasks[0].case)
    found = iter(answers)
    cases: list[Swept | Failure] = []
    for variant in variants:
        if isinstance(variant, Failure):
            batch.record(variant)
            cases.append(variant)
        elif isinstance(answer := next(found), Failure):
            cases.append(answer)
        else:
            totals, runs = zip(*answer, strict=True)
            difference = Difference(base, sample.totals(totals, variant.case))
            cases.append(Swept(variant, difference, over_spans(runs, sample.weights), price))
    return cases


def _kept(result: Result) -> tuple[Totals, LongRun]:
    return totals_of(result), long_run_of(result)
