"""Why a running unit or a drawn contract gives neither more nor less."""

import math

import numpy as np

from ucp_xl.case import Unit
from ucp_xl.jobs.desk.why.exchange import purchase_limit, sale_limit
from ucp_xl.jobs.desk.why.question import NUDGE_MW, SAME_RATE, UNEXPLAINED, Question, Reason
from ucp_xl.results.states import TOLERANCE_MW
from ucp_xl.results.wording import rate

# In the order in which they are worth telling.
_LIMITS = {
    "maximum output": "it has no more available",
    "entitlement": "it has no more entitlement",
    "minimum output": "it cannot run below its Min",
    "minimum drawal": "it cannot be drawn below its minimum",
    "start limit": "it has just started, and is at its start limit",
    "stop limit": "it stops in the next block, and is at its stop limit",
    "import limit": "the import limit is reached",
}


def level_reason(question: Question, last_rate: float, next_rate: float) -> Reason:
    """A clause. The rates are for the last MW given and for one more; NaN where there is none."""
    why = _against_price(question, last_rate, next_rate)
    if why.rule == "cost":
        # The marginal price is then only the result of a limit on the exchange.
        if (sale := sale_limit(question, next_rate)) and not _limit(question, NUDGE_MW):
            return sale
        if (purchase := purchase_limit(question, last_rate)) and not _limit(question, -NUDGE_MW):
            return purchase
    if why.rule in ("cost", "none"):
        return question.declined() or why
    return why


def _against_price(question: Question, last_rate: float, next_rate: float) -> Reason:
    price = question.price
    if math.isnan(price):
        return (
            _limit(question, NUDGE_MW)
            or _limit(question, -NUDGE_MW)
            or Reason(
                "none", "it is at no limit, and there is no marginal price to compare it with"
            )
        )
    for own, sign, side in ((next_rate, 1, "below"), (last_rate, -1, "above")):
        # At an end of the range, the one rate that there is says which way it would go.
        own = own if not math.isnan(own) else (last_rate if sign > 0 else next_rate)
        if sign * (price - own) > SAME_RATE:
            cost = f"it costs {rate(own)}, {side} {question.the_price}"
            if limit := _limit(question, sign * NUDGE_MW):
                return Reason(limit.rule, f"{cost}, but {limit.text}")
            return Reason("none", f"{cost}, and {UNEXPLAINED}")
    if math.isnan(next_rate) and abs(last_rate - price) <= SAME_RATE:
        return Reason("maximum output", f"that is its Max, and costs {question.the_price}")
    for own in (next_rate, last_rate):
        if abs(own - price) <= SAME_RATE:
            return Reason("cost", f"its cost there equals {question.the_price}")
    if last_rate < price < next_rate:
        text = (
            f"its last MW costs {rate(last_rate)} and the next {rate(next_rate)}, "
            f"either side of {question.the_price}"
        )
        return Reason("cost", text)
    return _limit(question, NUDGE_MW) or Reason("none", UNEXPLAINED)


def _limit(question: Question, change_mw: float) -> Reason | None:
    broken = question.broken_by(change_mw)
    if change_mw < 0:
        broken.pop("entitlement", None)
    for rule, text in _LIMITS.items():
        if rule in broken:
            return Reason(rule, text)
    if change_mw > 0 and question.lacks_energy_for(change_mw):
        return Reason("energy limit", energy_saved(question) or "its energy limit is used up")
    for rule in ("ramp up", "ramp down", "contract ramp"):
        if rule in broken:
            return Reason(rule, _ramp(question, broken[rule].period, change_mw > 0))
    way = "more" if change_mw > 0 else "less"
    if kind := question.leaves_reserve_short(change_mw):
        return Reason(kind, f"{way} would leave the {kind} short")
    if rule := next(iter(broken), ""):
        return Reason(rule, f"{way} would break the {rule} rule")
    return None


def energy_saved(question: Question) -> str:
    """Empty unless the same energy limit is spent later, at a price that is at least as high."""
    source, case = question.source, question.result.case
    same_limit = np.ones(case.timeline.periods, dtype=bool)
    for budget in case.budgets:
        if question.name in budget.sources and budget.first <= question.period < budget.stop:
            same_limit[budget.stop :] = False
    least_mw = source.min_mw if isinstance(source, Unit) else 0.0
    later = question.dearest_later(same_limit & (question.mw > least_mw + TOLERANCE_MW))
    if later is None or not question.prices[later] >= question.price - SAME_RATE:
        return ""
    what = "water" if source and source.fuel.casefold() == "hydro" else "limited energy"
    return f"its {what} is being saved {question.saved_for(later)}"


def _ramp(question: Question, broken_in: int | None, rising: bool) -> str:
    if broken_in == question.period:
        return f"it is {'rising' if rising else 'falling'} as fast as its ramp allows"
    way = "come down" if rising else "climb"
    return f"it must {way} at its full ramp to reach its schedule for the next block"
