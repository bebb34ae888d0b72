"""The last resort, for load that the rules of thumb shed though there is capacity for it."""

from dataclasses import dataclass, replace

import numpy as np

from ucp_xl.case import Floats, Schedule
from ucp_xl.results.audit import audit
from ucp_xl.solve.merit.fleet import Fleet
from ucp_xl.solve.merit.nearest import nearest_serving
from ucp_xl.solve.merit.shortfalls import NEGLIGIBLE_MW
from ucp_xl.solve.pool import WorkerPool
from ucp_xl.solve.stretch import Stretch
from ucp_xl.solve.tasks import Task, Tell

_MOST_DAYS = 10
# The count of days and of nodes ends the work. This guards against a large, hard case.
_MOST_SECONDS = 20.0


def rescued(fleet: Fleet, schedule: Schedule, pool: WorkerPool | None = None) -> Schedule:
    """The same schedule, unless the solver finds one near it that sheds less."""
    found, unservable = [schedule], _unservable(fleet)
    if (schedule.shortage > unservable + NEGLIGIBLE_MW).any():
        pool = pool or WorkerPool()
        limit = min(pool.time_limit, pool.seconds + _MOST_SECONDS)
        task = _Rescue(fleet.case, "cbc", schedule, unservable)
        replace(pool, time_limit=limit, isolate=True).run([(task, found.append)])
    return found[-1]


def _unservable(fleet: Fleet) -> Floats:
    """MW that would be short even with every source at its most."""
    off = np.array([source.must_off for source in fleet.sources]).reshape(fleet.most.shape)
    most = np.where(off, 0.0, fleet.most)
    imports = most[fleet.imported].sum(axis=0)
    if fleet.case.import_limit_mw is not None:
        imports = np.minimum(imports, fleet.case.import_limit_mw)
    stores = fleet.store_mw.sum(axis=0)
    short: Floats = fleet.need - most[~fleet.imported].sum(axis=0) - imports - stores
    return short.clip(min=0)


@dataclass(frozen=True, eq=False)
class _Rescue(Task):
    """Tells each better schedule. It takes the worst day first, with a day on either side."""

    schedule: Schedule
    unservable: Floats

    def __call__(self, tell: Tell) -> None:
        schedule, timeline = self.schedule, self.case.timeline
        day = timeline.whole_periods(24)
        firsts = np.arange(0, timeline.periods, day)
        untried = np.ones(len(firsts), dtype=bool)
        for _ in range(_MOST_DAYS):
            doubtful = np.add.reduceat(schedule.shortage - self.unservable, firsts) * untried
            if doubtful.max() <= NEGLIGIBLE_MW:
                return
            worst = int(doubtful.argmax())
            untried[worst] = False
            stretch = Stretch(self.case, schedule, (worst - 1) * day, (worst + 2) * day)
            if piece := nearest_serving(stretch, self.solver):
                whole = stretch.spliced(piece)
                if not audit(self.case, whole):
                    tell(schedule := whole)
