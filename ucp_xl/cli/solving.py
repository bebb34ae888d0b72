"""What `solve` and `recalc` share: flags, many workbooks, progress, Ctrl-C and the report."""

import argparse
import json
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from ucp_xl.cli.interrupt import Interrupt, catch_interrupts
from ucp_xl.cli.messages import FAILED, Failure, say
from ucp_xl.cli.options import add_setting_arguments, overrides
from ucp_xl.cli.paths import expand_books, pair_with_outputs
from ucp_xl.cli.progress import ProgressLine
from ucp_xl.cli.summary import describe_solve
from ucp_xl.inputs.errors import InputError, Problem

if TYPE_CHECKING:
    from ucp_xl.hosts.file.save import Saved
    from ucp_xl.inputs.book import Book
    from ucp_xl.report.sheet import Sheet
    from ucp_xl.results.result import Result

Solve: TypeAlias = Callable[["Book"], tuple["Result", list["Sheet"]]]
SolveOne: TypeAlias = Callable[[Path, Path | None, Solve], tuple["Result", "Saved"]]
"""Opens a workbook, passes it to `Solve`, and saves the sheets in it or to the second path."""
Outcome: TypeAlias = tuple[int, dict[str, object]]
"""An exit status and a JSON object."""

SKIPPED = Failure(FAILED, (Problem("Skipped after Ctrl-C."),))


def add_solve_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("books", nargs="+", metavar="BOOK", help="an .xlsx or .xlsm workbook")
    parser.add_argument(
        "--out",
        metavar="FILE",
        help="save here and leave BOOK as it is; with several workbooks, a folder",
    )
    parser.add_argument("--json", action="store_true", help="print the outcome as one object")
    add_setting_arguments(parser)


def solve_books(args: argparse.Namespace, solve_one: SolveOne) -> int:
    try:
        jobs = pair_with_outputs(expand_books(args.books), args.out)
    except InputError as error:
        _print_json(args, Failure.of(error).as_json())
        raise
    outcomes = []
    with catch_interrupts() as interrupt:
        for number, (book, out) in enumerate(jobs, start=1):
            if len(jobs) > 1:
                say(f"[{number} of {len(jobs)}] {book}")
            outcomes.append(_solve_book(book, out, args, solve_one, interrupt))
        statuses, reports = zip(*outcomes, strict=True)
        if len(jobs) > 1:
            say(f"Solved {statuses.count(0)} of {len(jobs)} workbooks.")
        _print_json(args, reports[0] if len(jobs) == 1 else {"books": reports})
    return int(max(statuses))


def _solve_book(
    book: Path,
    out: Path | None,
    args: argparse.Namespace,
    solve_one: SolveOne,
    interrupt: Interrupt,
) -> Outcome:
    try:
        interrupt.deferred = False
        if interrupt.asked:
            return _failed(book, SKIPPED)
        from ucp_xl.solve import warm_up

        # The solver's processes start while the reader is imported and the workbook is read.
        warm_up()
        result, saved = solve_one(book, out, lambda opened: _solve(opened, args, interrupt))
    except (Exception, KeyboardInterrupt) as error:
        interrupt.deferred = True
        return _failed(book, Failure.of(error))
    summary = {"book": str(book), "saved": str(saved.path), **result.summary()}
    warnings = summary["warnings"] = [*result.summary()["warnings"], *saved.warnings]
    if not args.json:
        print(describe_solve(result.case, summary), flush=True)
    for warning in warnings:
        say(f"Warning: {warning}")
    return 0, summary


def _solve(
    book: "Book", args: argparse.Namespace, interrupt: Interrupt
) -> tuple["Result", list["Sheet"]]:
    from ucp_xl.inputs.reader import read_book
    from ucp_xl.report.book import result_sheets
    from ucp_xl.report.freshness import with_freshness
    from ucp_xl.run import solve_reading

    reading = read_book(book, overrides(args))
    interrupt.deferred = True
    line = ProgressLine(stopping=interrupt.cancelled)
    try:
        result = solve_reading(reading, progress=line, cancelled=interrupt.cancelled)
    finally:
        line.clear()
    return result, with_freshness(result_sheets(result), book, reading.regions)


def _failed(book: Path, failure: Failure) -> Outcome:
    failure.show(book)
    return failure.exit_status, {"book": str(book), **failure.as_json()}


def _print_json(args: argparse.Namespace, report: object) -> None:
    if args.json:
        print(json.dumps(report, indent=2, allow_nan=False), flush=True)
