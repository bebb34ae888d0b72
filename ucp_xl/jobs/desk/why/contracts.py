"""Why a contract is drawn as it is."""

import math

from ucp_xl.jobs.desk.why.exchange import sale_limit
from ucp_xl.jobs.desk.why.level import level_reason
from ucp_xl.jobs.desk.why.question import SAME_RATE, Question, Reason
from ucp_xl.results.purchases import drawal_limits, landed_rates
from ucp_xl.results.states import TOLERANCE_MW
from ucp_xl.results.wording import megawatts, rate


def contract_reason(question: Question) -> Reason:
    case, period, name = question.result.case, question.period, question.name
    index = case.sources.within_kind(question.row)
    entitled, mw = case.contracts[index].entitlement_mw, float(question.mw[period])
    if entitled[period] <= TOLERANCE_MW:
        until = question.until(entitled <= TOLERANCE_MW)
        return Reason("entitlement", f"{name} is not drawn: it has no entitlement until {until}.")
    landed = float(landed_rates(case)[index, 0])
    if mw <= TOLERANCE_MW:
        state, why = "is not drawn", _idle(question, index, landed)
    else:
        whole = megawatts(entitled[period])
        full = mw >= entitled[period] - TOLERANCE_MW
        state = (
            f"is drawn in full, at {whole}" if full else f"is drawn at {megawatts(mw)} of {whole}"
        )
        why = level_reason(question, landed, landed)
    return Reason(why.rule, f"{name} {state}: {why.text}.")


def _idle(question: Question, index: int, landed: float) -> Reason:
    if landed > question.price + SAME_RATE:
        text = f"its landed cost is {rate(landed)}, above {question.the_price}"
        return question.declined() or sale_limit(question, landed) or Reason("cost", text)
    result = question.result
    least = float(drawal_limits(result.case, result.schedule).minimum[index, question.period])
    if least <= TOLERANCE_MW:
        return level_reason(question, math.nan, landed)
    smallest = f"its minimum drawal of {megawatts(least)}"
    broken = question.broken_by(least)
    for rule in ("energy limit", "import limit"):
        if rule in broken:
            return Reason(rule, f"{smallest} would break the {rule}, with the rest as scheduled")
    return Reason("minimum drawal", f"it can give nothing between zero and {smallest}")
