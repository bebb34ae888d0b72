"""What lines and corridors do to an area in one period, and what they carry."""

import math

from ucp_xl.case import Case
from ucp_xl.case.areas import flow_limits
from ucp_xl.inputs.tables.names import Names
from ucp_xl.jobs.desk.why.question import SAME_RATE, Question, Reason
from ucp_xl.results.areas import boundary_prices, penalty_prices
from ucp_xl.results.causes.congestion import Congestion
from ucp_xl.results.flows import limited_mw, received_mw
from ucp_xl.results.result import Result
from ucp_xl.results.shortfalls import Shortfall
from ucp_xl.results.states import TOLERANCE_MW
from ucp_xl.results.wording import megawatts, rate


def network_name(case: Case, typed: str) -> str | None:
    """An area, a line or a corridor. A source of the same name comes first."""
    if Names(case.sources.names).find(typed):
        return None
    return Names(part.name for part in (*flow_limits(case), *case.areas)).find(typed)


def network_reason(result: Result, name: str, period: int) -> tuple[float, Reason]:
    """With the flow, or the area's net import, in MW."""
    limits = [limit.name for limit in flow_limits(result.case)]
    if name in limits:
        return _limit(result, limits.index(name), period)
    return _area(result, result.case.area_index.row(name), period)


def short_areas(result: Result, period: int) -> list[str]:
    short = zip(result.case.areas, result.schedule.area_shortage[:, period], strict=True)
    return [area.name for area, mw in short if mw > TOLERANCE_MW]


def with_congestion(question: Question, reason: Reason) -> Reason:
    """A source is judged at its own area's price, which a line may hold apart from the others."""
    if not question.result.case.areas:
        return reason
    apart = _price_apart(question.result, question.area, question.period)
    return Reason(reason.rule, f"{reason.text} {apart}") if apart else reason


def _price_apart(result: Result, area: int, period: int) -> str:
    case, prices = result.case, boundary_prices(result)[:, period]
    for importing, side, gap in (
        (True, "dearer", prices[area] - prices.min()),
        (False, "cheaper", prices.max() - prices[area]),
    ):
        if gap > SAME_RATE:
            pocket = Congestion(case, result.schedule).around(area, period, importing=importing)
            if pocket.clauses:
                name, why = case.areas[area].name, "; ".join(pocket.clauses)
                return f"Power is {side} in {name} than in another area, and {why}."
    return ""


def _area(result: Result, area: int, period: int) -> tuple[float, Reason]:
    name = result.case.areas[area].name
    mw = float(received_mw(result.case, result.schedule)[area, period])
    said = [f"{name} {'imports' if mw >= 0 else 'exports'} {megawatts(abs(mw))} over its lines."]
    spells = [s for s in result.shortfalls if s.area == name and s.first <= period < s.stop]
    said += [_spell_as_it_is_now(result, spell, period) for spell in spells]
    price = float(boundary_prices(result)[area, period])
    if not (math.isnan(price) or penalty_prices(result)[area, period]):
        said.append(f"Its price is {rate(price)}.")
    apart = "" if spells else _price_apart(result, area, period)
    rule = spells[0].what.lower() if spells else "flow limit" if apart else "cost"
    return mw, Reason(rule, " ".join(filter(None, [*said, apart])))


def _spell_as_it_is_now(result: Result, spell: Shortfall, period: int) -> str:
    """Its causes name the lines that are full at its peak, which may not be those full now."""
    case, size = result.case, f"{spell.title}, up to {megawatts(spell.peak_mw)}."
    congestion, area = Congestion(case, result.schedule), case.area_index.row(spell.area)
    now = congestion.around(area, period, importing=spell.lacks_supply).clauses
    if set(now) <= set(spell.causes):
        return f"{size} {spell.why}"
    return f"{size} In this block, {'; '.join(now)}. At its worst, {'; '.join(spell.causes)}."


def _limit(result: Result, row: int, period: int) -> tuple[float, Reason]:
    case, name = result.case, flow_limits(result.case)[row].name
    least, mw, most = (float(each[row, period]) for each in limited_mw(case, result.schedule))
    if most <= least:
        return 0.0, Reason("outage", f"{name} carries nothing: it is out.")
    line = case.lines[row] if row < len(case.lines) else None
    if line:
        start, end = (line.start, line.end) if mw >= 0 else (line.end, line.start)
        carries = f"{name} carries {megawatts(abs(mw))} from {start} to {end}"
    else:
        carries = f"{name} carries {megawatts(abs(mw))} {'in' if mw >= 0 else 'out'}"
    if not least + TOLERANCE_MW < mw < most - TOLERANCE_MW:
        return mw, Reason("flow limit", f"{carries}: that is its limit.")
    if line and line.reactance:
        return mw, Reason("flow law", f"{carries}: it has room, and the flow law sets its part.")
    return mw, Reason("cost", f"{carries}: it has room for more.")
