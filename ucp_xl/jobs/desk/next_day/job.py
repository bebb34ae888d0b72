"""Next day: moves a workbook on a day, or refreshes one that has moved on from the day before's."""

from datetime import datetime
from pathlib import Path

from ucp_xl.case import Timeline
from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import InputError, Problem, refusal
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.sheet import Sheet
from ucp_xl.cells.times import to_minutes
from ucp_xl.cells.words import name_key
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.inputs.assemble.span import interval
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.reader import read_book, read_table
from ucp_xl.inputs.tables.records import Record
from ucp_xl.jobs.desk.last_solve import last_solve
from ucp_xl.jobs.desk.next_day.carry import Carrier
from ucp_xl.jobs.desk.next_day.editor import Editor
from ucp_xl.jobs.desk.next_day.log import ADDED, log_sheet, read_log
from ucp_xl.jobs.desk.record.entries import Entry, read_record, record_sheet
from ucp_xl.jobs.desk.record.keeping import with_closed_days
from ucp_xl.jobs.desk.requests import reading_of
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.results.wording import counted, listed, moment


def next_day(request: Request) -> Outcome:
    reading, earlier = reading_of(request, areas=True), read_log(request.book)
    result, _ = last_solve(request.book, reading, same_costs=False)
    timeline = reading.case.timeline
    day = timeline.time(timeline.periods)
    if earlier and earlier[0].day == day:
        raise refusal(f"The state has already been carried to {moment(day)}. Undo next day first.")
    carrier = Carrier(Editor(request.book), day)
    carrier.move_start(reading)
    carrier.carry_all(result, request.book)
    try:
        read_book(request.book, {**request.overrides, "start": day}, areas=True)
    except InputError as error:
        carrier.warnings.append(f"The new day cannot be solved yet. {error.problems[0]}")
    changed = sum(change.name != ADDED for change in carrier.changes)
    record = with_closed_days(read_record(request.book), result)
    return Outcome(
        sheets=[log_sheet([*carrier.changes, *earlier]), *_record_sheets(record)],
        edits=[*carrier.new_sheets, *carrier.editor.edits()],
        lines=[
            f"The initial state is now that of {moment(day)}. The Carried sheet lists the "
            f"{counted(changed, 'cell')} changed. Solve when the new day's inputs are in."
        ],
        warnings=[*reading.warnings, *carrier.warnings],
        figures={"start": day.isoformat(timespec="minutes"), "cells_changed": changed},
    )


def refresh_opening(request: Request) -> Outcome:
    """Start, the other inputs and the result sheets stay as they are."""
    path = Path(request.arguments["from_"])
    book, today, case = request.book, FileBook(path), reading_of(request, areas=True).case
    day = case.timeline.start
    try:
        result, _ = last_solve(today, read_book(today, areas=True), same_costs=False)
        theirs = with_closed_days(read_record(today), result)
    except InputError as error:
        raise InputError(Problem(str(each), path.name) for each in error.problems) from None
    timeline = result.case.timeline
    if (end := timeline.time(timeline.periods)) != day:
        raise refusal(
            f"The schedule in {path.name} ends at {moment(end)}, but this workbook begins at "
            f"{moment(day)}. Give the workbook of the day before."
        )
    carrier = Carrier(Editor(book), day)
    carrier.carry_all(result, today)
    stateful = [unit.name for unit in case.units] + [store.name for store in case.storage]
    if new := [name for name in stateful if name not in result.case.sources.names]:
        carrier.warnings.append(f"{path.name} has no {listed(new)}, whose state is left as it is.")
    here = _out_after(book, case.timeline, day)
    for key, row in _out_after(today, timeline, day).items():
        if key not in here:
            carrier.warnings.append(
                f"In {path.name}, {row['name']} is out after {moment(day)} ({row.place()}), but "
                "not in this workbook. If the outage goes on, add it to Outages here too."
            )
    changed = sum(change.name != ADDED for change in carrier.changes)
    said = f"The initial state already matches the last schedule in {path.name}."
    if changed:
        said = (
            f"The initial state now follows the last schedule in {path.name}. The Carried sheet "
            f"lists the {counted(changed, 'cell')} changed. Solve or revise to use it."
        )
    theirs = [entry for entry in theirs if timeline.start <= entry.start < day]
    renewed = {(entry.kind, entry.start.date()) for entry in theirs}
    ours = [e for e in read_record(book) if (e.kind, e.start.date()) not in renewed]
    return Outcome(
        sheets=[log_sheet([*carrier.changes, *read_log(book)]), *_record_sheets([*ours, *theirs])],
        edits=carrier.editor.edits(),
        lines=[said],
        warnings=carrier.warnings,
        figures={"start": day.isoformat(timespec="minutes"), "cells_changed": changed},
    )


def _out_after(book: Book, span: Timeline, day: datetime) -> dict[str, Record]:
    """By source, a row of Outages that is not over when the day begins."""
    return {
        name_key(row["name"]): row
        for row in read_table(book, TABLES["Outages"]) or ()
        if (times := interval(row, ("from", "back_at"), span, Findings()))
        and times[1] > to_minutes(day)
    }


def _record_sheets(entries: list[Entry]) -> list[Sheet]:
    return [record_sheet(entries)] if entries else []
