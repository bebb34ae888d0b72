"""Start and shutdown costs (paper, 9-13, in an exact linear form). All rows count units.

Each step of a start cost has a pool of the units that have been off long enough to pay it.
Time moves a unit into the pool, and only a start that pays the step takes it out.
"""

import math
from itertools import pairwise

import numpy as np

from ucp_xl.case import Floats, StartStep
from ucp_xl.model.commitment import Commitment
from ucp_xl.model.groups import Group
from ucp_xl.model.linear import Linear
from ucp_xl.model.matrix import Builder


def add_start_costs(model: Builder, group: Group, status: Commitment, past_unknown: bool) -> Linear:
    """Returns the widest pool whose units are past the minimum down time.

    Rs = first step's cost·start + shutdown cost·stop + Σ (step's cost - the one before)·leaving

    With `past_unknown`, the time off before the span is whatever costs least.
    """
    unit = group.unit
    model.pay(status.start * unit.start_steps[0].cost + status.stop * unit.shutdown_cost)
    pools: list[Linear] = []
    for warmer, step in pairwise(unit.start_steps):
        extra = step.cost - warmer.cost
        if _periods_to(group, step, 0.0) <= group.min_down and not _too_soon(group, step):
            model.pay(status.start * extra)
        elif extra < 0:
            model.pay(_discounted_starts(model, group, status, step) * extra)
        elif extra > 0:
            pool, leaving = _pool(model, group, status, step, past_unknown)
            model.pay(leaving * extra)
            if _periods_to(group, step, 0.0) > group.min_down:
                pools.append(pool)
            else:
                model.at_most(pool + status.on, group.size, name="pool_is_off")
    for wider, narrower in pairwise(pools):
        model.at_most(narrower, wider, name="pools_nest")
    return pools[0] if pools else model.constant(0.0)


def _periods_to(group: Group, step: StartStep, hours_off: float) -> int:
    """How many more periods a unit must stay off before its start reaches the step."""
    if math.isinf(hours_off):
        return 0
    periods = (step.off_hours - hours_off) / group.timeline.hours
    return max(0, math.floor(periods + 1e-9) + 1 if step.beyond else math.ceil(periods - 1e-9))


def _too_soon(group: Group, step: StartStep) -> bool:
    """Whether a member that is off before the span can start short of the step."""
    return any(
        group.timeline.whole_periods(group.unit.min_down - hours) < _periods_to(group, step, hours)
        for hours in group.hours_off
    )


def _short_of(group: Group, step: StartStep, periods: int) -> Floats:
    """How many members, off since before the span, would start short of the step."""
    count = np.zeros(periods)
    for hours in group.hours_off:
        count[: _periods_to(group, step, hours)] += 1
    return count


def _pool(
    model: Builder, group: Group, status: Commitment, step: StartStep, past_unknown: bool
) -> tuple[Linear, Linear]:
    """The units that would pay the step if they started next period, and the starts that do.

    pool[t] ≥ size - on[t] - the units that stopped too lately to pay it
    pool[t] + leaving[t] ≥ pool[t-1]
    """
    wait = max(1, _periods_to(group, step, 0.0))
    period = np.arange(model.periods)
    short = _short_of(group, step, model.periods + 1)
    reached = len(group.hours_off) - short
    # Until a stop within the span is old enough, only the initial states fill the pool.
    fills = (period >= wait - 1) | (np.diff(reached) > 0)
    if group.unit.initial_hours is None and not past_unknown:
        fills[0] = True
    possible = np.logical_or.accumulate(fills) | (reached[0] > 0)
    name = f"off_{step.off_hours:g}h"
    pool = model.variable(group.size, where=possible, name=name)
    leaving = model.variable(group.size, where=possible, name=f"start_{name}")
    warm = status.stop.recent(wait - 1) + short[1:]
    model.at_least(pool + warm + status.on, group.size, where=fills, name=f"becomes_{name}")
    model.at_least(pool + leaving, pool.earlier(before=reached[0]), name=f"stays_{name}")
    return pool, leaving


def _discounted_starts(model: Builder, group: Group, status: Commitment, step: StartStep) -> Linear:
    """The starts of a single unit that reach a step cheaper than the one before it.

    reaching[t] ≤ start[t], and reaching[t] + any stop too late for the step ≤ 1
    """
    wait = _periods_to(group, step, 0.0)
    name = f"start_off_{step.off_hours:g}h"
    reaching = model.variable(1 - _short_of(group, step, model.periods), name=name)
    model.at_most(reaching, status.start, name=f"is_{name}")
    period = np.arange(model.periods)
    # No two stops fall within one minimum down time, so each such stretch takes one row.
    for ago in range(0, min(wait, model.periods) - 1, group.min_down):
        stops = status.stop.sums(period - min(ago + group.min_down, wait - 1), period - ago)
        model.at_most(reaching + stops, 1.0, name=f"no_stop_before_{name}")
    return reaching
