"""What Check inputs and the jobs' buttons do."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ucp_xl.addin.dialogs import TITLE, agrees, tell
from ucp_xl.addin.log import log_failure, log_path
from ucp_xl.addin.request import ANSWER, Press
from ucp_xl.api.files import with_files_written
from ucp_xl.cells.addresses import address
from ucp_xl.cells.book import Region
from ucp_xl.cells.edits import SetRegion
from ucp_xl.cells.errors import InputError, Problem, refusal
from ucp_xl.hosts.live.book import LiveBook
from ucp_xl.hosts.live.link import Link
from ucp_xl.hosts.live.retry import explain, refusal_ignored, retry
from ucp_xl.hosts.live.status import StatusBar
from ucp_xl.hosts.live.write import write
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs import JOBS
from ucp_xl.jobs.describe import describe_case, describe_step
from ucp_xl.jobs.failure import BAD_INPUT, FAILED, Failure
from ucp_xl.jobs.job import Job, Request
from ucp_xl.results.wording import counted

_LONGEST_STATUS = 250


@dataclass(frozen=True)
class Report:
    """What is left to show the user once the work is done."""

    lines: Sequence[str] = ()
    status: str = ""
    exit_status: int = 0
    problems: Sequence[Problem] = ()
    unnamed: Sequence[Region] = ()

    def deliver(self, link: Link) -> int:
        # The workbook may have been closed, and the message still has to be seen.
        with refusal_ignored():
            retry(lambda: setattr(link.app, "status_bar", False))
            # A Mac may show that False as a word. UcpShow clears the bar from inside Excel.
            if self.status or sys.platform == "darwin":
                link.macro("UcpShow", f"{TITLE}: {self.status or 'ready'}"[:_LONGEST_STATUS])
            for problem in self.problems:
                if problem.cell and not link.on_sheet("UcpSelect", problem.sheet, problem.cell):
                    break
        if self.lines:
            tell(link, self.lines, alarm=bool(self.exit_status))
        if self.unnamed and agrees(link, _offer(self.unnamed)):
            try:
                write(LiveBook(link), edits=[SetRegion(region) for region in self.unnamed])
            except Exception as error:
                return _failure(error).deliver(link)
        return self.exit_status


@dataclass
class Run:
    book: LiveBook
    cancelled: Callable[[], bool]
    doing: str = "reading the workbook"

    def say(self, text: str) -> None:
        self.doing = text

    def status(self) -> str:
        stopping = " (stopping)" if self.cancelled() else ""
        return f"{TITLE}: {self.doing}{stopping}"[:_LONGEST_STATUS]


def carry_out(
    press: Press, connect: Callable[[], Link], cancelled: Callable[[], bool]
) -> tuple[Link, Report]:
    link = connect()
    run = Run(LiveBook(link), cancelled)
    try:
        retry(lambda: setattr(link.app, "status_bar", run.status()))
        # Under manual calculation the inputs may be behind what was typed.
        link.calculate_if_manual()
        with StatusBar(connect, run.status) as bar:
            # With nowhere to write its answer, a long search would only block the next one.
            run.cancelled = lambda: cancelled() or bar.book_is_closed.is_set()
            if press.action == "check":
                return link, _check(run)
            if press.action not in JOBS:
                return link, Report(["This button is out of date. Run ucp-xl install."], "", FAILED)
            return link, _do_job(run, JOBS[press.action], press)
    except Exception as error:
        return link, _failure(error)


def _check(run: Run) -> Report:
    reading = read_book(run.book, areas=True)
    warnings = [f"Warning: {note}" for note in reading.notes if note.warning]
    lines = [f"Ready to solve: {describe_case(reading.case)}.", *warnings]
    lines += [str(note) for note in reading.notes if not note.warning]
    return Report(lines, unnamed=reading.unnamed)


def _do_job(run: Run, job: Job, press: Press) -> Report:
    run.say(job.label)
    request = Request(
        book=run.book,
        arguments=_arguments(job, press),
        path=run.book.path,
        progress=lambda text, done: run.say(describe_step(text, done)),
        cancelled=run.cancelled,
    )
    outcome = job.run(request)
    run.say("writing the results")
    faults = write(run.book, outcome.sheets, outcome.edits)
    outcome = with_files_written(outcome, run.book.path)
    if outcome.status and not outcome.files:
        return Report(faults, outcome.status)
    warnings = [*outcome.warnings, *faults]
    lines = [*outcome.lines, *(f"Warning: {warning}" for warning in warnings)]
    return Report(lines, f"{job.label} has finished.")


def _arguments(job: Job, press: Press) -> dict[str, Any]:
    given: dict[str, Any] = {}
    for argument in job.arguments:
        answers = list(press.fields.get(ANSWER + argument.name, ()))
        if argument.many and argument.kind == "text":
            answers = [part for answer in answers for part in answer.split(";")]
        answers = [argument.spelt(answer.strip()) for answer in answers if answer.strip()]
        if argument.choices and (wrong := [a for a in answers if a not in argument.choices]):
            raise refusal(f'"{wrong[0]}" is not one of: {", ".join(argument.choices)}.')
        if answers and argument.kind == "flag":
            given[argument.name] = True
        elif answers:
            given[argument.name] = answers if argument.many else answers[0]
    return given


def _offer(regions: Sequence[Region]) -> list[str]:
    places = [f"{region.name}: {address(region)}" for region in regions]
    found = "These tables were found by their headers. A name keeps each one sure to be found."
    return [found, "\n".join(places), "Add these names to the workbook?"]


def _failure(error: Exception) -> Report:
    if isinstance(error, InputError):
        heading = f"{counted(len(error.problems), 'problem')} to fix. Nothing was changed."
        return Report([heading, *map(str, error.problems)], "", BAD_INPUT, error.problems)
    if isinstance(error, OSError | MemoryError) or type(error).__module__.startswith("ucp_xl."):
        return Report([str(problem) for problem in Failure.of(error).problems], "", FAILED)
    log_failure(error)
    if (words := explain(error)) is not None:
        text = f"Excel answered: {words.strip()} Was the workbook closed, or a sheet renamed?"
    else:
        text = f"Unexpected {type(error).__name__}: {error}."
    return Report([text, f"The details are in {log_path()}."], "", FAILED)
