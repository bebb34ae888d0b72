"""The unserved energy that a day of overhaul would add: quick enough to ask thousands of times."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.jobs.studies.adequacy.convolution import Capacity, has_profile
from ucp_xl.jobs.studies.adequacy.fleet import Fleet, Trips, arriving
from ucp_xl.jobs.studies.maintain.overhauls import Days

Out = Iterable[tuple[int, slice]]
"""Rows of sources, each with the periods for which it is out."""

_STATES = 512
_HALVINGS = 30
_PROFILES_KEPT = 2
# Where no day has any risk, this tips the choice to the days with the most margin.
_MWH_FOR_MARGIN = 1e-9


class Outlook:
    """All areas are taken as one, and limited energy as spent on the peaks."""

    def __init__(self, fleet: Fleet, days: Days) -> None:
        self._days, self._hours = days, fleet.case.timeline.hours
        self._load = fleet.load_mw().sum(axis=0)
        self._fleet = _steadied(replace(fleet, mw=_spent_on_peaks(fleet, self._load, days)))
        self._all = np.ones(len(fleet.mw), dtype=bool)

    def margin_mw(self, out: Out) -> Floats:
        """The least of each day, if nothing trips."""
        margin = self._margin(self._fleet.without(out))
        days = range(self._days.count)
        return np.array([margin[self._days.periods(day, 1)].min() for day in days])

    def unserved_mwh(self, out: Out) -> float:
        return float(self._short_mw(self._fleet.without(out)).sum()) * self._hours

    def added_mwh(self, row: int, out: Out) -> Floats:
        """By day, if this source went out as well."""
        fleet = self._fleet.without(out)
        rest, mw = fleet.without([(row, slice(None))]), fleet.mw[row]
        if fleet.imported[row]:
            added = self._short_mw(rest) - self._short_mw(fleet)
        else:
            capacity = Capacity(rest, self._all, _STATES)
            added = capacity.against(self._load)[1] - capacity.against(self._load - mw)[1]
            added *= 1 - fleet.trips[row].share
        size = max(float(self._fleet.mw.sum(axis=0).max()), 1.0)
        added += _MWH_FOR_MARGIN * mw * (1 - self._margin(fleet) / size)
        sums = np.concatenate([[0.0], np.cumsum(added)]) * self._hours
        return np.asarray(sums[self._days.stops] - sums[self._days.firsts])

    def _short_mw(self, fleet: Fleet) -> Floats:
        return np.asarray(Capacity(fleet, self._all, _STATES).against(self._load)[1])

    def _margin(self, fleet: Fleet) -> Floats:
        imports = np.minimum(fleet.mw[fleet.imported].sum(axis=0), fleet.import_room_mw)
        return np.asarray(fleet.mw[~fleet.imported].sum(axis=0) + imports - self._load)


def _steadied(fleet: Fleet) -> Fleet:
    """Sources with a profile count at their mean, as many of them need a table for each period."""
    varied = [row for row, mw in enumerate(fleet.mw) if fleet.trips[row].share and has_profile(mw)]
    mw, trips = fleet.mw.copy(), list(fleet.trips)
    for row in sorted(varied, key=lambda row: -mw[row].max())[_PROFILES_KEPT:]:
        mw[row] *= 1 - trips[row].share
        trips[row] = Trips()
    return replace(fleet, mw=mw, trips=tuple(trips))


def _spent_on_peaks(fleet: Fleet, load: Floats, days: Days) -> Floats:
    """The fleet's MW, with energy limits and the stores' daily cycles used to level the load."""
    case, mw = fleet.case, fleet.mw.copy()
    sources, hours = case.sources, case.timeline.hours
    limits = [
        (sources.rows(budget.sources), slice(budget.first, budget.stop), budget.mwh)
        for budget in sorted(fleet.budgets, key=lambda b: (len(b.sources), b.stop - b.first))
    ]
    for store in case.storage:
        inflow, charge = store.natural_mw(len(load)), store.chargeable_mw(len(load))
        for periods in (days.periods(day, 1) for day in range(days.count)):
            cycled = min(store.energy_mwh, charge[periods].sum() * hours * store.efficiency)
            mwh = cycled + inflow[periods].sum() * hours
            limits.append(([sources.row(store.name)], periods, mwh))
    left = load - mw[~fleet.limited].sum(axis=0)
    spent = np.zeros_like(mw)
    for rows, periods, mwh in limits:
        most = mw[rows, periods].sum(axis=0)
        at_station = [1 / arriving(sources.all[row]) for row in rows] @ mw[rows, periods]
        peak = left[periods] + spent[rows, periods].sum(axis=0)
        share = _levelled(peak, most, at_station * hours, mwh)
        mw[rows, periods] *= share
        spent[rows, periods] = mw[rows, periods]
        left[periods] = peak - most * share
    return mw


def _levelled(load: Floats, most: Floats, full_mwh: Floats, mwh: float) -> Floats:
    """The share of `most` to give in each period, so that the highest load left is the least."""
    low, high, most = float((load - most).min()), float(load.max()), most.clip(1e-9)
    for _ in range(_HALVINGS):
        level = (low + high) / 2
        if ((load - level) / most).clip(0, 1) @ full_mwh > mwh:
            low = level
        else:
            high = level
    return np.asarray(((load - high) / most).clip(0, 1))
