"""Output and running cost (paper, 3-8, 19, 22, 23), with the start and stop limits.

Output is a weighted mean of the curve's points. That is as tight as bounding each segment by
the commitment and the start and stop limits, in two rows a period instead of one a segment.
"""

import numpy as np

from ucp_xl.case import Floats, Unit
from ucp_xl.case.forced import outage_steps
from ucp_xl.model.commitment import Commitment
from ucp_xl.model.groups import Group, concave_points, slopes
from ucp_xl.model.linear import Linear, total
from ucp_xl.model.matrix import Builder


def add_production(model: Builder, group: Group, status: Commitment) -> Linear:
    """Returns the output above Min."""
    unit, hours = group.unit, group.timeline.hours
    available = np.maximum(unit.available_mw, unit.min_mw)
    weights: dict[float, Linear] = {}
    above_min, below = [], unit.min_mw
    model.pay(status.on * (unit.curve_cost[0] * hours))
    for point in _points(unit):
        weight = weights[point] = model.variable(group.size * (available > below))
        mw = np.minimum(point, available)
        cost = np.interp(mw, unit.curve_mw, unit.curve_cost) - unit.curve_cost[0]
        model.pay(weight * (cost * hours))
        above_min.append(weight * (mw - unit.min_mw))
        below = point

    def beyond(mw: float) -> Linear:
        return total((w for point, w in weights.items() if point > mw), model.periods)

    stopping = stopping_under_limit(unit, status)
    for level in sorted({unit.min_mw, unit.start_limit, unit.stop_limit} - {unit.max_mw}):
        starts = status.start * (unit.start_limit <= level)
        stops = stopping * (unit.stop_limit <= level)
        if group.min_up > 1 or max(unit.start_limit, unit.stop_limit) > level:
            model.at_most(beyond(level), status.on - starts - stops)
        else:
            # One period can be both the first and the last.
            model.at_most(beyond(level), status.on - starts)
            model.at_most(beyond(level), status.on - stops)

    for point in concave_points(unit):
        past = model.choice(available > point)
        model.at_most(beyond(point), past)
        model.at_most(past, beyond(point) + weights[point])
    return total(above_min, model.periods)


def stopping_under_limit(unit: Unit, status: Commitment) -> Linear:
    """The units in their last period, unless an outage is what comes next."""
    return (status.stop * ~outage_steps(unit)).earlier(-1)


def _points(unit: Unit) -> list[float]:
    """The outputs above Min at which the slope or a limit changes."""
    rates: Floats = slopes(unit)
    bends = np.flatnonzero(np.abs(np.diff(rates)) > 1e-9 * np.abs(rates[1:])) + 1
    points = {unit.curve_mw[bend] for bend in bends}
    return sorted((points | {unit.start_limit, unit.stop_limit, unit.max_mw}) - {unit.min_mw})
