"""Searches a horizon, and reports the span with no more proof than is true of it."""

import time
from dataclasses import replace

import numpy as np

from ucp_xl.case import Options, Schedule, Solution
from ucp_xl.case.window import joined, opening, part
from ucp_xl.results.costs import cost_schedule
from ucp_xl.results.result import Result, make_result
from ucp_xl.results.steering import steering_remarks
from ucp_xl.results.stores import level_mwh, spill_remarks
from ucp_xl.results.wording import listed, number
from ucp_xl.run.horizon import Horizon, Watch, check_orders
from ucp_xl.run.order_cost import with_order_cost
from ucp_xl.run.steady import steadied

_SHARE_OF_TIME_WITH_ORDERS = 0.75
"""The rest is for finding what they cost."""


def solve_horizon(
    horizon: Horizon, options: Options, watch: Watch, standing: Schedule | None = None
) -> Result:
    """`standing` is the span's present schedule, which is kept if it is good enough."""
    check_orders(horizon.searched)
    began, asked = time.monotonic(), options
    if horizon.searched.orders and options.time_limit is not None:
        asked = replace(options, time_limit=options.time_limit * _SHARE_OF_TIME_WITH_ORDERS)
    solution = watch.solve(horizon.searched, asked)
    if standing is None and horizon.past is None and not horizon.periods_ahead:
        result = searched = make_result(horizon.span, solution, options, horizon.notes)
    else:
        searched = make_result(horizon.searched, solution, options)
        if standing is not None:
            rest = part(standing, horizon.first, len(standing.shortage))
            spent, _ = _cost_of_the_past(horizon)
            searched = steadied(searched, rest, watch, spent)
        result = _reported(horizon, searched, options)
    spills = spill_remarks(result.case, result.schedule)
    result = replace(result, remarks=(*result.remarks, *spills, *steering_remarks(searched)))
    if horizon.periods_ahead:
        result = _with_look_ahead(result, searched, horizon)
    if horizon.searched.orders:
        result = with_order_cost(result, searched, time.monotonic() - began, watch)
    return result


def _cost_of_the_past(horizon: Horizon) -> tuple[float, float]:
    """Rs of money, and of penalties."""
    if horizon.past is None:
        return 0.0, 0.0
    costs = cost_schedule(opening(horizon.span, horizon.first), horizon.past)
    return float(costs.optimised_by_period.sum()), float(costs.penalties.sum())


def _reported(horizon: Horizon, searched: Result, options: Options) -> Result:
    span, past, first = horizon.span, horizon.past, horizon.first
    free = span.timeline.periods - first
    schedule = part(searched.schedule, 0, free)
    prices = None if searched.prices is None else searched.prices[..., :free]
    if past is not None:
        schedule = joined([past, schedule])
        if prices is not None:
            prices = np.concatenate([np.full((*prices.shape[:-1], first), np.nan), prices], axis=-1)
    bound = longer_gap = None
    if searched.bound is not None:
        # Costed apart, since a stop at the join can only add to the cost of the past.
        sunk, doubt = sum(_cost_of_the_past(horizon)), searched.objective - searched.bound
        if horizon.periods_ahead:
            # A span that ignores tomorrow may cost less than anything derived from this search.
            longer_gap = doubt / max(abs(sunk + searched.objective), 1.0)
        else:
            bound = min(sunk + searched.bound, cost_schedule(span, schedule).objective - doubt)
    solution = Solution(
        schedule=schedule,
        bound=bound,
        ending=searched.ending,
        seconds=searched.seconds,
        prices=prices,
        fallback=searched.fallback,
    )
    result = make_result(span, solution, options, horizon.notes)
    return replace(result, look_ahead_gap=longer_gap, remarks=searched.remarks)


def _with_look_ahead(result: Result, searched: Result, horizon: Horizon) -> Result:
    hours = horizon.periods_ahead * searched.case.timeline.hours
    closing = level_mwh(result.case, result.schedule)[:, -1]
    levels = [
        f"{store.name} at {number(round(max(mwh, 0), 1))} MWh"
        for store, mwh in zip(result.case.storage, closing, strict=True)
    ]
    if levels:
        remark = f"The span ends with {listed(levels)}. Final applies after the look-ahead."
        result = replace(result, remarks=(*result.remarks, remark))
    figures = {"hours": hours, "objective": searched.objective, "bound": searched.bound}
    return replace(result, figures={**result.figures, "look_ahead": figures})
