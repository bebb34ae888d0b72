"""What is worth saying about a download's figures, and about the workbook once it has them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ucp_xl.cells.book import Book
from ucp_xl.cells.edits import Edit
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import spelled, to_minutes
from ucp_xl.cells.words import listed
from ucp_xl.inputs.merge.edited import EditedBook
from ucp_xl.inputs.merge.parts import Incoming
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs.downloads.stations import HOW_TO_MATCH, Sources


def without_negatives(incoming: Incoming, file: str, log: Findings) -> Incoming:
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


def remark_on_stations(
    incoming: Incoming, sources: Sources, left_over: Sequence[str], file: str, log: Findings
) -> None:
    if left_over:
        names = listed(map(sources.why_not, left_over), most=60)
        log.warn(file, f"These are not in the workbook, and are left out: {names}. {HOW_TO_MATCH}")
    if incoming.table.name != "Availability":
        return
    if absent := [name for name in sources.contracts if name not in incoming.values]:
        log.note("", f"There are contracts that the report does not have: {listed(absent)}.")
    for name, numbers in incoming.values.items():
        if (row := sources.contracts.get(name)) and row.sound:
            share, top = row["capacity"] * row["share"] / 100, np.nan_to_num(numbers).max()
            if top > 1.25 * share:
                text = (
                    f"{name} reaches {top:g} MW, but the state's share is {share:g} MW. It is "
                    "used as the entitlement; is it the whole station's declared capacity?"
                )
                log.warn(file, text)


def check_workbook(
    book: Book, edits: Sequence[Edit], merged: Sequence[Incoming]
) -> tuple[list[str], list[str]]:
    """What would stop a solve once the edits are made, and what it would warn of."""
    try:
        reading = read_book(EditedBook(book, edits), areas=True)
    except InputError as error:
        problems = [f"Still to put right: {problem}" for problem in error.problems[:8]]
        if len(error.problems) > 8:
            problems.append("Check the inputs to see the rest.")
        if any("has no row for" in problem.text for problem in error.problems):
            problems.append("Add the missing rows, or set Start and Days to days that have them.")
        return problems, []
    cautions = [str(note) for note in reading.notes if note.warning]
    span = (reading.ahead or reading.case).timeline
    first, end = to_minutes(span.start), to_minutes(span.time(span.periods))
    if any(each.starts[-1] + each.step <= first or each.starts[0] >= end for each in merged):
        cautions.append(
            f"The schedule starts on {span.start:%d %b %Y} and does not include the report's "
            "days. To schedule them, change Start."
        )
    return [], cautions
