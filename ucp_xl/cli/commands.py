"""The commands. Each gives a parser its flags, and a `run` among its defaults."""

import argparse
from pkgutil import resolve_name
from typing import Any

from ucp_xl.cli.job import JobCommand
from ucp_xl.cli.messages import show_failure, survive_any_encoding
from ucp_xl.jobs import JOBS
from ucp_xl.jobs.failure import Failure
from ucp_xl.version import __version__

# Name: (module:function, help). Only the chosen module is imported, so each command starts fast.
COMMANDS = {
    "recalc": ("recalc:command", "change cells, evaluate the formulas and solve, without Excel"),
    "check": ("check:command", "list what is wrong with a workbook's inputs, without solving"),
    "example": ("example:command", "copy out the template or an example workbook"),
    "import": (
        "import_:command",
        "make a workbook from CSV or pglib-uc files, or add a download to one",
    ),
    "install": ("install:install_command", "build the Excel add-in and install it"),
    "uninstall": ("install:uninstall_command", "remove the Excel add-in"),
    "doctor": (
        "install:doctor_command",
        "say what is wrong with the installation, and how to fix it",
    ),
}


def run(words: list[str]) -> int:
    survive_any_encoding()
    try:
        args = build_parser(chosen=words[0] if words else "").parse_args(words or ["--help"])
        return int(args.run(args))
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
            command_named(name)(subparser)
    return parser


def purposes() -> dict[str, str]:
    """Every command, in the order that the help lists them."""
    jobs = {name: job.help[0].lower() + job.help[1:].rstrip(".") for name, job in JOBS.items()}
    others = {name: purpose for name, (_, purpose) in COMMANDS.items()}
    return {"solve": jobs["solve"]} | others | {n: jobs[n] for n in jobs if n not in others}


def command_named(name: str) -> Any:
    if name in COMMANDS:
        return resolve_name(f"{__package__}.{COMMANDS[name][0]}")
    return JobCommand(JOBS[name])
