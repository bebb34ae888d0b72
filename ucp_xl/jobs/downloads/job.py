"""The job that adds a download to a workbook."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from ucp_xl.cells.edits import Edit
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.times import to_datetime
from ucp_xl.cells.words import listed
from ucp_xl.inputs.merge import merge_series
from ucp_xl.inputs.merge.parts import extent
from ucp_xl.inputs.merge.room import NoRoom
from ucp_xl.jobs.downloads import assemble, checks
from ucp_xl.jobs.downloads.directions import Directions, given_date, given_directions
from ucp_xl.jobs.downloads.download import Download, Taken
from ucp_xl.jobs.downloads.kinds import KINDS
from ucp_xl.jobs.downloads.memory import Memory, Remembered
from ucp_xl.jobs.job import Outcome, Request


def import_download(request: Request) -> Outcome:
    book, arguments = request.book, request.arguments
    path, kind = Path(arguments["file"]), KINDS[arguments["as_"]]
    file, fill = path.name, bool(arguments.get("fill_gaps"))
    given, date = given_directions(arguments, kind), given_date(arguments.get("date"))

    request.progress(f"reading {file}", None)
    memory, download = Memory(book, kind), Download(path, kind, book, date, fill)
    remembered = next((entry for entry in memory.entries if entry.is_for(file)), None)
    taken = _take(download, given, remembered, memory)
    incoming, log = taken.incoming, taken.log
    if kind.unit == "MW":
        incoming = checks.without_negatives(incoming, file, log)
    if download.sources:
        checks.remark_on_stations(incoming, download.sources, taken.left_over, file, log)
    if fill:
        incoming = assemble.with_estimates(book, incoming, file, log)
    assemble.report_gaps(incoming, not fill, file, log)

    known = np.any([~np.isnan(numbers) for numbers in incoming.values.values()], axis=0)
    starts, step, name = incoming.starts[known], incoming.step, kind.table.name
    columns = {key: numbers[known] for key, numbers in incoming.values.items()}
    merged = merge_series(book, name, [*map(to_datetime, starts.tolist())], step, columns)
    edits = list(merged.edits)
    if given != Directions():
        edits += _remember(download, taken, memory, remembered)
    problems, cautions = checks.check_workbook(book, edits, incoming)
    read = listed((f"'{offer.title}'" for offer in taken.offers.values()), most=20)
    lines = [
        f"Read {read} from {file}: {len(starts):,} periods of {step} min {extent(starts, step)}.",
        *(str(note) for note in log.notes if not note.warning),
        *merged.lines,
        "The workbook cannot be solved yet." if problems else "The workbook is ready to solve.",
    ]
    warnings = [str(note) for note in log.notes if note.warning]
    return Outcome(
        edits=edits,
        lines=lines,
        warnings=[*warnings, *merged.warnings, *cautions, *problems],
        figures={
            "table": name,
            "columns": {incoming.header(key): offer.title for key, offer in taken.offers.items()},
            "start": to_datetime(starts[0]).isoformat(),
            "periods": len(starts),
            "period_minutes": step,
            "unmatched": list(taken.left_over),
            "ready": not problems,
        },
    )


def _take(
    download: Download, given: Directions, remembered: Remembered | None, memory: Memory
) -> Taken:
    """By the directions for this file's name, or else by those for a file with its headers."""
    file = download.path.name
    if remembered:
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


def _remember(
    download: Download, taken: Taken, memory: Memory, old: Remembered | None
) -> list[Edit]:
    directions = taken.directions
    if download.sources and directions.column and download.sources.find(directions.column):
        # That picks one station for today. It does not say how the file is read.
        directions = replace(directions, column=old.directions.column if old else None)
    elif not download.sources and not directions.column:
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
