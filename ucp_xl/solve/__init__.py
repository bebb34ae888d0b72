"""A Case to a Schedule. Importing this is cheap, so that `warm_up` can come first."""

from importlib import import_module
from typing import TYPE_CHECKING

from ucp_xl.solve.errors import NoSchedule, SolverError
from ucp_xl.solve.workers import warm_up

if TYPE_CHECKING:
    from ucp_xl.solve.supervise import dispatch_case, nearest_schedule, solve_case

__all__ = [
    "NoSchedule",
    "SolverError",
    "dispatch_case",
    "nearest_schedule",
    "solve_case",
    "warm_up",
]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(name)
    return getattr(import_module("ucp_xl.solve.supervise"), name)
