"""Charging when the marginal source is cheap, to discharge when it is dear."""

from bisect import insort

import numpy as np

from ucp_xl.case import Floats, Storage
from ucp_xl.solve.merit.ramps import TINY

# Rs/MWh that a cycle must gain, so that a lossless store rests when prices are level.
_WORTH_CYCLING = 1e-3


def levels(store: Storage, flow: Floats, hours: float, opening: float | None = None) -> Floats:
    """MWh as each period begins, and after the last."""
    opening = _ends(store)[0] if opening is None else opening
    gains = -flow * hours * np.where(flow < 0, store.efficiency, 1.0)
    return np.concatenate([[opening], opening + gains.cumsum()])


def steady_flow(store: Storage, periods: int, hours: float) -> Floats:
    """The flow that ends at the final level, as even as the store's availability allows."""
    opening, closing = _ends(store)
    power = store.usable_mw(periods)
    return _flow(store, (closing - opening) * power / (power.sum() or 1.0), hours)


def best_flow(
    store: Storage,
    power: Floats,
    hours: float,
    ends: tuple[float, float],
    rates: Floats,
    edges: Floats,
) -> Floats:
    """The cheapest flow between two levels, within each period's `power`.

    Arrays are (period, step). The energy that the store takes from the system between
    `edges[t, k]` and `edges[t, k + 1]` MW costs `rates[t, k]`; a negative MW is energy given.
    Each period starts out discharging fully and offers its steps as ways to hold more. The
    cheapest offers are taken when the store would run dry, and the dearest lapse when it is full.
    """
    kept = np.diff(edges.clip(-power[:, None], 0)) * hours
    charged = np.diff(edges.clip(0, power[:, None])) * hours * store.efficiency
    sizes = np.hstack([kept, charged])
    prices = np.hstack([rates, np.maximum(rates / store.efficiency, rates) + _WORTH_CYCLING])
    emptying = (-power * hours).tolist()
    gains = emptying.copy()
    offers: list[list[float]] = []
    level, offered = ends[0], 0.0
    for period in range(len(rates)):
        real = sizes[period] > 0
        for price, size in zip(
            prices[period, real].tolist(), sizes[period, real].tolist(), strict=True
        ):
            insort(offers, [price, period, size])
            offered += size
        level += emptying[period]
        floor = ends[1] if period == len(rates) - 1 else 0.0
        while offers and level < floor - TINY / 100:
            taken = min(offers[0][2], floor - level)
            gains[int(offers[0][1])] += taken
            level, offered = level + taken, offered - taken
            _use_up(offers, 0, taken)
        while offers and level + offered > store.energy_mwh + TINY / 100:
            lapsed = min(offers[-1][2], level + offered - store.energy_mwh)
            offered -= lapsed
            _use_up(offers, -1, lapsed)
    flow = _flow(store, np.array(gains), hours)
    return np.where(abs(flow) < TINY / 100, 0.0, flow)


def _use_up(offers: list[list[float]], index: int, mwh: float) -> None:
    offers[index][2] -= mwh
    if offers[index][2] <= 0:
        del offers[index]


def _flow(store: Storage, gains: Floats, hours: float) -> Floats:
    return 0.0 - gains / hours / np.where(gains > 0, store.efficiency, 1.0)


def _ends(store: Storage) -> tuple[float, float]:
    """An end that is left free takes the other's level."""
    opening = (store.final_mwh or 0.0) if store.initial_mwh is None else store.initial_mwh
    return opening, opening if store.final_mwh is None else store.final_mwh
