"""The command for any entry of `jobs.JOBS`."""

import argparse
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ucp_xl.cli.batch import Done, add_output_arguments, work_through
from ucp_xl.cli.interrupt import Interrupt
from ucp_xl.cli.options import add_setting_arguments, flag, overrides
from ucp_xl.cli.paths import expand_books
from ucp_xl.cli.progress import ProgressLine
from ucp_xl.jobs import SOLVE
from ucp_xl.jobs.describe import describe_step
from ucp_xl.jobs.job import Argument, Job, Outcome, Request
from ucp_xl.jobs.recalc import Recalc

if TYPE_CHECKING:
    from ucp_xl.cells.book import Book


@dataclass(frozen=True)
class JobCommand:
    job: Job
    recalc: Recalc | None = None

    def __call__(self, parser: argparse.ArgumentParser) -> None:
        several = self.job is SOLVE
        parser.add_argument(
            "books", nargs="+" if several else 1, metavar="BOOK", help="an .xlsx or .xlsm workbook"
        )
        for argument in self.job.arguments:
            add_job_argument(parser, argument, argument.required)
        add_output_arguments(parser, several)
        if self.job.solves:
            add_setting_arguments(parser)
        parser.set_defaults(run=self.run)

    def run(self, args: argparse.Namespace) -> int:
        return work_through(args.books, args.out, args.json, partial(self._on_file, args))

    def _on_file(
        self, args: argparse.Namespace, path: Path, out: Path | None, interrupt: Interrupt
    ) -> Done:
        if self.job is SOLVE:
            from ucp_xl.solve import warm_up

            # The solver's process starts while the reader is imported and the workbook is read.
            warm_up()
        from ucp_xl.api.files import run_on_file

        work = partial(self._on_book, args, path, interrupt)
        outcome, saved = run_on_file(work, path, out, in_place=True, recalc=self.recalc)
        lines = [*outcome.lines, f"Saved {saved}"] if saved else outcome.lines
        ours = {"saved": saved, "messages": outcome.lines, "warnings": outcome.warnings}
        return Done("\n".join(lines), {**outcome.figures, **ours})

    def _on_book(
        self, args: argparse.Namespace, path: Path, interrupt: Interrupt, book: "Book"
    ) -> Outcome:
        def cancelled() -> bool:
            # Until a search has begun there is no schedule to keep, and Ctrl-C just ends the job.
            interrupt.deferred = self.job.solves
            return interrupt.asked

        with ProgressLine(stopping=cancelled) as line:
            request = Request(
                book=book,
                arguments=_given(self.job.arguments, args),
                overrides=overrides(args) if self.job.solves else {},
                path=path,
                progress=lambda text, done: line.update(describe_step(text, done)),
                cancelled=cancelled,
            )
            outcome = self.job.run(request)
        interrupt.deferred = True
        return outcome


def add_job_argument(parser: Any, argument: Argument, required: bool) -> None:
    options: dict[str, Any] = {"action": "store_true", "default": None}
    if argument.kind != "flag":
        usual = "FILE" if argument.kind == "file" else argument.name.rstrip("_").upper()
        options = {"metavar": argument.placeholder or "|".join(argument.choices) or usual}
        if argument.many:
            options |= {"nargs": "+", "action": "extend"}
        if argument.choices:
            options |= {"type": argument.spelt, "choices": argument.choices}
    purpose = argument.help.replace("%", "%%")
    parser.add_argument(
        flag(argument.name), dest=argument.name, required=required, help=purpose, **options
    )


def _given(arguments: Iterable[Argument], args: argparse.Namespace) -> dict[str, Any]:
    given = {}
    for argument in arguments:
        value = getattr(args, argument.name)
        if value is not None and argument.kind == "file":
            many = argument.many
            value = list(map(str, expand_books(value))) if many else str(Path(value).expanduser())
        if value is not None:
            given[argument.name] = value
    return given
