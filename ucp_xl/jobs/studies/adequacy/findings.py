"""What the study found, as figures and as sentences."""

from dataclasses import dataclass
from typing import Any

from ucp_xl.jobs.studies.adequacy.assessor import Assessor
from ucp_xl.jobs.studies.adequacy.firm import meets
from ucp_xl.jobs.studies.adequacy.fleet import Fleet
from ucp_xl.jobs.studies.adequacy.risk import Risk
from ucp_xl.report.months import months_of
from ucp_xl.results.wording import listed, megawatts, number

# With fewer samples that go short than this, the normal interval does not hold.
_FEW_SHORT_SAMPLES = 30
_DAYS_IN_A_YEAR = 364
_NO_EXCHANGE = "Purchases on the exchange are not firm, and are not counted."


@dataclass(frozen=True)
class Credit:
    name: str
    most_mw: float
    """The most that it delivers in any period."""
    credit_mw: float
    """How much more firm capacity the target needs without it than with it."""
    candidate: bool

    def __str__(self) -> str:
        has = "is not in service. It would have" if self.candidate else "has"
        said = f"{self.name} {has} a capacity credit of {megawatts(self.credit_mw)}"
        if self.most_mw <= 0:
            return f"{said}."
        share = self.credit_mw / self.most_mw
        return f"{said}, which is {share:.0%} of its {megawatts(self.most_mw)}."


@dataclass(frozen=True)
class Adequacy:
    fleet: Fleet
    risk: Risk
    target: float
    firm_mw: float
    """Negative where there is capacity to spare."""
    credits: list[Credit]

    @property
    def met(self) -> bool:
        return meets(self.risk.lolp, self.target)

    def lines(self) -> list[str]:
        risk, target = self.risk, f"the LOLP target of {percent(self.target)}"
        verdict = f"This misses {target}. It needs {megawatts(self.firm_mw)} more firm capacity."
        if self.met:
            verdict = f"This meets {target}, with {megawatts(abs(self.firm_mw))} to spare."
        lines = [
            f"Demand is expected to go short for {number(risk.lole_hours, 2)} hours, which is "
            f"{percent(risk.lolp)} of the time, with {number(risk.eens_mwh)} MWh unserved.",
            verdict,
        ]
        if risk.intervals:
            (least, most), (low, high) = risk.intervals
            lines.append(
                f"With 95% confidence, that is {number(least, 2)} to {number(most, 2)} hours, "
                f"and {number(low)} to {number(high)} MWh."
            )
        if self.fleet.case.market:
            lines.append(f"{_NO_EXCHANGE} To count some, put them in Trades.")
        if (days := len(risk.chance) * risk.hours / 24) < _DAYS_IN_A_YEAR:
            lines.append(
                f"This covers only {number(days, 2)} of a year's 365 days. The target is a yearly "
                "one, and the other days may need more firm capacity, or less."
            )
        return [*lines, *map(str, self.credits)]

    def warnings(self) -> list[str]:
        risk = self.risk
        if risk.sampled is None or risk.intervals is None:
            return []
        short = int((risk.sampled[0] > 0).sum())
        allowed = self.target * len(risk.chance) * risk.hours
        least, most = risk.intervals[0]
        if short < _FEW_SHORT_SAMPLES and any(trips.share for trips in self.fleet.trips):
            doubt = f"Only {short} of the samples went short, too few to trust the interval."
        elif least <= allowed < most:
            doubt = "The target lies inside the interval, so it is not sure that it is met or not."
        else:
            return []
        return [f"{doubt} Run it again with more samples."]

    def figures(self) -> dict[str, Any]:
        risk, case = self.risk, self.fleet.case
        months = [
            {
                "month": f"{month.start:%Y-%m}",
                "lole_hours": float(risk.chance[month.first : month.stop].sum()) * risk.hours,
                "eens_mwh": float(risk.unserved_mwh[month.first : month.stop].sum()),
            }
            for month in months_of(case.timeline)
        ]
        areas = {
            area.name: {
                "lole_hours": float(chance.sum()) * risk.hours,
                "eens_mwh": float(short.sum()) * risk.hours,
            }
            for area, chance, short in zip(
                case.areas, risk.area_chance, risk.area_short_mw, strict=False
            )
        }
        return risk_figures(self.fleet, risk) | {
            "lolp_target_percent": 100 * self.target,
            "firm_mw_needed": max(0.0, self.firm_mw),
            "spare_mw": max(0.0, -self.firm_mw),
            "capacity_credit_mw": {credit.name: credit.credit_mw for credit in self.credits},
            "months": months,
            "areas": areas,
        }


def percent(share: float) -> str:
    return f"{number(100 * share, 3)}%"


def risk_figures(fleet: Fleet, risk: Risk) -> dict[str, Any]:
    load_mwh = float(fleet.load_mw().sum()) * risk.hours
    hours, mwh = risk.intervals or (None, None)
    return {
        "lole_hours": risk.lole_hours,
        "lolp_percent": 100 * risk.lolp,
        "eens_mwh": risk.eens_mwh,
        "nens_percent": 100 * risk.eens_mwh / load_mwh if load_mwh > 0 else 0.0,
        "lole_hours_interval": hours,
        "eens_mwh_interval": mwh,
        "method": "convolution" if risk.sampled is None else "sampling",
        "samples": 0 if risk.sampled is None else risk.sampled.shape[1],
    }


def assumptions(fleet: Fleet, assessor: Assessor) -> list[str]:
    case, reasons = fleet.case, fleet.reasons_to_sample
    method = "The figures are exact, by convolution."
    if assessor.merged_mw:
        merged = megawatts(max(assessor.merged_mw, 0.01))
        method = f"The figures come from convolution, with totals within {merged} taken as one."
    if assessor.samples:
        method = (
            f"The figures are means of {number(assessor.samples)} samples of the span (seed "
            f"{assessor.seed}){f', because the case has {listed(reasons)}' if reasons else ''}."
        )
    said = {
        method: True,
        "A period is short when the capacity available is below the load, losses included. "
        "Commitment, orders, ramps and reserve play no part. Planned outages count.": True,
        "Each source trips whole, and apart from the others. Demand, wind and sun are as typed, "
        "so a hotter or stiller year is not allowed for.": True,
        "Must-take sources and stores never trip. To allow for that, lower their "
        "Availability.": case.must_take or case.storage,
        "Firm trades count in full, and a firm sale is load.": case.trades,
        _NO_EXCHANGE: case.market,
        "Stores and limited energy are kept for shortages alone, and stores refill as soon as "
        "they can. Using them to save money would leave more risk.": fleet.limited.any(),
        "A least release, and a store's final level, are not held to.": case.releases
        or case.storage,
        "Areas help each other as far as their lines and corridors allow, and lines do not "
        "trip.": case.lines,
        "A period counts as short if any area is. New firm capacity is shared among the areas by "
        "their peak demand.": case.areas,
    }
    return [sentence for sentence, applies in said.items() if applies]
