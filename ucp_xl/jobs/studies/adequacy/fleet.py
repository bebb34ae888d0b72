"""A case as adequacy sees it: the MW that each source could deliver, and how often it trips."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ucp_xl.case import Bools, Case, Contract, EnergyBudget, Floats, Ints, MustTake, Source, Unit
from ucp_xl.case.forced import forced_off
from ucp_xl.case.trade import Storage

TIE_MW = 1e-6
"""Capacity this close to the load is equal to it, and so not short."""
USUAL_REPAIR_HOURS = 48.0


@dataclass(frozen=True)
class Trips:
    share: float = 0.0
    """Of the time, in the long run."""
    repair_hours: float = USUAL_REPAIR_HOURS


@dataclass(frozen=True, eq=False)
class Fleet:
    """Arrays have the rows of `case.sources`."""

    case: Case
    mw: Floats
    """(source, period) after planned outages and ISTS loss. A firm sale is load, and is 0 here."""
    trips: tuple[Trips, ...]
    budgets: tuple[EnergyBudget, ...]
    """The energy limits that can be reached."""

    @classmethod
    def of(cls, case: Case, trips: Mapping[str, Trips]) -> "Fleet":
        sources, timeline = case.sources, case.timeline
        mw = np.array([_station_mw(source, timeline.periods) for source in sources.all])
        budgets = tuple(
            budget
            for budget in case.budgets
            if mw[sources.rows(budget.sources), budget.first : budget.stop].sum() * timeline.hours
            > budget.mwh + TIE_MW
        )
        mw *= np.array([[arriving(source)] for source in sources.all])
        return cls(case, mw, tuple(trips.get(name, Trips()) for name in sources.names), budgets)

    @cached_property
    def area(self) -> Ints:
        return np.array([self.case.area_index.of(source) for source in self.case.sources.all])

    @cached_property
    def limited(self) -> Bools:
        """A store, or a source under an energy limit."""
        names = {name for budget in self.budgets for name in budget.sources}
        return np.array([isinstance(s, Storage) or s.name in names for s in self.case.sources.all])

    @cached_property
    def imported(self) -> Bools:
        """What the import limit can hold back. Trades are firm, and have first call on it."""
        return np.array(
            [
                self.case.import_limit_mw is not None
                and (isinstance(s, Contract) or (isinstance(s, MustTake) and s.inter_state))
                for s in self.case.sources.all
            ]
        )

    @cached_property
    def import_room_mw(self) -> Floats:
        """Infinite where the limit cannot be reached."""
        if self.case.import_limit_mw is None:
            return np.full(self.case.timeline.periods, np.inf)
        traded = self.mw[self.case.sources.trades].sum(axis=0) - self._sold_mw.sum(axis=0)
        room = (self.case.import_limit_mw - traded).clip(0)
        return np.where(room < self.mw[self.imported].sum(axis=0), room, np.inf)

    @cached_property
    def _sold_mw(self) -> Floats:
        """(area, period)."""
        sold = np.zeros(self.case.area_index.demand_mw.shape)
        for trade in self.case.trades:
            sold[self.case.area_index.of(trade)] -= trade.mw.clip(max=0)
        return sold

    def load_mw(self, firm_mw: float = 0.0) -> Floats:
        """(area, period), less new firm capacity that the areas share by their peaks."""
        load = self.case.area_index.demand_mw * (1 + self.case.intra_state_loss) + self._sold_mw
        peaks = load.max(axis=1, keepdims=True).clip(TIE_MW)
        return np.asarray(load - firm_mw * peaks / peaks.sum())

    @property
    def reasons_to_sample(self) -> list[str]:
        case = self.case
        reasons = {
            "stores": bool(case.storage),
            "energy limits": bool(self.budgets),
            "lines": bool(case.lines),
            "an import limit that areas share": bool(case.areas)
            and np.isfinite(self.import_room_mw).any(),
        }
        return [reason for reason, holds in reasons.items() if holds]

    def without(self, outages: Iterable[tuple[int, slice]]) -> "Fleet":
        """With each of these rows out over its periods."""
        mw = self.mw.copy()
        for row, periods in outages:
            mw[row, periods] = 0
        return replace(self, mw=mw)


def arriving(source: Source) -> float:
    """The share of the station's MW that reaches the state."""
    return 1 - source.ists_loss if isinstance(source, Contract | MustTake) else 1.0


def _station_mw(source: Source, periods: int) -> Floats:
    if isinstance(source, Unit):
        return np.where(forced_off(source), 0.0, source.available_mw)
    if isinstance(source, Contract):
        return source.entitlement_mw
    if isinstance(source, MustTake):
        return source.offered_mw
    return source.usable_mw(periods) if isinstance(source, Storage) else source.mw.clip(0)
