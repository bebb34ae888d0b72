"""Messages on standard error, and what a failure looks like to a person and to a script."""

import contextlib
import io
import os
import sys
from dataclasses import dataclass

from ucp_xl.inputs.errors import InputError, Problem

FAILED = 1
BAD_INPUT = 2


def say(text: str, end: str = "\n") -> None:
    # A closed terminal or pipe must not cost the user a solve that is about to be saved.
    if sys.stderr is not None:
        with contextlib.suppress(OSError):
            print(text, end=end, file=sys.stderr, flush=True)


def show(text: str) -> None:
    """Standard output. A reader that has left, as `head` does, is not a failure."""
    try:
        print(text, flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def refusal(text: str, path: object = "") -> InputError:
    """Bad input that is in the command line, not in a cell."""
    return InputError([Problem(text, sheet=str(path))])


def survive_any_encoding() -> None:
    """A name in Devanagari must not crash a console or a log that cannot show it."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


@dataclass(frozen=True)
class Failure:
    exit_status: int
    problems: tuple[Problem, ...]

    @classmethod
    def of(cls, error: BaseException) -> "Failure":
        if isinstance(error, InputError):
            return cls(BAD_INPUT, error.problems)
        if os.environ.get("UCP_XL_DEBUG"):
            import traceback

            traceback.print_exception(error)
        return cls(FAILED, (Problem(_explain(error)),))

    def show(self, subject: object = None) -> None:
        if subject is not None:
            bad_input = self.exit_status == BAD_INPUT
            verdict = count(len(self.problems), "problem") if bad_input else "failed"
            say(f"{subject}: {verdict}")
        for problem in self.problems:
            say(f"{'ucp-xl: ' if subject is None else '  '}{problem}")

    def as_json(self) -> dict[str, object]:
        errors = [{"sheet": p.sheet, "cell": p.cell, "message": p.text} for p in self.problems]
        return {"status": "error", "errors": errors}


def _explain(error: BaseException) -> str:
    if isinstance(error, KeyboardInterrupt):
        return "Stopped by Ctrl-C."
    if isinstance(error, MemoryError):
        return "Out of memory. Solve fewer days at a time, with --start and --days."
    if isinstance(error, OSError):
        return f"{error.filename}: {error.strerror}" if error.filename else str(error)
    if type(error).__module__.startswith("ucp_xl."):
        return str(error)
    return (
        f"Unexpected {type(error).__name__}: {error}. "
        "Set UCP_XL_DEBUG=1 and run it again to see where."
    )
