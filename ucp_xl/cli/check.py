"""`ucp-xl check`: read the inputs and say how they were understood."""

import argparse
from pathlib import Path

from ucp_xl.api.files import open_workbook
from ucp_xl.case import Note
from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import InputError
from ucp_xl.cli.messages import show, show_failure
from ucp_xl.cli.options import add_setting_arguments, overrides
from ucp_xl.cli.paths import expand_books
from ucp_xl.inputs.reader import read_book
from ucp_xl.inputs.reading import Reading
from ucp_xl.jobs.describe import describe_case
from ucp_xl.jobs.failure import Failure
from ucp_xl.jobs.studies.pool.reading import read_shares
from ucp_xl.results.wording import counted
from ucp_xl.solve.errors import require_solver


def command(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("books", nargs="+", metavar="BOOK", help="an .xlsx or .xlsm workbook")
    add_setting_arguments(parser)
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> int:
    return max([_check(path, args) for path in expand_books(args.books)])


def _check(path: Path, args: argparse.Namespace) -> int:
    try:
        book = open_workbook(path)
        reading = read_book(book, overrides(args), areas=True)
        require_solver(reading.options.solver)
    except Exception as error:
        failure = Failure.of(error)
        show_failure(failure, path)
        return failure.exit_status
    notes = [*reading.notes, *(Note("", text, warning=True) for text in book.warnings)]
    notes += _faults_in_shares(book, reading)
    warnings = sum(note.warning for note in notes)
    show(f"{path}: ready to solve" + (f", with {counted(warnings, 'warning')}" if warnings else ""))
    show(f"  {describe_case(reading.case)}")
    for note in sorted(notes, key=lambda note: not note.warning):
        show(f"  {'Warning' if note.warning else 'Note'}: {note}")
    if reading.unnamed:
        tables = ", ".join(region.name for region in reading.unnamed)
        show(f'  To name the tables that were found ({tables}): ucp-xl add-names "{path}"')
    return 0


def _faults_in_shares(book: Book, reading: Reading) -> list[Note]:
    """Only Pool reads that table, so they do not stop a solve."""
    try:
        if reading.case.areas:
            read_shares(book, reading)
    except InputError as error:
        return [Note("", f"{each} Pool will refuse this.", warning=True) for each in error.problems]
    return []
