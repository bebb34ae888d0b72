"""`ucp-xl import`: make a workbook from tables in another form, or add a download to one."""

import argparse
from pathlib import Path

from ucp_xl.cells.book import Rows
from ucp_xl.cells.errors import refusal
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.cli.job import JobCommand, add_job_argument
from ucp_xl.cli.messages import say, say_warnings
from ucp_xl.cli.options import flag
from ucp_xl.inputs.csv_folder import read_csv_folder
from ucp_xl.inputs.pglib import read_pglib
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs import JOBS
from ucp_xl.jobs.describe import describe_case
from ucp_xl.jobs.job import Argument
from ucp_xl.template.about_sheet import About
from ucp_xl.template.examples import check_new_workbook, write_new_workbook
from ucp_xl.template.workbook import input_workbook

SOURCE = "file"
"""The job's argument that this command takes without a flag."""


def _flags() -> list[Argument]:
    return [argument for argument in JOBS["import"].arguments if argument.name != SOURCE]


def command(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        SOURCE,
        metavar="SOURCE",
        help="a folder of Generators.csv, Demand.csv and so on, or a pglib-uc JSON file; "
        "with --into, a downloaded report",
    )
    parser.add_argument(
        "--out",
        metavar="BOOK",
        help="the .xlsx file to make; with --into, save here and leave that workbook as it is",
    )
    parser.add_argument(
        "--force",
        action="store_true",
        help="replace BOOK if it exists, and keep the earlier one beside it",
    )
    group = parser.add_argument_group("adding a download to a workbook")
    group.add_argument(
        "--into", dest="books", nargs=1, metavar="BOOK", help="the workbook to add it to"
    )
    for argument in _flags():
        add_job_argument(group, argument, required=False)
    group.add_argument("--json", action="store_true", help="print the outcome as one object")
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> int:
    given = [argument for argument in _flags() if getattr(args, argument.name) is not None]
    if args.books is not None:
        if missing := [a for a in _flags() if a.required and a not in given]:
            raise refusal(f"--into needs {flag(missing[0].name)}. {missing[0].help}")
        return JobCommand(JOBS["import"]).run(args)
    if given or args.json:
        raise refusal(f"{flag(given[0].name if given else 'json')} needs --into BOOK.")
    if args.out is None:
        raise refusal("Give --out BOOK to make a workbook, or --into BOOK to add to one.")
    _make_workbook(Path(args.file).expanduser(), Path(args.out).expanduser(), args.force)
    return 0


def _make_workbook(source: Path, out: Path, force: bool) -> None:
    check_new_workbook(out, force)
    tables = _read_source(source)
    reading = read_book(MemoryBook(tables), areas=True)
    about = About("Unit commitment workbook", f"Imported from {source.resolve().name}.")
    saved = write_new_workbook(out, input_workbook(tables, about), force)
    say(f"Wrote {saved.path}: {describe_case(reading.case)}.")
    say_warnings([*(str(note) for note in reading.notes if note.warning), *saved.warnings])


def _read_source(source: Path) -> dict[str, Rows]:
    if source.is_dir():
        return read_csv_folder(source)
    if not source.exists():
        raise refusal("There is no such file or folder.", source)
    if source.name.lower().endswith((".json", ".json.gz")):
        return read_pglib(source)
    raise refusal(
        "Expected a folder of CSV files or a pglib-uc .json file. "
        "To add one report to a workbook, use --into BOOK.",
        source,
    )
