"""Raises any limit that no schedule can keep, so that every case has an answer."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ucp_xl.case.forced import least_drawal, least_output
from ucp_xl.case.notes import Note
from ucp_xl.case.orders import obeying, orders_to
from ucp_xl.case.sources import Contract, Unit
from ucp_xl.case.system import Case, EnergyBudget
from ucp_xl.case.timeline import Floats
from ucp_xl.case.trade import Storage


def with_reachable_limits(case: Case) -> tuple[Case, list[Note]]:
    case, energy_notes = _raise_budgets(case)
    case, import_notes = _raise_import_limit(case)
    return _make_room_for_trades(case), energy_notes + import_notes


def with_reachable_releases(case: Case) -> Case:
    """Once a source is gone or smaller, the rest are asked for only what they can give."""
    releases = (
        replace(r, mwh=min(r.mwh, most_mwh(case, r.sources, r.first, r.stop)))
        for r in case.releases
    )
    return replace(case, releases=tuple(releases))


def most_mwh(case: Case, names: tuple[str, ...], first: int, stop: int) -> float:
    total_mw = 0.0
    for source in (source for source in case.sources.all if source.name in names):
        if isinstance(source, Unit):
            mw = source.available_mw * (source.available_mw >= source.min_mw)
        elif isinstance(source, Contract):
            mw = source.entitlement_mw
        else:
            assert isinstance(source, Storage)
            mw = source.usable_mw(stop)
        total_mw += float(mw[first:stop].sum())
    caps = [
        budget.mwh
        for budget in case.budgets
        if budget.first <= first and stop <= budget.stop and set(names) <= set(budget.sources)
    ]
    return min([total_mw * case.timeline.hours, *caps])


def least_mw(case: Case, names: Collection[str]) -> dict[str, Floats]:
    """For each of these units and contracts, an allowed path with as little energy as can be."""
    timeline = case.timeline
    least = {c.name: least_drawal(c, timeline) for c in case.contracts if c.name in names}
    for unit in case.units:
        if unit.name in names:
            orders, never = orders_to(case, unit), np.zeros(timeline.periods, dtype=bool)
            path = obeying(unit, timeline, orders, never) if orders else None
            least[unit.name] = path[1] if path else least_output(unit, timeline)
    return least


def _raise_budgets(case: Case) -> tuple[Case, list[Note]]:
    least = least_mw(case, {name for budget in case.budgets for name in budget.sources})
    least = {name: mw for name, mw in least.items() if mw.any()}
    if not least:
        return case, []
    budgets = []
    raised: dict[tuple[str, ...], list[tuple[EnergyBudget, float]]] = {}
    for budget in case.budgets:
        span = slice(budget.first, budget.stop)
        forced = sum(float(least[name][span].sum()) for name in budget.sources if name in least)
        forced *= case.timeline.hours
        if forced > budget.mwh + 1e-6:
            raised.setdefault(budget.sources, []).append((budget, forced))
        budgets.append(replace(budget, mwh=max(budget.mwh, forced)))
    notes = []
    for sources, ((budget, forced), *later) in raised.items():
        also = f" The same holds for {len(later)} later limits." if later else ""
        text = (
            f"{', '.join(sources)} cannot keep to {budget.mwh:,.0f} MWh from "
            f"{case.timeline.time(budget.first):%d %b %Y}: must-run, an order, the minimum up time "
            f"or the ramp down forces {forced:,.0f} MWh, and the schedule uses only that.{also}"
        )
        notes.append(Note("", text, warning=True))
    return replace(case, budgets=tuple(budgets)), notes


def _raise_import_limit(case: Case) -> tuple[Case, list[Note]]:
    if case.import_limit_mw is None:
        return case, []
    forced = least_delivered_mw(case) + np.minimum(case.firm_mw, 0)
    over = np.flatnonzero(forced > case.import_limit_mw + 1e-6)
    if not len(over):
        return case, []
    text = (
        "Contracts cannot ramp down to the import limit from their initial drawal. It is exceeded "
        f"by up to {(forced - case.import_limit_mw).max():,.0f} MW until "
        f"{case.timeline.time(int(over[-1]) + 1):%d %b %Y %H:%M}."
    )
    raised = replace(case, import_limit_mw=np.maximum(case.import_limit_mw, forced))
    return raised, [Note("", text, warning=True)]


def _make_room_for_trades(case: Case) -> Case:
    """What is bought stands, even over the import limit, unless it can be sold again."""
    if case.import_limit_mw is None or not case.trades:
        return case
    for_sale = case.market.max_sell_mw if case.market else 0.0
    excess = least_delivered_mw(case) + case.firm_mw - for_sale - case.import_limit_mw
    if excess.max() <= 1e-6:
        return case
    excess = np.maximum(excess, 0)
    before = 0.0 if case.import_excess_mw is None else case.import_excess_mw
    return replace(
        case, import_limit_mw=case.import_limit_mw + excess, import_excess_mw=before + excess
    )


def least_delivered_mw(case: Case) -> Floats:
    """What the contracts must bring over the boundary as they ramp down."""
    each = (least_drawal(c, case.timeline) * (1 - c.ists_loss) for c in case.contracts)
    return sum(each, np.zeros(case.timeline.periods))
