"""Must-take energy, and the limits on other energy."""

from collections.abc import Mapping

import numpy as np

from ucp_xl.case import Case, EnergyBudget, MustTake
from ucp_xl.model.linear import Linear, total
from ucp_xl.model.matrix import Builder
from ucp_xl.model.supply import Supply


def add_must_take(model: Builder, case: Case, source: MustTake) -> tuple[Linear, Supply]:
    """Returns the MW curtailed, and what arrives.

    arrived = (offered - curtailed)·(1 - loss), in MW     (paper, 16, has RE whole)
    """
    curtailed = model.variable(source.offered_mw, name="curtailed")
    model.pay(curtailed * (source.curtailment_penalty * case.timeline.hours))
    taken = -curtailed + source.offered_mw
    return curtailed, Supply.without_reserve(taken * (1 - source.ists_loss))


def add_energy_limits(model: Builder, case: Case, sent: Mapping[str, Linear]) -> None:
    """Σ sent ≤ limit/Δt over its sources and periods, in MW at the station (not in the paper)."""
    by_sources: dict[tuple[str, ...], list[EnergyBudget]] = {}
    for budget in case.budgets:
        by_sources.setdefault(budget.sources, []).append(budget)
    for sources, budgets in by_sources.items():
        mw = total((sent[name] for name in sources), model.periods)
        used = mw.sums([b.first for b in budgets], [b.stop for b in budgets])
        allowed = np.array([b.mwh for b in budgets]) / case.timeline.hours
        with model.about(" and ".join(sources)):
            model.at_most(used, allowed, name="max_energy")


def add_releases(model: Builder, case: Case, sent: Mapping[str, Linear]) -> None:
    """Σ sent·Δt + unreleased ≥ least release, in MWh at the station (not in the paper)."""
    for release in case.releases:
        mw = total((sent[name] for name in release.sources), model.periods)
        with model.about(" and ".join(release.sources)):
            last = np.arange(model.periods) == release.stop - 1
            unreleased = model.variable(where=last, name="unreleased")
            model.pay(unreleased * case.penalties.release)
            mwh = (mw * case.timeline.hours + unreleased).sums([release.first], [release.stop])
            model.at_least(mwh, release.mwh, name="min_energy")
