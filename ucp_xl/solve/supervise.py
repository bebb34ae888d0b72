"""One solve from start to end, in the user's process. It always ends with a schedule."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from ucp_xl.case import Bools, Case, Floats, Options, Progress, Schedule, Solution
from ucp_xl.case.orders import impossible_orders
from ucp_xl.case.schedule import Ending
from ucp_xl.results.switching import flaps
from ucp_xl.solve.candidate import Candidate, audited
from ucp_xl.solve.canonical import Canonical
from ucp_xl.solve.curtailment import with_curtailment_shared
from ucp_xl.solve.errors import NoSchedule, SolverError, require_solver
from ucp_xl.solve.fallback import finished_by_merit, finished_by_model
from ucp_xl.solve.incumbent import Incumbent
from ucp_xl.solve.pool import WorkerPool
from ucp_xl.solve.tasks import calming, dispatching, nearing, pricing, search_whole
from ucp_xl.solve.windows import level_shortage, overlap_periods, solve_in_windows, window_periods


def time_limit(case: Case, options: Options) -> float:
    """By default half a minute for a day, a minute for a week and about 7 minutes for a year."""
    if options.time_limit is not None:
        return options.time_limit
    return min(480.0, max(30.0, 60 * math.sqrt(case.timeline.periods / 168)))


def solve_case(
    case: Case,
    options: Options,
    *,
    progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
    isolate: bool = True,
    window: int | None = None,
    cores: int = 2,
) -> Solution:
    """The best audited schedule found within the time limit, with a proven bound.

    Without `isolate` the solver runs in this process, and nothing can stop it early.
    `window` forces the span to be solved that many periods at a time.
    """
    pool = _pool(
        case, options, progress=progress, cancelled=cancelled, cores=cores, isolate=isolate
    )
    if faults := impossible_orders(case):
        raise NoSchedule(" ".join(reason for _, reason in faults))
    canonical, incumbent = Canonical(case), Incumbent()
    pool.figures = lambda seconds: canonical.progress(incumbent.progress(seconds))
    if options.method == "merit":
        solution = _by_merit(canonical.case, options, pool)
    else:
        solution = _by_search(canonical.case, options, pool, incumbent, window)
    return _finished(canonical, solution)


def _pool(case: Case, options: Options, **settings: Any) -> WorkerPool:
    require_solver(options.solver)
    return WorkerPool(solver=options.solver, time_limit=time_limit(case, options), **settings)


def _finished(canonical: Canonical, solution: Solution) -> Solution:
    shared = with_curtailment_shared(canonical.case, solution.schedule)
    return canonical.restored(replace(solution, schedule=shared))


def _by_search(
    case: Case, options: Options, pool: WorkerPool, incumbent: Incumbent, window: int | None
) -> Solution:
    solve_in_windows(case, options, pool, incumbent, window)
    if not pool.stopped and not incumbent.is_within(options.gap):
        whole = partial(
            search_whole, case, options.solver, options.gap, incumbent.best, incumbent.bound
        )
        pool.run([(whole, incumbent.receive)])

    ending: Ending = "gap"
    if not incumbent.is_within(options.gap):
        ending = pool.stopped or ("crash" if pool.crashed else "gap")
    short = case.timeline.periods <= 2 * window_periods(case)
    if ending == "gap" and short and incumbent.best and flaps(case, incumbent.best.schedule):
        pool.run([(partial(calming, case, options.solver, incumbent.best), incumbent.receive)])
    # An early schedule of a short span can be poor, and merit order is quick there.
    if ending != "gap" and short:
        incumbent.receive(finished_by_merit(case))
    if incumbent.best is None:
        incumbent.receive(next(filter(None, _fallbacks(case, options, pool, incumbent)), None))
    if (best := incumbent.best) is None:
        if pool.crashed:
            raise SolverError("The solver stopped unexpectedly before it had found a schedule.")
        raise NoSchedule("No schedule was found that keeps every order and limit together.")
    return Solution(
        schedule=best.schedule,
        bound=incumbent.proven,
        ending=ending,
        seconds=pool.seconds,
        prices=best.prices,
        fallback=best.fallback,
    )


def _fallbacks(
    case: Case, options: Options, pool: WorkerPool, incumbent: Incumbent
) -> Iterator[Candidate | None]:
    """The quickest first. The windows that are done may leave no way on, so each may fail."""
    if incumbent.opening:
        yield finished_by_merit(case, incumbent.opening)
    yield finished_by_merit(case)
    if pool.stopped or pool.crashed:
        window, overlap = window_periods(case), overlap_periods(case)
        yield finished_by_model(case, options.solver, pool, window, overlap, incumbent.opening)
        yield finished_by_model(case, options.solver, pool, case.timeline.periods, 0, None)


def dispatch_case(case: Case, on: Bools, options: Options, *, isolate: bool = True) -> Solution:
    """The least-cost schedule with the units on as given. It has prices, and no bound."""
    pool = _pool(case, options, isolate=isolate)
    canonical, incumbent = Canonical(case), Incumbent()
    task = partial(
        dispatching, canonical.case, options.solver, canonical.commitment(on), options.gap
    )
    pool.run([(task, incumbent.receive)])
    if (best := incumbent.best) is None:
        if pool.stopped or pool.crashed:
            raise SolverError("The solver stopped before it had worked out the units' outputs.")
        raise NoSchedule("No outputs keep every rule with the units on and off as given.")
    solution = Solution(
        schedule=best.schedule, bound=None, ending="gap", seconds=pool.seconds, prices=best.prices
    )
    return _finished(canonical, solution)


def nearest_schedule(
    case: Case,
    found: Schedule,
    standing: Schedule,
    options: Options,
    cancelled: Callable[[], bool] | None = None,
) -> Schedule:
    """As cheap as `found`, and as near to `standing` as the time limit lets it come."""
    pool = _pool(case, options, cancelled=cancelled)
    nearer: list[Candidate] = []
    if known := audited(case, found):
        pool.run([(partial(nearing, case, options.solver, known, standing), nearer.append)])
    return with_curtailment_shared(case, nearer[-1].schedule) if nearer else found


def _by_merit(case: Case, options: Options, pool: WorkerPool) -> Solution:
    from ucp_xl.solve.merit import merit_schedule

    schedule = merit_schedule(case, pool=pool)
    prices: list[Floats] = []
    pool.run(
        [(partial(pricing, case, options.solver, schedule, window_periods(case)), prices.append)]
    )
    incumbent = Incumbent()
    incumbent.receive(audited(case, schedule))
    level_shortage(case, options, pool, incumbent)
    return Solution(
        schedule=incumbent.best.schedule if incumbent.best else schedule,
        bound=None,
        ending="merit",
        seconds=pool.seconds,
        prices=prices[0] if prices else None,
    )
