"""How much dearer one solve is than another, and whether their gaps can account for it."""

from dataclasses import dataclass

from ucp_xl.results.result import ROUNDING, Result
from ucp_xl.results.wording import listed, number, rupees


@dataclass(frozen=True)
class Difference:
    base: Result
    other: Result

    @property
    def money(self) -> float:
        """Rs, without penalties."""
        return float(
            (self.other.costs.optimised_by_period - self.base.costs.optimised_by_period).sum()
        )

    @property
    def within_gaps(self) -> bool:
        """Neither schedule is proven better than the best that the other's case allows."""
        base, other = self.base, self.other
        if base.bound is None or other.bound is None:
            return False
        open_by = base.objective - base.bound + other.objective - other.bound
        overlap = other.bound <= base.objective and base.bound <= other.objective
        return overlap and open_by > self._rounding

    @property
    def _rounding(self) -> float:
        return max(0.5, ROUNDING * 0.01 * abs(self.base.objective))

    def unmet(self) -> list[str]:
        """Each slack that differs, as "40 MWh more demand not met"."""
        slacks = {
            "demand not met": "shortage_mw",
            "surplus": "surplus_mw",
            "reserve short": "reserve_shortfall_mw",
            "down reserve short": "down_reserve_shortfall_mw",
            "curtailed": "curtailed_mw",
        }
        changes = {
            label: self.base.mwh(getattr(self.other.costs, name) - getattr(self.base.costs, name))
            for label, name in slacks.items()
        }
        return [
            f"{number(abs(mwh))} MWh {'more' if mwh > 0 else 'less'} {label}"
            for label, mwh in changes.items()
            if abs(mwh) >= 0.05
        ]

    def sentence(self, subject: str, *, costs: str, saves: str, when: str = "") -> str:
        """`costs` and `saves` are those verbs as they must read after the subject."""
        if abs(self.money) < self._rounding:
            text = f"{subject} {costs} nothing{when}"
        else:
            text = f"{subject} {costs if self.money > 0 else saves} {rupees(abs(self.money))}{when}"
        if unmet := self.unmet():
            text += f", with {listed(unmet, 5)}"
        if self.base.ending == "merit":
            return f"{text}, by merit order."
        if self.base.bound is None or self.other.bound is None:
            return f"{text}. How far either solve is from its least cost is not known."
        if self.within_gaps:
            doubt = max(found.objective - (found.bound or 0.0) for found in (self.base, self.other))
            return f"{text}. That is within the solves' gaps of up to {rupees(doubt)}."
        return f"{text}."
