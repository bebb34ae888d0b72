"""Reserve needs energy behind it. None of this is in the paper."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ucp_xl.case import Bools, Case, Contract, EnergyBudget, Market, Source
from ucp_xl.model.linear import Linear, total
from ucp_xl.model.matrix import Builder
from ucp_xl.model.supply import Supply


def add_reserve_energy(
    model: Builder,
    case: Case,
    supplies: Mapping[Source | Market, Supply],
    sent: Mapping[str, Linear],
) -> dict[Source | Market, Supply]:
    """Returns the supplies, with only the headroom that their energy limits back.

    headroom = 0 under a limit of 0. With Reserve lasts, in MWh at the station, for each limit:

    left[t] = left[t-1] - Σ sent[t]·Δt, from the whole limit before its first period
    Σ headroom[t]·hours ≤ left[t]
    """
    backed, hours = dict(supplies), case.reserve_hours
    if not case.reserve_mw.any():
        return backed
    binding = [budget for budget in case.budgets if budget.dry or hours]
    at_station: dict[str, Linear] = {}
    for source in case.sources.dispatchable:
        if not (own := [budget for budget in binding if source.name in budget.sources]):
            continue
        supply, wet = supplies[source], ~_periods_of(model, [b for b in own if b.dry])
        with model.about(source.name):
            headroom = model.variable(where=wet, name="backed_headroom")
            model.at_most(supply.delivered + headroom, supply.reach, wet, name="max_backed")
        backed[source] = replace(supply, reach=supply.delivered + headroom)
        arriving = 1 - source.ists_loss if isinstance(source, Contract) else 1.0
        at_station[source.name] = headroom * (1 / arriving)
    if not hours:
        return backed
    for budget in binding:
        inside, first = _periods_of(model, [budget]), np.arange(model.periods) == budget.first
        mw = total((sent[name] for name in budget.sources), model.periods)
        headroom = total((at_station[name] for name in budget.sources), model.periods)
        with model.about(" and ".join(budget.sources)):
            left = model.variable(where=inside, name="left")
            had = left.earlier() + np.where(first, budget.mwh, 0.0)
            model.equal(left, had - mw * case.timeline.hours, inside, name="used")
            model.at_most(headroom * hours, left, inside, name="reserve_lasts")
    return backed


def _periods_of(model: Builder, budgets: list[EnergyBudget]) -> Bools:
    inside = np.zeros(model.periods, dtype=bool)
    for budget in budgets:
        inside[budget.first : budget.stop] = True
    return inside
