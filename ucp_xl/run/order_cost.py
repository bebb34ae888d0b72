"""What the operator's orders cost: the same search again, without them."""

from dataclasses import replace

from ucp_xl.case import Options
from ucp_xl.results.difference import Difference
from ucp_xl.results.result import Result
from ucp_xl.results.wording import span
from ucp_xl.run.horizon import Watch
from ucp_xl.solve import NoSchedule, SolverError


def with_order_cost(result: Result, searched: Result, spent: float, watch: Watch) -> Result:
    """`searched` is the solve that `result` reports a part of, and took `spent` seconds."""
    case, options = searched.case, searched.options
    left = None if options.time_limit is None else options.time_limit - spent
    out_of_time = left is not None and left <= 0
    free = None
    if not (out_of_time or watch.stopped()):
        free = _without_orders(searched, replace(options, time_limit=left), watch)
    if free is None:
        why = ": the time limit was used up" if out_of_time else ""
        remark, cost, unsure = f"What the orders cost was not worked out{why}.", None, None
    else:
        difference, timeline = Difference.between(free, searched), case.timeline
        when = (
            ""
            if timeline == result.case.timeline
            else f" from {span(timeline, 0, timeline.periods)}"
        )
        remark = difference.sentence("The orders", costs="cost", saves="save", when=when)
        cost, unsure = difference.total_cost, bool(difference.within_gaps)
    return replace(
        result,
        remarks=(*result.remarks, remark),
        figures={**result.figures, "orders_cost": cost, "orders_cost_within_gaps": unsure},
    )


def _without_orders(ordered: Result, options: Options, watch: Watch) -> Result | None:
    # Its progress would show a cost that is not the user's schedule.
    quiet = replace(watch, progress=None)
    try:
        free = quiet.result(replace(ordered.case, orders=()), options)
    except (NoSchedule, SolverError):
        # A schedule in hand is worth more than this figure, and the remark says it is missing.
        return None
    if free.ending == "cancelled":
        return None
    if free.ending != "merit" and free.objective > ordered.objective:
        # The ordered schedule is allowed without orders too, so they never save anything.
        return replace(ordered, bound=free.bound)
    return free
