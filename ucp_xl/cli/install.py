"""`ucp-xl install`: build the add-in, and put it where Excel finds it."""

import argparse
from pathlib import Path

from ucp_xl.addin.installing import build_into, install
from ucp_xl.cli.messages import say


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--to",
        type=Path,
        metavar="FOLDER",
        help="build the add-in and a macro workbook in FOLDER instead, on any system",
    )


def run(args: argparse.Namespace) -> int:
    for path in install() if args.to is None else build_into(args.to):
        say(f"Wrote {path}")
    if args.to is None:
        say("Start Excel again, and look for the Unit commitment tab.")
    else:
        say("Open the .xlsm for buttons on a sheet, or the .xlam for the Unit commitment tab.")
    return 0
