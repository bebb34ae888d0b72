"""The risk from many samples of the span, each run through in order of time."""

from concurrent.futures import wait
from dataclasses import dataclass, replace

import numpy as np

from ucp_xl.case import Case, Floats, Trade
from ucp_xl.jobs.studies.adequacy.fleet import TIE_MW, Fleet
from ucp_xl.jobs.studies.adequacy.limited import LimitedEnergy
from ucp_xl.jobs.studies.adequacy.risk import Risk
from ucp_xl.jobs.studies.adequacy.sharing import Sharing
from ucp_xl.jobs.studies.adequacy.trips import periods_out
from ucp_xl.jobs.studies.shared.batch import Batch, StudyError

_BYTES_IN_A_LOT = 130e6
_BYTES_FOR_AN_AREA = 32
_MOST_IN_A_LOT = 10_000
_STATES_AT_ONCE = 20_000
_POLL_SECONDS = 0.25


@dataclass(frozen=True)
class Sampled:
    fleet: Fleet
    samples: int
    seed: int
    batch: Batch

    def risk(self, firm_mw: float = 0.0) -> Risk:
        """The lots are cut and seeded by the case alone, so any workers give the same figures."""
        fleet, timeline = self.fleet, self.fleet.case.timeline
        each = _BYTES_FOR_AN_AREA * len(fleet.case.area_index) + int(fleet.limited.sum())
        size = int(np.clip(_BYTES_IN_A_LOT // (timeline.periods * each), 1, _MOST_IN_A_LOT))
        lots = [
            self.batch.workers.executor.submit(
                _run_lot, fleet, firm_mw, min(size, self.samples - first), (self.seed, first)
            )
            for first in range(0, self.samples, size)
        ]
        label = f"Sampling with {firm_mw:+,g} MW of firm capacity" if firm_mw else "Sampling"
        waiting = set(lots)
        try:
            while waiting:
                self.batch.progress(label, 1 - len(waiting) / len(lots))
                if self.batch.cancelled():
                    raise StudyError("Cancelled before the sampling was done.")
                waiting = wait(waiting, _POLL_SECONDS).not_done
        finally:
            for lot in lots:
                lot.cancel()
        *sums, sampled = zip(*(lot.result() for lot in lots), strict=True)
        chance, area_chance, short_mw = (np.sum(each, axis=0) / self.samples for each in sums)
        by_sample = np.hstack(sampled) * timeline.hours
        return Risk(timeline.hours, chance, area_chance, short_mw, by_sample)


def sure_shortage_mwh(case: Case) -> float:
    """What goes short for want of capacity or energy even if nothing trips, as in a solve."""
    if case.market:
        mw = case.market.max_buy_mw
        if case.import_limit_mw is not None:
            mw = np.minimum(mw, (case.import_limit_mw - case.firm_mw).clip(0))
        bought = Trade(name="", mw=mw, hourly_cost=0 * mw, area=case.market.area)
        case = replace(case, trades=(*case.trades, bought))
    fleet = Fleet.of(case, {})
    return float(_shortage(fleet, fleet.load_mw(), 1, ()).sum()) * case.timeline.hours


def _run_lot(fleet: Fleet, firm_mw: float, samples: int, seed: tuple[int, ...]) -> list[Floats]:
    """The fields of a Risk, as sums over the samples and in periods rather than hours."""
    short = _shortage(fleet, fleet.load_mw(firm_mw), samples, seed)
    is_short = short > TIE_MW
    short *= is_short
    any_short = is_short.any(axis=0)
    by_sample = np.array([any_short.sum(axis=0), short.sum(axis=(0, 1))])
    return [any_short.sum(axis=1), is_short.sum(axis=2), short.sum(axis=2), by_sample]


def _shortage(fleet: Fleet, load: Floats, samples: int, seed: tuple[int, ...]) -> Floats:
    """(area, period, sample), in MW."""
    case, shape = fleet.case, (*load.shape, samples)
    capped = fleet.imported & np.isfinite(fleet.import_room_mw).any()
    running = np.ones((fleet.limited.sum(), *shape[1:]), dtype=bool)

    def in_areas(rows: np.ndarray) -> Floats:
        """The MW that these rows have in hand."""
        mw = np.zeros(shape)
        mw += np.array([fleet.mw[rows & (fleet.area == a)].sum(0) for a in range(len(load))])[
            ..., np.newaxis
        ]
        for row in np.flatnonzero(rows).tolist():
            period, sample = out(row)
            mw[fleet.area[row]].reshape(-1)[period * samples + sample] -= fleet.mw[row][period]
        return mw

    def out(row: int) -> tuple[np.ndarray, np.ndarray]:
        if not fleet.trips[row].share:
            return np.zeros(0, dtype=int), np.zeros(0, dtype=int)
        return periods_out(case.sources.names[row], fleet.trips[row], case.timeline, samples, seed)

    lack = load[..., np.newaxis] - in_areas(~fleet.limited & ~capped)
    import_room = None
    if capped.any():
        imports, room = in_areas(~fleet.limited & capped), fleet.import_room_mw[:, np.newaxis]
        total = imports.sum(axis=0)
        lack -= imports * np.minimum(room / total.clip(TIE_MW), 1)
        import_room = (room - total).clip(0)

    short = lack.clip(0)
    if case.lines:
        sharing, (periods, states) = Sharing(case, 0), np.nonzero(short.any(axis=0))
        for first in range(0, len(periods), _STATES_AT_ONCE):
            when, which = (each[first : first + _STATES_AT_ONCE] for each in (periods, states))
            lacking = lack[:, when, which]
            none = np.zeros((0, *lacking.shape))
            short[:, when, which] = sharing.meet(lacking, none, load[:, when], when)[-1]
    if fleet.limited.any():
        for place, row in enumerate(np.flatnonzero(fleet.limited).tolist()):
            running[place][out(row)] = False
        LimitedEnergy(fleet, load, lack, running, import_room).relieve(short)
    return short
