"""Ramp limits, and the most a unit could give, which sets its reserve.

The rows follow Knueven, Ostrowski and Watson, "On mixed integer programming formulations for
the unit commitment problem" (2020). All MW here are above Min.
"""

import numpy as np

from ucp_xl.case import Bools
from ucp_xl.case.forced import outage_steps
from ucp_xl.model.commitment import Commitment
from ucp_xl.model.groups import Group
from ucp_xl.model.linear import Linear
from ucp_xl.model.matrix import Builder
from ucp_xl.model.production import stopping_under_limit


def add_ramp_up(
    model: Builder, group: Group, status: Commitment, output: Linear, needs_reserve: bool
) -> tuple[Linear, Linear]:
    """Returns the reach, which is output + headroom, and a ceiling on it in counts alone.

    reach[t] ≤ ceiling[t]                                                           (paper, 19)
    reach[t] - output[t-1] ≤ ramp up·Δt·(on - start) + (start limit - Min)·start    (paper, 20)

    `_most_rise` tightens the second row.
    """
    unit, hours = group.unit, group.timeline.hours
    width = unit.max_mw - unit.min_mw
    rise = unit.ramp_up * hours
    ceilings = _ceilings(group, status)
    if rise >= width and len(ceilings) == 1:
        reach = ceilings[0]
    else:
        reach = output + model.variable(group.size * width, where=needs_reserve, name="headroom")
        for ceiling in ceilings:
            model.at_most(reach, ceiling, name="max_reach")
    if rise < width:
        before, has_before = _output_before(group, output)
        allowed = _most_rise(group, status, staying=status.on - status.start)
        model.at_most(reach - before, allowed, where=has_before, name="ramp_up")
    return reach, ceilings[0]


def most_climb(group: Group, status: Commitment) -> Linear | None:
    """The ramp-up row with Min added in, so that a stop shows as MW for others to make up."""
    unit, rise = group.unit, group.unit.ramp_up * group.timeline.hours
    if rise >= unit.max_mw - unit.min_mw:
        return None
    staying = status.on.earlier(before=group.initially_on) - status.stop
    return _most_rise(group, status, staying) + (status.start - status.stop) * unit.min_mw


def _most_rise(group: Group, status: Commitment, staying: Linear) -> Linear:
    """A unit in its last period cannot use its ramp, so it must not lend it to its group."""
    unit, rise = group.unit, group.unit.ramp_up * group.timeline.hours
    allowed = staying * rise + status.start * (unit.start_limit - unit.min_mw)
    if group.min_up == 1:
        return allowed
    unusable = max(rise - (unit.stop_limit - unit.min_mw), 0.0)
    return allowed - stopping_under_limit(unit, status) * unusable


def add_ramp_down(
    model: Builder, group: Group, status: Commitment, output: Linear, needs_reserve: bool
) -> Linear:
    """Returns the footroom. Except into an outage (paper, 21):

    output[t-1] - output[t] + footroom[t] ≤ ramp down·Δt·(on - start) + (stop limit - Min)·stop

    A unit that started in the last period can fall only by what it then had above Min.
    """
    unit = group.unit
    width, fall = unit.max_mw - unit.min_mw, unit.ramp_down * group.timeline.hours
    if fall >= width:
        return output
    footroom = model.variable(group.size * width, where=needs_reserve, name="footroom")
    model.at_most(footroom, output, where=needs_reserve, name="max_footroom")
    before, has_before = _output_before(group, output)
    allowed = (status.on - status.start) * fall + status.stop * (unit.stop_limit - unit.min_mw)
    if group.min_up > 1:
        allowed -= status.start.earlier() * max(fall - (unit.start_limit - unit.min_mw), 0.0)
    binds = has_before & ~outage_steps(unit)
    model.at_most(before - output + footroom, allowed, where=binds, name="ramp_down")
    return footroom


def _output_before(group: Group, output: Linear) -> tuple[Linear, Bools]:
    """Last period's output, and the periods for which it is known."""
    running = [unit for unit in group.members if (unit.initial_hours or 0.0) > 0]
    outputs = [unit.initial_output for unit in running if unit.initial_output is not None]
    has_before = np.ones(len(output), dtype=bool)
    has_before[0] = group.unit.initial_hours is not None and len(outputs) == len(running)
    return output.earlier(before=sum(mw - group.unit.min_mw for mw in outputs)), has_before


def _ceilings(group: Group, status: Commitment) -> list[Linear]:
    """What is available, less what starting and stopping units cannot reach."""
    unit = group.unit
    available = np.maximum(unit.available_mw, unit.min_mw)
    on = status.on * (available - unit.min_mw)
    stopping = stopping_under_limit(unit, status)
    lost_starting = np.maximum(available - unit.start_limit, 0)
    lost_stopping = np.maximum(available - unit.stop_limit, 0)
    if group.min_up == 1 and lost_starting.any() and lost_stopping.any():
        both = np.minimum(lost_starting, lost_stopping)
        return [
            on - status.start * lost_starting - stopping * (lost_stopping - both),
            on - status.start * (lost_starting - both) - stopping * lost_stopping,
        ]
    ceiling = on - status.start * lost_starting - stopping * lost_stopping
    if (unit.available_mw >= unit.max_mw).all():
        # A recent start is still climbing, and its minimum up time says it is not stopping.
        for ago in range(1, min(group.min_up - 1, len(available))):
            lost = unit.max_mw - unit.start_limit - ago * unit.ramp_up * group.timeline.hours
            if lost <= 0:
                break
            ceiling -= status.start.earlier(ago) * lost
    return [ceiling]
