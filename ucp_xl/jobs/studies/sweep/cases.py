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
    options: Options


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
    case: Case, options: Options, variants: Sequence[Variant | Failure], batch: Batch
) -> list[Swept | Failure]:
    """The case as it stands comes first."""
    tasks = [Task.least_cost(BASE, case, options)]
    tasks += [Task(v.name, v.case, v.options) for v in variants if isinstance(v, Variant)]
    answers = iter(batch.solve(tasks, _kept))
    base, base_fuels = needed(next(answers))
    cases: list[Swept | Failure] = [Swept(BASE, "", Difference(base, base), base_fuels)]
    for variant in variants:
        if isinstance(variant, Failure):
            batch.record(variant)
            cases.append(variant)
        elif isinstance(answer := next(answers), Failure):
            cases.append(answer)
        else:
            totals, fuels = answer
            cases.append(Swept(variant.name, variant.changes, Difference(base, totals), fuels))
    return cases


def _kept(result: Result) -> tuple[Totals, dict[str, float]]:
    return totals_of(result), mwh_by_fuel(result)
