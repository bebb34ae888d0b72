"""The relaxation of a large fleet, without solving it whole.

Prices come from a sample of the fleet. At prices a little lower and higher most units do the same,
so only the rest need be left free. That small LP gives better prices, and so on. Every bound is the
Lagrangian's, and holds however poor the prices are.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.model.build import Model
from ucp_xl.solve.best import Best
from ucp_xl.solve.blocks import Blocks
from ucp_xl.solve.engine import Relaxation
from ucp_xl.solve.neighbourhoods import between
from ucp_xl.solve.program import Program

_MANY_GROUPS, _MANY_COLUMNS = 300, 150_000
"""With fewer of either, the whole relaxation is as quick."""
_SAMPLE = 100
_HIGH, _LOW = (1.15, 2.0), (0.9, 0.9)
"""Factors on the prices of balances, and on the less certain ones of limits such as reserve."""
_MOST_ROUNDS = 6
_SETTLED = 1e-4
"""A small LP this near the bound is as good as the whole relaxation."""


def is_large(model: Model) -> bool:
    groups = sum(bool(group.unit.available_mw.any()) for group in model.groups)
    return groups >= _MANY_GROUPS and len(model.matrix.cost) >= _MANY_COLUMNS


def sifted(model: Model, best: Best) -> Iterator[tuple[Relaxation, Program]]:
    """Proves bounds. Yields the optimum of each small LP, which is no bound, and where to dive."""
    matrix, blocks = model.matrix, Blocks(model, best.solver)
    if (prices := _prices_of_a_sample(model, blocks, best.solver)) is None:
        return

    def respond(prices: Floats) -> list[Floats]:
        if (found := blocks.respond(prices)) is None:
            return []
        best.prove(found[1])
        return [found[0]]

    is_balance = matrix.row_lower == matrix.row_upper
    responses = respond(prices)
    points = [x for pair in (_LOW, _HIGH) for x in respond(prices * np.where(is_balance, *pair))]
    for _ in range(_MOST_ROUNDS if responses else 0):
        program = Program(best.solver, matrix, *between(matrix, *points, *responses))
        if best.closed or (relaxed := program.relax()) is None:
            return
        doubt = (relaxed.objective - best.bound) / max(abs(relaxed.objective), 1.0)
        if doubt <= max(0.75 * best.gap, _SETTLED):
            yield relaxed, program
        if doubt <= _SETTLED:
            return
        points = [relaxed.x]
        responses += respond(relaxed.row_price)


def _prices_of_a_sample(model: Model, blocks: Blocks, solver: str) -> Floats | None:
    """Units at even steps of MW along the merit order, each scaled up to stand for its step."""
    matrix, groups = model.matrix, model.groups
    mw = np.array([group.size * group.unit.available_mw.mean() for group in groups])
    rate = [group.unit.curve_cost[-1] / (group.unit.max_mw or 1.0) for group in groups]
    running = [group.initially_on > 0 for group in groups]
    order = np.lexsort((rate, running, [group.unit.area for group in groups]))
    step = mw.sum() / _SAMPLE
    picked = order[np.searchsorted(mw[order].cumsum(), (np.arange(_SAMPLE) + 0.5) * step)]
    times = np.bincount(picked, minlength=len(groups)) * step / np.maximum(mw, 1e-9)
    scale = np.append(times, 1.0)[blocks.owner]
    weight = matrix.weight * np.where(blocks.shared[matrix.row], scale[matrix.column], 1.0)
    rows = np.bincount(matrix.row, scale[matrix.column], len(blocks.shared)) > 0
    sample = replace(matrix, cost=matrix.cost * scale, weight=weight).part(scale > 0, rows)
    if (relaxed := Program(solver, sample).relax()) is None:
        return None
    prices = np.zeros(len(rows))
    prices[rows] = relaxed.row_price
    return prices
