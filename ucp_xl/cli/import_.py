"""`ucp-xl import`: make an input workbook from tables in another form."""

import argparse
from pathlib import Path

from ucp_xl.cli.messages import refusal, say
from ucp_xl.cli.summary import describe_case
from ucp_xl.hosts.template.about_sheet import About
from ucp_xl.hosts.template.new_file import check_new_workbook, write_new_workbook
from ucp_xl.hosts.template.workbook import input_workbook
from ucp_xl.inputs.book import Rows
from ucp_xl.inputs.csv_folder import read_csv_folder
from ucp_xl.inputs.memory import MemoryBook
from ucp_xl.inputs.pglib import read_pglib
from ucp_xl.inputs.reader import read_book


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source",
        type=Path,
        metavar="SOURCE",
        help="a folder of Generators.csv, Demand.csv and so on, or a pglib-uc JSON file",
    )
    parser.add_argument(
        "--out", type=Path, required=True, metavar="BOOK", help="the .xlsx file to make"
    )
    parser.add_argument("--force", action="store_true", help="replace BOOK if it exists")


def run(args: argparse.Namespace) -> int:
    check_new_workbook(args.out, args.force)
    tables = _read_source(args.source)
    reading = read_book(MemoryBook(tables))
    about = About("Unit commitment workbook", f"Imported from {args.source.resolve().name}.")
    write_new_workbook(args.out, input_workbook(tables, about), args.force)
    say(f"Wrote {args.out}: {describe_case(reading.case)}.")
    for note in reading.notes:
        if note.warning:
            say(f"Warning: {note}")
    return 0


def _read_source(source: Path) -> dict[str, Rows]:
    if source.is_dir():
        return read_csv_folder(source)
    if not source.exists():
        raise refusal("There is no such file or folder.", source)
    if source.name.lower().endswith((".json", ".json.gz")):
        return read_pglib(source)
    raise refusal("Expected a folder of CSV files or a pglib-uc .json file.", source)
