"""`ucp-xl recalc`: a solve, with the workbook's own formulas evaluated before and after it."""

import argparse

from ucp_xl.cli.job import JobCommand
from ucp_xl.jobs import SOLVE
from ucp_xl.jobs.recalc import Recalc


def command(parser: argparse.ArgumentParser) -> None:
    JobCommand(SOLVE)(parser)
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME_OR_CELL=VALUE",
        help="change a cell first, such as Growth=1.05 or Inputs!B2=5%%; may be repeated",
    )
    parser.add_argument(
        "--ignore-saved",
        action="store_true",
        help="the formulas' saved values are out of date, so do not check against them",
    )
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> int:
    return JobCommand(SOLVE, Recalc(args.set, args.ignore_saved)).run(args)
