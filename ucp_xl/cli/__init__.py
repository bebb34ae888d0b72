"""The `ucp-xl` command. Each subcommand is a module with `add_arguments` and `run`."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

from ucp_xl import __version__
from ucp_xl.cli.messages import Failure, survive_any_encoding

# Name: (module, help). Only the chosen module is imported, so each command starts fast.
COMMANDS = {
    "solve": ("solve", "solve workbooks and write the result sheets into them"),
    "check": ("check", "list what is wrong with a workbook's inputs, without solving"),
    "import": ("import_", "make a workbook from a folder of CSV files or a pglib-uc file"),
    "example": ("example", "copy out a shipped workbook: template, small or rajasthan"),
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command. Returns 0 for success, 2 for bad input and 1 otherwise."""
    words = list(sys.argv[1:] if argv is None else argv)
    survive_any_encoding()
    try:
        args = _parser(chosen=words[0] if words else "").parse_args(words or ["--help"])
        return int(args.run(args))
    except (Exception, KeyboardInterrupt) as error:
        failure = Failure.of(error)
        failure.show()
        return failure.exit_status


def _parser(chosen: str) -> argparse.ArgumentParser:
    # Abbreviated flags would stop working as soon as a similar flag was added.
    parser = argparse.ArgumentParser(
        prog="ucp-xl",
        description="Least-cost unit commitment from an Excel workbook.",
        epilog="To try it: ucp-xl example small small.xlsx, then ucp-xl solve small.xlsx",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"ucp-xl {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, (module_name, purpose) in COMMANDS.items():
        description = f"{purpose[0].upper()}{purpose[1:]}."
        command = commands.add_parser(
            name, help=purpose, description=description, allow_abbrev=False
        )
        if name == chosen:
            module = import_module(f"{__name__}.{module_name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser
