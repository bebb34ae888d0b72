"""`ucp-xl example`: copy out a shipped workbook."""

import argparse
from pathlib import Path

from ucp_xl.cli.messages import say, say_warnings
from ucp_xl.template.examples import EXAMPLES, copy_example


def command(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "name",
        type=str.lower,
        choices=EXAMPLES,
        metavar="NAME",
        help="; ".join(f"{name}: {purpose}" for name, purpose in EXAMPLES.items()),
    )
    parser.add_argument("file", type=Path, metavar="FILE", help="the .xlsx file to make")
    parser.add_argument(
        "--force",
        action="store_true",
        help="replace FILE if it exists, and keep the earlier one beside it",
    )
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> int:
    saved = copy_example(args.name, args.file.expanduser(), overwrite=args.force)
    say(f"Wrote {saved.path}. Its first sheet says what to do next.")
    say_warnings(saved.warnings)
    return 0
