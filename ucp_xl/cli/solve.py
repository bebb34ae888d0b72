"""`ucp-xl solve`: from a workbook's inputs to its result sheets."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from ucp_xl.cli.solving import Solve, add_solve_arguments, solve_books

if TYPE_CHECKING:
    from ucp_xl.hosts.file.save import Saved
    from ucp_xl.results.result import Result


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_solve_arguments(parser)


def run(args: argparse.Namespace) -> int:
    return solve_books(args, _solve_one)


def _solve_one(path: Path, out: Path | None, solve: Solve) -> tuple["Result", "Saved"]:
    # Imported here so that the solver's processes are already starting.
    from ucp_xl.api.files import open_workbook
    from ucp_xl.hosts.file.save import check_target, save_sheets

    book = open_workbook(path)
    check_target(book, out)
    result, sheets = solve(book)
    return result, save_sheets(book, sheets, out)
