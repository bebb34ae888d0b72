"""The commands. Each has `add_arguments` and `run`."""

import argparse
from importlib import import_module
from typing import Any

from ucp_xl.cli.job import JobCommand
from ucp_xl.cli.messages import show_failure, survive_any_encoding
from ucp_xl.jobs import JOBS
from ucp_xl.jobs.failure import Failure
from ucp_xl.version import __version__

# Name: (module, help). Only the chosen module is imported, so each command starts fast.
COMMANDS = {
    "recalc": ("recalc", "change cells, evaluate the formulas and solve, without Excel"),
    "check": ("check", "list what is wrong with a workbook's inputs, without solving"),
    "example": ("example", "copy out the template or an example workbook"),
    "import": ("import_", "make a workbook from CSV or pglib-uc files, or add a download to one"),
    "install": ("install", "build the Excel add-in and install it"),
    "uninstall": ("install_remove", "remove the Excel add-in"),
    "doctor": ("install_doctor", "say what is wrong with the installation, and how to fix it"),
}


def run(words: list[str]) -> int:
    survive_any_encoding()
    try:
        args = build_parser(chosen=words[0] if words else "").parse_args(words or ["--help"])
        return int(args.run_command(args))
    except Exception as error:
        failure = Failure.of(error)
        show_failure(failure)
        return failure.exit_status


def build_parser(chosen: str) -> argparse.ArgumentParser:
    # Abbreviated flags would stop working as soon as a similar flag was added.
    parser = argparse.ArgumentParser(
        prog="ucp-xl",
        description="Least-cost unit commitment from an Excel workbook.",
        epilog="To try it: ucp-xl example small small.xlsx, then ucp-xl solve small.xlsx",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"ucp-xl {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, purpose in purposes().items():
        subparser = commands.add_parser(
            name,
            help=purpose.replace("%", "%%"),
            description=f"{purpose[0].upper()}{purpose[1:]}.",
            allow_abbrev=False,
        )
        if name == chosen:
            command = command_named(name)
            command.add_arguments(subparser)
            subparser.set_defaults(run_command=command.run)
    return parser


def purposes() -> dict[str, str]:
    """Every command, in the order that the help lists them."""
    jobs = {name: job.help[0].lower() + job.help[1:].rstrip(".") for name, job in JOBS.items()}
    others = {name: purpose for name, (_, purpose) in COMMANDS.items()}
    return {"solve": jobs["solve"]} | others | {n: jobs[n] for n in jobs if n not in others}


def command_named(name: str) -> Any:
    if name in COMMANDS:
        return import_module(f"{__package__}.{COMMANDS[name][0]}")
    return JobCommand(JOBS[name])
