"""What a source is worth: the cost with it and without it, against its fixed charge."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ucp_xl.case import Case, Options
from ucp_xl.jobs.studies.batch import Batch, Failure, Task, needed
from ucp_xl.jobs.studies.changes import without
from ucp_xl.jobs.studies.totals import FIXED, Difference, Totals, totals_of
from ucp_xl.results.result import ROUNDING

VERDICTS = {
    "needed for demand": "More demand would go unmet. No price is put on that, so the net worth "
    "is understated.",
    "needed for reserve": "No more demand would go unmet, but more reserve, up or down, would be "
    "short.",
    "pays": "The saving is more than the fixed charge.",
    "does not pay": "It adds to the variable cost, or saves less than its fixed charge.",
    "breaks even": "The saving equals the fixed charge.",
    "too close to call": "The net worth is smaller than the two gaps. Ask for a smaller gap.",
    "gap not known": "A solve ended with no proof. Allow more time.",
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
        unmet, doubtful = self.difference.unmet_mwh, self.difference.within_gaps(self.net)
        if unmet["shortage_mwh"] > 0:
            return "needed for demand"
        if unmet["reserve_shortfall_mwh"] > 0 or unmet["down_reserve_shortfall_mwh"] > 0:
            return "needed for reserve"
        if doubtful is not False:
            return "too close to call" if doubtful else "gap not known"
        if abs(self.net) <= ROUNDING * abs(self.difference.base.objective):
            return "breaks even"
        return "pays" if self.net > 0 else "does not pay"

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
    """The case as it stands, and each group of sources: the best first, and failures last."""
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
    return base, sorted(worths, key=lambda w: -w.net if isinstance(w, Worth) else float("inf"))
