"""Moving one source out of merit order to ease a shortfall, and letting the rest follow."""

from collections.abc import Callable, Iterator

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.solve.merit.loading import lift, load, on_peaks, unload
from ucp_xl.solve.merit.ramps import highest_under, lowest_over
from ucp_xl.solve.merit.shortfalls import NEGLIGIBLE_MW, Shortfalls
from ucp_xl.solve.merit.window import Plan, Window

Move = Callable[[Window, Plan, int, Floats], None]


def relieve(window: Window, best: Shortfalls) -> Shortfalls:
    for move, wishes in _MOVES:
        if not best.penalty:
            break
        wished = wishes(window, best)
        for row in dict.fromkeys(rank.row for rank in window.ranking):
            if wished is None:
                break
            for wish in _sizes(wished[row]):
                plan = best.plan.copy()
                move(window, plan, row, wish)
                trial = Shortfalls(window, plan)
                if trial.improves_on(best):
                    best, wished = trial, wishes(window, trial)
                    break
                if abs(plan.mw - best.plan.mw).max() < NEGLIGIBLE_MW:
                    break
    return best


def _sizes(wish: Floats) -> Iterator[Floats]:
    """The whole move may do more harm elsewhere than it cures, where a part would not."""
    if wish.max() > NEGLIGIBLE_MW:
        yield wish
        yield wish / 4


def _push_up(
    window: Window, plan: Plan, row: int, wish: Floats, floor: Floats | None = None
) -> None:
    """Ramps up early, and takes the energy from other hours and the import room from others."""
    mw = plan.mw
    others = [rank for rank in window.ranking if rank.row != row]
    extra = lowest_over(mw[row] + wish, window.rise[row], window.fall[row]) - mw[row]
    target = mw[row] + extra
    if row in window.budgets:
        _free_energy(window, plan, row, extra)
        extra = np.where(extra > 0, target - mw[row], 0)
    if window.import_limit is not None and window.fleet.imported[row]:
        importers = [rank for rank in others if window.fleet.imported[rank.row]]
        unload(window, plan, importers, extra - window.import_room(mw))
    lift(window, mw, row, extra)
    unload(window, plan, others, -window.gap(plan), floor)
    unload(window, plan, window.ranking, -window.gap(plan))
    load(window, plan, window.ranking)


def _free_energy(window: Window, plan: Plan, row: int, extra: Floats) -> None:
    """Backs off the sources that share its limits, in the hours when others have most to spare."""
    mw = plan.mw
    room = window.high - mw
    room[list(window.budgets)] *= 1e-3
    imported = window.fleet.imported
    spare = room[~imported].sum(axis=0) - window.gap(plan)
    spare += np.minimum(
        room[imported].sum(axis=0), window.import_room(mw) + imported[row] * mw[row]
    )
    for budget in window.budgets[row]:
        span, wanted = budget.span, extra[budget.span].sum() / window.fleet.sources[row].share
        for member, weight in zip(budget.rows, budget.weights, strict=True):
            lacking = wanted - budget.left(mw)
            if lacking > NEGLIGIBLE_MW:
                can = np.where(extra > 0, 0, mw[member] - window.low[member]).clip(min=0)
                cap = mw[member].copy()
                cap[span] -= on_peaks(spare[span], can[span], lacking / weight)
                mw[member] = highest_under(cap, window.rise[member], window.fall[member])


def _push_down(window: Window, plan: Plan, row: int, wish: Floats) -> None:
    """Ramps down early and returns late, while faster sources fill in."""
    plan.mw[row] = highest_under(plan.mw[row] - wish, window.rise[row], window.fall[row])
    load(window, plan, sorted(window.ranking, key=lambda rank: rank.row == row))


def _make_headroom(window: Window, plan: Plan, row: int, wish: Floats) -> None:
    """Takes over load from the sources that could still be at their most a period later."""
    floor = window.low.copy()
    floor[:, :-1] = np.maximum(floor[:, :-1], (window.cap - window.rise)[:, 1:])
    _push_up(window, plan, row, wish, floor)


def _for_shortage(window: Window, shortfalls: Shortfalls) -> Floats | None:
    if not shortfalls.short.any():
        return None
    return np.minimum(window.high - shortfalls.plan.mw, shortfalls.short).clip(min=0)


def _for_excess(window: Window, shortfalls: Shortfalls) -> Floats | None:
    excess = shortfalls.surplus + shortfalls.curtailed
    if not excess.any():
        return None
    wish: Floats = np.minimum(shortfalls.plan.mw - window.low, excess).clip(min=0)
    wish[window.fleet.must_take] = 0
    return wish


def _for_reserve(window: Window, shortfalls: Shortfalls) -> Floats | None:
    """A slow source is loaded a period early; a purchase frees a unit in the period itself."""
    if not shortfalls.no_headroom.any():
        return None
    mw, market = shortfalls.plan.mw, window.fleet.market
    wish = np.zeros_like(mw)
    wish[:, :-1] = np.minimum(
        (window.cap - window.rise)[:, 1:] - mw[:, :-1], shortfalls.no_headroom[1:]
    )
    wish[market] = shortfalls.no_headroom
    return np.minimum(wish, window.high - mw).clip(min=0)


_MOVES: tuple[tuple[Move, Callable[[Window, Shortfalls], Floats | None]], ...] = (
    (_push_up, _for_shortage),
    (_push_down, _for_excess),
    (_make_headroom, _for_reserve),
)
