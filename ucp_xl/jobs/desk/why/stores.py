"""Why a store charges, discharges or waits, judged at the marginal prices."""

import numpy as np

from ucp_xl.case import Storage
from ucp_xl.jobs.desk.why.question import SAME_RATE, UNEXPLAINED, Question, Reason
from ucp_xl.results.states import TOLERANCE_MW
from ucp_xl.results.stores import level_mwh
from ucp_xl.results.wording import megawatts, number, rate


def store_reason(question: Question, store: Storage) -> Reason:
    result, period = question.result, question.period
    mw = float(question.mw[period])
    out = store.usable_mw(result.case.timeline.periods) <= TOLERANCE_MW
    if out[period]:
        text = f"{store.name} is idle: it is unavailable until {question.until(out)}."
        return Reason("outage", text)
    index = result.case.sources.within_kind(question.row)
    closing_mwh = max(float(level_mwh(result.case, result.schedule)[index, period + 1]), 0.0)
    if mw > TOLERANCE_MW:
        state, why = f"discharges at {megawatts(mw)}", _discharging(question, store)
    elif mw < -TOLERANCE_MW:
        state, why = f"charges at {megawatts(-mw)}", _for_later(question, store.efficiency)
    elif closing_mwh > TOLERANCE_MW:
        state, why = f"is idle, and holds {number(closing_mwh)} MWh", _for_later(question, 1.0)
    else:
        state, why = "is idle and empty", _not_charging(question, store)
    final_mwh = store.final_mwh or 0.0
    discharges_later = (question.mw[period:] > TOLERANCE_MW).any()
    if not discharges_later and min(final_mwh, closing_mwh) > TOLERANCE_MW:
        why = Reason("final level", f"it must end at its Final of {number(final_mwh)} MWh")
    else:
        why = question.declined() or why or Reason("none", UNEXPLAINED)
    return Reason(why.rule, f"{store.name} {state}: {why.text}.")


def _for_later(question: Question, efficiency: float) -> Reason | None:
    later = question.dearest_later(question.mw > TOLERANCE_MW)
    if later is None or not question.prices[later] * efficiency >= question.price - SAME_RATE:
        return None
    return Reason("cost", f"it keeps the energy {question.saved_for(later)}")


def _discharging(question: Question, store: Storage) -> Reason | None:
    refills = (question.mw < -TOLERANCE_MW) & np.isfinite(question.prices)
    if refills.any():
        stored_at = float(question.prices[refills].min()) / store.efficiency
        if stored_at <= question.price + SAME_RATE:
            text = f"{question.the_price} covers the {rate(stored_at)} that its cheapest charge "
            return Reason("cost", text + "costs with losses")
    if (question.prices[question.period :] <= question.price + SAME_RATE).all():
        return Reason("cost", f"no later block in the span beats {question.the_price}")
    return None


def _not_charging(question: Question, store: Storage) -> Reason | None:
    later, now = question.prices[question.period + 1 :], question.price + SAME_RATE
    if (later * store.efficiency <= now).all() and question.price >= 0:
        text = f"no later block in the span would repay a charge at {question.the_price}"
        return Reason("cost", text)
    charges = question.mw[question.period + 1 :] < -TOLERANCE_MW
    if charges.any() and later[charges.argmax()] <= now:
        when = question.clock(question.period + 1 + int(charges.argmax()))
        text = f"it waits to charge at {when}, when the marginal price is "
        return Reason("cost", text + rate(later[charges.argmax()]))
    return None
