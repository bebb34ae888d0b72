"""A schedule is believed only once the audit has passed it, and only at the audit's cost."""

from dataclasses import dataclass

from ucp_xl.case import Case, Floats, Schedule
from ucp_xl.case.schedule import Fallback
from ucp_xl.results.audit import audit
from ucp_xl.results.costs import cost_schedule

_ROUNDING = 1e-8


@dataclass(frozen=True, eq=False)
class Candidate:
    schedule: Schedule
    objective: float
    prices: Floats | None = None
    fallback: Fallback | None = None

    def allowance(self, gap: float) -> float:
        """The gap in Rs."""
        return max(gap, _ROUNDING) * max(abs(self.objective), 1.0)

    def is_within(self, gap: float, bound: float) -> bool:
        return self.objective - bound <= self.allowance(gap)

    def is_no_dearer(self, other: "Candidate") -> bool:
        return self.objective <= other.objective + other.allowance(0) / 100


def audited(case: Case, schedule: Schedule, prices: Floats | None = None) -> Candidate | None:
    if audit(case, schedule):
        return None
    return Candidate(schedule, cost_schedule(case, schedule).objective, prices)
