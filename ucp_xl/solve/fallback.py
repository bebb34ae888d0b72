"""Merit order for whatever a search leaves unscheduled. Most solves never import it."""

import time

from ucp_xl.case import Case, Schedule
from ucp_xl.case.window import after, joined, opening
from ucp_xl.solve.candidate import Candidate, audited
from ucp_xl.solve.errors import NoSchedule

_REVIEW_SECONDS = 0.3
"""The time limit has passed by now, so merit order's second look is cut short."""


def finished_by_merit(case: Case, done: Schedule | None = None) -> Candidate | None:
    from ucp_xl.solve.merit import merit_schedule

    try:
        rest = merit_schedule(after(case, done) if done else case, _REVIEW_SECONDS)
    except NoSchedule:
        return None
    return audited(case, joined([done, rest]) if done else rest)


def merit_seconds(case: Case, sample_periods: int) -> float:
    """About how long the whole span would take, from the time that its opening takes."""
    from ucp_xl.solve.merit import merit_schedule

    sample, began = opening(case, sample_periods), time.monotonic()
    try:
        merit_schedule(sample, review_seconds=0.0)
    except NoSchedule:
        return 0.0
    return (time.monotonic() - began) * case.timeline.periods / sample.timeline.periods
