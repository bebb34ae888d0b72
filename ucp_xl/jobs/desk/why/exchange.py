"""Why the exchange is used as it is, and when its limits decide for another source."""

import math

from ucp_xl.case import Market
from ucp_xl.jobs.desk.why.question import SAME_RATE, UNEXPLAINED, Question, Reason
from ucp_xl.results.purchases import exchange_rates, import_room_mw
from ucp_xl.results.states import TOLERANCE_MW
from ucp_xl.results.wording import megawatts, rate


def exchange_reason(question: Question) -> Reason:
    mw = float(question.mw[question.period])
    state = "Nothing is traded"
    if abs(mw) > TOLERANCE_MW:
        state = f"{megawatts(abs(mw))} is {'bought' if mw > 0 else 'sold'}"
    why = _against_price(question, mw)
    return Reason(why.rule, f"{state} on the exchange: {why.text}.")


def trade_reason(question: Question) -> Reason:
    mw = float(question.mw[question.period])
    if abs(mw) <= TOLERANCE_MW:
        return Reason("trade", f"{question.name} has no power in this block.")
    done = f"{megawatts(abs(mw))} is already {'bought' if mw > 0 else 'sold'}"
    return Reason("trade", f"{done} under {question.name}. A trade is firm, so no solve moves it.")


def _against_price(question: Question, mw: float) -> Reason:
    result, period, price = question.result, question.period, question.price
    market = result.case.market
    assert market is not None
    if math.isnan(price):
        return Reason("none", "there is no marginal price to compare it with")
    buy, sell = (float(rates[period]) for rates in exchange_rates(result.case))
    buying, selling = f"a purchase costs {rate(buy)}", f"a sale earns {rate(sell)}"
    limit = None
    if mw >= -TOLERANCE_MW and buy < price - SAME_RATE:
        text = f"{buying}, below {question.the_price}"
        if mw >= market.max_buy_mw[period] - TOLERANCE_MW:
            limit = Reason("exchange", f"Max buy is {megawatts(market.max_buy_mw[period])}")
        elif import_room_mw(result.case, result.schedule)[period] <= TOLERANCE_MW:
            limit = Reason("import limit", "the import limit is reached")
    elif mw <= TOLERANCE_MW and sell > price + SAME_RATE:
        text = f"{selling}, above {question.the_price}"
        if -mw >= market.max_sell_mw[period] - TOLERANCE_MW:
            limit = Reason("exchange", f"Max sell is {megawatts(market.max_sell_mw[period])}")
    elif abs(mw) <= TOLERANCE_MW:
        text = f"{buying} and {selling}, so neither pays at {question.the_price}"
        return question.declined() or Reason("cost", text)
    else:
        own, text = (buy, buying) if mw > 0 else (sell, selling)
        if abs(own - price) <= SAME_RATE:
            return Reason("cost", f"{text}, which equals {question.the_price}")
        text = f"{text}, against {question.the_price}"
    if limit:
        return Reason(limit.rule, f"{text}, but {limit.text}")
    return question.declined() or Reason("none", f"{text}, and {UNEXPLAINED}")


def _local_market(question: Question) -> Market | None:
    """In another area, its rates are not this source's: lines, losses and charges lie between."""
    case = question.result.case
    return case.market if case.market and case.area_index.of(case.market) == question.area else None


def sale_limit(question: Question, own_rate: float) -> Reason | None:
    """For a source that has more to give, at a rate that a sale would pay for."""
    market, period = _local_market(question), question.period
    if market is None or (most := market.max_sell_mw[period]) <= 0:
        return None
    sell = exchange_rates(question.result.case)[1][period]
    if -question.result.schedule.traded[period] < most - TOLERANCE_MW:
        return None
    if not own_rate < sell - SAME_RATE:
        return None
    text = (
        f"it costs {rate(own_rate)} and a sale earns {rate(sell)}, but sales are at Max sell of "
        f"{megawatts(most)}"
    )
    return Reason("exchange", text)


def purchase_limit(question: Question, own_rate: float) -> Reason | None:
    """For a source that could give less, were there more to buy."""
    market, period = _local_market(question), question.period
    if market is None or (most := market.max_buy_mw[period]) <= 0:
        return None
    buy = exchange_rates(question.result.case)[0][period]
    if question.result.schedule.traded[period] < most - TOLERANCE_MW:
        return None
    if not own_rate > buy + SAME_RATE:
        return None
    text = (
        f"it costs {rate(own_rate)} and a purchase only {rate(buy)}, but purchases are at Max buy "
        f"of {megawatts(most)}"
    )
    return Reason("exchange", text)
