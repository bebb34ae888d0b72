"""The command for any entry of `jobs.JOBS`."""

import argparse
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ucp_xl.cli.batch import Done, add_output_arguments, work_through
from ucp_xl.cli.interrupt import Interrupt
from ucp_xl.cli.options import add_setting_arguments, flag, overrides
from ucp_xl.cli.paths import expand_books
from ucp_xl.cli.progress import ProgressLine
from ucp_xl.jobs.describe import describe_step
from ucp_xl.jobs.job import Argument, Job, Request


@dataclass(frozen=True)
class JobCommand:
    job: Job

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("book", metavar="BOOK", help="an .xlsx or .xlsm workbook")
        for argument in self.job.arguments:
            add_job_argument(parser, argument, argument.required)
        add_output_arguments(parser)
        if self.job.solves:
            add_setting_arguments(parser)

    def run(self, args: argparse.Namespace) -> int:
        return work_through([args.book], args.out, args.json, lambda *at: self._work(args, *at))

    def _work(
        self, args: argparse.Namespace, path: Path, out: Path | None, interrupt: Interrupt
    ) -> Done:
        from ucp_xl.api.files import open_workbook
        from ucp_xl.hosts.file.save import check_target, save_sheets

        book = open_workbook(path)
        check_target(book, out)
        # A job that does not solve has no best-so-far to keep, so Ctrl-C just ends it.
        interrupt.deferred = self.job.solves
        with ProgressLine(stopping=interrupt.cancelled) as line:
            request = Request(
                book=book,
                arguments=_given(self.job.arguments, args),
                overrides=overrides(args) if self.job.solves else {},
                path=path,
                progress=lambda text, done: line.update(describe_step(text, done)),
                cancelled=interrupt.cancelled,
            )
            outcome = self.job.run(request)
        interrupt.deferred = True
        lines, warnings, target = list(outcome.lines), list(outcome.warnings), None
        if outcome.sheets or outcome.edits or out is not None:
            saved = save_sheets(book, outcome.sheets, out, outcome.edits)
            target = str(saved.path)
            lines.append(f"Saved {target}")
            warnings += saved.warnings
        ours = {"saved": target, "messages": list(outcome.lines), "warnings": warnings}
        return Done("\n".join(lines), {**outcome.figures, **ours})


def add_job_argument(parser: Any, argument: Argument, required: bool) -> None:
    options: dict[str, Any] = {"action": "store_true", "default": None}
    if argument.kind != "flag":
        usual = "FILE" if argument.kind == "file" else argument.name.rstrip("_").upper()
        options = {"metavar": argument.placeholder or "|".join(argument.choices) or usual}
        if argument.many:
            options |= {"nargs": "+", "action": "extend"}
        if argument.choices:
            spelling = {choice.casefold(): choice for choice in argument.choices}
            options["type"] = lambda word: spelling.get(word.casefold(), word)
            options["choices"] = argument.choices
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
