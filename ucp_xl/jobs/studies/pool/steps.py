"""The three schedules. Each step allows all that the one before does, so none costs more."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from ucp_xl.case import Area, Case, Floats, Options, Schedule, Solution, Trade
from ucp_xl.case.closing import closed
from ucp_xl.case.without import without
from ucp_xl.jobs.studies.shared.batch import Batch, Task, needed
from ucp_xl.results.flows import supplied_by_area
from ucp_xl.results.reserve import footroom_mw, headroom_mw, reserve_needed_mw
from ucp_xl.results.result import Result, make_result
from ucp_xl.results.sources import variable_rs
from ucp_xl.results.states import unit_states
from ucp_xl.solve import dispatch_case

Holder = TypeVar("Holder", Area, Case)


class Steps(NamedTuple):
    """Only `alone` is a result of the case with its shares; the others are of the plain case."""

    alone: Result
    shared_pooled: Result
    all_pooled: Result


LABELS = {
    "alone": "Each area alone",
    "shared_pooled": "Shared stations pooled",
    "all_pooled": "Everything pooled",
}


def solve_steps(spans: Sequence[tuple[str, Case]], options: Options, batch: Batch) -> list[Steps]:
    """Each span has a suffix for its labels, and a case in which the areas are alone."""

    def task(step: str, suffix: str, case: Case, gap: float = options.gap) -> Task:
        return Task.least_cost(LABELS[step] + suffix, case, replace(options, gap=gap))

    def solved(tasks: Sequence[Task]) -> list[Result]:
        return [needed(answer) for answer in batch.results(tasks)]

    ends = solved(
        [task("alone", suffix, case) for suffix, case in spans]
        + [task("all_pooled", suffix, replace(case, alone=None)) for suffix, case in spans]
    )
    alone, pooled = ends[: len(spans)], ends[len(spans) :]
    shared = solved(
        [
            task("shared_pooled", suffix, with_own_sources_held(result), _gap_of_shared(result))
            for (suffix, _), result in zip(spans, alone, strict=True)
        ]
    )
    return [_never_rising(*found) for found in zip(alone, shared, pooled, strict=True)]


def _never_rising(alone: Result, shared: Result, pooled: Result) -> Steps:
    """A search stops at its gap, perhaps above the step before. That schedule then stands."""
    whole, options = pooled.case, pooled.options

    def result(schedule: Schedule, search: Result, bound: float | None) -> Result:
        solution = Solution(
            schedule=replace(schedule, drawals=np.zeros(0)),
            bound=bound,
            ending=search.ending,
            seconds=search.seconds,
            fallback=search.fallback,
        )
        return make_result(whole, solution, options)

    middle = result(_on_the_whole_system(alone, shared), shared, None)
    # The held sources cost the same whatever the shared stations do.
    bound = None if shared.bound is None else shared.bound + middle.objective - shared.objective
    middle = result(
        (middle if middle.objective <= alone.objective else alone).schedule, shared, bound
    )
    if middle.objective < pooled.objective:
        again = dispatch_case(whole, middle.schedule.on, replace(options, gap=0.0))
        cheaper = min(make_result(whole, again, options), middle, key=lambda r: r.objective)
        pooled = result(cheaper.schedule, pooled, pooled.bound)
        pooled = replace(pooled, network_prices=again.prices)
    return Steps(alone, middle, pooled)


def _shared_rows(case: Case) -> list[int]:
    return sorted(case.sources.rows(name for s in case.alone or () for name in s.units))


def _gap_of_shared(alone: Result) -> float:
    """The gap is a part of the whole system's objective, and so a larger part of theirs."""
    costs = alone.costs
    theirs = variable_rs(alone.case, costs)[_shared_rows(alone.case)].sum()
    theirs += costs.line_charges.sum() + costs.penalties.sum()
    return alone.options.gap * float(
        alone.objective / theirs if 0 < theirs < alone.objective else 1
    )


def with_own_sources_held(alone: Result) -> Case:
    """Only the shared stations. The other sources are a firm trade in each area, and whatever
    reserve, limit or release they meet is taken off what is asked."""
    case, rows = alone.case, _shared_rows(alone.case)
    on, output = alone.schedule.on.copy(), alone.schedule.output.copy()
    on[rows], output[rows] = False, 0.0
    own = replace(alone.schedule, on=on, output=output)
    states = unit_states(case, own)
    up = (reserve_needed_mw(case) - headroom_mw(case, own, states)).clip(min=0)
    down = (reserve_needed_mw(case, down=True) - footroom_mw(case, own, states)).clip(min=0)
    areas = tuple(map(_holding, case.areas, up, down)) if case.reserve_by_area else case.areas
    spent = closed(case, own)
    left = replace(
        _holding(case, up.sum(axis=0), down.sum(axis=0)),
        budgets=spent.budgets,
        releases=spent.releases,
    )
    held = set(case.sources.names) - {case.units[row].name for row in rows}
    return replace(
        without(left, held),
        alone=None,
        areas=areas,
        market=None,
        import_limit_mw=None,
        import_excess_mw=None,
        trades=tuple(
            Trade(name=f"{area.name}'s own sources", mw=mw, hourly_cost=0 * mw, area=area.name)
            for area, mw in zip(areas, supplied_by_area(case, own), strict=True)
        ),
    )


def _holding(holder: Holder, up: Floats, down: Floats) -> Holder:
    return replace(holder, reserve_mw=up, down_reserve_mw=down if down.any() else None)


def _on_the_whole_system(alone: Result, shared: Result) -> Schedule:
    was, now, rows = alone.schedule, shared.schedule, _shared_rows(alone.case)
    on, output = was.on.copy(), was.output.copy()
    on[rows], output[rows] = now.on, now.output
    return replace(
        now,
        on=on,
        output=output,
        drawn=was.drawn,
        curtailed=was.curtailed,
        discharged=was.discharged,
        traded=was.traded,
    )
