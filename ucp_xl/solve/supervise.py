"""One solve from start to end, in the user's process. It always ends with a schedule."""

import math

from ucp_xl.case import Bools, Case, Floats, Options, Solution
from ucp_xl.case.orders import impossible_orders
from ucp_xl.case.schedule import Ending
from ucp_xl.solve.crew import Crew, Watch
from ucp_xl.solve.errors import NoSchedule, require_solver
from ucp_xl.solve.fallback import finished_by_merit
from ucp_xl.solve.passes import Dispatching, Pricing, Whole
from ucp_xl.solve.standing import Standing
from ucp_xl.solve.windows import solve_in_windows, window_periods


def time_limit(case: Case, options: Options) -> float:
    """By default half a minute for a day, a minute for a week and about 7 minutes for a year."""
    if options.time_limit is not None:
        return options.time_limit
    return min(480.0, max(30.0, 60 * math.sqrt(case.timeline.periods / 168)))


def supervise(case: Case, options: Options, watch: Watch, window: int | None) -> Solution:
    crew, standing = _crew(case, options, watch), Standing()
    if faults := impossible_orders(case):
        raise NoSchedule(" ".join(reason for _, reason in faults))
    if options.method == "merit":
        return _by_merit(case, options, crew)
    crew.figures = standing.progress
    solve_in_windows(case, options, crew, standing, window)
    if not crew.stopped and not standing.is_within(options.gap):
        whole = Whole(case, options.solver, options.gap, standing.best, standing.bound)
        crew.run([(whole, standing.hear)])

    ending: Ending = "gap"
    if not standing.is_within(options.gap):
        ending = crew.stopped or ("crash" if crew.crashed else "gap")
    # An early schedule of a short span can be poor, and merit order is quick there.
    is_short = case.timeline.periods <= 2 * window_periods(case)
    if standing.best is None or (is_short and ending != "gap"):
        standing.hear(finished_by_merit(case))
    if (best := standing.best) is None:
        raise NoSchedule("No schedule was found that keeps every order and limit together.")
    return Solution(
        schedule=best.schedule,
        bound=standing.proven,
        ending=ending,
        seconds=crew.seconds,
        prices=best.prices,
    )


def supervise_dispatch(case: Case, on: Bools, options: Options, watch: Watch) -> Solution:
    crew, standing = _crew(case, options, watch), Standing()
    crew.run([(Dispatching(case, options.solver, on, options.gap), standing.hear)])
    if (best := standing.best) is None:
        if crew.stopped or crew.crashed:
            raise RuntimeError("The solver stopped before it had loaded the units.")
        raise NoSchedule("No outputs keep every rule with the units on and off as given.")
    return Solution(
        schedule=best.schedule, bound=None, ending="gap", seconds=crew.seconds, prices=best.prices
    )


def _crew(case: Case, options: Options, watch: Watch) -> Crew:
    require_solver(options.solver)
    return Crew(watch, time_limit(case, options))


def _by_merit(case: Case, options: Options, crew: Crew) -> Solution:
    from ucp_xl.solve.merit import merit_schedule

    schedule = merit_schedule(case, crew=crew)
    prices: list[Floats] = []
    crew.run([(Pricing(case, options.solver, schedule, window_periods(case)), prices.append)])
    return Solution(
        schedule=schedule,
        bound=None,
        ending="merit",
        seconds=crew.seconds,
        prices=prices[0] if prices else None,
    )
