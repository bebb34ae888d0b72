"""A figure for a whole station, shared among its units."""

import numpy as np

from ucp_xl.case.timeline import Floats


def shared_out(station_mw: Floats, own_mw: Floats, min_mw: Floats) -> Floats:
    """(unit, period): pro rata to each unit's `own_mw`, and at most that.

    The last units are left out for as long as that would put any unit below its Min.
    """
    own_mw, shares = own_mw.copy(), own_mw
    for last in reversed(range(len(own_mw))):
        total = own_mw.sum(axis=0)
        shares = own_mw * np.minimum(station_mw / np.where(total > 0, total, 1.0), 1.0)
        too_low = ((own_mw > 0) & (shares < min_mw[:, None] - 1e-9)).any(axis=0)
        own_mw[last, too_low & own_mw[:last].any(axis=0)] = 0.0
    return shares
