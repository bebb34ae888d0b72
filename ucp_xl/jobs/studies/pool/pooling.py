"""What pooling is worth over one span, or over several that are weighted."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ucp_xl.case import Case, Unit
from ucp_xl.jobs.studies.pool.gains import settle
from ucp_xl.jobs.studies.pool.steps import LABELS, Steps
from ucp_xl.jobs.studies.shared.batch import StudyError
from ucp_xl.jobs.studies.shared.spans import Sample
from ucp_xl.results.difference import Difference
from ucp_xl.results.flows import received_mw
from ucp_xl.results.sources import listings, source_totals
from ucp_xl.results.totals import Totals, totals_of

SHARED = "Shared stations"
"""In place of an area, for a station that has shares."""


@dataclass(frozen=True, eq=False)
class Pooling:
    totals: dict[str, Totals]
    """By the keys of LABELS, which also head the columns of MWh below."""
    areas: pd.DataFrame
    """By area: the MWh that lines bring it, net, and its gain on `own_sources` and on `shares`."""
    congestion_rent: float
    stations: pd.DataFrame
    """The MWh delivered, by owner and station."""

    def saving(self, before: str = "alone", after: str = "all_pooled") -> Difference:
        """Its cost is what the later step saves."""
        return Difference(self.totals[after], self.totals[before])

    @property
    def gains(self) -> dict[str, float]:
        gains = self.areas["own_sources"] + self.areas["shares"]
        return {str(area): float(gain) for area, gain in gains.items()}

    def figures(self) -> dict[str, Any]:
        return {
            **{step: totals.objective for step, totals in self.totals.items()},
            "saving": self.saving().total_cost,
            "gains": self.gains,
            "congestion_rent": self.congestion_rent,
            "savings": {
                "shared_pooled": self.saving(after="shared_pooled").figures(),
                "all_pooled": self.saving(before="shared_pooled").figures(),
                "total": self.saving().figures(),
            },
            "steps": {step: totals.figures() for step, totals in self.totals.items()},
        }


def pooling_of(steps: Steps) -> Pooling:
    case, results = steps.alone.case, steps._asdict()
    if steps.all_pooled.area_prices is None:
        raise StudyError("The pooled schedule has no prices. Raise the time limit, and run again.")
    own_sources, shares, rent = settle(steps.alone, steps.all_pooled)
    imports = {
        step: received_mw(case, result.schedule).sum(axis=1) * case.timeline.hours
        for step, result in results.items()
    }
    mwh = {step: source_totals(result).delivered_mwh for step, result in results.items()}
    by_source = pd.DataFrame(mwh, pd.MultiIndex.from_tuples(_stations(case)))
    return Pooling(
        {step: totals_of(result) for step, result in results.items()},
        pd.DataFrame(imports, case.area_index.names).assign(own_sources=own_sources, shares=shares),
        rent,
        by_source.groupby(level=[0, 1], sort=False).sum(),
    )


def combined(spans: Sequence[Pooling], sample: Sample) -> Pooling:
    return Pooling(
        {step: sample.totals([span.totals[step] for span in spans]) for step in LABELS},
        sample.total([span.areas for span in spans]),
        sample.total([span.congestion_rent for span in spans]),
        sample.total([span.stations for span in spans]),
    )


def _stations(case: Case) -> list[tuple[str, str]]:
    """The owner and station of each row of `listings`."""
    shared = {unit: (SHARED, s.name) for s in case.alone or () for unit in s.units}
    named = [
        shared.get(s.name) or (s.area, (s.station if isinstance(s, Unit) else "") or s.name)
        for s in case.sources.all
    ]
    if market := case.market:
        named += [(market.area, row.name) for row in listings(case)[len(named) :]]
    return named
