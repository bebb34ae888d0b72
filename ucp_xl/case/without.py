"""A case with some of its sources taken out."""

from collections.abc import Collection
from dataclasses import replace

from ucp_xl.case.system import Case


def without(case: Case, names: Collection[str]) -> Case:
    """Their fixed charges and orders go with them. A limit that they shared stays whole."""
    budgets = (
        replace(budget, sources=tuple(name for name in budget.sources if name not in names))
        for budget in case.budgets
    )
    releases = (
        replace(release, sources=tuple(name for name in release.sources if name not in names))
        for release in case.releases
    )
    return replace(
        case,
        units=tuple(s for s in case.units if s.name not in names),
        contracts=tuple(s for s in case.contracts if s.name not in names),
        must_take=tuple(s for s in case.must_take if s.name not in names),
        storage=tuple(s for s in case.storage if s.name not in names),
        trades=tuple(trade for trade in case.trades if trade.name not in names),
        budgets=tuple(budget for budget in budgets if budget.sources),
        releases=tuple(release for release in releases if release.sources),
        orders=tuple(order for order in case.orders if order.unit not in names),
        lives=tuple(life for life in case.lives if life.source not in names),
    )
