"""What the last revision asked of the boundary and of each source, to judge a day against."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ucp_xl.case import Bools, Case, Floats
from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import InputError
from ucp_xl.jobs.desk.cleared import new_trades_mw, with_cleared_trades
from ucp_xl.jobs.desk.record.entries import Entry
from ucp_xl.jobs.desk.record.keeping import recorded_drawal_mw
from ucp_xl.jobs.desk.sheets import DESK_HOURS
from ucp_xl.jobs.desk.stored import read_stored
from ucp_xl.results.purchases import imported_mw
from ucp_xl.results.sources import scheduled_mw
from ucp_xl.results.wording import moment, number

_ROUNDING_MW = 0.05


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
    doubts: Sequence[str] = ()
    """Why `drawal_mw` may not be what the state was scheduled to draw."""


def read_plan(book: Book, case: Case, record: list[Entry]) -> Plan:
    recorded = recorded_drawal_mw(record, case.timeline)
    try:
        stored = read_stored(book, case)
    except InputError as error:
        return Plan(drawal_mw=recorded, why_not=str(error.problems[0]))
    planned = stored.schedule.traded
    stored = with_cleared_trades(stored, book, case)
    late = new_trades_mw(book, case) - (planned - stored.schedule.traded)
    # A profile may have been changed since, to what was metered.
    offers = zip(case.must_take, stored.must_take_mw, strict=True)
    case = replace(case, must_take=tuple(replace(s, offered_mw=mw) for s, mw in offers))
    schedule = replace(stored.schedule, curtailed=np.zeros_like(stored.must_take_mw))
    # So may a trade or a loss, and only the record has the drawal as it was then.
    if recorded is None or case.timeline.periods * case.timeline.hours > DESK_HOURS:
        recorded = imported_mw(case, schedule) - late
    return Plan(
        drawal_mw=recorded,
        source_mw=scheduled_mw(case, schedule),
        traded=schedule.traded,
        on=schedule.on,
        doubts=list(_doubts(case, late, schedule.traded)),
    )


def _doubts(case: Case, late: Floats, uncleared: Floats) -> Iterator[str]:
    def told(mw: Floats) -> str:
        first = case.timeline.time(int((abs(mw) > _ROUNDING_MW).argmax()))
        return f"{number(abs(mw).sum() * case.timeline.hours, 1)} MWh, first at {moment(first)}"

    if (abs(late) > _ROUNDING_MW).any():
        yield (
            f"Trades has changed since the last solve or revision, by {told(late)}. The drawal "
            "schedule leaves that out, so it is counted both as a trade and as deviation. Revise "
            "from the last block, which keeps the past, and run Actual again."
        )
    if (abs(uncleared) > _ROUNDING_MW).any():
        yield (
            f"The drawal schedule includes power that was only planned on the exchange: "
            f"{told(uncleared)}. If it did not clear, set Max buy and Max sell to 0, revise from "
            "the last block, and run Actual again."
        )
