"""What one more MWh from a source would cost, and what stands in its way.

Arrays are (source, period): units, then contracts.
"""

import numpy as np

from ucp_xl.case import Bools, Case, Floats, Schedule
from ucp_xl.results.audit import energy_tolerance, energy_used
from ucp_xl.results.purchases import drawal_limits, landed_rates
from ucp_xl.results.states import TOLERANCE_MW, UnitStates, column, stack


def next_rates(case: Case, schedule: Schedule) -> Floats:
    """Rs for one more MWh at the state boundary, carbon included; infinite for a unit at Max."""
    rates = []
    for unit, mw in zip(case.units, schedule.output, strict=True):
        slopes = np.append(np.diff(unit.curve_cost) / np.diff(unit.curve_mw), np.inf)
        slopes += case.carbon_price * (unit.co2 or 0)
        rates.append(slopes[np.searchsorted(unit.curve_mw[1:], mw + TOLERANCE_MW)])
    return np.vstack(
        [stack(rates, case), np.broadcast_to(landed_rates(case), schedule.drawn.shape)]
    )


def at_energy_limit(case: Case, schedule: Schedule) -> Bools:
    names = [unit.name for unit in case.units] + [contract.name for contract in case.contracts]
    row_of = {name: row for row, name in enumerate(names)}
    spent = np.zeros((len(names), case.timeline.periods), dtype=bool)
    for budget, used in energy_used(case, schedule):
        if used >= budget.mwh - energy_tolerance(case, budget):
            for name in budget.sources:
                spent[row_of[name], budget.first : budget.stop] = True
    return spent


def ramping_up_next(case: Case, schedule: Schedule, states: UnitStates) -> Bools:
    """It goes on to rise as fast as it can, so it cannot be lowered in this period alone."""
    most = states.previous_mw + column(u.ramp_up for u in case.units) * case.timeline.hours
    units = states.on & states.was_on & (schedule.output >= most - TOLERANCE_MW)
    contracts = schedule.drawn >= drawal_limits(case, schedule).rise_to - TOLERANCE_MW
    return _a_period_earlier(np.vstack([units, contracts]))


def ramping_down_next(case: Case, schedule: Schedule, states: UnitStates) -> Bools:
    """It goes on to fall as fast as it can, so it cannot be raised in this period alone."""
    least = states.previous_mw - column(u.ramp_down for u in case.units) * case.timeline.hours
    binds = states.on & states.was_on & ~states.into_outage
    units = binds & (schedule.output <= least + TOLERANCE_MW)
    contracts = schedule.drawn <= drawal_limits(case, schedule).fall_to + TOLERANCE_MW
    return _a_period_earlier(np.vstack([units, contracts]))


def _a_period_earlier(flags: Bools) -> Bools:
    return np.hstack([flags[:, 1:], np.zeros_like(flags[:, :1])])
