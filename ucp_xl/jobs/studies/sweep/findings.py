"""What a sweep found, in sentences."""

from collections.abc import Sequence

from ucp_xl.jobs.studies.shared.batch import Failure
from ucp_xl.jobs.studies.sweep.cases import Swept
from ucp_xl.results.wording import listed, rate, rupees

_BASE = "the workbook as it stands"


def sweep_lines(cases: Sequence[Swept | Failure]) -> list[str]:
    solved = [case for case in cases if isinstance(case, Swept)]
    return [*filter(None, [_cheapest(solved), *map(_against_base, solved[1:])])]


def _against_base(case: Swept) -> str:
    if case.unserved_price is None:
        return case.difference.comparison(case.name, _BASE)
    return case.difference.with_shortage_at(case.unserved_price).comparison(case.name, _BASE)


def _cheapest(cases: Sequence[Swept]) -> str:
    """With no price on unserved energy, a case cannot win by leaving more demand unmet."""
    base, price = cases[0], cases[0].unserved_price
    if len(cases) < 2 or len({round(case.run.hours.sum(), 6) for case in cases}) > 1:
        return ""
    shedding = [c for c in cases if c.difference.unmet_mwh["shortage_mwh"] > 0 and price is None]
    best, *rest = sorted((c for c in cases if c not in shedding), key=lambda c: c.judged_cost)
    counting = "" if price is None else f", with unserved energy at {rate(price)}"
    name = _BASE if best is base else best.name
    text = f"The cheapest is {name}, at {rupees(best.judged_cost)}{counting}."
    close = [c.name for c in rest if c.judged_cost - best.judged_cost < _gaps(c, best)]
    if close:
        text += f" The solver's tolerance cannot tell it from {listed(close)}."
    if cheaper := [c.name for c in shedding if c.judged_cost < best.judged_cost]:
        text += (
            f" That sets aside {listed(cheaper)}, where more demand goes unmet. To weigh that "
            "too, set Unserved energy price."
        )
    return text


def _gaps(*cases: Swept) -> float:
    return sum(case.totals.gap_rs or 0.0 for case in cases)
