"""Mixed-integer rounding: what a row of MW implies, given that units come whole.

If a period needs 30 MW more and the next unit has 200, then 0.15 of that unit meets the row but
not the cut. The method is Marchand and Wolsey's (2001), on single rows.
"""

from collections.abc import Sequence

import numpy as np

from ucp_xl.case import Bools, Floats
from ucp_xl.model.build import Model
from ucp_xl.model.linear import Linear
from ucp_xl.model.matrix import Cut
from ucp_xl.solve.neighbourhoods import WHOLE, Bounds

_MOST_SIZES = 12
_LEAST_FRACTION = 0.01
"""A limit this near a whole number of units gives a cut that rounding errors could make false."""
_LEAST_BREACH = 1e-4


def rounding_cuts(model: Model, spares: Sequence[Linear], bounds: Bounds, x: Floats) -> list[Cut]:
    """At most one for each period of each of the `spares`, which no solution takes below 0."""
    whole = model.matrix.integer.copy()
    for status in model.commitments:
        whole[status.stop.column] = True
    in_doubt = whole & (np.abs(x - x.round()) > WHOLE)
    cuts = []
    for spare in spares:
        keys, place = np.unique(spare.row * len(x) + spare.column, return_inverse=True)
        summed = np.bincount(place, spare.weight, len(keys)).astype(float)
        # Outputs cancel, to within rounding.
        left = np.abs(summed) > 1e-9
        (rows, columns), weights = np.divmod(keys[left], len(x)), -summed[left]
        for row in np.unique(rows[in_doubt[columns]]):
            own = slice(*np.searchsorted(rows, [row, row + 1]))
            knapsack = Cut(columns[own], weights[own], float(spare.constant[row]))
            if cut := _deepest(knapsack, bounds, whole, x):
                cuts.append(cut)
    return cuts


def _deepest(row: Cut, bounds: Bounds, whole: Bools, x: Floats) -> Cut | None:
    """Measures each column from its nearer bound, then tries those in doubt from the other."""
    lower, upper, x = (values[row.columns] for values in (*bounds, x))
    whole = whole[row.columns]
    from_upper = upper - x < x - lower
    inside = np.where(whole, np.minimum(x - lower, upper - x), 0.0)
    doubt = np.where(inside > WHOLE, inside * np.abs(row.weights), 0.0)
    in_doubt = np.argsort(-doubt, kind="stable")[: min(np.count_nonzero(doubt), _MOST_SIZES)]
    if not len(in_doubt) or not np.isfinite(np.where(from_upper, upper, lower)).all():
        return None
    sizes = np.unique(np.abs(row.weights[in_doubt]))
    depth, cut = _rounded(row, (lower, upper), from_upper, whole, x, sizes)
    for place in in_doubt:
        flipped = from_upper ^ (np.arange(len(x)) == place)
        if (found := _rounded(row, (lower, upper), flipped, whole, x, sizes))[0] > depth:
            (depth, cut), from_upper = found, flipped
    return cut if depth > 0 else None


def _rounded(
    row: Cut, bounds: Bounds, from_upper: Bools, whole: Bools, x: Floats, sizes: Floats
) -> tuple[float, Cut]:
    """The row in units of whichever size leaves `x` furthest outside, and that distance."""
    bound, sign = np.where(from_upper, bounds[1], bounds[0]), np.where(from_upper, -1.0, 1.0)
    counts = sign * row.weights / sizes[:, None]
    limit, fraction = np.divmod((row.most - row.weights @ bound) / sizes, 1)
    safe = (fraction > _LEAST_FRACTION) & (fraction < 1 - _LEAST_FRACTION)
    fraction = np.where(safe, fraction, 0.5)[:, None]
    stepped = np.floor(counts) + (counts % 1 - fraction).clip(min=0) / (1 - fraction)
    weights = sign * np.where(whole, stepped, counts.clip(max=0) / (1 - fraction))
    breach = weights @ (x - bound) - limit
    distance = breach / (np.linalg.norm(weights, axis=1) + 1e-9)
    best = int((depth := np.where(safe & (breach > _LEAST_BREACH), distance, 0.0)).argmax())
    most, used = float(limit[best] + weights[best] @ bound), weights[best] != 0
    return depth[best], Cut(row.columns[used], weights[best, used], most).eased()
