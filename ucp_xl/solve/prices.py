"""The cost of one more MWh in each period, from the dispatch LP.

Where a limit is met exactly, the LP has many sets of prices, and no one set need hold the cost of
the next MWh in every period. Such periods are found, and nudged one at a time.
"""

import random

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.model.build import Model
from ucp_xl.solve.engine import Relaxation
from ucp_xl.solve.neighbourhoods import Bounds
from ucp_xl.solve.program import Program

_NUDGE_MW = 1e-3
_MOST_AREA_NUDGES = 400
"""Beyond this many, a period's areas are nudged together."""


def marginal_prices(model: Model, program: Program, held: Bounds, solved: Relaxation) -> Floats:
    """As `Solution.prices`. `solved` is the optimum within `held`, which fixes whole numbers."""
    prices = _of_demand(model, program, held, solved)
    if not model.case.areas:
        return prices.ravel()
    return np.vstack([prices, _of_limits(model, program, held, solved)])


def _of_demand(model: Model, program: Program, held: Bounds, solved: Relaxation) -> Floats:
    """(area, period)."""
    extra, unmet = model.extra_demand.column, model.extra_unmet.column
    timeline = model.case.timeline

    def prices_with(mw: Floats) -> Floats:
        lower, upper = (limit.copy() for limit in held)
        lower[extra] = upper[extra] = mw.clip(min=0)
        lower[unmet], upper[unmet] = (-mw).clip(min=0), np.maximum(-mw, 2 * mw)
        found = program.relax(lower, upper) or solved
        prices: Floats = found.reduced_cost[extra] / timeline.hours
        return prices

    cells = np.arange(len(extra))
    periods = cells % timeline.periods
    # Uneven, so that one period's higher price cannot cancel another's lower one.
    # Neighbours differ by a wide margin, or the solver would not see a ramp between them bind.
    draw = random.Random(0).uniform
    sizes = [draw(0.4, 0.6) if period % 2 else draw(0.8, 1.0) for period in periods]
    nudge = _NUDGE_MW * np.array(sizes)
    plain = np.ones(len(extra), dtype=bool)
    while True:
        less, prices = prices_with(-nudge * plain), prices_with(nudge * plain)
        if not (moved := plain & ~np.isclose(less, prices, rtol=1e-7, atol=1e-3)).any():
            break
        plain &= ~moved
    turns = cells if (~plain).sum() <= _MOST_AREA_NUDGES else periods
    for turn in np.unique(turns[~plain]):
        nudged = ~plain & (turns == turn)
        prices[nudged] = prices_with(_NUDGE_MW * nudged)[nudged]
    return prices.reshape(-1, timeline.periods)


def _of_limits(model: Model, program: Program, held: Bounds, solved: Relaxation) -> Floats:
    """(limit, period): the Rs/h that one more MW of a line or corridor would save."""
    timeline, limited = model.case.timeline, model.network.limited
    worth = np.zeros((len(limited), timeline.periods))
    lower, upper = (limit.copy() for limit in held)
    binding = {}
    for row, flow in enumerate(limited):
        up = flow.above[solved.reduced_cost[flow.above] < -1e-6]
        down = flow.below[solved.reduced_cost[flow.below] > 1e-6]
        upper[up] += _NUDGE_MW
        lower[down] -= _NUDGE_MW
        if len(up) or len(down):
            binding[row] = np.concatenate([up, down])
    if not binding:
        return worth
    roomier = Program(program.solver, model.matrix, lower, upper)
    for row, columns in binding.items():
        low, high = (limit.copy() for limit in held)
        low[columns], high[columns] = lower[columns], upper[columns]
        cost = (roomier.relax(low, high) or solved).reduced_cost[columns]
        saved = np.where(high[columns] > held[1][columns], -cost, cost).clip(min=0)
        worth[row, model.matrix.period[columns]] = saved / timeline.hours
    return worth
