"""A result in a few figures. Money is in Rs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ucp_xl.results.result import Result
from ucp_xl.results.sources import cost_parts

FIXED = "Fixed charges"
NOTICED_MWH = 0.01


class Unmet(NamedTuple):
    label: str
    """In a table."""
    noun: str
    """In a sentence."""


UNMET = {
    "shortage_mwh": Unmet("Demand not met", "shortage"),
    "reserve_shortfall_mwh": Unmet("Reserve short", "reserve shortfall"),
    "curtailed_mwh": Unmet("Must-take curtailed", "curtailment"),
    "surplus_mwh": Unmet("Surplus", "surplus"),
    "down_reserve_shortfall_mwh": Unmet("Down reserve short", "down reserve shortfall"),
}
"""Everything that only a penalty prices, by its field in Totals."""
_ADDED = ("objective", "served_mwh", *UNMET, "seconds")


class Missed(NamedTuple):
    """What all of Demand has beyond its weighted spans, as far as that is known with no solve."""

    shortage_mwh: float = 0.0
    fixed_rs: float = 0.0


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
    by_merit: bool = False
    missed: Missed | None = None
    """None unless the figures are weighted up from sample spans."""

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
        return {
            "total_cost": self.total_cost,
            "variable_cost": self.variable_cost,
            "cost_parts": self.parts,
            "gap_percent": None if self.gap is None else 100 * self.gap,
            **{name: getattr(self, name) for name in ("bound", *_ADDED)},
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
        by_merit=result.ending == "merit",
    )


def weighted(totals: Totals, weight: float) -> Totals:
    """As if the span were run `weight` times."""
    return replace(
        totals,
        parts={name: rupees * weight for name, rupees in totals.parts.items()},
        bound=None if totals.bound is None else totals.bound * weight,
        **{name: getattr(totals, name) * weight for name in _ADDED if name != "seconds"},
    )


def summed(pieces: Sequence[Totals]) -> Totals:
    names = dict.fromkeys(name for piece in pieces for name in piece.parts)
    bounds = [piece.bound for piece in pieces if piece.bound is not None]
    return Totals(
        parts={name: sum(piece.parts.get(name, 0.0) for piece in pieces) for name in names},
        bound=sum(bounds) if len(bounds) == len(pieces) else None,
        by_merit=any(piece.by_merit for piece in pieces),
        missed=None,
        **{name: sum(getattr(piece, name) for piece in pieces) for name in _ADDED},
    )
