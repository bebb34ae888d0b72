"""What the last revision asked of the boundary and of each source, to judge a day against."""

from dataclasses import dataclass, replace

import numpy as np

from ucp_xl.case import Bools, Case, Floats
from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import InputError
from ucp_xl.jobs.desk.record.entries import Entry
from ucp_xl.jobs.desk.record.keeping import recorded_drawal_mw
from ucp_xl.jobs.desk.sheets import DESK_HOURS
from ucp_xl.jobs.desk.stored import read_stored
from ucp_xl.results.purchases import imported_mw
from ucp_xl.results.sources import scheduled_mw


@dataclass(frozen=True, eq=False, kw_only=True)
class Plan:
    """All but `drawal_mw` are None once the result sheets have moved on to another day."""

    drawal_mw: Floats | None
    source_mw: Floats | None = None
    """The rows of `case.sources`."""
    traded: Floats | None = None
    on: Bools | None = None
    why_not: str = ""
    """Why the result sheets could not be used."""


def read_plan(book: Book, case: Case, record: list[Entry]) -> Plan:
    recorded = recorded_drawal_mw(record, case.timeline)
    try:
        stored = read_stored(book, case)
    except InputError as error:
        return Plan(drawal_mw=recorded, why_not=str(error.problems[0]))
    # A profile may have been changed since, to what was metered.
    offers = zip(case.must_take, stored.must_take_mw, strict=True)
    case = replace(case, must_take=tuple(replace(s, offered_mw=mw) for s, mw in offers))
    schedule = replace(stored.schedule, curtailed=np.zeros_like(stored.must_take_mw))
    # So may a trade or a loss, and only the record has the drawal as it was then.
    if recorded is None or case.timeline.periods * case.timeline.hours > DESK_HOURS:
        recorded = imported_mw(case, schedule)
    return Plan(
        drawal_mw=recorded,
        source_mw=scheduled_mw(case, schedule),
        traded=schedule.traded,
        on=schedule.on,
    )
