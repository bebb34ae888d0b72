"""The relaxation of a large model, without solving it whole.

Most commitments are held: as in a coarse plan, or as units choose both at the prices of a sample
of the fleet and a little above. That small LP gives prices, what units choose at those is set
free, and so on. Every bound is the Lagrangian's, and holds however poor the prices are.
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

_LARGE, _LONG = (300, 150_000, 1), (40, 50_000, 96)
"""The least groups, columns and periods. With fewer, the whole relaxation is as quick."""
_SAMPLE = 100
_HIGH = (1.15, 2.0)
"""Factors on the prices of balances, and on the less certain ones of limits such as reserve."""
_MOST_ROUNDS = 6
_SETTLED = 1e-4
"""A small LP this near the bound is as good as the whole relaxation."""


def is_large(model: Model) -> bool:
    """Whether to sift from a sample of the fleet."""
    return _is_at_least(model, *_LARGE)


def is_long(model: Model) -> bool:
    """Whether to sift from a plan in longer periods."""
    return _is_at_least(model, *_LONG)


def _is_at_least(model: Model, groups: int, columns: int, periods: int) -> bool:
    usable = sum(bool(group.unit.available_mw.any()) for group in model.groups)
    has_periods = model.case.timeline.periods >= periods
    return has_periods and usable >= groups and len(model.matrix.cost) >= columns


def sifted(model: Model, best: Best, program: Program | None = None) -> Iterator[Relaxation]:
    """Proves bounds. Yields the optimum of a small LP, which is no bound, to dive from.

    The first small LP is `program`, or else comes from a sample.
    """
    matrix, blocks = model.matrix, Blocks(model, best.solver)
    responses: list[Floats] = []

    def respond(prices: Floats) -> list[Floats]:
        if (found := blocks.respond(prices)) is None:
            return []
        best.prove(found[1])
        return [found[0]]

    def spanning(*points: Floats) -> Program:
        return Program(best.solver, matrix, *between(matrix, *points, *responses))

    if program is None:
        prices = _prices_of_a_sample(model, blocks, best.solver)
        if prices is None or not (responses := respond(prices)):
            return
        is_balance = matrix.row_lower == matrix.row_upper
        program = spanning(*respond(prices * np.where(is_balance, *_HIGH)))
    relaxed = None
    for _ in range(_MOST_ROUNDS):
        if best.closed or (relaxed := program.relax(start=relaxed)) is None:
            return
        if best.candidate is None:
            yield relaxed
            if best.closed:
                return
        responses += respond(relaxed.row_price)
        doubt = (relaxed.objective - best.bound) / max(abs(relaxed.objective), 1.0)
        if doubt <= max(0.75 * best.gap, _SETTLED):
            yield relaxed
        if doubt <= _SETTLED:
            return
        program = spanning(relaxed.x)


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
