"""Why a job failed, for a person and for a script."""

import os
from dataclasses import dataclass

from ucp_xl.cells.errors import InputError, Problem, cannot_open

FAILED = 1
BAD_INPUT = 2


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

    def as_json(self) -> dict[str, object]:
        errors = [{"sheet": p.sheet, "cell": p.cell, "message": p.text} for p in self.problems]
        return {"status": "error", "errors": errors}


def _explain(error: BaseException) -> str:
    if isinstance(error, KeyboardInterrupt):
        return "Stopped by Ctrl-C."
    if isinstance(error, MemoryError):
        return "Out of memory. Solve fewer days at a time, with --start and --days."
    if isinstance(error, OSError):
        return f"{error.filename}: {cannot_open(error)}" if error.filename else str(error)
    if type(error).__module__.startswith("ucp_xl."):
        return str(error)
    return (
        f"Unexpected {type(error).__name__}: {error}. "
        "Set UCP_XL_DEBUG=1 and run it again to see where."
    )
