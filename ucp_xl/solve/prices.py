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


def marginal_prices(model: Model, program: Program, held: Bounds, solved: Relaxation) -> Floats:
    """`solved` is the LP's optimum within `held`, which fixes every whole number."""
    extra, unmet = model.extra_demand.column, model.extra_unmet.column

    def prices_with(mw: Floats) -> Floats:
        lower, upper = (limit.copy() for limit in held)
        lower[extra] = upper[extra] = mw.clip(min=0)
        lower[unmet], upper[unmet] = (-mw).clip(min=0), np.maximum(-mw, 2 * mw)
        found = program.relax(lower, upper) or solved
        prices: Floats = found.reduced_cost[extra] / model.case.timeline.hours
        return prices

    periods = np.arange(len(extra))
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
    for period in periods[~plain]:
        prices[period] = prices_with(np.where(periods == period, _NUDGE_MW, 0.0))[period]
    return prices
