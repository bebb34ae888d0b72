"""Stores and energy limits, run through the span so as to avoid shortage.

They give only what would otherwise be short, and those that would last longest give first. Stores
refill as soon as there is power to spare. Arrays have the samples as their last axis.
"""

import numpy as np

from ucp_xl.case import Bools, Floats, Ints
from ucp_xl.jobs.studies.adequacy.fleet import TIE_MW, Fleet, arriving
from ucp_xl.jobs.studies.adequacy.sharing import Sharing
from ucp_xl.results.states import column

_TINY = 1e-12


class LimitedEnergy:
    """Its rows are the fleet's limited sources, among which the stores come last."""

    def __init__(
        self, fleet: Fleet, load: Floats, lack: Floats, running: Bools, import_room: Floats | None
    ) -> None:
        """`lack` is the load less what the other sources have: (area, period, sample)."""
        case, rows = fleet.case, np.flatnonzero(fleet.limited)
        periods, samples = lack.shape[1:]
        self._load, self._lack, self._running, self._import_room = load, lack, running, import_room
        self._hours, self._mw = case.timeline.hours, fleet.mw[rows]
        self._area, self._imported = fleet.area[rows], fleet.imported[rows]
        self._peak_mw = self._mw.max(axis=1, keepdims=True)
        self._in_area = (self._area == np.arange(len(load))[:, np.newaxis]).astype(float)
        self._sharing = Sharing(case, 3 if case.storage else 1)

        self._stores = slice(len(rows) - len(case.storage), len(rows))
        self._full = column([store.energy_mwh for store in case.storage])
        self._efficiency = column([store.efficiency for store in case.storage])
        self._level = column([s.initial_mwh or 0.0 for s in case.storage]).repeat(samples, axis=1)
        in_use = self._mw[self._stores] > 0
        self._charge_mw = np.reshape(
            [s.chargeable_mw(periods) for s in case.storage], (-1, periods)
        )
        self._charge_mw = self._charge_mw * in_use
        self._inflow_mw = np.reshape([s.natural_mw(periods) for s in case.storage], (-1, periods))

        self._budgets = fleet.budgets
        sources = [case.sources.all[row] for row in rows]
        at_station = np.array([1 / max(arriving(source), _TINY) for source in sources])
        uses = {
            names: at_station * [source.name in names for source in sources]
            for names in {budget.sources for budget in fleet.budgets}
        }
        self._uses = np.reshape([uses[b.sources] for b in fleet.budgets], (-1, len(rows)))
        """(budget, source): the MWh of a budget that go for each MWh delivered."""
        self._firsts = np.array([budget.first for budget in fleet.budgets], dtype=int)
        self._stops = np.array([budget.stop for budget in fleet.budgets], dtype=int)
        self._edges = np.union1d(self._firsts, self._stops)
        self._edge = -1
        self._open = np.zeros(0, dtype=int)
        self._left = np.zeros((0, samples))

    def relieve(self, short: Floats) -> None:
        """Lowers the shortage, (area, period, sample), in place."""
        total = short.sum(axis=0)
        is_short = total > TIE_MW
        has_stores = bool(len(self._level))
        if has_stores and self._budgets:
            self._short_from = np.cumsum(total[::-1], axis=0)[::-1] * self._hours
        for period in np.flatnonzero(is_short.any(axis=1) | has_stores).tolist():
            busy = is_short[period]
            if has_stores:
                self._level += self._inflow_mw[:, [period]] * self._hours
                can_charge = self._charge_mw[:, [period]] > 0
                busy = busy | (can_charge & (self._level < self._full - TIE_MW)).any(axis=0)
            if len(samples := np.flatnonzero(busy)):
                self._open_budgets(period)
                short[:, period, samples] = self._dispatch(period, samples)
            np.minimum(self._level, self._full, out=self._level)

    def _open_budgets(self, period: int) -> None:
        if (edge := int(np.searchsorted(self._edges, period, side="right"))) == self._edge:
            return
        left = dict(zip(self._open.tolist(), self._left, strict=True))
        self._edge = edge
        self._open = np.flatnonzero((self._firsts <= period) & (period < self._stops))
        self._left = np.zeros((len(self._open), self._left.shape[1]))
        for place, budget in enumerate(self._open.tolist()):
            self._left[place] = left.get(budget, self._budgets[budget].mwh)
        self._layers = _layers(self._uses[self._open] > 0)

    def _dispatch(self, period: int, samples: Ints) -> Floats:
        """Returns the shortage that is left: (area, sample)."""
        hours, stores, in_area = self._hours, self._stores, self._in_area
        power = self._mw[:, [period]] * self._running[:, period, samples]
        left, level = self._left[:, samples], self._level[:, samples]
        offered, lasts = self._within(left, power)
        offered[stores] = np.minimum(power[stores], level / hours)
        lasts[stores] = level / power[stores].clip(_TINY)
        if self._import_room is not None:
            wanted = offered[self._imported].sum(axis=0).clip(_TINY)
            offered[self._imported] *= np.minimum(self._import_room[period, samples] / wanted, 1)

        lack, when = self._lack[:, period, samples], np.full(len(samples), period)
        load = np.broadcast_to(self._load[:, [period]], lack.shape)
        given = np.zeros_like(offered)
        if len(level):
            room = (self._full - level).clip(0) / (self._efficiency * hours)
            room = np.minimum(room, self._charge_mw[:, [period]])
            spare = self._spare(period, samples, left, offered)
            offered -= spare
            charging = in_area[:, stores] @ room
            resorts = np.array([in_area @ spare, charging, in_area @ offered])
            spared, forgone, needed, short = self._sharing.meet(
                lack + charging, resorts, load + charging, when
            )
            given += spare * (spared / resorts[0].clip(_TINY))[self._area]
            charged = room * (1 - forgone / charging.clip(_TINY)).clip(0)[self._area[stores]]
            level += charged * self._efficiency * hours
        else:
            needed, short = self._sharing.meet(lack, np.array([in_area @ offered]), load, when)
        for area in np.flatnonzero(needed.any(axis=1) & in_area.any(axis=1)):
            rows = self._area == area
            given[rows] += _longest_first(
                needed[area], offered[rows], power[rows] / hours, lasts[rows]
            )
        self._left[:, samples] = (left - self._uses[self._open] @ given * hours).clip(0)
        self._level[:, samples] = (level - given[stores] * hours).clip(0)
        return np.asarray(short)

    def _within(self, left: Floats, power: Floats) -> tuple[Floats, Floats]:
        """The MW that this energy leaves to each source, and the hours that it would last."""
        offered = power.copy()
        lasts = np.full(power.shape, len(self._mw.T) * self._hours)
        for layer in self._layers:
            uses = self._uses[self._open[layer]]
            rows = np.flatnonzero(uses.any(axis=0))
            hours = (left[layer] / (uses @ offered).clip(_TINY))[uses[:, rows].argmax(axis=0)]
            lasts[rows] = np.minimum(lasts[rows], hours)
            offered[rows] *= np.minimum(hours / self._hours, 1)
        return offered, lasts

    def _spare(self, period: int, samples: Ints, left: Floats, offered: Floats) -> Floats:
        """The MW that may charge stores, as no shortage will call for them before they lapse."""
        if not self._budgets:
            return np.zeros_like(offered)
        uses, stops = self._uses[self._open], self._stops[self._open, np.newaxis]
        last = len(self._short_from) - 1
        called = self._short_from[min(period + 1, last), samples] * (period < last)
        called = called - self._short_from[stops.clip(max=last), samples] * (stops <= last)
        most = uses @ self._peak_mw * (stops - period - 1) * self._hours
        kept = np.minimum(called * uses.max(axis=1, keepdims=True), most)
        spare = self._within((left - kept).clip(0), offered)[0]
        spare[self._stores] = 0
        return spare


def _layers(covers: Bools) -> list[list[int]]:
    """The budgets in sets that share no source, so that a set can be applied in one step.

    A unit's own limit comes before its station's, which then shares out only what can be given.
    """
    layers: list[list[int]] = []
    depth = np.zeros(covers.shape[1], dtype=int)
    for budget in np.argsort(covers.sum(axis=1), kind="stable").tolist():
        layer = depth[covers[budget]].max()
        if layer == len(layers):
            layers.append([])
        layers[layer].append(budget)
        depth[covers[budget]] = layer + 1
    return layers


def _longest_first(needed: Floats, offered: Floats, slope: Floats, lasts: Floats) -> Floats:
    """Each source's MW, such that those that give are left with the same hours to go.

    That serves the most energy, whatever comes next (Evans, Tindemans and Angeli, 2019). A source
    gives `slope` MW for each hour by which its time to go is lowered.
    """
    if len(offered) == 1:
        return np.minimum(offered, needed)
    bends = np.vstack([lasts, lasts - offered / slope.clip(_TINY)])
    order = np.argsort(-bends, axis=0, kind="stable")
    columns = np.arange(len(needed))
    bends = bends[order, columns]
    slopes = np.cumsum(np.vstack([slope, -slope])[order, columns], axis=0)[:-1]
    reached = np.cumsum(slopes * (bends[:-1] - bends[1:]), axis=0)
    last = (reached < needed).sum(axis=0).clip(max=len(reached) - 1)
    beyond = (reached[last, columns] - needed).clip(0) / slopes[last, columns].clip(_TINY)
    return np.asarray(((lasts - bends[last + 1, columns] - beyond) * slope).clip(0, offered))
