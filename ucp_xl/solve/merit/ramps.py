"""The nearest profile to a wish that ramp limits allow. Time is the last axis.

`rise` and `fall` limit the step into each period, and must be finite.
"""

import numpy as np

from ucp_xl.case import Floats

TINY = 1e-7
"""MW that are only rounding."""


def highest_under(cap: Floats, rise: Floats, fall: Floats) -> Floats:
    up, down = rise.cumsum(axis=-1), fall.cumsum(axis=-1)
    reached = np.minimum.accumulate(cap - up, axis=-1) + up
    left = np.minimum.accumulate((reached + down)[..., ::-1], axis=-1)[..., ::-1] - down
    # Where no ramp binds, keep the wish itself, free of the sums' rounding.
    return np.where(left < cap - TINY / 10, left, cap)


def lowest_over(floor: Floats, rise: Floats, fall: Floats) -> Floats:
    return 0.0 - highest_under(-floor, fall, rise)
