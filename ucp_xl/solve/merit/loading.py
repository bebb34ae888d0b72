"""Loading sources up the ranking and backing them off down it, each over all periods at once.

Every step starts from an allowed plan and leaves one, so only the balance is ever unmet.
"""

from collections.abc import Iterable

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.solve.merit.fleet import Budget, Rank
from ucp_xl.solve.merit.ramps import TINY, highest_under, lowest_over
from ucp_xl.solve.merit.window import Plan, Window


def on_peaks(height: Floats, room: Floats, energy: float) -> Floats:
    """Spends `energy` where `height` is greatest, so as to level it, within `room`."""
    if room.sum() <= energy:
        return room
    if energy <= TINY:
        return np.zeros_like(room)
    depths = np.concatenate([-height, room - height])
    order = depths.argsort(kind="stable")
    depths = depths[order]
    filling = np.where(order < len(room), 1, -1).cumsum()[:-1]
    spent = np.concatenate([[0.0], (filling * (depths[1:] - depths[:-1])).cumsum()])
    depth = float(np.interp(energy, spent, depths))
    return np.minimum(np.maximum(height + depth, 0), room)


def within_budgets(
    budgets: Iterable[Budget], mw: Floats, row: int, height: Floats, extra: Floats
) -> Floats:
    """As much of `extra` as the row's energy limits leave, on the peaks of `height`."""
    extra = extra.copy()
    for budget in budgets:
        span = budget.span
        extra[span] = on_peaks(height[span], extra[span], _left_for(row, budget, mw))
    return extra


def lift(window: Window, mw: Floats, row: int, wish: Floats) -> Floats:
    """Raises one source by at most `wish`, and returns by how much."""
    now, ramps = mw[row], (window.rise[row], window.fall[row])
    ramped = window.fleet.ramped[row]
    extra: Floats = np.minimum(window.high[row] - now, wish)
    if window.import_limit is not None and window.fleet.imported[row]:
        extra = np.minimum(extra, window.import_room(mw))
    extra = np.maximum(extra, 0)
    if ramped:
        extra = np.maximum(highest_under(now + extra, *ramps) - now, 0)
    if budgets := window.budgets.get(row):
        extra = within_budgets(budgets, mw, row, wish, extra)
        if ramped:
            # The ramps to and from the peaks take energy too.
            extra = lowest_over(now + extra, *ramps) - now
            for budget in budgets:
                left, spent = max(_left_for(row, budget, mw), 0), extra[budget.span].sum()
                if spent > left:
                    extra[budget.span] *= left / spent
            extra = highest_under(now + extra, *ramps) - now
    mw[row] += extra
    return extra


def drop(window: Window, mw: Floats, row: int, wish: Floats) -> Floats:
    """Lowers one source by at most `wish`, and returns by how much."""
    floor = np.maximum(window.low[row], mw[row] - np.maximum(wish, 0))
    if window.fleet.ramped[row]:
        floor = lowest_over(floor, window.rise[row], window.fall[row])
    less: Floats = mw[row] - floor
    mw[row] = floor
    return less


def load(window: Window, plan: Plan, ranking: Iterable[Rank]) -> None:
    """Meets what it can of the demand not met, and causes no surplus."""
    gap = window.gap(plan)
    useful = _rows_with(window.high - plan.mw, gap)
    for row, when in ranking:
        if row in useful:
            gap -= lift(window, plan.mw, row, gap if when is None else gap * when)
            if gap.max() <= TINY:
                return


def unload(
    window: Window, plan: Plan, ranking: list[Rank], excess: Floats, floor: Floats | None = None
) -> None:
    """Sheds what it can of `excess`, dearest first, and takes no source under `floor`."""
    spare = plan.mw - (window.low if floor is None else floor)
    useful = _rows_with(spare, excess)
    for row, when in reversed(ranking):
        if row in useful:
            wish = np.minimum(excess if when is None else excess * when, spare[row])
            excess = excess - drop(window, plan.mw, row, wish)
            if excess.max() <= TINY:
                return


def in_merit_order(window: Window, flow: Floats, floor: Floats | None = None) -> Plan:
    plan = Plan(window.on, (window.low if floor is None else floor).copy(), flow)
    load(window, plan, window.ranking)
    return plan


def _rows_with(room: Floats, wanted: Floats) -> set[int]:
    return set(np.flatnonzero(((room > TINY) & (wanted > TINY)).any(axis=1)).tolist())


def _left_for(row: int, budget: Budget, mw: Floats) -> float:
    return budget.left(mw) / float(budget.weights[budget.rows.index(row)])
