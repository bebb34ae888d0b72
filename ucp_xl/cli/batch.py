"""Work on one workbook after another: Ctrl-C, failures, the exit status and `--json`."""

import argparse
import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cli.interrupt import Interrupt, catch_interrupts
from ucp_xl.cli.messages import say, say_warnings, show, show_failure
from ucp_xl.cli.paths import expand_books, pair_with_outputs
from ucp_xl.jobs.failure import FAILED, Failure

SKIPPED = Failure(FAILED, (Problem("Skipped after Ctrl-C."),))


class Done(NamedTuple):
    text: str
    """For a person."""
    figures: dict[str, Any]
    """For a script. It has `warnings`."""


Work: TypeAlias = Callable[[Path, Path | None, Interrupt], Done]
"""Opens the first path, and saves there or to the second."""


def add_output_arguments(parser: argparse.ArgumentParser, several: bool = False) -> None:
    purpose = "save here and leave BOOK as it is"
    if several:
        purpose += "; with several workbooks, a folder"
    parser.add_argument("--out", metavar="FILE", help=purpose)
    parser.add_argument("--json", action="store_true", help="print the outcome as one object")


def work_through(books: Sequence[str], out: str | None, as_json: bool, work: Work) -> int:
    """One bad workbook does not stop the rest. Returns the worst exit status."""
    try:
        pairs = pair_with_outputs(expand_books(books), out)
    except InputError as error:
        if as_json:
            _show_json(Failure.of(error).as_json())
        raise
    statuses, reports = [], []
    with catch_interrupts() as interrupt:
        for number, (book, target) in enumerate(pairs, start=1):
            if len(pairs) > 1:
                say(f"[{number} of {len(pairs)}] {book}")
            outcome = _attempt(work, book, target, interrupt)
            if isinstance(outcome, Failure):
                show_failure(outcome, book)
                statuses.append(outcome.exit_status)
                reports.append({"book": str(book), **outcome.as_json()})
                continue
            if not as_json:
                show(outcome.text)
            say_warnings(outcome.figures["warnings"])
            statuses.append(0)
            reports.append({"book": str(book), **outcome.figures})
        if len(pairs) > 1:
            say(f"Solved {statuses.count(0)} of {len(pairs)} workbooks.")
        if as_json:
            _show_json(reports[0] if len(pairs) == 1 else {"books": reports})
    return max(statuses)


def _attempt(work: Work, book: Path, out: Path | None, interrupt: Interrupt) -> Done | Failure:
    try:
        interrupt.deferred = False
        return SKIPPED if interrupt.asked else work(book, out, interrupt)
    except (Exception, KeyboardInterrupt) as error:
        # A library that is stopped while it loads may report that as an error of its own.
        stopped = interrupt.asked and not interrupt.deferred
        return Failure.of(KeyboardInterrupt() if stopped else error)
    finally:
        interrupt.deferred = True


def _show_json(report: object) -> None:
    # JSON has no NaN or infinity, so a figure that is one becomes null.
    plain = json.loads(json.dumps(report, default=str), parse_constant=lambda _: None)
    show(json.dumps(plain, indent=2))
