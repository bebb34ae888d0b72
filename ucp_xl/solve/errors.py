"""The ways in which a solve can fail."""

from importlib.util import find_spec

from ucp_xl.cells.errors import InputError, Problem

_NO_HIGHS = (
    'The HiGHS solver is not installed. Install it with: pip install "highspy" '
    "(the `highs` extra of ucp-xl), or set Solver to CBC."
)


class NoSchedule(RuntimeError):
    """The orders, or a given commitment, leave no schedule that keeps every rule."""


def require_solver(solver: str) -> None:
    if solver == "highs" and find_spec("highspy") is None:
        raise InputError([Problem(_NO_HIGHS)])
