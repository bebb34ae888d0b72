"""What `solve` and `recalc` share: their flags, the search and its report."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from ucp_xl.cli.batch import Done, add_output_arguments, work_through
from ucp_xl.cli.interrupt import Interrupt
from ucp_xl.cli.options import add_setting_arguments, overrides
from ucp_xl.cli.progress import ProgressLine
from ucp_xl.jobs.describe import describe_search, describe_solve

if TYPE_CHECKING:
    from ucp_xl.cells.book import Book
    from ucp_xl.cells.sheet import Sheet
    from ucp_xl.hosts.file.save import Saved
    from ucp_xl.results.result import Result

Solve: TypeAlias = Callable[["Book"], tuple["Result", list["Sheet"]]]
SolveOne: TypeAlias = Callable[[Path, Path | None, Solve], tuple["Result", "Saved"]]
"""Opens a workbook, passes it to `Solve`, and saves the sheets in it or to the second path."""


def add_solve_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("books", nargs="+", metavar="BOOK", help="an .xlsx or .xlsm workbook")
    add_output_arguments(parser, several=True)
    add_setting_arguments(parser)


def solve_books(args: argparse.Namespace, solve_one: SolveOne) -> int:
    def work(path: Path, out: Path | None, interrupt: Interrupt) -> Done:
        from ucp_xl.solve import warm_up

        # The solver's processes start while the reader is imported and the workbook is read.
        warm_up()
        result, saved = solve_one(path, out, lambda book: _solve(book, args, interrupt))
        figures = {"saved": str(saved.path), **result.summary()}
        figures["warnings"] = [*result.warnings, *saved.warnings]
        return Done(describe_solve(result, figures), figures)

    return work_through(args.books, args.out, args.json, work)


def _solve(
    book: "Book", args: argparse.Namespace, interrupt: Interrupt
) -> tuple["Result", list["Sheet"]]:
    from ucp_xl.inputs.reader import read_book
    from ucp_xl.jobs.solve import sheets_for, solve_reading

    reading = read_book(book, overrides(args))
    interrupt.deferred = True
    with ProgressLine(stopping=interrupt.cancelled) as line:
        result = solve_reading(
            reading,
            progress=lambda progress: line.update(describe_search(progress)),
            cancelled=interrupt.cancelled,
        )

    from ucp_xl.report.freshness import with_freshness

    return result, with_freshness(sheets_for(result, book), book, reading.regions)
