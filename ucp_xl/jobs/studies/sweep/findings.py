"""What a sweep found, in sentences."""

from collections.abc import Sequence
from dataclasses import replace

from ucp_xl.jobs.studies.shared.batch import Failure
from ucp_xl.jobs.studies.sweep.cases import Swept
from ucp_xl.results.result import ROUNDING
from ucp_xl.results.totals import NOTICED_MWH
from ucp_xl.results.wording import listed, rate, rupees

_BASE = "the workbook as it stands"


def sweep_lines(cases: Sequence[Swept | Failure]) -> list[str]:
    solved = [case for case in cases if isinstance(case, Swept)]
    return [*filter(None, [_cheapest(solved), *map(_against_base, solved[1:])])]


def _against_base(case: Swept) -> str:
    text = case.judged.comparison(case.name, _BASE)
    if (carbon := case.difference.parts.get("Carbon", 0.0)) and not case.judged.same_cost:
        # It is a transfer, and can dwarf the change in the cost of the power.
        rest = case.judged.total_cost - carbon
        text += (
            f" The carbon price itself {'adds' if carbon > 0 else 'takes off'} "
            f"{rupees(abs(carbon))}, and all else {'adds' if rest >= 0 else 'takes off'} "
            f"{rupees(abs(rest))}."
        )
    return text


def _cheapest(cases: Sequence[Swept]) -> str:
    """With no price on unserved energy, a case cannot win by leaving more demand unmet."""
    base, price = cases[0], cases[0].unserved_price
    if len(cases) < 2 or len({round(case.run.hours.sum(), 6) for case in cases}) > 1:
        return ""
    smaller = [c for c in cases if _demand_mwh(c) < _demand_mwh(base) * (1 - ROUNDING)]
    shedding = [c for c in cases if _sheds(c) and price is None and c not in smaller]
    rivals = (c for c in cases if c not in (*shedding, *smaller))
    best, *rest = sorted(rivals, key=lambda c: c.judged_cost)
    counting = "" if price is None else f", with unserved energy at {rate(price)}"
    name = _BASE if best is base else best.name
    text = f"The cheapest is {name}, at {rupees(best.judged_cost)}{counting}."
    close = [c.name for c in rest if c.judged_cost - best.judged_cost < _gaps(c, best)]
    if close:
        text += f" The solver's tolerance cannot tell it from {listed(close)}."
    against_best = {c.name: replace(c.judged, base=best.judged.other) for c in rest}
    if close := [name for name, difference in against_best.items() if difference.within_spans]:
        text += f" The spans cannot tell it from {listed(close)}."
    if cheaper := [c.name for c in smaller if c.judged_cost < best.judged_cost]:
        text += f" That sets aside {listed(cheaper)}, where demand is lower."
    if cheaper := [c.name for c in shedding if c.judged_cost < best.judged_cost]:
        text += (
            f" That sets aside {listed(cheaper)}, where more demand goes unmet. To weigh that "
            "too, set Unserved energy price."
        )
    return text


def _sheds(case: Swept) -> bool:
    """More than the workbook does, in what was solved or in the days that the spans leave out."""
    more = case.difference.unmet_mwh["shortage_mwh"]
    return max(more, more + case.difference.missed.shortage_mwh) > NOTICED_MWH


def _demand_mwh(case: Swept) -> float:
    whole = case.variant.case
    return float(whole.demand_mw.sum()) * whole.timeline.hours


def _gaps(*cases: Swept) -> float:
    return sum(case.totals.gap_rs or 0.0 for case in cases)
