"""What one more MWh from a source would cost, and what stands in its way.

Arrays are (source, period), in the rows of `Schedule.dispatched`.
"""

import numpy as np

from ucp_xl.case import Bools, Case, EnergyBudget, Floats, Schedule, Unit
from ucp_xl.results.audit import energy_tolerance, energy_used
from ucp_xl.results.purchases import drawal_limits, landed_rates
from ucp_xl.results.states import TOLERANCE_MW, UnitStates, column, stack


def unit_rates(case: Case, unit: Unit) -> Floats:
    """Rs/MWh on each step of the cost curve, carbon included."""
    return np.diff(unit.curve_cost) / np.diff(unit.curve_mw) + case.carbon_rate(unit)


def next_rates(case: Case, schedule: Schedule) -> Floats:
    """Rs for one more MWh at the state boundary, carbon included; infinite for a unit at Max."""
    rates = []
    for unit, mw in zip(case.units, schedule.output, strict=True):
        slopes = np.append(unit_rates(case, unit), np.inf)
        rates.append(slopes[np.searchsorted(unit.curve_mw[1:], mw + TOLERANCE_MW)])
    return np.vstack(
        [stack(rates, case), np.broadcast_to(landed_rates(case), schedule.drawn.shape)]
    )


def under_budget(case: Case, budget: EnergyBudget) -> tuple[list[int], slice]:
    """The rows and periods that an energy limit covers, as an index."""
    return case.sources.rows(budget.sources), slice(budget.first, budget.stop)


def at_energy_limit(case: Case, schedule: Schedule) -> Bools:
    spent = np.zeros(schedule.dispatched.shape, dtype=bool)
    for budget, used in energy_used(case, schedule):
        if used >= budget.mwh - energy_tolerance(case, budget):
            spent[under_budget(case, budget)] = True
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
