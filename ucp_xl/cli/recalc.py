"""`ucp-xl recalc`: a solve, with the workbook's own formulas evaluated before and after it."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from ucp_xl.cli.solving import Solve, add_solve_arguments, solve_books

if TYPE_CHECKING:
    from ucp_xl.hosts.file.save import Saved
    from ucp_xl.results.result import Result


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_solve_arguments(parser)
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME_OR_CELL=VALUE",
        help="change a cell first, such as Growth=1.05 or Inputs!B2=5%%; may be repeated",
    )


def run(args: argparse.Namespace) -> int:
    def recalc_one(path: Path, out: Path | None, solve: Solve) -> tuple["Result", "Saved"]:
        # Imported here so that the solver's processes are already starting.
        from ucp_xl.api.files import open_workbook
        from ucp_xl.hosts.file.save import check_target
        from ucp_xl.jobs.recalc.assignments import parse_assignments
        from ucp_xl.jobs.recalc.recalculation import Recalculation

        book = open_workbook(path)
        check_target(book, out)
        recalculation = Recalculation(book, parse_assignments(args.set))
        result, sheets = solve(book)
        return result, recalculation.save(sheets, out)

    return solve_books(args, recalc_one)
