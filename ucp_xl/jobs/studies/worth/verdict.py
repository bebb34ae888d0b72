"""What a source is worth: the cost with it and without it, against its fixed charge."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ucp_xl.case import Case, Options
from ucp_xl.case.without import without
from ucp_xl.jobs.studies.shared.batch import Batch, Failure, Task, needed
from ucp_xl.results.difference import Difference
from ucp_xl.results.result import ROUNDING
from ucp_xl.results.totals import FIXED, Totals, totals_of

VERDICTS = {
    "needed for demand": "Shortage would rise without each, which the net worth leaves out.",
    "needed for reserve": "Reserve would fall short without each.",
    "pays": "Each saves more than its fixed charge.",
    "does not pay": "Each costs more than it saves.",
    "breaks even": "Each saves as much as its fixed charge.",
    "too close to call": "The net worth is within the solver's tolerance. Set a smaller Gap (%).",
    "gap not known": "A solve ended before its gap was known. Set a longer time limit.",
}


@dataclass(frozen=True)
class Worth:
    name: str
    difference: Difference
    """Without it, beyond with it."""

    @property
    def saves(self) -> float:
        return self.difference.variable_cost

    @property
    def fixed_charge(self) -> float:
        return 0.0 - self.difference.parts[FIXED]

    @property
    def net(self) -> float:
        return self.saves - self.fixed_charge

    @property
    def verdict(self) -> str:
        """A key of VERDICTS."""
        unmet, doubtful = self.difference.unmet_mwh, self.difference.within_gaps
        if unmet["shortage_mwh"] > 0:
            return "needed for demand"
        if unmet["reserve_shortfall_mwh"] > 0 or unmet["down_reserve_shortfall_mwh"] > 0:
            return "needed for reserve"
        if doubtful is not False:
            return "gap not known" if doubtful is None else "too close to call"
        if abs(self.net) <= ROUNDING * abs(self.difference.base.objective):
            return "breaks even"
        return "pays" if self.net > 0 else "does not pay"

    @property
    def needed(self) -> bool:
        """Its net worth then misleads, because the shortage without it costs nothing."""
        return self.verdict.startswith("needed")

    def figures(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "saves": self.saves,
            "fixed_charge": self.fixed_charge,
            "net_worth": self.net,
            "gaps": self.difference.gaps_rs,
            "extra_without": self.difference.unmet_mwh,
            "verdict": self.verdict,
        }


def portfolio_worth(
    case: Case, options: Options, groups: Mapping[str, Sequence[str]], batch: Batch
) -> tuple[Totals, list[Worth | Failure]]:
    """The case as it stands, and each group of sources: the needed, the rest by worth, failures."""
    tasks = [Task.least_cost("The case as it stands", case, options)]
    tasks += [
        Task.least_cost(f"Without {name}", without(case, groups[name]), options) for name in groups
    ]
    first, *others = batch.solve(tasks, totals_of)
    base = needed(first)
    worths = [
        Failure(name, other.reason)
        if isinstance(other, Failure)
        else Worth(name, Difference(base, other))
        for name, other in zip(groups, others, strict=True)
    ]
    return base, sorted(worths, key=_rank)


def _rank(worth: Worth | Failure) -> tuple[int, float, float]:
    if isinstance(worth, Failure):
        return 2, 0.0, 0.0
    if worth.needed:
        unmet = worth.difference.unmet_mwh
        return 0, -unmet["shortage_mwh"], -unmet["reserve_shortfall_mwh"]
    return 1, -worth.net, 0.0
