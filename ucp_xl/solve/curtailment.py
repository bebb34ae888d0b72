"""Who is curtailed, where the cost is the same: all in proportion to their offer, nuclear last."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from ucp_xl.case import Case, Floats, MustTake, Schedule
from ucp_xl.results.states import offered_mw
from ucp_xl.solve.candidate import audited


def is_nuclear(source: MustTake) -> bool:
    return bool(re.search("nuclear|atomic", source.fuel or source.name, re.IGNORECASE))


def with_curtailment_shared(case: Case, schedule: Schedule) -> Schedule:
    """Only sources with one penalty, loss and area can stand in for each other at the same cost."""
    if not schedule.curtailed.any() or (before := audited(case, schedule)) is None:
        return schedule
    alike = [(s.curtailment_penalty, s.ists_loss, case.area_index.of(s)) for s in case.must_take]
    # If the import limit forbids that, each side of the state's boundary shares its own.
    by_side = [(*key, s.inter_state) for key, s in zip(alike, case.must_take, strict=True)]
    for keys in (alike, by_side):
        shared = audited(case, replace(schedule, curtailed=_shared(case, schedule, keys)))
        if shared and shared.is_no_dearer(before):
            return shared.schedule
    return schedule


def _shared(case: Case, schedule: Schedule, keys: Sequence[Hashable]) -> Floats:
    offered, curtailed = offered_mw(case), schedule.curtailed.copy()
    nuclear = np.array([is_nuclear(source) for source in case.must_take])
    for key in set(keys):
        alike = np.array([other == key for other in keys])
        left = curtailed[alike].sum(axis=0)
        for rows in (alike & ~nuclear, alike & nuclear):
            most = offered[rows].sum(axis=0)
            taken = np.minimum(left, most)
            curtailed[rows] = offered[rows] * (taken / np.where(most > 0, most, 1.0))
            left = left - taken
    return curtailed
