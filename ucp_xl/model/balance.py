"""The balance (paper, 16) and the reserve (17), with a price on what cannot be met."""

from collections.abc import Sequence
from dataclasses import dataclass

from ucp_xl.case import Case
from ucp_xl.model.linear import Linear, total
from ucp_xl.model.matrix import Builder


@dataclass(frozen=True, eq=False)
class Supply:
    """One source's MW inside the state."""

    delivered: Linear
    reach: Linear
    """Delivered plus headroom."""
    ceiling: Linear
    """At least the reach, and free of outputs where that can be."""


def add_balance(model: Builder, case: Case, supplies: Sequence[Supply]) -> tuple[Linear, Linear]:
    """Returns the shortage and the surplus."""
    hours, periods = case.timeline.hours, model.periods
    load = case.demand_mw * (1 + case.intra_state_loss)
    shortage, surplus = model.variable(load.clip(min=0)), model.variable()
    reserve_short = model.variable(case.reserve_mw)
    model.pay((shortage + surplus) * (case.penalties.imbalance * hours))
    model.pay(reserve_short * (case.penalties.reserve * hours))
    model.equal(total((s.delivered for s in supplies), periods) + shortage - surplus, load)

    # Headroom ≥ reserve, with the balance added in: outputs cancel, and what is left is a
    # knapsack on the commitments, from which the solver derives strong cuts.
    slack = shortage - surplus + reserve_short
    needed = load + case.reserve_mw
    model.at_least(total((s.reach for s in supplies), periods) + slack, needed)
    if any(supply.ceiling is not supply.reach for supply in supplies):
        model.at_least(total((s.ceiling for s in supplies), periods) + slack, needed)
    return shortage, surplus
