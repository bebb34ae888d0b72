"""What it would cost to start idle units, were a purchase that the schedule needs not to clear."""

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.jobs.desk.flexibility import Step
from ucp_xl.results.costs import start_step
from ucp_xl.results.result import Result
from ucp_xl.results.states import TOLERANCE_MW, ordered, unit_states


def standby_steps(result: Result, needed_mw: Floats) -> list[list[Step]]:
    """For each period, cheapest first, the idle units that would cover `needed_mw`.

    A unit's rate is its full-load cost, plus one start shared over the MWh that it would cover.
    """
    case, hours = result.case, result.case.timeline.hours
    states = unit_states(case, result.schedule)
    idle = ~(states.on | states.forced_off | states.held_off | ordered(case).off)
    limited = {name for budget in case.budgets for name in budget.sources}
    full_load = {
        row: unit.curve_cost[-1] / unit.max_mw + case.carbon_rate(unit)
        for row, unit in enumerate(case.units)
        if unit.max_mw > 0 and unit.name not in limited
    }
    steps: list[list[Step]] = [[] for _ in needed_mw]
    for row in sorted(full_load, key=full_load.__getitem__):
        unit = case.units[row]
        mw = np.minimum(needed_mw, unit.available_mw) * idle[row]
        if not len(periods := np.flatnonzero(mw > TOLERANCE_MW)):
            continue
        off_for = states.hours_before[row, periods[:1]]
        start = unit.start_steps[int(start_step(unit, off_for)[0])].cost
        rate = full_load[row] + start / float(mw.sum() * hours)
        for period in periods:
            steps[period].append(Step(unit.name, float(mw[period]), rate))
        needed_mw = needed_mw - mw
    return [sorted(stack, key=lambda step: step.rate) for stack in steps]
