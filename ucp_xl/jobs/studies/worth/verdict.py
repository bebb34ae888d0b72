"""What a source is worth: the cost with it and without it, against its fixed charge."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ucp_xl.case.reachable import with_reachable_releases
from ucp_xl.case.without import without
from ucp_xl.jobs.studies.shared.batch import Batch, Failure, Task, needed
from ucp_xl.jobs.studies.shared.study import Study
from ucp_xl.results.costs import charged_years
from ucp_xl.results.difference import Difference
from ucp_xl.results.result import ROUNDING
from ucp_xl.results.totals import FIXED, NOTICED_MWH, Totals

VERDICTS = {
    "needed for demand": "Shortage would rise without each, which the net worth leaves out.",
    "needed for reserve": "Reserve would fall short without each.",
    "pays": "Each saves more than its fixed charge.",
    "does not pay": "Each costs more than it saves.",
    "breaks even": "Each saves as much as its fixed charge.",
    "too close to call": "The net worth is within the solver's tolerance. Set a smaller Gap (%).",
    "spans cannot tell": "The days that the spans leave out could undo it. Solve all of Demand.",
    "not judged": "No day of its life is among the days studied.",
    "gap not known": "A solve ended before its gap was known. Set a longer time limit.",
}


@dataclass(frozen=True)
class Worth:
    name: str
    difference: Difference
    """Without it, beyond with it."""
    years: float
    """How much of a year the study covers, within the source's life."""
    candidate: bool

    def a_year(self, rupees: float) -> float | None:
        return rupees / self.years if self.years else None

    @property
    def break_even(self) -> float | None:
        """The fixed charge, in Rs a year, at which its net worth is nothing."""
        return self.a_year(self.saves)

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
        priced = self.difference.shortage_priced
        if not self.years:
            return "not judged"
        if not priced:
            needed = unmet["shortage_mwh"] > 0
            if needed != (
                unmet["shortage_mwh"] + self.difference.missed.shortage_mwh > NOTICED_MWH
            ):
                return "spans cannot tell"
            if needed:
                return "needed for demand"
        holds_reserve = max(unmet["reserve_shortfall_mwh"], unmet["down_reserve_shortfall_mwh"]) > 0
        # Whatever lessens a shortage helps the reserve too, which would hide the price's verdict.
        if holds_reserve and not (priced and (self.candidate or self.net > 0)):
            return "needed for reserve"
        if self.difference.within_spans:
            return "spans cannot tell"
        if doubtful is not False:
            return "gap not known" if doubtful is None else "too close to call"
        if abs(self.net) <= ROUNDING * abs(self.difference.base.objective):
            return "breaks even"
        return "pays" if self.net > 0 else "does not pay"

    @property
    def needed(self) -> bool:
        """Its net worth then misleads, because the shortage without it costs nothing."""
        return self.verdict.startswith("needed")

    @property
    def in_doubt(self) -> bool:
        return self.verdict in ("too close to call", "spans cannot tell", "gap not known")

    def figures(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "saves": self.saves,
            "fixed_charge": self.fixed_charge,
            "net_worth": self.net,
            "candidate": self.candidate,
            "yearly_fixed_charge": self.a_year(self.fixed_charge),
            "break_even_fixed_charge": self.break_even,
            "gaps": self.difference.gaps_rs,
            "extra_without": self.difference.unmet_mwh,
            "verdict": self.verdict,
            **self.difference.spans_figures(),
        }


def portfolio_worth(
    study: Study, groups: Mapping[str, Sequence[str]], batch: Batch
) -> tuple[Totals, list[Worth | Failure]]:
    """The case as it stands, and each group of sources: the needed, the rest by worth, failures.

    A group with none in service is added. From any other, those in service are taken out.
    """
    reading, sample, price = study.reading, study.sample, study.unserved_price
    whole, idle = reading.every_source, set(reading.candidates)
    added = {name for name, sources in groups.items() if idle.issuperset(sources)}
    tasks = [Task.least_cost("The case as it stands", reading.case, reading.options)]
    for name, sources in groups.items():
        if name in added:
            label, case = f"With {name}", without(whole, idle.difference(sources))
        else:
            label, case = f"Without {name}", without(reading.case, sources)
        tasks.append(Task.least_cost(label, with_reachable_releases(case), reading.options))
    first, *others = sample.solve_totals(batch, tasks)
    base = needed(first)
    years = sample.total([charged_years(part).sum(axis=1) for part in sample.cases(whole)])
    worths: list[Worth | Failure] = []
    for (name, sources), other in zip(groups.items(), others, strict=True):
        if isinstance(other, Failure):
            worths.append(Failure(name, other.reason))
            continue
        difference = Difference(other, base) if name in added else Difference(base, other)
        if price is not None:
            difference = difference.with_shortage_at(price)
        own = float(years[whole.sources.rows(sources)].max())
        worths.append(Worth(name, difference, own, name in added))
    return base, sorted(worths, key=_rank)


def _rank(worth: Worth | Failure) -> tuple[int, float, float]:
    if isinstance(worth, Failure):
        return 2, 0.0, 0.0
    if worth.needed:
        unmet = worth.difference.unmet_mwh
        return 0, -unmet["shortage_mwh"], -unmet["reserve_shortfall_mwh"]
    return 1, -worth.net, 0.0
