"""Contracts (paper, 14), must-take energy, and the energy limits."""

from collections.abc import Mapping

import numpy as np

from ucp_xl.case import Case, Contract, EnergyBudget, MustTake
from ucp_xl.model.linear import Linear, total
from ucp_xl.model.matrix import Builder


def add_contract(model: Builder, contract: Contract, hours: float) -> Linear:
    """Returns the MW drawn at the station."""
    drawn = model.variable(contract.entitlement_mw)
    rate = contract.energy_charge + contract.ists_charge * (1 - contract.ists_loss)
    model.pay(drawn * (rate * hours))
    return drawn


def add_curtailment(model: Builder, source: MustTake, hours: float) -> Linear:
    curtailed = model.variable(source.offered_mw)
    model.pay(curtailed * (source.curtailment_penalty * hours))
    return curtailed


def add_budgets(model: Builder, case: Case, output: Mapping[str, Linear]) -> None:
    by_sources: dict[tuple[str, ...], list[EnergyBudget]] = {}
    for budget in case.budgets:
        by_sources.setdefault(budget.sources, []).append(budget)
    for sources, budgets in by_sources.items():
        mw = total((output[name] for name in sources), model.periods)
        used = mw.sums([b.first for b in budgets], [b.stop for b in budgets])
        model.at_most(used, np.array([b.mwh for b in budgets]) / case.timeline.hours)
