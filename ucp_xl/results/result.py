"""An audited schedule with its costs, its proof and its warnings."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from ucp_xl.case import Case, Floats, Note, Options, Schedule, Solution
from ucp_xl.case.schedule import Ending, Fallback
from ucp_xl.results.audit import Violation, audit
from ucp_xl.results.costs import Costs, cost_schedule
from ucp_xl.results.releases import release_warnings
from ucp_xl.results.reserve import reserve_without_energy
from ucp_xl.results.shortfalls import Shortfall, find_shortfalls, shortfall_warnings
from ucp_xl.results.wording import counted, listed, megawatts, moment, number

ROUNDING = 1e-6
"""The fraction of the objective by which a solver's arithmetic may differ from ours."""

_ENDINGS = {
    "time limit": "The time limit ended the search",
    "cancelled": "The search was cancelled",
    "crash": "The solver stopped unexpectedly",
    "gap": "The search ended without proving the gap asked for",
}
_FALLBACKS = {
    "merit order": "This is a merit-order schedule, not the least-cost one.",
    "part merit order": "The later days of this schedule are in merit order, not at least cost.",
    "first schedule": "This is a quick first schedule, not the least-cost one.",
}


class AuditError(RuntimeError):
    """A schedule broke a rule. That is a fault in the product, never in the inputs."""

    def __init__(self, violations: Sequence[Violation]) -> None:
        self.violations = tuple(violations)
        super().__init__(self.violations)

    def __str__(self) -> str:
        faults = counted(len(self.violations), "fault")
        head = f"The schedule failed its audit with {faults}, so it is not reported."
        return "\n".join([head, *map(str, self.violations[:10])])


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    case: Case
    schedule: Schedule
    options: Options
    costs: Costs
    bound: float | None
    ending: Ending
    seconds: float
    shortfalls: tuple[Shortfall, ...] = ()
    notes: tuple[Note, ...] = ()
    marginal_price: Floats | None = None
    """Rs/MWh in each period, where it has been worked out. Areas count by their demand."""
    network_prices: Floats | None = None
    """With areas, the rows of `Solution.prices`."""
    remarks: tuple[str, ...] = ()
    """Sentences for the Summary that are not warnings."""
    figures: Mapping[str, object] = field(default_factory=dict)
    """More keys for `summary`."""
    look_ahead_gap: float | None = None
    """The gap of a search that ran past the span. It proves no bound on the span alone."""
    fallback: Fallback | None = None
    revision: int = 0
    """How many revisions have followed the plain solve."""
    revised_from: int = 0
    """The first period that the last revision could change."""

    @property
    def objective(self) -> float:
        return self.costs.objective

    @property
    def prices(self) -> Floats | None:
        """As `Solution.prices`."""
        return self.network_prices if self.case.areas else self.marginal_price

    @property
    def area_prices(self) -> Floats | None:
        """Rs/MWh, in the rows of `Case.area_index`."""
        areas = len(self.case.area_index)
        return None if self.prices is None else np.atleast_2d(self.prices)[:areas]

    @property
    def limit_worth(self) -> Floats | None:
        """The Rs/h that one more MW would save, in the rows of `flow_limits`."""
        areas = len(self.case.area_index)
        return None if self.prices is None else np.atleast_2d(self.prices)[areas:]

    @property
    def total_cost(self) -> float:
        return self.costs.total_cost

    @property
    def gap(self) -> float | None:
        """A fraction of the objective, or of Rs 1 if that is more."""
        if self.bound is None:
            return self.look_ahead_gap
        objective = self.objective
        return (objective - self.bound) / max(abs(objective), 1.0)

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        gap = self.gap
        return "optimal" if gap is not None and gap <= self.options.gap + ROUNDING else "feasible"

    @property
    def caveats(self) -> list[str]:
        """What the schedule is, after a crash or a fallback. It is to be read before all else."""
        if self.fallback:
            return [" ".join([_FALLBACKS[self.fallback], *self._search_warnings()])]
        if self.ending == "crash":
            found = "This is the best schedule found before the search broke off."
            return [" ".join([found, *self._search_warnings()])]
        return []

    @property
    def warnings(self) -> list[str]:
        return [
            *self.caveats,
            *shortfall_warnings(self.shortfalls, self.case),
            *release_warnings(self.case, self.schedule),
            *self._reserve_warnings(),
            *([] if self.caveats else self._search_warnings()),
            *(str(note) for note in self.notes if note.warning),
        ]

    def mwh(self, mw: Floats) -> float:
        return float(mw.sum()) * self.case.timeline.hours

    def summary(self) -> dict[str, Any]:
        """The object that `--json` prints. Money is in Rs."""
        gap, costs = self.gap, self.costs
        return {
            "status": self.status,
            "objective": self.objective,
            "bound": self.bound,
            "gap_percent": None if gap is None else 100 * gap,
            "total_cost": self.total_cost,
            "start": self.case.timeline.start.isoformat(timespec="minutes"),
            "periods": self.case.timeline.periods,
            "period_minutes": self.case.timeline.minutes,
            "shortage_mwh": self.mwh(costs.shortage_mw),
            "surplus_mwh": self.mwh(costs.surplus_mw),
            "reserve_shortfall_mwh": self.mwh(costs.reserve_shortfall_mw),
            "down_reserve_shortfall_mwh": self.mwh(costs.down_reserve_shortfall_mw),
            "curtailed_mwh": self.mwh(costs.curtailed_mw),
            "seconds": self.seconds,
            "warnings": self.warnings,
            "remarks": list(self.remarks),
            **self.figures,
        }

    def _reserve_warnings(self) -> Iterator[str]:
        case = self.case
        if case.reserve_hours or not (case.budgets and case.reserve_mw.any()):
            return
        mw, names = reserve_without_energy(case, self.schedule)
        if names:
            first = moment(case.timeline.time(mw.nonzero()[0][0]))
            yield (
                f"Up to {megawatts(mw.max())} of the reserve is held only by "
                f"{listed(names, most=2)} with no energy left, first at {first}; set Reserve lasts "
                "(h) to prevent this."
            )

    def _search_warnings(self) -> Iterator[str]:
        proven = self.status == "optimal"
        if self.ending == "merit" or (proven and self.ending != "crash"):
            return
        gap, asked = self.gap, number(100 * self.options.gap, 3)
        least = "the least cost" if self.look_ahead_gap is None else "the least with the look-ahead"
        proof = (
            "how far it is from the least cost is not known"
            if gap is None
            else f"is within {number(100 * gap, 3)}% of {least} ({asked}% was asked for)"
        )
        joint = "but" if gap is None else "and"
        yield f"{_ENDINGS[self.ending]}. The schedule keeps every rule, {joint} {proof}."


def make_result(
    case: Case, solution: Solution, options: Options, notes: Iterable[Note] = ()
) -> Result:
    """Audit and cost a solution. Raises AuditError if its schedule breaks any rule."""
    schedule = solution.schedule
    if violations := audit(case, schedule):
        raise AuditError(violations)
    costs = cost_schedule(case, schedule)
    return Result(
        case=case,
        schedule=schedule,
        options=options,
        costs=costs,
        bound=_credible(solution.bound, costs.objective),
        ending=solution.ending,
        seconds=float(solution.seconds),
        shortfalls=tuple(find_shortfalls(case, schedule, costs)),
        notes=tuple(notes),
        marginal_price=mean_price(case, solution.prices),
        network_prices=solution.prices if case.areas else None,
        fallback=solution.fallback,
    )


def mean_price(case: Case, prices: Floats | None) -> Floats | None:
    if prices is None or not case.areas:
        return prices
    demand = case.area_index.demand_mw
    weights = np.where(demand.any(axis=0), abs(demand), 1.0)
    return np.asarray(np.average(prices[: len(demand)], axis=0, weights=weights))


def _credible(bound: float | None, objective: float) -> float | None:
    """A bound that an allowed schedule beats by more than rounding is false, and proves nothing."""
    if bound is None or not math.isfinite(bound):
        return None
    if bound > objective + ROUNDING * abs(objective) + 0.01:
        return None
    return min(float(bound), objective)
