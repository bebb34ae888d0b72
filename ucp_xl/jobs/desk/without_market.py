"""What the state would run if no bid cleared. Every bid is priced against it."""

from dataclasses import replace

from ucp_xl.case import Case
from ucp_xl.case.reachable import with_reachable_limits
from ucp_xl.case.window import after, part
from ucp_xl.results.costs import cost_schedule
from ucp_xl.results.result import Result
from ucp_xl.results.states import TOLERANCE_MW
from ucp_xl.results.stores import level_mwh
from ucp_xl.run.horizon import Watch

_LEAST_SECONDS = 2.0


def still_open(result: Result) -> Result:
    """The periods after a revision's past."""
    case, prices, first = result.case, result.marginal_price, result.revised_from
    # Under a look-ahead a store may end anywhere, and would be emptied for nothing.
    closing = level_mwh(case, result.schedule)[:, -1].tolist()
    stores = [
        replace(store, final_mwh=mwh) if store.final_mwh is None else store
        for store, mwh in zip(case.storage, closing, strict=True)
    ]
    case = replace(case, storage=tuple(stores))
    if first:
        case = after(case, part(result.schedule, 0, first))
    schedule = part(result.schedule, first, len(result.schedule.traded))
    return replace(
        result,
        case=case,
        schedule=schedule,
        costs=cost_schedule(case, schedule),
        marginal_price=None if prices is None else prices[first:],
    )


def without_market(result: Result) -> Result:
    """Solves again if the schedule trades, in what is left of the time limit."""
    if abs(result.schedule.traded).max() <= TOLERANCE_MW:
        return result
    limit = result.options.time_limit
    if result.ending in ("time limit", "cancelled"):
        limit = _LEAST_SECONDS
    elif limit is not None:
        limit = max(limit - result.seconds, _LEAST_SECONDS)
    return Watch().result(closed_market(result.case), replace(result.options, time_limit=limit))


def closed_market(case: Case) -> Case:
    return with_reachable_limits(replace(case, market=None))[0]
