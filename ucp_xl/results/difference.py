"""How much dearer one solve is than another, and whether that is within the solver's tolerance."""

from dataclasses import dataclass, replace
from typing import Any

from ucp_xl.results.result import ROUNDING, Result
from ucp_xl.results.totals import NOTICED_MWH, UNMET, Totals, totals_of
from ucp_xl.results.wording import listed, number, rupees

_NOTICED_RS = 0.5


@dataclass(frozen=True)
class Difference:
    """What `other` costs, and leaves unmet, beyond `base`. Money is in Rs, without penalties."""

    base: Totals
    other: Totals
    shortage_priced: bool = False

    @classmethod
    def between(cls, base: Result, other: Result) -> "Difference":
        return cls(totals_of(base), totals_of(other))

    def with_shortage_at(self, price: float) -> "Difference":
        """With unserved energy as one more part of each cost. The price is in Rs/MWh."""
        base, other = (
            replace(each, parts=each.parts | {"Unserved energy": price * each.shortage_mwh})
            for each in (self.base, self.other)
        )
        return Difference(base, other, shortage_priced=True)

    @property
    def total_cost(self) -> float:
        return self.other.total_cost - self.base.total_cost

    @property
    def variable_cost(self) -> float:
        return self.other.variable_cost - self.base.variable_cost

    @property
    def parts(self) -> dict[str, float]:
        base, other = self.base.parts, self.other.parts
        return {name: other.get(name, 0.0) - base.get(name, 0.0) for name in base | other}

    @property
    def unmet_mwh(self) -> dict[str, float]:
        changes = {name: getattr(self.other, name) - getattr(self.base, name) for name in UNMET}
        return {name: mwh if abs(mwh) > NOTICED_MWH else 0.0 for name, mwh in changes.items()}

    @property
    def same_cost(self) -> bool:
        return abs(self.total_cost) < max(_NOTICED_RS, 0.01 * ROUNDING * abs(self.base.objective))

    @property
    def gaps_rs(self) -> float | None:
        """The gaps together; None if one is not known. Merit order is a rule, and has no gap."""
        gaps = [totals.gap_rs for totals in (self.base, self.other) if not totals.by_merit]
        known = [gap for gap in gaps if gap is not None]
        return sum(known) if len(known) == len(gaps) else None

    @property
    def within_gaps(self) -> bool | None:
        """Whether longer searches could undo the difference in cost; None if that is not known."""
        gaps = self.gaps_rs
        if gaps is None:
            return None
        return gaps > ROUNDING * abs(self.base.objective) and abs(self.total_cost) < gaps

    def figures(self) -> dict[str, Any]:
        return {
            "total_cost": self.total_cost,
            "variable_cost": self.variable_cost,
            **self.unmet_mwh,
            "gaps": self.gaps_rs,
            "within_gaps": self.within_gaps,
        }

    def comparison(self, other: str, base: str) -> str:
        """The difference in full, as "B costs Rs 2 lakh more than A" and what qualifies it."""
        if self.same_cost:
            cost = f"{other} costs the same as {base}."
        else:
            more = "more" if self.total_cost > 0 else "less"
            cost = f"{other} costs {rupees(abs(self.total_cost))} {more} than {base}."
        return _paragraph(cost, self.tolerance_sentence(), self.unmet_sentence())

    def sentence(self, subject: str, *, costs: str, saves: str, when: str = "") -> str:
        """What an action costs. `costs` and `saves` are those verbs as they follow the subject."""
        if self.same_cost:
            cost = f"{subject} {costs} nothing{when}"
        else:
            verb = costs if self.total_cost > 0 else saves
            cost = f"{subject} {verb} {rupees(abs(self.total_cost))}{when}"
        cost += ", by merit order." if self.base.by_merit else "."
        return _paragraph(cost, self.tolerance_sentence(), self.unmet_sentence())

    def unmet_sentence(self, under: str = "") -> str:
        """Empty where the two are alike. `under` names the other case, as "In merit order, "."""
        changes = [
            f"{UNMET[name].noun} {'rises' if mwh > 0 else 'falls'} by {number(abs(mwh))} MWh"
            for name, mwh in self.unmet_mwh.items()
            if mwh
        ]
        if not changes:
            return ""
        text = under + listed(changes, len(UNMET))
        counted = self.shortage_priced and self.unmet_mwh["shortage_mwh"]
        cost = "The cost counts the shortage." if counted else "The cost leaves this out."
        return f"{text[0].upper()}{text[1:]}. {cost}"

    def tolerance_sentence(self) -> str:
        """Empty where the solves are exact."""
        gaps = self.gaps_rs
        if gaps is None:
            return "This is not proven: a solve ended before its gap was known."
        if self.within_gaps:
            return f"This is not proven: it is within the solver's tolerance of {rupees(gaps)}."
        if gaps < _NOTICED_RS or self.same_cost:
            return ""
        return f"This difference is real: the solver's tolerance is only {rupees(gaps)}."


def _paragraph(*sentences: str) -> str:
    return " ".join(sentence for sentence in sentences if sentence)
