"""Contracts (paper, 14), their optional terms, and the limit on all imports."""

import math

import numpy as np

from ucp_xl.case import Case, Contract
from ucp_xl.case.forced import drawal_limits
from ucp_xl.model.linear import Linear
from ucp_xl.model.matrix import Builder
from ucp_xl.model.supply import Supply


def add_contract(model: Builder, case: Case, contract: Contract) -> tuple[Linear, Supply]:
    """Returns the MW drawn at the station, and what arrives."""
    entitled, arriving = contract.entitlement_mw, 1 - contract.ists_loss
    drawn = model.variable(entitled)
    rate = contract.energy_charge + contract.ists_charge * arriving
    rate += case.carbon_price * (contract.co2 or 0.0)
    model.pay(drawn * (rate * case.timeline.hours))
    ceiling = model.constant(entitled * arriving)
    if not (contract.min_mw or contract.min_share or math.isfinite(contract.ramp)):
        return drawn, Supply(drawn * arriving, ceiling, ceiling, drawn * arriving)

    minimum, rise, fall = drawal_limits(contract, case.timeline.hours)
    scheduled = model.choice(entitled > 0, lower=(entitled > 0) & (minimum[1:] == 0))
    footroom = model.variable(entitled * (case.down_reserve_mw is not None))
    model.at_most(drawn, scheduled * entitled)
    model.at_least(drawn - footroom, scheduled * minimum[1:])
    if math.isinf(contract.ramp):
        return drawn, Supply(drawn * arriving, ceiling, ceiling, footroom * arriving)

    initial = contract.initial_mw or 0.0
    before, was_scheduled = drawn.earlier(before=initial), scheduled.earlier(before=initial > 1e-6)
    linked = (np.arange(model.periods) > 0) | (contract.initial_mw is not None)
    reach = drawn + model.variable(entitled * case.reserve_mw.any())
    model.at_most(reach, entitled)
    to_minimum, from_minimum = (minimum[1:] - rise).clip(min=0), (minimum[:-1] - fall).clip(min=0)
    model.at_most(reach - before + was_scheduled * to_minimum, rise + to_minimum, linked)
    model.at_most(before - drawn + footroom + scheduled * from_minimum, fall + from_minimum, linked)
    return drawn, Supply(drawn * arriving, reach * arriving, ceiling, footroom * arriving)


def add_import_limit(model: Builder, case: Case, contracts: Supply, traded: Linear) -> Supply:
    """Returns the contracts, with no more headroom than the limit leaves."""
    if case.import_limit_mw is None:
        return contracts
    limited = np.isfinite(case.import_limit_mw)
    reach = contracts.delivered + model.variable()
    model.at_most(reach, contracts.reach)
    model.at_most(reach + traded, np.where(limited, case.import_limit_mw, 0.0), limited)
    return Supply(contracts.delivered, reach, reach, contracts.footroom)
