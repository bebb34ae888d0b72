"""Months solved one by one, as the paper solves them, against the continuous span."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ucp_xl.case.window import joined
from ucp_xl.results.audit import audit
from ucp_xl.results.costs import cost_schedule
from ucp_xl.results.difference import Difference
from ucp_xl.results.result import Result
from ucp_xl.results.totals import summed, totals_of


@dataclass(frozen=True, kw_only=True)
class MonthsApart:
    """What solving the months apart leaves out. Only `difference` depends on the gaps."""

    difference: Difference
    """The continuous span beyond the sum of the months."""
    broken: dict[str, int]
    """How often each rule is broken when the months' schedules are laid end to end."""
    unpaid: float
    """Rs of the starts and stops that those schedules need and no month paid for."""

    def figures(self) -> dict[str, Any]:
        return {
            "months_apart": self.difference.base.figures(),
            "continuous_less_apart": self.difference.figures(),
            "rules_broken_at_joins": self.broken,
            "starts_and_stops_unpaid": self.unpaid,
        }


def join_months(whole: Result, months: Sequence[Result]) -> MonthsApart:
    apart = summed([totals_of(month) for month in months])
    schedule = joined([month.schedule for month in months])
    return MonthsApart(
        difference=Difference(apart, totals_of(whole)),
        broken=dict(Counter(violation.rule for violation in audit(whole.case, schedule))),
        unpaid=round(cost_schedule(whole.case, schedule).total_cost - apart.total_cost, 2),
    )
