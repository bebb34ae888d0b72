"""Some areas cut out of a schedule, as a case of one area whose lines are firm trades.

Whatever explains or reports one state then serves an area too, with the flows held as they are.
"""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from ucp_xl.case import Case, EnergyBudget, Floats, Schedule, Trade
from ucp_xl.case.without import without
from ucp_xl.results.flows import at_ends
from ucp_xl.results.purchases import import_room_mw, imported_mw
from ucp_xl.results.reserve import footroom_mw, headroom_mw
from ucp_xl.results.states import unit_states


def section(case: Case, schedule: Schedule, areas: Collection[int]) -> tuple[Case, Schedule]:
    """`areas` are rows of `Case.area_index`. Their own trades come first, and then the lines."""
    index, rows = case.area_index, sorted(areas)
    inside = np.array([index.of(source) in areas for source in case.sources.all], dtype=bool)
    names = {name for name, own in zip(case.sources.names, inside, strict=True) if own}
    kept = without(case, set(case.sources.names) - names)
    market = case.market if case.market and index.of(case.market) in areas else None
    budgets = (_left_by_others(case, schedule, budget, names) for budget in case.budgets)
    local = replace(
        kept,
        **_reserves(case, schedule, rows),
        demand_mw=index.demand_mw[rows].sum(axis=0),
        trades=(*kept.trades, *_lines_as_trades(case, schedule, areas)),
        market=market,
        budgets=tuple(budget for budget in budgets if budget.sources),
        releases=tuple(r for r in case.releases if names.issuperset(r.sources)),
        import_limit_mw=None,
        import_excess_mw=None,
        areas=(),
        lines=(),
        corridors=(),
        alone=None,
    )
    units = inside[case.sources.units]
    own = Schedule(
        on=schedule.on[units],
        output=schedule.output[units],
        drawn=schedule.drawn[inside[case.sources.contracts]],
        curtailed=schedule.curtailed[inside[case.sources.must_take]],
        discharged=schedule.discharged[inside[case.sources.storage]],
        traded=schedule.traded * (market is not None),
        shortage=schedule.shortages[rows].sum(axis=0),
        surplus=schedule.surpluses[rows].sum(axis=0),
    )
    if case.import_limit_mw is not None:
        limit = imported_mw(local, own) + import_room_mw(case, schedule)
        local = replace(local, import_limit_mw=limit)
    return local, own


def _lines_as_trades(case: Case, schedule: Schedule, areas: Collection[int]) -> tuple[Trade, ...]:
    """Each line that crosses the cut, and any other for what it loses."""
    row, trades = case.area_index.row, []
    for line, to_start, to_end in zip(case.lines, *at_ends(case, schedule), strict=True):
        starts, ends = row(line.start) in areas, row(line.end) in areas
        if starts != ends or (starts and line.loss):
            mw = to_start * starts + to_end * ends
            trades.append(Trade(name=line.name, mw=mw, hourly_cost=0 * mw, kind="Line"))
    return tuple(trades)


def _left_by_others(
    case: Case, schedule: Schedule, budget: EnergyBudget, names: set[str]
) -> EnergyBudget:
    others = case.sources.rows(name for name in budget.sources if name not in names)
    used = schedule.dispatched[others, budget.first : budget.stop].sum() * case.timeline.hours
    own = tuple(name for name in budget.sources if name in names)
    return replace(budget, sources=own, mwh=max(budget.mwh - float(used), 0.0))


def _reserves(case: Case, schedule: Schedule, rows: list[int]) -> dict[str, Any]:
    """Their own or, if the reserve is held together, what the other areas leave to them."""
    apart, states = replace(case, reserve_by_area=True), unit_states(case, schedule)
    wanted: dict[str, Floats | None] = {}
    for key, holding in (("reserve_mw", headroom_mw), ("down_reserve_mw", footroom_mw)):
        if (whole := getattr(case, key)) is None:
            wanted[key] = None
        elif case.reserve_by_area:
            each = (getattr(case.area_index.all[row], key) for row in rows)
            wanted[key] = sum((mw for mw in each if mw is not None), 0 * whole)
        else:
            elsewhere = np.delete(holding(apart, schedule, states), rows, axis=0).sum(axis=0)
            wanted[key] = np.maximum(whole - elsewhere, 0)
    return wanted
