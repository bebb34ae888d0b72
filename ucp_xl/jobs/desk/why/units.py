"""Why a state unit is on or off, and at what output."""

import math

import numpy as np

from ucp_xl.jobs.desk.why.level import energy_saved, level_reason
from ucp_xl.jobs.desk.why.question import Question, Reason
from ucp_xl.jobs.desk.why.worth import loses_money_now, why_not_started, why_not_stopped
from ucp_xl.results.margins import unit_rates
from ucp_xl.results.states import TOLERANCE_MW, UnitStates, ordered, unit_states
from ucp_xl.results.wording import megawatts, number


def unit_reason(question: Question) -> Reason:
    result = question.result
    states = unit_states(result.case, result.schedule)
    if states.on[question.row, question.period]:
        return _running(question, states)
    why = _idle(question, states)
    until = question.until(states.on[question.row])
    return Reason(why.rule, f"{question.name} is off until {until}: {why.text}.")


def _idle(question: Question, states: UnitStates) -> Reason:
    case, row, period = question.result.case, question.row, question.period
    unit = case.units[row]
    if states.forced_off[row, period]:
        return Reason("outage", f"it is unavailable until {question.until(states.forced_off[row])}")
    if ordered(case).off[row, period]:
        return Reason("order", f"{_order(question)} keeps it off")
    if states.held_off[row, period]:
        until = question.until(states.held_off[row])
        text = f"its Min down of {number(unit.min_down, 2)} h holds until {until}"
        return Reason("minimum down", text)
    if states.too_soon[row, period]:
        until = question.until(states.too_soon[row])
        return Reason("light-up", f"the revision came too late to light it up before {until}")
    if question.lacks_energy_for(unit.min_mw):
        text = "its energy limit has too little left to run it at its Min"
        return Reason("energy limit", energy_saved(question) or text)
    return question.declined() or why_not_started(question, states)


def _running(question: Question, states: UnitStates) -> Reason:
    case, row, period, name = question.result.case, question.row, question.period, question.name
    unit, mw = case.units[row], float(question.mw[period])
    if ordered(case).fixed[row, period]:
        return Reason(
            "order", f"{name} runs at {megawatts(mw)}: {_order(question)} fixes it there."
        )
    rates, points = unit_rates(case, unit), np.array(unit.curve_mw)
    last, following = rates[points[:-1] < mw - TOLERANCE_MW], rates[points[1:] > mw + TOLERANCE_MW]
    at_minimum = question.mw <= unit.min_mw + TOLERANCE_MW
    if at_minimum[period] and loses_money_now(question) is not False:
        why = _kept_on(question, states)
        until = question.until(at_minimum & states.on[row])
        return Reason(why.rule, f"{name} stays on at minimum until {until}: {why.text}.")
    if unit.min_mw == unit.max_mw:
        text = f"its one output costs no more than {question.the_price}"
        return Reason("cost", f"{name} runs at {megawatts(mw)}: {text}.")
    why = level_reason(
        question,
        float(last[-1]) if len(last) else math.nan,
        float(following[0]) if len(following) else math.nan,
    )
    return Reason(why.rule, f"{name} runs at {megawatts(mw)}: {why.text}.")


def _kept_on(question: Question, states: UnitStates) -> Reason:
    case, row, period = question.result.case, question.row, question.period
    unit = case.units[row]
    if ordered(case).on[row, period]:
        return Reason("order", f"{_order(question)} keeps it on")
    if unit.must_run:
        return Reason("must run", "it must run")
    if states.held_on[row, period]:
        until = question.until(states.held_on[row])
        return Reason("minimum up", f"its Min up of {number(unit.min_up, 2)} h holds until {until}")
    before = states.previous_mw[row, period]
    if before > unit.stop_limit + TOLERANCE_MW and not states.into_outage[row, period]:
        text = (
            f"it gave {megawatts(before)} in the block before, and can stop only from "
            f"{megawatts(unit.stop_limit)}"
        )
        return Reason("stop limit", text)
    return question.declined() or why_not_stopped(question, states)


def _order(question: Question) -> str:
    covering = (
        order
        for order in question.result.case.orders
        if order.unit == question.name and order.first <= question.period < order.stop
    )
    where = max(covering, key=lambda order: order.mw is not None).where
    return f"the order in {where}" if where else "an order"
