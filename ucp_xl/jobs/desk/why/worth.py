"""Whether a start or a stop that no rule forbids would pay, judged at the marginal prices.

Each estimate favours the change: it ignores ramps, and the way the change would move prices.
So when even the estimate does not pay, that is a reason. When it does, none is claimed.
"""

import math

import numpy as np

from ucp_xl.case import Floats, Unit
from ucp_xl.jobs.desk.why.exchange import sale_limit
from ucp_xl.jobs.desk.why.question import SAME_RATE, Question, Reason
from ucp_xl.results.costs import start_step
from ucp_xl.results.purchases import drawal_limits, import_room_mw
from ucp_xl.results.states import (
    TOLERANCE_MW,
    UnitStates,
    ceiling_mw,
    delivered_share,
    ordered,
)
from ucp_xl.results.stores import store_range_mw, usable_mw
from ucp_xl.results.wording import megawatts, number, rate, rupees

_ASK = "only a re-solve can say what {} would cost"
_MOST_PERIODS_EACH_WAY = 672


def loses_money_now(question: Question) -> bool | None:
    """None where there is no price."""
    if math.isnan(question.price):
        return None
    margin = _earned(question)[question.period]
    return bool(margin < -1e-6 * max(1.0, abs(question.price)))


def why_not_started(question: Question, states: UnitStates) -> Reason:
    case, row, period = question.result.case, question.row, question.period
    unit, free = case.units[row], _no_rule(question, "off", "running it")
    if math.isnan(question.price):
        return free
    points = np.array(unit.curve_mw)
    cheapest = float(
        (_hourly(question, points) / np.maximum(points, 1e-9))[points > 0].min(initial=np.inf)
    )
    if cheapest > question.price + SAME_RATE and math.isfinite(cheapest):
        text = f"at its most efficient it costs {rate(cheapest)}, above {question.the_price}"
        return sale_limit(question, cheapest) or Reason("cost", text)
    mw = np.minimum(points[:, None], np.maximum(unit.available_mw, unit.min_mw))
    best = (question.prices * mw - _hourly(question, mw)).max(axis=0) * case.timeline.hours
    gain = _best_change(question, states, np.where(states.forced_off[row], 0.0, best))
    if not gain <= 0:
        return free
    start = _start_cost(unit, states.hours_before[row, period])
    burdens = [f"a start ({rupees(start)})"] if start > 0 else []
    if unit.min_up > case.timeline.hours:
        burdens.append(f"its Min up of {number(unit.min_up, 2)} h")
    no_run = f"{_at_prices(question)}, no run through this block"
    if not burdens:
        return Reason("cost", f"{no_run} would pay")
    text = f"{no_run} pays for {' and '.join(burdens)}"
    return Reason("start cost" if start > 0 else "minimum up", text)


def why_not_stopped(question: Question, states: UnitStates) -> Reason:
    case, row, period = question.result.case, question.row, question.period
    unit, timeline = case.units[row], case.timeline
    rest = timeline.whole_periods(unit.min_down) if states.was_on[row, period] else 1
    off = slice(period, min(period + max(rest, 1), timeline.periods))
    kept_off = f"stopping would keep it off until {question.clock(off.stop)}"
    if ordered(case).on[row, off].any():
        return Reason("minimum down", f"{kept_off}, against a later order to run")
    lack = _lack_without(question, states)[off]
    if lack.max() > 0.05:
        short = (
            f"the other running sources would be {megawatts(lack.max())} short "
            "of demand and reserve"
        )
        if lack[0] >= lack.max():
            return Reason("reserve", f"without it {short}")
        return Reason(
            "minimum down",
            f"{kept_off}, and at {question.clock(period + int(lack.argmax()))} {short}",
        )
    earned = _earned(question)
    if (worth := float(earned[off].sum())) > 0 and off.stop > period + 1:
        text = f"{kept_off}, and by then it saves {rupees(worth)} at the marginal prices"
        return Reason("minimum down", text)
    if _best_change(question, states, -earned) <= 0:
        text = f"{_at_prices(question)}, no stop through this block saves what it would cost"
        cycle = unit.shutdown_cost + _start_cost(unit, max(unit.min_down, timeline.hours))
        if cycle > 0:
            return Reason("start cost", f"{text} (a stop and a restart are {rupees(cycle)})")
        return Reason("minimum down", text)
    if (
        question.looks_ahead
        and period + rest > timeline.periods
        and period >= question.revised_from
    ):
        text = (
            f"its Min down of {number(unit.min_down, 2)} h would keep it off into the look-ahead, "
            f"and {_ASK.format('that')}"
        )
        return Reason("none", text)
    return _no_rule(question, "on", "stopping it")


def _no_rule(question: Question, state: str, change: str) -> Reason:
    if question.period < question.revised_from:
        return Reason("past", "that block was already past when the day was revised")
    where = " within the span" if question.looks_ahead else ""
    return Reason("none", f"no rule{where} keeps it {state}, and {_ASK.format(change)}")


def _at_prices(question: Question) -> str:
    return "at the marginal prices" + (" within the span" if question.looks_ahead else "")


def _hourly(question: Question, mw: Floats) -> Floats:
    case = question.result.case
    unit = case.units[question.row]
    return np.asarray(np.interp(mw, unit.curve_mw, unit.curve_cost) + case.carbon_rate(unit) * mw)


def _earned(question: Question) -> Floats:
    """Rs by which the scheduled output is worth more than it costs, in each period."""
    result, mw = question.result, question.mw
    margin = (question.prices * mw - _hourly(question, mw)) * result.case.timeline.hours
    return np.where(result.schedule.on[question.row], margin, 0.0)


def _start_cost(unit: Unit, hours_off: float) -> float:
    return unit.start_steps[int(start_step(unit, np.array([hours_off]))[0])].cost


def _lack_without(question: Question, states: UnitStates) -> Floats:
    """MW of demand and reserve that all else that is running, and the exchange, could not cover."""
    case, schedule, costs = question.result.case, question.result.schedule, question.result.costs
    own = np.where(ordered(case).fixed, schedule.output, ceiling_mw(case, states))[question.row]
    spare = costs.headroom_mw - case.reserve_mw + costs.curtailed_mw + costs.surplus_mw
    # Others could have been ramping up beforehand, so count all that they have available.
    others = np.where(states.on, states.available_mw - ceiling_mw(case, states), 0.0)
    spare += np.delete(others, question.row, axis=0).sum(axis=0) - costs.shortage_mw
    limits, share = drawal_limits(case, schedule), delivered_share(case)
    unramped = ((limits.entitlement - limits.ceiling) * share).sum(axis=0)
    spare += np.minimum(unramped, import_room_mw(case, schedule))
    if case.storage:
        # A store could have been charging beforehand.
        spare += (usable_mw(case) - store_range_mw(case, schedule)[1]).sum(axis=0)
    if case.market is not None:
        room = case.market.max_buy_mw - schedule.traded
        spare += np.clip(room, 0, import_room_mw(case, schedule))
    return np.where(own > TOLERANCE_MW, own - spare, 0.0)


def _best_change(question: Question, states: UnitStates, gains: Floats) -> float:
    """The most Rs to be had by reversing the unit's state over some periods around this one."""
    case, row, period = question.result.case, question.row, question.period
    unit, timeline, on = case.units[row], case.timeline, bool(states.on[row, period])
    first, stop = question.stretch(states.on[row])
    begins = np.arange(max(first, period - _MOST_PERIODS_EACH_WAY), period + 1)[:, None]
    ends = np.arange(period + 1, min(stop, period + _MOST_PERIODS_EACH_WAY) + 1)[None, :]
    # The past of a revised day may lack prices, and no later decision can reach back into it.
    known = np.concatenate([[0.0], np.cumsum(np.nan_to_num(gains))])
    begins = begins[~np.isnan(gains[begins[:, 0]])]
    if period >= question.revised_from:
        begins = begins[begins[:, 0] >= question.revised_from]
    if not len(begins):
        return math.nan
    costs = [step.cost for step in unit.start_steps]
    # Entering and leaving the reversed state: the least each can cost, and the most it can save.
    start, shutdown = (min(costs), max(costs)), (unit.shutdown_cost,) * 2
    enter, leave = (shutdown, start) if on else (start, shutdown)
    switched = states.was_on[row, first] != on
    joins_before = (begins == first) & (switched or (first == 0 and unit.initial_hours is None))
    joins_after, runs_out = (ends == stop) & (stop < timeline.periods), ends == timeline.periods
    gain = known[ends] - known[begins]
    gain += np.where(joins_before, leave[1] * switched, -enter[0])
    gain += np.where(joins_after, enter[1], np.where(runs_out, 0.0, -leave[0]))
    shortest = timeline.whole_periods(unit.min_down if on else unit.min_up)
    allowed = (ends - begins >= shortest) | joins_before | joins_after | runs_out
    return float(gain[allowed].max(initial=-np.inf))
