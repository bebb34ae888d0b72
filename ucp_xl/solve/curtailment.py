"""Who is curtailed, where the cost is the same: all in proportion to their offer, nuclear last."""

import re
from dataclasses import replace

import numpy as np

from ucp_xl.case import Case, MustTake, Schedule
from ucp_xl.results.states import offered_mw
from ucp_xl.solve.candidate import audited


def is_nuclear(source: MustTake) -> bool:
    return bool(re.search("nuclear|atomic", source.fuel or source.name, re.IGNORECASE))


def with_curtailment_shared(case: Case, schedule: Schedule) -> Schedule:
    if not schedule.curtailed.any():
        return schedule
    offered, curtailed = offered_mw(case), schedule.curtailed.copy()
    penalties = np.array([source.curtailment_penalty for source in case.must_take])
    nuclear = np.array([is_nuclear(source) for source in case.must_take])
    for penalty in set(penalties):
        alike = penalties == penalty
        left = curtailed[alike].sum(axis=0)
        for rows in (alike & ~nuclear, alike & nuclear):
            most = offered[rows].sum(axis=0)
            taken = np.minimum(left, most)
            curtailed[rows] = offered[rows] * (taken / np.where(most > 0, most, 1.0))
            left = left - taken
    before, shared = audited(case, schedule), audited(case, replace(schedule, curtailed=curtailed))
    return shared.schedule if before and shared and shared.is_no_dearer(before) else schedule
