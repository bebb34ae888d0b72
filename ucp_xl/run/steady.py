"""Keeps a revision from changing what need not change, since every change has to be sent out."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ucp_xl.case import Options, Schedule, Solution
from ucp_xl.case.reachable import with_reachable_limits
from ucp_xl.case.window import after, joined, part
from ucp_xl.results.audit import audit
from ucp_xl.results.costs import Costs, cost_schedule
from ucp_xl.results.result import Result, make_result
from ucp_xl.results.wording import rupees
from ucp_xl.run.horizon import Watch
from ucp_xl.solve import NoSchedule, dispatch_case, nearest_schedule

_RUPEE = 1.0


def steadied(found: Result, standing: Schedule, watch: Watch, spent: float = 0.0) -> Result:
    """The standing schedule if it is within the gap, or else what was found with fewer changes.

    `spent` is what the span cost before the part that was searched. The gap is a part of both.
    """
    case, new = found.case, found.schedule
    old = joined([standing, part(new, len(standing.shortage), case.timeline.periods)])
    for kept in _continuations(found, standing, old, watch):
        if not audit(case, kept) and _good_enough(found, cost_schedule(case, kept), spent):
            result = _in_place_of(found, kept)
            if (forgone := result.objective - found.objective) <= _RUPEE:
                return result
            remark = (
                f"A schedule {rupees(forgone)} cheaper was found. The old one is within the gap "
                "asked for, so it is kept; a smaller gap would take the saving."
            )
            return replace(result, remarks=(remark,))
    if (options := _with_time_left(found)) is None:
        return found
    return _in_place_of(found, nearest_schedule(case, new, standing, options, watch.cancelled))


def _with_time_left(found: Result) -> Options | None:
    """None after a search that did not finish, and after merit order."""
    options = found.options
    if found.ending != "gap":
        return None
    if options.time_limit is None:
        return options
    left = options.time_limit - found.seconds
    return replace(options, time_limit=left) if left > 0 else None


def _continuations(
    found: Result, standing: Schedule, old: Schedule, watch: Watch
) -> Iterator[Schedule]:
    """No look-ahead is stored, and the new one may not follow on from the standing schedule."""
    yield old
    case, periods = found.case, len(standing.shortage)
    if periods == case.timeline.periods or (options := _with_time_left(found)) is None:
        return
    faults = audit(case, old)
    if any(fault.period is not None and fault.period < periods - 1 for fault in faults):
        return
    with suppress(NoSchedule):  # The standing schedule leaves no way on, so it is not kept.
        rest = with_reachable_limits(after(case, standing))[0]
        yield joined([standing, replace(watch, progress=None).solve(rest, options).schedule])


def _good_enough(found: Result, costs: Costs, spent: float) -> bool:
    """The gap never excuses leaving unmet what could be met."""
    if costs.objective <= found.objective + _RUPEE:
        return True
    if found.bound is None or costs.penalties.sum() > found.costs.penalties.sum() + _RUPEE:
        return False
    money = spent + float(costs.optimised_by_period.sum())
    return costs.objective - found.bound <= found.options.gap * abs(money)


def _in_place_of(found: Result, kept: Schedule) -> Result:
    prices = found.prices
    if prices is not None and (kept.on != found.schedule.on).any():
        prices = dispatch_case(found.case, kept.on, found.options).prices
    solution = Solution(
        schedule=kept,
        bound=found.bound,
        ending=found.ending,
        seconds=found.seconds,
        prices=prices,
        fallback=found.fallback,
    )
    return make_result(found.case, solution, found.options)
