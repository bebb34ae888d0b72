"""What every desk job needs from its request."""

from dataclasses import replace

from ucp_xl.case import Note, Progress
from ucp_xl.cells.findings import Findings
from ucp_xl.inputs.reader import read_book
from ucp_xl.inputs.reading import Reading
from ucp_xl.inputs.settings import SETTINGS_TABLE
from ucp_xl.inputs.tables.setting_values import Settings, read_settings
from ucp_xl.inputs.tables.table_reader import TableReader
from ucp_xl.jobs.desk.next_day.log import read_log
from ucp_xl.jobs.job import Request
from ucp_xl.results.wording import moment
from ucp_xl.run.horizon import Watch


def reading_of(request: Request, *, areas: bool = False) -> Reading:
    reading = read_book(request.book, request.overrides, areas=areas)
    start, carried = reading.case.timeline.start, read_log(request.book)
    if not carried or carried[0].day <= start:
        return reading
    text = (
        f"Next day has set the initial state for {moment(carried[0].day)}, but this span begins "
        f"at {moment(start)}. Undo next day first, or the day is judged from the wrong state."
    )
    return replace(reading, notes=(*reading.notes, Note("", text, warning=True)))


def settings_of(request: Request) -> Settings:
    """For those that only the desk uses. Reading the case has reported any fault in them."""
    book, log = request.book, Findings()
    return read_settings(book, TableReader(book, log).block(SETTINGS_TABLE), request.overrides, log)


def watch_of(request: Request, doing: str) -> Watch:
    def report(progress: Progress) -> None:
        request.progress(f"{doing}: {progress.seconds:.0f} s", progress.done)

    return Watch(report, request.cancelled)
