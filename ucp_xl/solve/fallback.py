"""A quick schedule for whatever a search leaves unscheduled.

It is merit order's. For a case with a rule that merit order does not cover, it is the first
schedule that the model gives.
"""

import math
import time
from dataclasses import replace
from functools import partial

from ucp_xl.case import Case, Schedule
from ucp_xl.case.window import after, joined, opening
from ucp_xl.solve.candidate import Candidate, audited
from ucp_xl.solve.errors import NoSchedule
from ucp_xl.solve.pool import WorkerPool
from ucp_xl.solve.tasks import Piece, search_in_windows

_REVIEW_SECONDS = 0.3
"""The time limit has passed by now, so merit order's second look is cut short."""


def finished_by_merit(case: Case, done: Schedule | None = None) -> Candidate | None:
    # Most solves never need merit order, so they do not wait for it to load.
    from ucp_xl.solve.merit import merit_schedule, rules_not_covered

    if rules_not_covered(case):
        return None
    try:
        rest = merit_schedule(after(case, done) if done else case, _REVIEW_SECONDS)
    except NoSchedule:
        return None
    found = audited(case, joined([done, rest]) if done else rest)
    return found and replace(found, fallback="part merit order" if done else "merit order")


def finished_by_model(
    case: Case, solver: str, pool: WorkerPool, window: int, overlap: int, done: Schedule | None
) -> Candidate | None:
    """Neither Cancel nor the time limit stops this, as there would be no schedule at all."""
    unlimited = replace(pool, time_limit=math.inf, cancelled=None, stopped=None)
    rest, pieces = after(case, done) if done else case, list[Piece]()
    task = partial(search_in_windows, rest, solver, math.inf, window, overlap, 0)
    unlimited.run([(task, pieces.append)])
    pool.crashed |= unlimited.crashed
    if sum(len(piece.schedule.shortage) for piece in pieces) < rest.timeline.periods:
        return None
    schedules = [piece.schedule for piece in pieces]
    found = audited(case, joined([done, *schedules] if done else schedules))
    return found and replace(found, fallback="first schedule")


def merit_seconds(case: Case, sample_periods: int) -> float:
    """About how long the whole span would take, from the time that its opening takes."""
    from ucp_xl.solve.merit import merit_schedule, rules_not_covered

    if rules_not_covered(case):
        return 0.0
    sample, began = opening(case, sample_periods), time.monotonic()
    try:
        merit_schedule(sample, review_seconds=0.0)
    except NoSchedule:
        return 0.0
    return (time.monotonic() - began) * case.timeline.periods / sample.timeline.periods
