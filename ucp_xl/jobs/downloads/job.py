"""The job that adds a download to a workbook."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from ucp_xl.cells.book import Book
from ucp_xl.cells.edits import Edit
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.times import to_datetime
from ucp_xl.cells.words import listed
from ucp_xl.inputs.merge import merge_series
from ucp_xl.inputs.merge.parts import Incoming, extent
from ucp_xl.inputs.merge.room import NoRoom
from ucp_xl.jobs.downloads import assemble, checks
from ucp_xl.jobs.downloads.areas import for_its_area
from ucp_xl.jobs.downloads.directions import Directions, given_date, given_directions
from ucp_xl.jobs.downloads.download import Download, Taken
from ucp_xl.jobs.downloads.kinds import KINDS
from ucp_xl.jobs.downloads.memory import Memory, Remembered
from ucp_xl.jobs.downloads.standing import with_standing_columns
from ucp_xl.jobs.downloads.trades import beside_earlier_trades
from ucp_xl.jobs.job import Outcome, Request

_METERED = ("Actual", "Metering")


def import_download(request: Request) -> Outcome:
    book, arguments = request.book, request.arguments
    path, kind = Path(arguments["file"]), KINDS[arguments["as_"]]
    fill = bool(arguments.get("fill_gaps"))
    given, date = given_directions(arguments, kind), given_date(arguments.get("date"))

    request.progress(f"reading {path.name}", None)
    trade = (arguments.get("name") or "").strip()
    memory, download = Memory(book, kind), Download(path, kind, book, date, fill, trade)
    taken = take_as_remembered(download, given, memory)
    remembering = [] if given == Directions() else _remember(download, taken, memory)
    done, incoming = merge_taken(book, download, taken, fill, arguments.get("area"))
    return with_checks(book, replace(done, edits=[*done.edits, *remembering]), [incoming])


def merge_taken(
    book: Book, download: Download, taken: Taken, fill: bool = False, area: str | None = None
) -> tuple[Outcome, Incoming]:
    """The edits that put it into its table, and what they put there. Raises InputError."""
    kind, file, incoming, log = download.kind, download.path.name, taken.incoming, taken.log
    if kind.unit == "MW" and kind.field.low == 0:
        incoming = checks.without_negatives(incoming, file, log)
    if download.sources:
        checks.remark_on_stations(incoming, download.sources, taken.left_over, file, log)
    headers = {key: incoming.header(key) for key in taken.offers}
    incoming = for_its_area(book, incoming, area)
    if fill:
        incoming = assemble.with_estimates(book, incoming, file, log)
    if kind.name == "trades":
        incoming = beside_earlier_trades(book, incoming, file, log)
    else:
        assemble.report_gaps(incoming, not fill, file, log)
    if kind.name == "market":
        incoming = with_standing_columns(book, incoming, log)

    known = np.any([~np.isnan(numbers) for numbers in incoming.values.values()], axis=0)
    starts, step, name = incoming.starts[known], incoming.step, kind.table.name
    columns = {key: numbers[known] for key, numbers in incoming.values.items()}
    times = [*map(to_datetime, starts.tolist())]
    merged = merge_series(book, incoming.table, times, step, columns, to_follow=incoming.to_follow)
    read = listed((f"'{offer.title}'" for offer in taken.offers.values()), most=20)
    lines = [
        f"Read {read} from {file}: {len(starts):,} periods of {step} min {extent(starts, step)}.",
        *(str(note) for note in log.notes if not note.warning),
        *merged.lines,
    ]
    figures = {
        "table": name,
        "columns": {headers[key]: offer.title for key, offer in taken.offers.items()},
        "start": to_datetime(starts[0]).isoformat(),
        "periods": len(starts),
        "period_minutes": step,
        "unmatched": list(taken.left_over),
    }
    warnings = [*log.warnings, *merged.warnings]
    return Outcome(edits=merged.edits, lines=lines, warnings=warnings, figures=figures), incoming


def with_checks(book: Book, done: Outcome, merged: Sequence[Incoming]) -> Outcome:
    """Says whether the workbook can be solved once the edits are made."""
    # Meter readings are of days gone by, so they are not set against Start.
    ahead = [incoming for incoming in merged if incoming.table.name not in _METERED]
    problems, cautions = checks.check_workbook(book, done.edits, ahead)
    lines = [
        "The workbook cannot be solved yet." if problems else "The workbook is ready to solve."
    ]
    if len(ahead) < len(merged):
        lines = [*(lines if ahead else []), "Run Actual to set the readings against the schedule."]
    return replace(
        done,
        lines=[*done.lines, *lines],
        warnings=[*done.warnings, *cautions, *problems],
        figures={**done.figures, "ready": not problems},
    )


def take_as_remembered(download: Download, given: Directions, memory: Memory) -> Taken:
    """By the directions for this file's name, or else by those for a file with its headers."""
    file = download.path.name
    if remembered := _entry_for(file, memory):
        text = f"For {file}, this row of Downloads gives {remembered.directions}."
        try:
            taken = download.take(given.over(remembered.directions))
        except InputError as error:
            hint = remembered.place.problem(f"{text} If it no longer holds, change or delete it.")
            raise InputError([*error.problems, hint]) from None
        taken.log.note(remembered.place, text)
        return taken
    for entry in memory.entries if given == Directions() else ():
        if alike := download.take_if_alike(entry.directions):
            text = (
                f"This row of Downloads is for {entry.pattern}, and gives {entry.directions}. "
                f"It is used for {file}, which has the same headers. If that is wrong, give "
                "--column."
            )
            alike.log.warn(entry.place, text)
            return alike
    return download.take(given)


def _entry_for(file: str, memory: Memory) -> Remembered | None:
    return next((entry for entry in memory.entries if entry.is_for(file)), None)


def _remember(download: Download, taken: Taken, memory: Memory) -> list[Edit]:
    directions, old = taken.directions, _entry_for(download.path.name, memory)
    if download.sources and directions.column and download.sources.find(directions.column):
        # That picks one station for today. It does not say how the file is read.
        directions = replace(directions, column=old.directions.column if old else None)
    elif not (download.sources or directions.column or download.kind.name == "trades"):
        # A unit or a period holds for this column, and must not pass to another unnoticed.
        (offer,) = taken.offers.values()
        directions = replace(directions, column=" ".join(offer.label) or None)
    if directions == (old.directions if old else Directions()):
        return []
    try:
        edits = memory.edits(directions, download.path.name, old)
    except NoRoom as reason:
        taken.log.warn("Downloads", f"What you gave is not remembered, since the table {reason}.")
        return []
    taken.log.note("", "The Downloads table remembers how this file is read, for the next like it.")
    return edits
