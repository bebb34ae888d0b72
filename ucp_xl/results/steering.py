"""Whether the curtailment penalty seems to be making a schedule dearer.

The penalty shows in no cost, and may leave no curtailment to see. These are signs, read off the
schedule without another solve; the `penalty` job gives the figure.
"""

import numpy as np

from ucp_xl.case import Bools, Floats
from ucp_xl.results.result import Result
from ucp_xl.results.shortfalls import runs
from ucp_xl.results.states import (
    TOLERANCE_MW,
    column,
    delivered_share,
    offered_mw,
    ordered,
    unit_states,
)
from ucp_xl.results.wording import listed

_BELOW_ZERO = -0.5
"""Rs: clear of a solver's rounding."""


def steering_remarks(result: Result) -> list[str]:
    case, prices = result.case, result.area_prices
    penalised = column(source.curtailment_penalty for source in case.must_take) > 0
    taken_mw = ((offered_mw(case) - result.schedule.curtailed) * penalised).sum(axis=0)
    if prices is None or result.ending == "merit" or not (taken_mw > TOLERANCE_MW).any():
        return []
    if names := _kept_off(result, prices, taken_mw):
        sign = f"it keeps {listed(names)} off to make room for must-take energy"
    elif (_paying_to_take(result, prices) & (taken_mw > TOLERANCE_MW)).any():
        sign = "must-take energy is being taken while the marginal price is below zero"
    else:
        return []
    return [
        f"The curtailment penalty seems to be steering this schedule: {sign}. "
        "To see what that costs, press Penalty cost or run ucp-xl penalty."
    ]


def _paying_to_take(result: Result, prices: Floats) -> Bools:
    # While energy is being curtailed the price is just the penalty, and shows nothing.
    all_taken = result.costs.curtailed_mw == 0
    return np.asarray(
        ((prices < _BELOW_ZERO).any(axis=0) & all_taken) | (result.costs.sales < _BELOW_ZERO)
    )


def _kept_off(result: Result, prices: Floats, taken_mw: Floats) -> list[str]:
    """Units that would pay their way through a spell off, if curtailing to fit them were free."""
    case, states = result.case, unit_states(result.case, result.schedule)
    room, barred = _room_mw(result), states.forced_off | ordered(case).off
    names = []
    for row, unit in enumerate(case.units):
        squeezed = (room < unit.min_mw - TOLERANCE_MW) & (room + taken_mw >= unit.min_mw)
        if not (squeezed & ~states.on[row]).any():
            continue
        mw = np.array(unit.curve_mw)[:, None]
        cost = np.array(unit.curve_cost)[:, None] + case.carbon_rate(unit) * mw
        # Output beyond the room would only replace must-take energy, which is paid for anyway.
        earned = (
            np.maximum(prices[case.area_index.of(unit)], 0) * np.minimum(mw, room) - cost
        ).max(axis=0)
        start_cost = min(step.cost for step in unit.start_steps)
        for run in runs(~states.on[row] & ~barred[row]):
            gain = earned[run].sum() * case.timeline.hours
            gain += unit.shutdown_cost if states.was_on[row, run.start] else -start_cost
            if run.stop < case.timeline.periods and states.on[row, run.stop]:
                gain += start_cost
            if squeezed[run].any() and gain > 0:
                names.append(unit.name)
                break
    return names


def _room_mw(result: Result) -> Floats:
    """The MW that could make way for one more unit without curtailing anything."""
    case, schedule = result.case, result.schedule
    above_min = schedule.output - column(unit.min_mw for unit in case.units) * schedule.on
    drawn = schedule.drawn * delivered_share(case)
    room = above_min.sum(axis=0) + drawn.sum(axis=0) + schedule.traded + schedule.shortage
    if case.market:
        room += case.market.max_sell_mw
    return np.asarray(np.maximum(room, 0))
