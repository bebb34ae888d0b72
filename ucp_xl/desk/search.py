"""Searches a horizon, and reports the span with a bound that is true of it."""

import time
from dataclasses import replace

import numpy as np

from ucp_xl.case import Options, Schedule, Solution
from ucp_xl.case.window import joined, opening, part
from ucp_xl.desk.horizon import Horizon, Watch, check_orders
from ucp_xl.desk.order_cost import with_order_cost
from ucp_xl.desk.steady import steadied
from ucp_xl.results.costs import cost_schedule
from ucp_xl.results.result import Result, make_result
from ucp_xl.results.stores import level_mwh
from ucp_xl.results.wording import listed, moment, number

# The look-ahead may cost more than its share by time; this leaves room for that.
_GAP_MARGIN = 0.9


def solve_horizon(
    horizon: Horizon, options: Options, watch: Watch, standing: Schedule | None = None
) -> Result:
    """`standing` is the span's present schedule, which is kept unless it can be bettered."""
    check_orders(horizon.searched)
    began = time.monotonic()
    if standing is None and horizon.past is None and not horizon.periods_ahead:
        solution = watch.solve(horizon.span, options)
        result = searched = make_result(horizon.span, solution, options, horizon.notes)
    else:
        searched = _search(horizon, options, watch)
        if standing is not None:
            searched = steadied(searched, part(standing, horizon.first, len(standing.shortage)))
        result = _reported(horizon, searched, options)
    if horizon.periods_ahead:
        result = _with_look_ahead_remark(result, searched, horizon)
    if horizon.searched.orders:
        result = with_order_cost(result, searched, time.monotonic() - began, watch)
    return result


def _search(horizon: Horizon, options: Options, watch: Watch) -> Result:
    """The whole gap in rupees falls on the span, so a longer search must be a closer one."""
    periods = horizon.searched.timeline.periods
    share = 1 - horizon.periods_ahead / periods
    asked = replace(options, gap=options.gap * share * (_GAP_MARGIN if share < 1 else 1))
    searched = watch.result(horizon.searched, asked)
    result = _reported(horizon, searched, options)
    if result.status == "optimal" or searched.status != "optimal" or watch.stopped():
        return searched
    left = None if options.time_limit is None else options.time_limit - searched.seconds
    if left is not None and left <= 0:
        return searched
    share = max(abs(result.objective), 1.0) / max(abs(searched.objective), 1.0)
    asked = replace(options, gap=options.gap * share * _GAP_MARGIN, time_limit=left)
    again = watch.result(horizon.searched, asked)
    bounds = [found.bound for found in (searched, again) if found.bound is not None]
    return replace(
        min(searched, again, key=lambda found: found.objective),
        bound=max(bounds),
        ending=again.ending,
        seconds=searched.seconds + again.seconds,
    )


def _reported(horizon: Horizon, searched: Result, options: Options) -> Result:
    span, past, first = horizon.span, horizon.past, horizon.first
    free = span.timeline.periods - first
    schedule = part(searched.schedule, 0, free)
    prices = None if searched.marginal_price is None else searched.marginal_price[:free]
    if past is not None:
        schedule = joined([past, schedule])
        prices = None if prices is None else np.concatenate([np.full(first, np.nan), prices])
    bound = None
    if searched.bound is not None:
        # Costed apart, since a stop at the join can only add to the cost of the past.
        costs = searched.costs
        ahead = float((costs.optimised_by_period + costs.penalties)[free:].sum())
        sunk = 0.0 if past is None else cost_schedule(opening(span, first), past).objective
        whole = cost_schedule(span, schedule).objective
        bound = min(sunk + searched.bound - ahead, whole - (searched.objective - searched.bound))
    solution = Solution(
        schedule=schedule,
        bound=bound,
        ending=searched.ending,
        seconds=searched.seconds,
        prices=prices,
    )
    return make_result(span, solution, options, horizon.notes)


def _with_look_ahead_remark(result: Result, searched: Result, horizon: Horizon) -> Result:
    timeline = searched.case.timeline
    hours = horizon.periods_ahead * timeline.hours
    sentences = [
        f"The search ran {number(hours, 2)} h past the span, to "
        f"{moment(timeline.time(timeline.periods))}. Costs are for the span alone."
    ]
    if result.bound is not None:
        sentences.append("The gap is against schedules that leave those hours no dearer.")
    closing = level_mwh(result.case, result.schedule)[:, -1]
    levels = [
        f"{store.name} at {number(round(max(mwh, 0), 1))} MWh"
        for store, mwh in zip(result.case.storage, closing, strict=True)
    ]
    if levels:
        sentences.append(f"The span leaves {listed(levels)}; Final applies after the look-ahead.")
    figures = {"hours": hours, "objective": searched.objective, "bound": searched.bound}
    return replace(
        result,
        remarks=(*result.remarks, " ".join(sentences)),
        figures={**result.figures, "look_ahead": figures},
    )
