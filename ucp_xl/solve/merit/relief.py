"""Moving one source out of merit order, where that eases trouble, and letting the rest follow."""

from collections.abc import Callable, Iterator

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.solve.merit.loading import lift, load, on_peaks, unload
from ucp_xl.solve.merit.ramps import highest_under, lowest_over
from ucp_xl.solve.merit.trouble import NOTICED, Trouble
from ucp_xl.solve.merit.window import Plan, Window

Move = Callable[[Window, Plan, int, Floats], None]


def relieve(window: Window, best: Trouble) -> Trouble:
    for move, wishes in _MOVES:
        if not best.penalty:
            break
        wished = wishes(window, best)
        for row in dict.fromkeys(rung.row for rung in window.ladder):
            if wished is None:
                break
            for wish in _sizes(wished[row]):
                plan = best.plan.copy()
                move(window, plan, row, wish)
                trial = Trouble(window, plan)
                if trial.eases(best):
                    best, wished = trial, wishes(window, trial)
                    break
                if abs(plan.mw - best.plan.mw).max() < NOTICED:
                    break
    return best


def _sizes(wish: Floats) -> Iterator[Floats]:
    """The whole move may make more trouble elsewhere than it cures, where a part would not."""
    if wish.max() > NOTICED:
        yield wish
        yield wish / 4


def _push_up(
    window: Window, plan: Plan, row: int, wish: Floats, floor: Floats | None = None
) -> None:
    """Ramps up early, and takes the energy from other hours and the import room from others."""
    mw = plan.mw
    others = [rung for rung in window.ladder if rung.row != row]
    extra = lowest_over(mw[row] + wish, window.rise[row], window.fall[row]) - mw[row]
    target = mw[row] + extra
    if row in window.budgets:
        _free_energy(window, plan, row, extra)
        extra = np.where(extra > 0, target - mw[row], 0)
    if window.import_limit is not None and window.fleet.imported[row]:
        importers = [rung for rung in others if window.fleet.imported[rung.row]]
        unload(window, plan, importers, extra - window.import_room(mw))
    lift(window, mw, row, extra)
    unload(window, plan, others, -window.gap(plan), floor)
    unload(window, plan, window.ladder, -window.gap(plan))
    load(window, plan, window.ladder)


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
            if lacking > NOTICED:
                can = np.where(extra > 0, 0, mw[member] - window.low[member]).clip(min=0)
                cap = mw[member].copy()
                cap[span] -= on_peaks(spare[span], can[span], lacking / weight)
                mw[member] = highest_under(cap, window.rise[member], window.fall[member])


def _push_down(window: Window, plan: Plan, row: int, wish: Floats) -> None:
    """Ramps down early and returns late, while faster sources fill in."""
    plan.mw[row] = highest_under(plan.mw[row] - wish, window.rise[row], window.fall[row])
    load(window, plan, sorted(window.ladder, key=lambda rung: rung.row == row))


def _make_headroom(window: Window, plan: Plan, row: int, wish: Floats) -> None:
    """Takes over load from the sources that could still be at their most a period later."""
    floor = window.low.copy()
    floor[:, :-1] = np.maximum(floor[:, :-1], (window.cap - window.rise)[:, 1:])
    _push_up(window, plan, row, wish, floor)


def _for_shortage(window: Window, trouble: Trouble) -> Floats | None:
    if not trouble.short.any():
        return None
    return np.minimum(window.high - trouble.plan.mw, trouble.short).clip(min=0)


def _for_excess(window: Window, trouble: Trouble) -> Floats | None:
    excess = trouble.surplus + trouble.curtailed
    if not excess.any():
        return None
    wish: Floats = np.minimum(trouble.plan.mw - window.low, excess).clip(min=0)
    wish[window.fleet.must_take] = 0
    return wish


def _for_reserve(window: Window, trouble: Trouble) -> Floats | None:
    """A slow source is loaded a period early; a purchase frees a unit in the period itself."""
    if not trouble.no_headroom.any():
        return None
    mw, market = trouble.plan.mw, window.fleet.market
    wish = np.zeros_like(mw)
    wish[:, :-1] = np.minimum(
        (window.cap - window.rise)[:, 1:] - mw[:, :-1], trouble.no_headroom[1:]
    )
    wish[market] = trouble.no_headroom
    return np.minimum(wish, window.high - mw).clip(min=0)


_MOVES: tuple[tuple[Move, Callable[[Window, Trouble], Floats | None]], ...] = (
    (_push_up, _for_shortage),
    (_push_down, _for_excess),
    (_make_headroom, _for_reserve),
)
