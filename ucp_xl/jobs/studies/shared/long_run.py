"""What planners judge a schedule by, beside its cost, weighted over its spans."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ucp_xl.case import Case, Floats, Storage, Trade
from ucp_xl.jobs.studies.shared.supply import mwh_by_fuel
from ucp_xl.jobs.studies.shared.weeks import net_load_mw
from ucp_xl.results.result import Result
from ucp_xl.results.sources import both_ways, source_totals
from ucp_xl.results.states import unit_states

_RENEWABLE = re.compile(
    r"(?i)wind|solar|hydro(?!gen)|hydel|bio|bagasse|waste|(?<!non.)renewable|^re$"
)


@dataclass(frozen=True, eq=False, kw_only=True)
class LongRun:
    hours: Floats
    """What each period stands for. The next three are also by period."""
    net_load_mw: Floats
    price: Floats
    """Rs/MWh; NaN where a solve gave none."""
    shortage_mw: Floats
    boundary_mwh: float
    """Demand served, with the loss within the state."""
    mwh_by_fuel: dict[str, float]
    renewable_mwh: dict[str, float]
    """By source, as are the rest."""
    co2: dict[str, float]
    """Tonnes; NaN for a unit or contract that ran with no factor."""
    curtailed_mwh: dict[str, float]
    starts: dict[str, float]

    @property
    def co2_tonnes(self) -> float | None:
        known = [tonnes for tonnes in self.co2.values() if not np.isnan(tonnes)]
        return sum(known) if known else None

    @property
    def renewable_share(self) -> float | None:
        return sum(self.renewable_mwh.values()) / self.boundary_mwh if self.boundary_mwh else None

    @property
    def shortage_peak_mw(self) -> float:
        return float(self.shortage_mw.max())

    @property
    def shortage_hours(self) -> float:
        return float(self.hours[self.shortage_mw > 0].sum())

    def exceeded(self, values: Floats, shares: Floats) -> Floats:
        """The duration curve: the level that is reached for each share of the time."""
        if np.isnan(values).any():
            return np.full(len(shares), np.nan)
        order = np.argsort(-values)
        ends = np.cumsum(self.hours[order]) / self.hours.sum()
        return np.asarray(values[order][np.searchsorted(ends, shares - 1e-9)])

    def figures(self) -> dict[str, Any]:
        share = self.renewable_share
        return {
            "mwh_by_fuel": self.mwh_by_fuel,
            "co2_tonnes": self.co2_tonnes,
            "renewable_percent": None if share is None else 100 * share,
            "shortage_peak_mw": self.shortage_peak_mw,
            "shortage_hours": self.shortage_hours,
            "curtailed_mwh_by_source": self.curtailed_mwh,
            "starts_by_unit": self.starts,
        }


def long_run_of(result: Result) -> LongRun:
    case, totals, price = result.case, source_totals(result), result.marginal_price
    periods, sources = case.timeline.periods, case.sources
    curtailed, _ = both_ways(result.schedule.curtailed)
    starts = unit_states(case, result.schedule).starts.sum(axis=1)
    return LongRun(
        hours=np.full(periods, case.timeline.hours),
        net_load_mw=net_load_mw(case),
        price=np.full(periods, np.nan) if price is None else price,
        shortage_mw=result.costs.shortage_mw,
        boundary_mwh=float(result.costs.served_mwh.sum()) * (1 + case.intra_state_loss),
        mwh_by_fuel=mwh_by_fuel(result),
        renewable_mwh={n: float(totals.delivered_mwh[sources.row(n)]) for n in _renewables(case)},
        co2={
            source.name: float(totals.co2[row])
            for row, source in enumerate(sources.dispatchable)
            if source.co2 is not None or totals.scheduled_mwh[row] > 0
        },
        curtailed_mwh={
            s.name: result.mwh(mw) for s, mw in zip(case.must_take, curtailed, strict=True)
        },
        starts={unit.name: float(count) for unit, count in zip(case.units, starts, strict=True)},
    )


def _renewables(case: Case) -> list[str]:
    """By Fuel or, if that is blank, by name. A store with no inflow makes no energy."""
    return [
        source.name
        for source in case.sources.all
        if _RENEWABLE.search(source.fuel or source.name)
        if not isinstance(source, Trade)
        if not isinstance(source, Storage) or source.inflow_mw is not None
    ]


def over_spans(pieces: Sequence[LongRun], weights: Sequence[float]) -> LongRun:
    def added(each: Iterable[Mapping[str, float]]) -> dict[str, float]:
        total: dict[str, float] = {}
        for values, weight in zip(each, weights, strict=True):
            total |= {name: total.get(name, 0.0) + x * weight for name, x in values.items()}
        return total

    weighted = list(zip(pieces, weights, strict=True))
    return LongRun(
        hours=np.concatenate([piece.hours * weight for piece, weight in weighted]),
        net_load_mw=np.concatenate([piece.net_load_mw for piece in pieces]),
        price=np.concatenate([piece.price for piece in pieces]),
        shortage_mw=np.concatenate([piece.shortage_mw for piece in pieces]),
        boundary_mwh=sum(piece.boundary_mwh * weight for piece, weight in weighted),
        mwh_by_fuel=added(piece.mwh_by_fuel for piece in pieces),
        renewable_mwh=added(piece.renewable_mwh for piece in pieces),
        co2=added(piece.co2 for piece in pieces),
        curtailed_mwh=added(piece.curtailed_mwh for piece in pieces),
        starts=added(piece.starts for piece in pieces),
    )
