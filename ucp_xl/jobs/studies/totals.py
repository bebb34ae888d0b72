"""A result in a few figures, and the difference between two. Money is in Rs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ucp_xl.results.result import ROUNDING, Result
from ucp_xl.results.sources import cost_parts

FIXED = "Fixed charges"
NOTICED_MWH = 0.01
UNMET = {
    "shortage_mwh": "Demand not met",
    "reserve_shortfall_mwh": "Reserve short",
    "curtailed_mwh": "Must-take curtailed",
    "surplus_mwh": "Surplus",
    "down_reserve_shortfall_mwh": "Down reserve short",
}
"""Everything that only a penalty prices, by its field in Totals."""


@dataclass(frozen=True, kw_only=True)
class Totals:
    parts: dict[str, float]
    """They add up to the total cost, and so hold no penalties."""
    objective: float
    bound: float | None
    served_mwh: float
    shortage_mwh: float
    surplus_mwh: float
    reserve_shortfall_mwh: float
    down_reserve_shortfall_mwh: float
    curtailed_mwh: float
    seconds: float

    @property
    def total_cost(self) -> float:
        return sum(self.parts.values())

    @property
    def variable_cost(self) -> float:
        return self.total_cost - self.parts.get(FIXED, 0.0)

    @property
    def gap_rs(self) -> float | None:
        return None if self.bound is None else self.objective - self.bound

    @property
    def gap(self) -> float | None:
        return None if self.gap_rs is None else self.gap_rs / max(abs(self.objective), 1.0)

    def figures(self) -> dict[str, Any]:
        own = {name: value for name, value in vars(self).items() if name != "parts"}
        return {
            "total_cost": self.total_cost,
            "variable_cost": self.variable_cost,
            "cost_parts": self.parts,
            "gap_percent": None if self.gap is None else 100 * self.gap,
            **own,
        }


def totals_of(result: Result) -> Totals:
    costs = result.costs
    return Totals(
        parts={
            name: float(rupees.sum()) for name, rupees in cost_parts(costs, result.case).items()
        },
        objective=result.objective,
        bound=result.bound,
        served_mwh=float(costs.served_mwh.sum()),
        shortage_mwh=result.mwh(costs.shortage_mw),
        surplus_mwh=result.mwh(costs.surplus_mw),
        reserve_shortfall_mwh=result.mwh(costs.reserve_shortfall_mw),
        down_reserve_shortfall_mwh=result.mwh(costs.down_reserve_shortfall_mw),
        curtailed_mwh=result.mwh(costs.curtailed_mw),
        seconds=result.seconds,
    )


def summed(pieces: Sequence[Totals]) -> Totals:
    names = dict.fromkeys(name for piece in pieces for name in piece.parts)
    bounds = [piece.bound for piece in pieces if piece.bound is not None]
    plain = vars(pieces[0]).keys() - {"parts", "bound"}
    return Totals(
        parts={name: sum(piece.parts.get(name, 0.0) for piece in pieces) for name in names},
        bound=sum(bounds) if len(bounds) == len(pieces) else None,
        **{name: sum(getattr(piece, name) for piece in pieces) for name in plain},
    )


@dataclass(frozen=True)
class Difference:
    """What `other` costs, and leaves unmet, beyond `base`."""

    base: Totals
    other: Totals

    @property
    def total_cost(self) -> float:
        return self.other.total_cost - self.base.total_cost

    @property
    def variable_cost(self) -> float:
        return self.other.variable_cost - self.base.variable_cost

    @property
    def parts(self) -> dict[str, float]:
        base, other = self.base.parts, self.other.parts
        return {name: other.get(name, 0.0) - base.get(name, 0.0) for name in base | other}

    @property
    def unmet_mwh(self) -> dict[str, float]:
        changes = {name: getattr(self.other, name) - getattr(self.base, name) for name in UNMET}
        return {name: mwh if abs(mwh) > NOTICED_MWH else 0.0 for name, mwh in changes.items()}

    @property
    def gaps_rs(self) -> float | None:
        """The two gaps together; None unless both are proven."""
        base, other = self.base.gap_rs, self.other.gap_rs
        return None if base is None or other is None else base + other

    def within_gaps(self, rupees: float) -> bool | None:
        return smaller_than_gap(rupees, self.gaps_rs, self.base)

    def figures(self) -> dict[str, Any]:
        return {
            "total_cost": self.total_cost,
            "variable_cost": self.variable_cost,
            **self.unmet_mwh,
            "gaps": self.gaps_rs,
            "within_gaps": self.within_gaps(self.total_cost),
        }


def smaller_than_gap(rupees: float, gap_rs: float | None, base: Totals) -> bool | None:
    """A gap that is only the solver's rounding hides nothing."""
    if gap_rs is None:
        return None
    return gap_rs > ROUNDING * abs(base.objective) and abs(rupees) < gap_rs
