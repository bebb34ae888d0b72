"""The balance (paper, 16) and the reserves (17), with a price on what cannot be met."""

from ucp_xl.case import Case
from ucp_xl.model.linear import Linear
from ucp_xl.model.matrix import Builder
from ucp_xl.model.supply import Supply


def add_balance(
    model: Builder, case: Case, supply: Supply, extra_demand: Linear
) -> tuple[Linear, Linear]:
    """Returns the shortage and the surplus."""
    hours, grossed_up = case.timeline.hours, 1 + case.intra_state_loss
    # A store that must end fuller may need more than there is, even with no demand served.
    charging = sum(store.power_mw for store in case.storage)
    shortage = model.variable(case.demand_mw.clip(min=0) * grossed_up + charging)
    surplus, reserve_short = model.variable(), model.variable(case.reserve_mw)
    model.pay((shortage + surplus) * (case.penalties.imbalance * hours))
    model.pay(reserve_short * (case.penalties.reserve * hours))
    load = (extra_demand + case.demand_mw) * grossed_up
    model.equal(supply.delivered + shortage - surplus, load)

    # Headroom ≥ reserve, with the balance added in: outputs cancel, and what is left is a
    # knapsack on the commitments, from which the solver derives strong cuts.
    slack = shortage - surplus + reserve_short
    model.at_least(supply.reach + slack, load + case.reserve_mw)
    if supply.ceiling is not supply.reach:
        model.at_least(supply.ceiling + slack, load + case.reserve_mw)

    if case.down_reserve_mw is not None:
        footroom_short = model.variable(case.down_reserve_mw)
        model.pay(footroom_short * (case.penalties.reserve * hours))
        model.at_least(supply.footroom + footroom_short, case.down_reserve_mw)
    return shortage, surplus
