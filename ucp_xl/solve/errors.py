"""The ways in which a solve can fail."""

from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.extras import how_to_install, is_installed


class NoSchedule(RuntimeError):
    """The orders, or a given commitment, leave no schedule that keeps every rule."""


def require_solver(solver: str) -> None:
    if solver == "highs" and not is_installed("highs"):
        text = "Set Solver to CBC, or get the HiGHS solver, which is not installed."
        raise InputError([Problem(f"{text} {how_to_install('highs')}")])
