"""Contracts and their optional terms. All rows are in MW at the station."""

import math

import numpy as np

from ucp_xl.case import Case, Contract, Timeline
from ucp_xl.case.forced import drawal_limits, held_drawal
from ucp_xl.model.linear import Linear
from ucp_xl.model.matrix import Builder
from ucp_xl.model.supply import Supply


def add_contract(model: Builder, case: Case, contract: Contract) -> tuple[Linear, Supply]:
    """Returns the MW drawn, and what arrives, which is drawn·(1 - loss).

    Rs = (energy charge·drawn + ISTS charge·arrived)·Δt             (paper, 14)
    minimum·scheduled + footroom ≤ drawn ≤ entitlement·scheduled    (not in the paper)
    drawn[t] + headroom[t] - drawn[t-1] ≤ rise, or the minimum if it was not scheduled
    drawn[t-1] - drawn[t] + footroom[t] ≤ fall, or the minimum if it is not scheduled now
    """
    entitled, arriving = contract.entitlement_mw, 1 - contract.ists_loss
    drawn = model.variable(entitled, name="drawn")
    rate = contract.energy_charge + contract.ists_charge * arriving
    rate += case.carbon_price * (contract.co2 or 0.0)
    model.pay(drawn * (rate * case.timeline.hours))
    ceiling = model.constant(entitled * arriving)
    if not (contract.min_mw or contract.min_share or math.isfinite(contract.ramp)):
        return drawn, Supply(drawn * arriving, ceiling, ceiling, drawn * arriving)

    minimums, rise, fall = drawal_limits(contract, case.timeline.hours)
    minimum, minimum_before = minimums[1:], minimums[:-1]
    held_on, held_off = held_drawal(contract, case.timeline)
    always = held_on | ((entitled > 0) & (minimum == 0))
    scheduled = model.choice((entitled > 0) & ~held_off, lower=always, name="scheduled")
    if contract.min_on or contract.min_off:
        _add_min_times(model, case.timeline, contract, scheduled)
    footroom = model.variable(entitled, where=case.down_reserve_mw is not None, name="footroom")
    model.at_most(drawn, scheduled * entitled, name="max_drawal")
    model.at_least(drawn - footroom, scheduled * minimum, name="min_drawal")
    if math.isinf(contract.ramp):
        return drawn, Supply(drawn * arriving, ceiling, ceiling, footroom * arriving)

    initial = contract.initial_mw or 0.0
    before, was_scheduled = drawn.earlier(before=initial), scheduled.earlier(before=initial > 1e-6)
    has_before = (np.arange(model.periods) > 0) | (contract.initial_mw is not None)
    reach = drawn + model.variable(entitled, where=case.reserve_mw.any(), name="headroom")
    model.at_most(reach, entitled, name="max_reach")
    jump_up, jump_down = (minimum - rise).clip(min=0), (minimum_before - fall).clip(min=0)
    may_rise = -was_scheduled * jump_up + jump_up + rise
    may_fall = -scheduled * jump_down + jump_down + fall
    model.at_most(reach - before, may_rise, has_before, name="ramp_up")
    model.at_most(before - drawn + footroom, may_fall, has_before, name="ramp_down")
    return drawn, Supply(drawn * arriving, reach * arriving, ceiling, footroom * arriving)


def _add_min_times(model: Builder, line: Timeline, contract: Contract, scheduled: Linear) -> None:
    """As for a unit, with no entitlement in the place of an outage (not in the paper)."""
    period, hours = np.arange(model.periods), contract.hours_before
    has_before = (period > 0) | (hours is not None)
    taken_up = model.variable(1.0, where=has_before, name="taken_up")
    given_up = model.variable(1.0, where=has_before, name="given_up")
    change = scheduled - scheduled.earlier(before=(hours or 0.0) > 0)
    model.equal(change, taken_up - given_up, where=has_before, name="taken_or_given_up")
    on, off = (max(1, line.whole_periods(h)) for h in (contract.min_on, contract.min_off))
    last_out = np.maximum.accumulate(np.where(contract.entitlement_mw > 0, -1, period))
    recent = taken_up.sums(np.maximum(period - on, last_out) + 1, period + 1)
    model.at_most(recent, scheduled, name="min_on")
    model.at_most(scheduled + given_up.recent(off), 1.0, name="min_off")
