"""How much dearer one solve is than another, and whether that is within the solver's tolerance."""

from dataclasses import dataclass, replace
from typing import Any

from ucp_xl.results.result import ROUNDING, Result
from ucp_xl.results.totals import NOTICED_MWH, UNMET, Missed, Totals, totals_of
from ucp_xl.results.wording import listed, number, rupees

_NOTICED_RS = 0.5
SPANS_ERROR = 0.1
"""The part by which a figure from sample spans is taken to be in doubt."""


@dataclass(frozen=True)
class Difference:
    """What `other` costs, and leaves unmet, beyond `base`. Money is in Rs, without penalties."""

    base: Totals
    other: Totals
    shortage_price: float | None = None
    """Rs/MWh, where the costs count it."""

    @classmethod
    def between(cls, base: Result, other: Result) -> "Difference":
        return cls(totals_of(base), totals_of(other))

    def with_shortage_at(self, price: float) -> "Difference":
        """With unserved energy as one more part of each cost. The price is in Rs/MWh."""
        base, other = (
            replace(each, parts=each.parts | {"Unserved energy": price * each.shortage_mwh})
            for each in (self.base, self.other)
        )
        return Difference(base, other, price)

    @property
    def shortage_priced(self) -> bool:
        return self.shortage_price is not None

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

    @property
    def missed(self) -> Missed:
        """What the difference would gain over all of Demand. Nothing, unless it is from spans."""
        base, other = self.base.missed or Missed(), self.other.missed or Missed()
        mwh, fixed = other.shortage_mwh - base.shortage_mwh, other.fixed_rs - base.fixed_rs
        matters = abs(mwh) > max(NOTICED_MWH, SPANS_ERROR * abs(self.unmet_mwh["shortage_mwh"]))
        return Missed(mwh if matters else 0.0, fixed if abs(fixed) > _NOTICED_RS else 0.0)

    @property
    def within_spans(self) -> bool:
        """Whether solving all of Demand, and not sample spans, could undo the difference."""
        if self.base.missed is None or (self.same_cost and not any(self.missed)):
            return False
        shifts = self.missed.fixed_rs, (self.shortage_price or 0) * self.missed.shortage_mwh
        against = sum(abs(rs) for rs in shifts if rs * self.total_cost <= 0)
        return abs(self.total_cost) <= against + SPANS_ERROR * abs(self.variable_cost)

    def figures(self) -> dict[str, Any]:
        return {
            "total_cost": self.total_cost,
            "variable_cost": self.variable_cost,
            **self.unmet_mwh,
            "gaps": self.gaps_rs,
            "within_gaps": self.within_gaps,
            **self.spans_figures(),
        }

    def spans_figures(self) -> dict[str, Any]:
        if self.base.missed is None:
            return {}
        return {"within_spans": self.within_spans, "missed_shortage_mwh": self.missed.shortage_mwh}

    def comparison(self, other: str, base: str) -> str:
        """The difference in full, as "B costs Rs 2 lakh more than A" and what qualifies it."""
        if self.same_cost:
            cost = f"{other} costs the same as {base}."
        else:
            more = "more" if self.total_cost > 0 else "less"
            cost = f"{other} costs {rupees(abs(self.total_cost))} {more} than {base}."
        doubts = self.tolerance_sentence(), self.unmet_sentence(), self.missed_sentence()
        return _paragraph(cost, *doubts)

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

    def missed_sentence(self) -> str:
        """Empty unless sample spans misjudge the change in shortage."""
        if not (missed := self.missed.shortage_mwh):
            return ""
        whole = self.unmet_mwh["shortage_mwh"] + missed
        text = (
            "The spans misjudge the shortage: over all of Demand, it would "
            f"{'rise' if whole > 0 else 'fall'} by about {number(abs(whole))} MWh."
        )
        if self.shortage_price:
            change, rs = "add" if missed > 0 else "take off", abs(missed) * self.shortage_price
            text += f" That would {change} about {rupees(rs)}."
        return text

    def tolerance_sentence(self) -> str:
        """Empty where the solves are exact."""
        gaps = self.gaps_rs
        if self.within_spans:
            return "This is not proven: it is within the error of the spans. Solve all of Demand."
        if gaps is None:
            return "This is not proven: a solve ended before its gap was known."
        if self.within_gaps:
            return f"This is not proven: it is within the solver's tolerance of {rupees(gaps)}."
        if gaps < _NOTICED_RS or self.same_cost:
            return ""
        if self.base.missed is not None:
            return f"This is an estimate from the spans. The solver's tolerance is {rupees(gaps)}."
        return f"This difference is real: the solver's tolerance is only {rupees(gaps)}."


def _paragraph(*sentences: str) -> str:
    return " ".join(sentence for sentence in sentences if sentence)
