"""A group's output as a supply, with its carbon cost and any order that fixes it."""

import numpy as np

from ucp_xl.case import Case
from ucp_xl.model.commitment import Commitment
from ucp_xl.model.groups import Group
from ucp_xl.model.matrix import Builder
from ucp_xl.model.production import add_production
from ucp_xl.model.ramps import add_ramp_down, add_ramp_up, most_climb
from ucp_xl.model.supply import Supply


def add_output(model: Builder, case: Case, group: Group, status: Commitment) -> Supply:
    """Neither is in the paper:

    Rs = carbon price·CO2·output·Δt
    output = the MW ordered, with no headroom or footroom
    """
    above_min = add_production(model, group, status)
    reach, ceiling = add_ramp_up(model, group, status, above_min, bool(case.reserve_mw.any()))
    footroom = add_ramp_down(model, group, status, above_min, case.down_reserve_mw is not None)
    minimum = status.on * group.unit.min_mw
    output, most = minimum + above_min, minimum + ceiling
    if case.carbon_price:
        model.pay(output * (case.carbon_price * (group.unit.co2 or 0.0) * case.timeline.hours))
    reach = most if reach is ceiling else minimum + reach
    fixed = ~np.isnan(group.ordered.mw)
    if fixed.any():
        model.equal(output, np.nan_to_num(group.ordered.mw), where=fixed, name="order")
        reach, footroom = reach * ~fixed + output * fixed, footroom * ~fixed
    return Supply(output, reach, most, footroom, climb=most_climb(group, status))
