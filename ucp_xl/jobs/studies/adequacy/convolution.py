"""The exact risk, from tables of the chance of each total of available MW.

Periods in which the sources that trip have the same capacities share a table. Stores and energy
limits are not known here: such a source counts in full.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ucp_xl.case import Bools, Floats, Ints
from ucp_xl.jobs.studies.adequacy.fleet import TIE_MW, Fleet
from ucp_xl.jobs.studies.adequacy.risk import Risk

# Sizes in fractions of a MW double the states with each source, so memory sets a limit.
_STATES_IN_A_TABLE = 2**17
_STATES_IN_ALL = 2**21
_FEWEST_STATES = 256
_NEGLIGIBLE = 1e-20
# A source with a profile would need a table for each period. A few are enumerated instead.
_PROFILE_FROM_LEVELS = 8
_MOST_ENUMERATED = 8


@dataclass(frozen=True, eq=False)
class CapacityTable:
    mw: Floats
    """Rising."""
    chance: Floats
    merged_mw: float = 0.0
    """States this close were merged at their mean; 0 if none were."""

    def plus(self, mw: float, out: float, most_states: int) -> "CapacityTable":
        if mw == 0:
            return self
        states = np.concatenate([self.mw, self.mw + mw])
        chance = np.concatenate([self.chance * out, self.chance * (1 - out)])
        likely = chance > _NEGLIGIBLE
        states, chance, merged = states[likely], chance[likely], self.merged_mw
        if not merged:
            order = np.argsort(states, kind="stable")
            states, chance = states[order], chance[order]
            bins = np.cumsum(np.diff(states, prepend=states[0]) > TIE_MW / 10)
        if merged or bins[-1] >= most_states:
            merged = max(float(np.ptp(states)) / most_states, TIE_MW)
            bins = ((states - states.min()) / merged).astype(np.int64)
        total, moment = np.bincount(bins, chance), np.bincount(bins, chance * states)
        used = total > 0
        return CapacityTable(moment[used] / total[used], total[used].astype(float), merged)

    def capped(self, mw: float) -> "CapacityTable":
        return CapacityTable(np.minimum(self.mw, mw), self.chance, self.merged_mw)

    @cached_property
    def _below(self) -> Floats:
        return np.pad(np.cumsum([self.chance, self.chance * self.mw], axis=1), ((0, 0), (1, 0)))

    def against(self, load: Floats) -> Floats:
        """The chance of less than each load, stacked on the expected shortage in MW."""
        chance, moment = self._below[:, np.searchsorted(self.mw, load - TIE_MW)]
        return np.array([chance, (chance * load - moment).clip(0)])


class Capacity:
    """What some rows of a fleet can give together, in each period."""

    def __init__(self, fleet: Fleet, rows: Bools, most_states: int = _STATES_IN_A_TABLE) -> None:
        periods, self._most_states = fleet.mw.shape[1], most_states
        out = np.array([trips.share for trips in fleet.trips])
        capped = rows & fleet.imported & np.isfinite(fleet.import_room_mw).any()
        tripping = np.flatnonzero(rows & ~capped & (out > 0))
        levels = {row: _levels(fleet.mw[row]) for row in tripping}
        steadiest_first = sorted(levels, key=levels.__getitem__)
        profiled = [row for row in steadiest_first if levels[row] >= _PROFILE_FROM_LEVELS]
        enumerated = profiled[-_MOST_ENUMERATED:]

        self._sure_mw = fleet.mw[rows & ~capped & (out == 0)].sum(axis=0)[np.newaxis]
        self._weights = np.ones(1)
        for row in enumerated:
            self._sure_mw = np.vstack([self._sure_mw, self._sure_mw + fleet.mw[row]])
            self._weights = np.outer([out[row], 1 - out[row]], self._weights).ravel()

        self._tables = [(np.arange(periods), CapacityTable(np.zeros(1), np.ones(1)))]
        if capped.any():
            for row in np.flatnonzero(capped & (out > 0)):
                self._add(fleet.mw[row], out[row])
            sure = fleet.mw[capped & (out == 0)].sum(axis=0)
            self._sure_mw += sure
            room = self._split(fleet.import_room_mw - sure)
            self._tables = [(part, table.capped(mw)) for part, table, mw in room]
        for row in steadiest_first:
            if row not in enumerated:
                self._add(fleet.mw[row], out[row])

    @property
    def merged_mw(self) -> float:
        return max(table.merged_mw for _, table in self._tables)

    def against(self, load: Floats) -> Floats:
        """(2, period): the chance of being short, and the expected shortage in MW."""
        risk, left = np.zeros((2, len(load))), load - self._sure_mw
        for periods, table in self._tables:
            risk[:, periods] = self._weights @ table.against(left[:, periods])
        return risk

    def _add(self, mw: Floats, out: float) -> None:
        parts = self._split(mw)
        most = min(self._most_states, max(_STATES_IN_ALL // len(parts), _FEWEST_STATES))
        self._tables = [(part, table.plus(level, out, most)) for part, table, level in parts]

    def _split(self, mw: Floats) -> list[tuple[Ints, CapacityTable, float]]:
        """Each table's periods, parted by their value of `mw`."""
        parts = []
        for periods, table in self._tables:
            values = mw[periods]
            if (values == values[0]).all():
                parts.append((periods, table, values[0]))
            else:
                parts += [(periods[values == level], table, level) for level in np.unique(values)]
        return parts


def has_profile(mw: Floats) -> bool:
    return _levels(mw) >= _PROFILE_FROM_LEVELS


def _levels(mw: Floats) -> int:
    return len(set(mw[np.flatnonzero(np.diff(mw, prepend=np.nan))].tolist()))


class Convolved:
    """For areas with no lines between them, which go short independently."""

    def __init__(self, fleet: Fleet) -> None:
        self._fleet = fleet
        areas = range(len(fleet.case.area_index))
        self._areas = [Capacity(fleet, fleet.area == area) for area in areas]
        self.merged_mw = max(capacity.merged_mw for capacity in self._areas)

    def risk(self, firm_mw: float = 0.0) -> Risk:
        loads = zip(self._areas, self._fleet.load_mw(firm_mw), strict=True)
        chances, short_mw = np.stack([area.against(load) for area, load in loads], axis=1)
        any_short = chances[0]
        for chance in chances[1:]:
            any_short = any_short + chance * (1 - any_short)
        return Risk(self._fleet.case.timeline.hours, any_short, chances, short_mw)
