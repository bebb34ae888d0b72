"""A Case to a Schedule. Importing this is cheap, so that `warm_up` can come first."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from ucp_xl.solve.errors import NoSchedule, SolverError
from ucp_xl.solve.workers import warm_up

if TYPE_CHECKING:
    from ucp_xl.case import Bools, Case, Options, Progress, Schedule, Solution

__all__ = [
    "NoSchedule",
    "SolverError",
    "dispatch_case",
    "nearest_schedule",
    "solve_case",
    "warm_up",
]


def solve_case(
    case: "Case",
    options: "Options",
    *,
    progress: "Callable[[Progress], None] | None" = None,
    cancelled: Callable[[], bool] | None = None,
    isolate: bool = True,
    window: int | None = None,
    cores: int = 2,
) -> "Solution":
    """The best audited schedule found within the time limit, with a proven bound.

    Without `isolate` the solver runs in this process, and nothing can stop it early.
    `window` forces the span to be solved that many periods at a time.
    """
    from ucp_xl.solve.pool import WorkerPool
    from ucp_xl.solve.supervise import supervise, time_limit

    pool = WorkerPool(
        time_limit=time_limit(case, options),
        progress=progress,
        cancelled=cancelled,
        cores=cores,
        isolate=isolate,
    )
    return supervise(case, options, pool, window)


def dispatch_case(
    case: "Case", on: "Bools", options: "Options", *, isolate: bool = True
) -> "Solution":
    """The least-cost schedule with the units on as given. It has prices, and no bound."""
    from ucp_xl.solve.pool import WorkerPool
    from ucp_xl.solve.supervise import supervise_dispatch, time_limit

    pool = WorkerPool(time_limit=time_limit(case, options), isolate=isolate)
    return supervise_dispatch(case, on, options, pool)


def nearest_schedule(
    case: "Case",
    found: "Schedule",
    standing: "Schedule",
    options: "Options",
    cancelled: Callable[[], bool] | None = None,
) -> "Schedule":
    """As cheap as `found`, and as near to `standing` as the time limit lets it come."""
    from ucp_xl.solve.pool import WorkerPool
    from ucp_xl.solve.supervise import supervise_nearest, time_limit

    pool = WorkerPool(time_limit=time_limit(case, options), cancelled=cancelled)
    return supervise_nearest(case, found, standing, options, pool)
