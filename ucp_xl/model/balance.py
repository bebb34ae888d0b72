"""The rules of the whole system, with a price on what cannot be met. All rows are in MW."""

from collections.abc import Mapping

import numpy as np

from ucp_xl.case import Case, Contract, Market, MustTake, Source, Trade
from ucp_xl.model.linear import Linear
from ucp_xl.model.matrix import Builder
from ucp_xl.model.supply import Supply


def add_balance(
    model: Builder, case: Case, supplies: Mapping[Source | Market, Supply], extra_demand: Linear
) -> tuple[Linear, Linear, Linear]:
    """Returns the shortage, the surplus and the reserve short, up and down together.

    With load = demand·(1 + intra-state loss):

    Σ delivered + shortage - surplus = load             (paper, 16)
    Σ (reach - delivered) + reserve_short ≥ reserve     (paper, 17)
    Σ footroom + down_reserve_short ≥ down reserve      (not in the paper)
    """
    inside = [supply for source, supply in supplies.items() if not _is_imported(source)]
    outside = [supply for source, supply in supplies.items() if _is_imported(source)]
    imports = _add_import_limit(model, case, Supply.together(outside, model.periods))
    supply = Supply.together([*inside, imports], model.periods)

    hours, with_loss = case.timeline.hours, 1 + case.intra_state_loss
    # A store that must end fuller may need more than there is, even with no demand served.
    charging = sum(store.power_mw for store in case.storage)
    owed = case.demand_mw.clip(min=0) * with_loss + (-case.firm_mw).clip(min=0)
    shortage = model.variable(owed + charging, name="shortage")
    surplus = model.variable(name="surplus")
    model.pay((shortage + surplus) * (case.penalties.imbalance * hours))
    load = (extra_demand + case.demand_mw) * with_loss
    model.equal(supply.delivered + shortage - surplus, load, name="balance")

    reserve_short = model.variable(case.reserve_mw, name="reserve_short")
    model.pay(reserve_short * (case.penalties.reserve * hours))
    # The reserve row has the balance added in: outputs cancel, and what is left is a knapsack
    # on the commitments, from which the solver derives strong cuts.
    slack = shortage - surplus + reserve_short
    model.at_least(supply.reach + slack, load + case.reserve_mw, name="reserve")
    if supply.ceiling is not supply.reach:
        model.at_least(supply.ceiling + slack, load + case.reserve_mw, name="capacity")

    if case.down_reserve_mw is not None:
        down_short = model.variable(case.down_reserve_mw, name="down_reserve_short")
        model.pay(down_short * (case.penalties.reserve * hours))
        model.at_least(supply.footroom + down_short, case.down_reserve_mw, name="down_reserve")
        reserve_short += down_short
    return shortage, surplus, reserve_short


def _is_imported(source: Source | Market) -> bool:
    if isinstance(source, MustTake):
        return source.inter_state
    return isinstance(source, Contract | Trade | Market)


def _add_import_limit(model: Builder, case: Case, imports: Supply) -> Supply:
    """Σ delivered + headroom ≤ import limit, over all imports (not in the paper)."""
    if (limit := case.import_limit_mw) is None:
        return imports
    reach = imports.delivered + model.variable(name="import_headroom")
    model.at_most(reach, imports.reach, name="import_reach")
    limited = np.isfinite(limit)
    model.at_most(reach, np.where(limited, limit, 0.0), limited, name="import_limit")
    return Supply(imports.delivered, reach, reach, imports.footroom)
