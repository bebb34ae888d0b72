"""The ways in which a solve can fail."""

from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.extras import how_to_install, is_installed


class NoSchedule(RuntimeError):
    """The orders, or a given commitment, leave no schedule that keeps every rule."""


class SolverError(RuntimeError):
    """The solver cannot start, or stopped before there was any schedule. The text says why."""

    cause = ""
    """Why it cannot start, in the words of Python or the system."""


class SolverGaveUp(SolverError):
    """An LP ended in neither an optimum nor a proof that it has none. It counts as a crash."""


def cannot_start(cause: str, details: str) -> SolverError:
    error = SolverError(
        f"The solver could not start: {cause.rstrip('.')}. Run ucp-xl doctor to check the "
        "installation."
    )
    error.cause = cause
    error.add_note(details)
    return error


def require_solver(solver: str) -> None:
    if solver == "highs" and not is_installed("highs"):
        text = "Set Solver to CBC, or get the HiGHS solver, which is not installed."
        raise InputError([Problem(f"{text} {how_to_install('highs')}")])
