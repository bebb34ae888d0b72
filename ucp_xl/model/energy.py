"""Must-take energy, and the limits on other energy."""

from collections.abc import Mapping

import numpy as np

from ucp_xl.case import Case, EnergyBudget, MustTake
from ucp_xl.model.linear import Linear, total
from ucp_xl.model.matrix import Builder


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
