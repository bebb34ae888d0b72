"""What each step adds to the record, and which earlier entries that replaces."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ucp_xl.case import Case, Floats, Schedule, Timeline
from ucp_xl.cells.book import Book, region_named
from ucp_xl.cells.errors import InputError
from ucp_xl.jobs.desk.blocks import grid_block
from ucp_xl.jobs.desk.deviation.account import Deviation
from ucp_xl.jobs.desk.next_day.log import read_log
from ucp_xl.jobs.desk.record import entries as record
from ucp_xl.jobs.desk.record.entries import RECORD_NAME, Entry, read_record, record_sheet
from ucp_xl.jobs.desk.sheets import DESK_HOURS, is_desk_day
from ucp_xl.jobs.desk.stored import stored_revision
from ucp_xl.jobs.job import Outcome
from ucp_xl.results.costs import Costs
from ucp_xl.results.purchases import imported_mw
from ucp_xl.results.result import Result
from ucp_xl.results.sources import both_ways, delivered_mw, listings, variable_rs

_MOST_HOURS = 31 * 24
"""A longer span is a study, not the desk's work."""


class Revised(NamedTuple):
    number: int
    first: int
    """The first period that it could change."""


def recorded(
    outcome: Outcome, book: Book, result: Result, revised: Revised | None = None
) -> Outcome:
    """With the Record sheet, if this schedule belongs in it."""
    timeline = result.case.timeline
    if timeline.periods * timeline.hours > DESK_HOURS:
        return outcome
    if not (revised or is_desk_day(result.case) or region_named(book, RECORD_NAME)):
        return outcome
    # A day that Next day has closed would now be scheduled from a later day's state.
    new = [e for e in schedule_entries(result, revised) if not is_closed(book, e.start)]
    try:
        sheets = [record_sheet(with_entries(read_record(book), new))] if new else []
    except InputError as error:
        text = f"This schedule is not added to the record. {error.problems[0]}"
        return replace(outcome, warnings=[*outcome.warnings, text], status="")
    return replace(outcome, sheets=[*outcome.sheets, *sheets])


def lost_revision(book: Book, timeline: Timeline) -> list[str]:
    """A warning, if a plain solve of this span replaces a revision that had blocks in the past."""
    number, first = stored_revision(book, timeline)
    if not first and not is_closed(book, timeline.start):
        # After Undo next day the sheets are of a later day, and only the record knows.
        with suppress(InputError):  # `recorded` reports it.
            for entry in read_record(book):
                if entry.drawal_mw and entry.start == timeline.start:
                    number = int(entry.figures.get(record.REVISION, 0))
                    first = int(entry.figures.get(record.FROM_BLOCK, 0) > grid_block(entry.start))
    text = (
        f"This solve replaces revision {number}, and is revision 0 again. It has rescheduled the "
        "blocks that were past. If they have run, go back to a copy from before this solve."
    )
    return [text] if first else []


def is_closed(book: Book, start: datetime) -> bool:
    """Whether Next day has moved the initial state on past this time."""
    carried = read_log(book)
    return bool(carried) and start < carried[0].day


def with_closed_days(kept: Sequence[Entry], result: Result) -> list[Entry]:
    """Adds the days that no solve has recorded. The others keep the rates that they had then."""
    schedules = [entry for entry in kept if entry.kind == record.SCHEDULE]
    covered = {(entry.start, entry.end) for entry in schedules}
    new = [e for e in schedule_entries(result) if (e.start, e.end) not in covered]
    return with_entries(kept, new)


def with_entries(kept: Sequence[Entry], new: Iterable[Entry]) -> list[Entry]:
    """A revision that is replaced stays as its totals. Any other entry that is replaced goes."""
    entries = list(kept)
    for entry in new:
        earlier = [e for e in entries if e.kind == entry.kind and e.overlaps(entry)]
        if earlier and earlier[-1] == entry:
            continue
        # Part of a day does not replace the schedule of the whole of it.
        if entry.kind == record.SCHEDULE:
            earlier = [e for e in earlier if entry.start <= e.start and e.end <= entry.end]
        revised = entry.figures.get(record.REVISION)
        for old in earlier:
            at = entries.index(old)
            if old.kind == record.SCHEDULE and (
                revised or old.figures.get(record.REVISION) or old.replaced
            ):
                entries[at] = replace(old, figures=old.totals, drawal_mw=())
            else:
                del entries[at]
        entries.append(entry)
    return entries


def recorded_drawal_mw(entries: Sequence[Entry], timeline: Timeline) -> Floats | None:
    """The drawal schedule of the last revision, if the record has it for these very periods."""
    latest = {(e.start, e.end): e.drawal_mw for e in entries if e.kind == record.SCHEDULE}
    days = [latest.get((start, end), ()) for start, end, _ in _days(timeline)]
    mw = np.array([value for day in days for value in day])
    return mw if days and all(days) and len(mw) == timeline.periods else None


def schedule_entries(result: Result, revised: Revised | None = None) -> list[Entry]:
    """The record is one state's, so a schedule of several areas has none."""
    if result.case.areas:
        return []
    case, drawal = result.case, imported_mw(result.case, result.schedule).round(4) + 0.0
    revision: dict[str, float] = {record.REVISION: 0}
    if revised:
        block = grid_block(case.timeline.time(revised.first))
        revision = {record.REVISION: revised.number, record.FROM_BLOCK: block}
    series = _series(case, result.schedule, result.costs)
    return [
        replace(
            _entry(record.SCHEDULE, start, end, revision | _sums(series, periods)),
            drawal_mw=tuple(drawal[periods].tolist()),
        )
        for start, end, periods in _days(case.timeline)
    ]


def actual_entries(
    case: Case, ran: Schedule, costs: Costs, more: Mapping[str, Floats]
) -> list[Entry]:
    """`more` has further figures, by header, for each period."""
    series = _series(case, ran, costs) | dict(more)
    return [
        _entry(record.ACTUAL, start, end, _sums(series, periods))
        for start, end, periods in _days(case.timeline)
    ]


def deviation_entries(deviation: Deviation) -> Iterator[Entry]:
    timeline = deviation.metering.timeline
    for _, _, periods in _days(timeline):
        metered = np.flatnonzero(deviation.metered[periods]) + periods.start
        if not len(metered):
            continue
        found, gaps = deviation.figures(periods), metered[-1] + 1 - metered[0] - len(metered)
        figures = {
            record.OVERDRAWAL: found["overdrawal_mwh"],
            record.UNDERDRAWAL: found["underdrawal_mwh"],
            record.UNPRICED: found["unpriced_blocks"] + int(gaps),
        }
        if found["deviation_charge"] is not None:
            figures[record.CHARGE] = found["deviation_charge"]
            figures[record.ILLUSTRATIVE] = int(deviation.illustrative)
        start, end = timeline.time(metered[0]), timeline.time(metered[-1] + 1)
        yield _entry(record.DEVIATION, start, end, {h: round(v, 3) for h, v in figures.items()})


def _series(case: Case, schedule: Schedule, costs: Costs) -> dict[str, Floats]:
    """Each figure of an entry, period by period."""
    hours = case.timeline.hours
    series = {
        record.COST: costs.total_by_period,
        record.FIXED: costs.fixed.sum(axis=0),
        record.SERVED: costs.served_mwh,
        record.SHORTAGE: costs.shortage_mw * hours,
    }
    rows = zip(listings(case), delivered_mw(case, schedule), variable_rs(case, costs), strict=True)
    for index, (row, mw, rs) in enumerate(rows):
        parts = {row.kind: (mw, rs)}
        if index >= case.sources.trades.start:
            # One name may both buy and sell, as banking does, and the two must not cancel.
            bought, sold = both_ways(mw)
            parts = {record.BOUGHT: (bought, rs * (mw >= 0)), record.SOLD: (-sold, rs * (mw < 0))}
        for kind, (power, paid) in parts.items():
            series[record.source_header(kind, row.name, "MWh")] = power * hours
            series[record.source_header(kind, row.name, "Rs")] = paid
    return series


def _sums(series: Mapping[str, Floats], periods: slice) -> dict[str, float]:
    """A source that did nothing is left out."""
    sums = {header: round(float(values[periods].sum()), 3) for header, values in series.items()}
    return {header: total + 0.0 for header, total in sums.items() if total or ": " not in header}


def _days(timeline: Timeline) -> Iterator[tuple[datetime, datetime, slice]]:
    if timeline.periods * timeline.hours > _MOST_HOURS:
        return
    for _, day in groupby(range(timeline.periods), key=lambda period: timeline.time(period).date()):
        periods = list(day)
        first, stop = periods[0], periods[-1] + 1
        yield timeline.time(first), timeline.time(stop), slice(first, stop)


def _entry(kind: str, start: datetime, end: datetime, figures: Mapping[str, float]) -> Entry:
    now = datetime.now().replace(microsecond=0)
    return Entry(start=start, end=end, kind=kind, recorded=now, figures=figures)
