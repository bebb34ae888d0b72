"""Output and running cost, with the start and stop limits.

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
    """Returns the output above Min. Each point k of the curve has a weight, which counts units.

    output = Min·on + Σ weight[k]·(MW[k] - Min)                     (paper, 3, 4, 19)
    Rs = (cost at Min·on + Σ weight[k]·(cost[k] - cost at Min))·Δt  (paper, 5-8)
    Σ weight[k] ≤ on, less the units starting or stopping, for the points beyond their limit
    Σ weight beyond k ≤ past[k] ≤ Σ weight from k, where the slope falls    (paper, 22, 23)
    """
    unit, hours = group.unit, group.timeline.hours
    available = np.maximum(unit.available_mw, unit.min_mw)
    weights: dict[float, Linear] = {}
    above_min, below = [], unit.min_mw
    model.pay(status.on * (unit.curve_cost[0] * hours))
    for point in _points(unit):
        weight = model.variable(group.size, where=available > below, name=f"weight_{point:g}MW")
        weights[point] = weight
        mw = np.minimum(point, available)
        cost = np.interp(mw, unit.curve_mw, unit.curve_cost) - unit.curve_cost[0]
        model.pay(weight * (cost * hours))
        above_min.append(weight * (mw - unit.min_mw))
        below = point

    def beyond(mw: float) -> Linear:
        return total((w for point, w in weights.items() if point > mw), model.periods)

    stopping = stopping_under_limit(unit, status)
    for level in sorted({unit.min_mw, unit.start_limit, unit.stop_limit} - {unit.max_mw}):
        starts = status.start if unit.start_limit <= level else 0.0
        stops = stopping if unit.stop_limit <= level else 0.0
        name = f"beyond_{level:g}MW"
        if group.min_up > 1 or max(unit.start_limit, unit.stop_limit) > level:
            model.at_most(beyond(level), status.on - starts - stops, name=name)
        else:
            # One period can be both the first and the last.
            model.at_most(beyond(level), status.on - starts, name=f"start_{name}")
            model.at_most(beyond(level), status.on - stops, name=f"stop_{name}")

    for point in concave_points(unit):
        past = model.choice(available > point, name=past_name(point))
        model.at_most(beyond(point), past, name=f"only_if_past_{point:g}MW")
        model.at_most(past, beyond(point) + weights[point], name=f"filled_to_{point:g}MW")
    return total(above_min, model.periods)


def past_name(point: float) -> str:
    return f"past_{point:g}MW"


def stopping_under_limit(unit: Unit, status: Commitment) -> Linear:
    """The units in their last period, unless an outage is what comes next."""
    return (status.stop * ~outage_steps(unit)).earlier(-1)


def _points(unit: Unit) -> list[float]:
    """The outputs above Min at which the slope or a limit changes."""
    rates: Floats = slopes(unit)
    bends = np.flatnonzero(np.abs(np.diff(rates)) > 1e-9 * np.abs(rates[1:])) + 1
    points = {unit.curve_mw[bend] for bend in bends}
    return sorted((points | {unit.start_limit, unit.stop_limit, unit.max_mw}) - {unit.min_mw})
