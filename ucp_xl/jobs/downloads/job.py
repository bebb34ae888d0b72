"""The job that adds a download to a workbook."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from ucp_xl.cells.book import Book
from ucp_xl.cells.edits import Edit
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import parse_moment, spelled, to_datetime, to_minutes
from ucp_xl.cells.words import Unreadable, listed, shown
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.merge import merge_series
from ucp_xl.inputs.merge.parts import Incoming, extent
from ucp_xl.inputs.reader import read_book
from ucp_xl.inputs.series.context import Context
from ucp_xl.jobs.downloads import assemble
from ucp_xl.jobs.downloads.choice import the_one
from ucp_xl.jobs.downloads.edited import EditedBook
from ucp_xl.jobs.downloads.report import Offer, read_report
from ucp_xl.jobs.downloads.stations import Sources, match
from ucp_xl.jobs.downloads.values import read_values
from ucp_xl.jobs.job import Outcome, Request

_KEYS = {"demand": "demand", "market": "price"}


def import_download(request: Request) -> Outcome:
    book, arguments, log = request.book, request.arguments, Findings()
    path, kind = Path(arguments["file"]), arguments["as_"]
    table, file, wish = TABLES[kind.title()], path.name, arguments.get("column")
    unit = "Rs/kWh" if kind == "market" else "MW"
    date, fill = _date(arguments.get("date")), bool(arguments.get("fill_gaps"))

    request.progress(f"reading {file}", None)
    offers = read_report(path, Context(date=date))
    sources, left_over = None, list[str]()
    if table.per_source:
        sources = Sources(book)
        matched = match(offers, sources, wish, file)
        chosen, left_over = dict(matched.offers), list(matched.left_over)
    else:
        chosen = {_KEYS[kind]: the_one(offers, kind, unit, wish, file)}
    series = {key: read_values(offer, unit, fill, log) for key, offer in chosen.items()}
    incoming = assemble.together(table, series, file)
    if date is not None:
        incoming = assemble.on_date(incoming, date, _has_own_dates(chosen), file, log)
    if all(np.isnan(numbers).all() for numbers in incoming.values.values()):
        raise InputError([Problem("The report has no values for that day.", file)])
    if unit == "MW":
        incoming = _sound(incoming, file, log)
    if sources:
        _remark_on_stations(incoming, sources, left_over, file, log)
    if fill:
        incoming = assemble.with_estimates(book, incoming, file, log)
    assemble.report_gaps(incoming, not fill, file, log)

    given = np.any([~np.isnan(numbers) for numbers in incoming.values.values()], axis=0)
    starts, step = incoming.starts[given], incoming.step
    columns = {key: numbers[given] for key, numbers in incoming.values.items()}
    merged = merge_series(book, table.name, [*map(to_datetime, starts.tolist())], step, columns)
    problems, cautions = _checked(book, merged.edits, incoming)
    read = listed((f"'{offer.title}'" for offer in chosen.values()), most=20)
    lines = [
        f"Read {read} from {file}: {len(starts):,} periods of {step} min {extent(starts, step)}.",
        *(str(note) for note in log.notes if not note.warning),
        *merged.lines,
        "The workbook cannot be solved yet." if problems else "The workbook is ready to solve.",
    ]
    warnings = [str(note) for note in log.notes if note.warning]
    return Outcome(
        edits=merged.edits,
        lines=lines,
        warnings=[*warnings, *merged.warnings, *cautions, *problems],
        figures={
            "table": table.name,
            "columns": {incoming.header(key): offer.title for key, offer in chosen.items()},
            "start": to_datetime(starts[0]).isoformat(),
            "periods": len(starts),
            "period_minutes": step,
            "unmatched": left_over,
            "ready": not problems,
        },
    )


def _date(typed: str | None) -> int | None:
    if typed is None:
        return None
    try:
        moment = parse_moment(typed)
        if moment.day is None or moment.clock:
            raise Unreadable
    except Unreadable as why:
        text = f"--date is {shown(typed)}; expected a date, such as 01-07-2025. {why}"
        raise InputError([Problem(text.strip())]) from None
    return moment.day


def _has_own_dates(chosen: dict[str, Offer]) -> bool:
    return any(piece.has_date for offer in chosen.values() for piece in offer.pieces)


def _sound(incoming: Incoming, file: str, log: Findings) -> Incoming:
    """A plant that is off draws a little power, and meters show that as negative output."""
    for key, numbers in incoming.values.items():
        header, demand = incoming.header(key), not incoming.table.per_source
        if len(low := incoming.starts[numbers < 0]):
            text = f"{header} is negative in {len(low):,} of the periods, from {spelled(low[0])}"
            if demand or np.nanmax(numbers) <= 0:
                raise InputError([Problem(f"{text}; expected 0 or more.", file)])
            log.warn(file, f"{text}, and is taken as 0 there.")
        if demand and len(zero := incoming.starts[numbers == 0]):
            text = f"{header} is 0 in {len(zero):,} of the periods, from {spelled(zero[0])}."
            log.warn(file, f"{text} If they were not yet recorded, clear them and import again.")
    return replace(incoming, values={key: np.maximum(n, 0) for key, n in incoming.values.items()})


def _remark_on_stations(
    incoming: Incoming, sources: Sources, left_over: Sequence[str], file: str, log: Findings
) -> None:
    if left_over:
        names = listed(map(sources.why_not, left_over), most=60)
        log.warn(file, f"Not in the workbook, so left out: {names}.")
    if absent := [name for name in sources.contracts if name not in incoming.values]:
        log.note("", f"Contracts that the report does not have: {listed(absent)}.")
    for name, numbers in incoming.values.items():
        if (row := sources.contracts.get(name)) and row.sound:
            share, top = row["capacity"] * row["share"] / 100, np.nan_to_num(numbers).max()
            if top > 1.25 * share:
                text = (
                    f"{name} reaches {top:g} MW, but the state's share is {share:g} MW. It is "
                    "used as the entitlement; is it the whole station's declared capacity?"
                )
                log.warn(file, text)


def _checked(book: Book, edits: Sequence[Edit], incoming: Incoming) -> tuple[list[str], list[str]]:
    """What would stop a solve once the edits are made, and the warnings about this table."""
    first, end = int(incoming.starts[0]), int(incoming.starts[-1]) + incoming.step
    try:
        reading = read_book(EditedBook(book, edits))
    except InputError as error:
        problems = [f"Still to put right: {problem}" for problem in error.problems[:8]]
        if len(error.problems) > 8:
            problems.append("Check the inputs to see the rest.")
        if any("has no row for" in problem.text for problem in error.problems):
            problems.append("Add the missing rows, or set Start and Days to days that have them.")
        return problems, []
    sheets = tuple(f"{r.sheet}!" for r in reading.regions if r.name == incoming.table.name)
    cautions = [str(n) for n in reading.notes if n.warning and n.where.startswith(sheets)]
    span = (reading.ahead or reading.case).timeline
    if end <= to_minutes(span.start) or first >= to_minutes(span.time(span.periods)):
        cautions.append(
            f"The schedule starts on {span.start:%d %b %Y} and does not include the report's "
            "days. To schedule them, change Start."
        )
    return [], cautions
