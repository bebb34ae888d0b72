"""Several changed cases, each against the case as it stands."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ucp_xl.case import Case, Options
from ucp_xl.jobs.studies.shared.batch import Batch, Failure, Task, needed
from ucp_xl.jobs.studies.shared.supply import mwh_by_fuel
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


@dataclass(frozen=True)
class Swept:
    name: str
    changes: str
    difference: Difference
    mwh_by_fuel: dict[str, float]

    @property
    def totals(self) -> Totals:
        return self.difference.other

    def figures(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "changes": self.changes,
            **self.totals.figures(),
            "against_base": self.difference.figures(),
            "mwh_by_fuel": self.mwh_by_fuel,
        }


def sweep_cases(
    case: Case, options: Options, variants: Sequence[Variant], batch: Batch
) -> list[Swept | Failure]:
    """The case as it stands comes first."""
    cases = [Variant(BASE, "", case), *variants]
    answers = batch.solve([Task.least_cost(v.name, v.case, options) for v in cases], _kept)
    base = needed(answers[0])[0]
    return [
        answer
        if isinstance(answer, Failure)
        else Swept(variant.name, variant.changes, Difference(base, answer[0]), answer[1])
        for variant, answer in zip(cases, answers, strict=True)
    ]


def _kept(result: Result) -> tuple[Totals, dict[str, float]]:
    return totals_of(result), mwh_by_fuel(result)
