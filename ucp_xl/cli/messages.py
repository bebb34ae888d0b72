"""Messages on standard output and standard error."""

import contextlib
import io
import os
import sys
from collections.abc import Iterable

from ucp_xl.jobs.failure import BAD_INPUT, Failure
from ucp_xl.results.wording import counted


def say(text: str, end: str = "\n") -> None:
    # A closed terminal or pipe must not cost the user a solve that is about to be saved.
    if sys.stderr is not None:
        with contextlib.suppress(OSError):
            print(text, end=end, file=sys.stderr, flush=True)


def say_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(f"Warning: {warning}")


def show(text: str) -> None:
    """Standard output. A reader that has left, as `head` does, is not a failure."""
    try:
        print(text, flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def survive_any_encoding() -> None:
    """A name in Devanagari must not crash a console or a log that cannot show it."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def show_failure(failure: Failure, subject: object = None) -> None:
    if subject is not None:
        bad_input = failure.exit_status == BAD_INPUT
        verdict = counted(len(failure.problems), "problem") if bad_input else "failed"
        say(f"{subject}: {verdict}")
    for problem in failure.problems:
        say(f"{'ucp-xl: ' if subject is None else '  '}{problem}")
