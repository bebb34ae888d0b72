"""Loading a commitment: in merit order, then with the care that limited energy and stores need."""

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.solve.merit.loading import in_merit_order, load, unload
from ucp_xl.solve.merit.ramps import TINY
from ucp_xl.solve.merit.relief import relieve
from ucp_xl.solve.merit.shortfalls import Shortfalls
from ucp_xl.solve.merit.storage import best_flow, levels
from ucp_xl.solve.merit.window import Plan, Window


def dispatch(window: Window, rounds: int) -> Shortfalls:
    """`rounds` is how many times each source may leave the ranking to ease a shortfall."""
    best = _loaded(window, window.plan.flow)
    stores = range(len(window.opening))
    for store in stores:
        trial = _loaded(window, _with_store_replanned(window, best.plan, store, ramps=False))
        if trial.score < best.score:
            best = trial
    for _ in range(rounds):
        before = best
        for store in stores:
            best = _eased_by_store(window, best, store)
        best = relieve(window, best)
        if best is before:
            break
    return best


def _eased_by_store(window: Window, best: Shortfalls, store: int) -> Shortfalls:
    """First within what the others can do at once; then with them ramping to make it possible."""
    for ramps in (True, False):
        if not (best.penalty if ramps else best.short.any() or best.surplus.any()):
            break
        plan = best.plan.copy()
        plan.flow = _with_store_replanned(window, plan, store, ramps=ramps)
        if abs(plan.flow - best.plan.flow).max() < TINY:
            continue
        unload(window, plan, window.ranking, -window.gap(plan))
        load(window, plan, window.ranking)
        trial = Shortfalls(window, plan) if ramps else relieve(window, Shortfalls(window, plan))
        if trial.improves_on(best):
            best = trial
    return best


def _loaded(window: Window, flow: Floats) -> Shortfalls:
    best = Shortfalls(window, in_merit_order(window, flow))
    limited = list(window.budgets)
    if not (best.short * (window.high - best.plan.mw)[limited] > TINY).any():
        return best
    # Scarce hours need not be the peaks. Set energy aside for what nothing else could meet.
    plan = Plan(window.on, window.low.copy(), flow)
    load(window, plan, sorted(window.ranking, key=lambda rank: rank.row in window.budgets))
    floor = window.low.copy()
    floor[limited] = plan.mw[limited]
    if (window.import_room(floor) < -TINY).any():
        return best
    trial = Shortfalls(window, in_merit_order(window, flow, floor))
    return trial if trial.improves_on(best) else best


def _with_store_replanned(window: Window, plan: Plan, index: int, *, ramps: bool) -> Floats:
    """All flows, with one store's set against what the other sources could add or shed."""
    case, inner, mw = window.fleet.case, window.inner, plan.mw
    up, down = _room(window, mw, ramps)
    order = window.rate.argsort(axis=0, kind="stable")
    rate, up, down = (np.take_along_axis(a, order, axis=0) for a in (window.rate, up, down))
    # A source with room both ways is marginal; keep the steps in rising order around it.
    marginal = np.where(up > TINY, rate, np.inf).min(axis=0, initial=np.inf)
    dear = np.full((1, len(window.need)), window.fleet.imbalance_rate)
    rates = np.vstack([-dear, np.minimum(rate, marginal), rate, dear])
    steps = np.vstack([np.zeros_like(dear), down, up]).cumsum(axis=0)
    steps -= down.sum(axis=0) + window.gap(plan) + plan.flow[index]
    edges = np.vstack([-np.inf * dear, steps, np.inf * dear])

    store, hours = case.storage[index], case.timeline.hours
    level = levels(store, plan.flow[index], hours, window.opening[index])
    ends = float(level[inner.start]), float(level[inner.stop])
    flow = plan.flow.copy()
    power = window.fleet.store_mw[index, window.span][inner]
    flow[index, inner] = best_flow(store, power, hours, ends, rates.T[inner], edges.T[inner])
    return flow


def _room(window: Window, mw: Floats, ramps: bool) -> tuple[Floats, Floats]:
    """What each source could add and shed; with `ramps`, leaving other periods as they are."""
    high, low = window.high.copy(), window.low.copy()
    if ramps:
        rise, fall = window.rise[:, 1:], window.fall[:, 1:]
        high[:, 1:] = np.minimum(high[:, 1:], mw[:, :-1] + rise)
        high[:, :-1] = np.minimum(high[:, :-1], mw[:, 1:] + fall)
        low[:, 1:] = np.maximum(low[:, 1:], mw[:, :-1] - fall)
        low[:, :-1] = np.maximum(low[:, :-1], mw[:, 1:] - rise)
    up, down = np.maximum(high - mw, 0), np.maximum(mw - low, 0)
    for row, budgets in window.budgets.items():
        for budget in budgets:
            left = max(budget.left(mw), 0) / budget.weights.max()
            up[row, budget.span] *= min(1, left / max(up[row, budget.span].sum(), TINY))
    if window.import_limit is not None:
        room = np.maximum(window.import_room(mw), 0)
        for row, when in window.ranking:
            if window.fleet.imported[row]:
                here = slice(None) if when is None else when
                up[row, here] = np.minimum(up[row, here], room[here])
                room[here] -= up[row, here]
    return up, down
