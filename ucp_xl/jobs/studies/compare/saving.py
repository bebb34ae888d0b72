"""The least-cost schedule against merit order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ucp_xl.case import Bools, Case, Floats, Options
from ucp_xl.jobs.studies.shared.batch import Batch, Failure, Task, needed
from ucp_xl.jobs.studies.shared.kit import fraction
from ucp_xl.jobs.studies.shared.spans import WHOLE, Sample
from ucp_xl.results.difference import Difference
from ucp_xl.results.result import Result
from ucp_xl.results.totals import Totals, totals_of


@dataclass(frozen=True, eq=False)
class Saving:
    optimal: Result
    merit: Result
    weighted: Difference | None = None
    """Over all the spans, where the two results are of only one."""

    @cached_property
    def difference(self) -> Difference:
        return self.weighted or Difference.between(self.optimal, self.merit)

    @property
    def rupees(self) -> float:
        return self.difference.total_cost

    @property
    def of_total(self) -> float | None:
        """As a fraction of merit order's total cost."""
        return fraction(self.rupees, self.difference.other.total_cost)

    @property
    def of_variable(self) -> float | None:
        """The same without fixed charges."""
        return fraction(self.rupees, self.difference.other.variable_cost)

    @property
    def by_period(self) -> Floats:
        return self.merit.costs.total_by_period - self.optimal.costs.total_by_period

    @property
    def only_optimal(self) -> Bools:
        """By unit and period: on in the least-cost schedule and off in merit order."""
        return self.optimal.schedule.on & ~self.merit.schedule.on

    @property
    def only_merit(self) -> Bools:
        return self.merit.schedule.on & ~self.optimal.schedule.on

    def figures(self) -> dict[str, Any]:
        difference = self.difference
        return {
            "saving": self.rupees,
            "saving_percent": None if self.of_total is None else 100 * self.of_total,
            "saving_percent_of_variable": (
                None if self.of_variable is None else 100 * self.of_variable
            ),
            "saving_parts": difference.parts,
            "within_gap": difference.within_gaps,
            "extra_under_merit": difference.unmet_mwh,
            "optimal": difference.base.figures(),
            "merit": difference.other.figures(),
        }


@dataclass(frozen=True, eq=False)
class NoSaving:
    """Merit order declined the case, or failed."""

    optimal: Result
    failure: Failure
    weighted: Totals | None = None

    @property
    def totals(self) -> Totals:
        return self.weighted or totals_of(self.optimal)

    def figures(self) -> dict[str, Any]:
        return {"saving": None, "optimal": self.totals.figures(), "merit": self.failure.figures()}


def both_methods(case: Case, options: Options, label: str = "") -> list[Task]:
    return [
        Task.least_cost(f"The least-cost schedule{label}", case, options),
        # No search option bears on merit order, so none should cause it to be run again.
        Task(f"Merit order{label}", case, Options(method="merit", solver=options.solver)),
    ]


def compare_with_merit(
    case: Case, options: Options, batch: Batch, sample: Sample = WHOLE
) -> list[Saving | NoSaving]:
    """One for each span."""
    optimal, merit = sample.solve(batch, both_methods(case, options), lambda result: result)
    if isinstance(merit, Failure):
        return [NoSaving(result, merit) for result in needed(optimal)]
    return [Saving(*pair) for pair in zip(needed(optimal), merit, strict=True)]


def over_spans(savings: Sequence[Saving | NoSaving], sample: Sample) -> Saving | NoSaving:
    shown, optimal = savings[sample.shown], sample.totals([totals_of(s.optimal) for s in savings])
    if isinstance(shown, NoSaving):
        return replace(shown, weighted=optimal)
    merit = sample.totals([s.difference.other for s in savings if isinstance(s, Saving)])
    return replace(shown, weighted=Difference(optimal, merit))


def saving_of(optimal: Result, merit: Result | Failure) -> Saving | NoSaving:
    return NoSaving(optimal, merit) if isinstance(merit, Failure) else Saving(optimal, merit)
