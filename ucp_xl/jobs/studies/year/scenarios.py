"""The paper's study: each scenario over the whole span, month by month, and in merit order."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from ucp_xl.case import Case, Floats, Options, Timeline
from ucp_xl.jobs.studies.compare.saving import NoSaving, Saving, both_methods, saving_of
from ucp_xl.jobs.studies.shared.batch import Batch, Failure, Task, needed
from ucp_xl.jobs.studies.shared.spans import alone
from ucp_xl.jobs.studies.shared.supply import mwh_by_fuel
from ucp_xl.jobs.studies.year.months import MonthsApart, join_months
from ucp_xl.jobs.studies.year.stations import station_totals
from ucp_xl.report.months import Month, months_of
from ucp_xl.results.result import Result
from ucp_xl.results.totals import Totals, totals_of

LONG_DAYS = 31
LONG_GAP = 0.005
# Two years and 24 months then take at most half an hour on two cores.
SECONDS_A_DAY = 2.4
LEAST_SECONDS = 60.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Scenario:
    """A part is None where its solve failed."""

    whole: Result
    saving: Saving | NoSaving
    months: list[Month]
    alone: list[Totals | None]
    months_apart: MonthsApart | None
    """Also None for a span within one month."""
    untaken_mwh: float = 0.0
    """Must-take energy that Utilisation leaves out before the solve, so that none is curtailed."""

    @property
    def name(self) -> str:
        return self.whole.case.scenario

    def by_month(self, values: Floats) -> Floats:
        return np.add.reduceat(values, [month.first for month in self.months])

    def figures(self) -> dict[str, Any]:
        costs = self.whole.costs
        total, variable = map(self.by_month, (costs.total_by_period, costs.variable_by_period))
        months = [
            {
                "month": f"{month.start:%Y-%m}",
                "total_cost": float(total[n]),
                "variable_cost": float(variable[n]),
                "alone": apart and apart.figures(),
            }
            for n, (month, apart) in enumerate(zip(self.months, self.alone, strict=True))
        ]
        return {
            **totals_of(self.whole).figures(),
            "untaken_mwh": self.untaken_mwh,
            "mwh_by_fuel": mwh_by_fuel(self.whole),
            "against_merit": self.saving.figures() if isinstance(self.saving, Saving) else None,
            "months": months,
            "against_months": self.months_apart and self.months_apart.figures(),
            "stations": [asdict(station) for station in station_totals(self.whole)],
        }


def days_in(timeline: Timeline) -> float:
    return timeline.periods * timeline.hours / 24


def long_span_options(options: Options, case: Case) -> Options:
    """A workbook's gap and time limit are set with a day in mind, and do not suit a year."""
    seconds = max(LEAST_SECONDS, SECONDS_A_DAY * days_in(case.timeline))
    return replace(options, gap=max(options.gap, LONG_GAP), time_limit=seconds)


def study_year(
    cases: Sequence[Case], options_for: Callable[[Case], Options], batch: Batch
) -> list[Scenario]:
    """One Scenario for each case whose continuous span was solved."""
    months = months_of(cases[0].timeline)
    tasks = []
    for case in cases:
        tasks += both_methods(case, options_for(case), f" of scenario {case.scenario}")
        for month in months:
            part = alone(case, month.first, month.stop) if len(months) > 1 else case
            label = f"{month.label} of scenario {case.scenario}"
            tasks.append(Task.least_cost(label, part, options_for(part)))
    answers, each = batch.results(tasks), 2 + len(months)
    scenarios = []
    for first in range(0, len(answers), each):
        whole, merit, *pieces = answers[first : first + each]
        if not isinstance(whole, Failure):
            scenarios.append(_scenario(whole, merit, months, pieces))
    if not scenarios:
        needed(answers[0])
    return scenarios


def _scenario(
    whole: Result, merit: Result | Failure, months: list[Month], pieces: list[Result | Failure]
) -> Scenario:
    solved = [piece for piece in pieces if isinstance(piece, Result)]
    return Scenario(
        whole=whole,
        saving=saving_of(whole, merit),
        months=months,
        alone=[totals_of(piece) if isinstance(piece, Result) else None for piece in pieces],
        months_apart=join_months(whole, solved) if len(solved) == len(months) > 1 else None,
    )
