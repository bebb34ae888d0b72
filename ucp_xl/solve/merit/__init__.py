"""Merit order, as a careful control room runs it: the baseline, and the solver's fallback."""

import math
from dataclasses import replace

import numpy as np

from ucp_xl.case import Case, Schedule
from ucp_xl.case.rules import rules_in_use
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.results.wording import listed
from ucp_xl.solve.merit.commit import Commitment, least_plan
from ucp_xl.solve.merit.dispatch import dispatch
from ucp_xl.solve.merit.fleet import Fleet
from ucp_xl.solve.merit.ramps import TINY
from ucp_xl.solve.merit.rescue import rescued
from ucp_xl.solve.merit.review import Review
from ucp_xl.solve.merit.shortfalls import Shortfalls
from ucp_xl.solve.merit.trades import net_of_trades
from ucp_xl.solve.merit.window import Plan, Window
from ucp_xl.solve.pool import WorkerPool

__all__ = ["merit_schedule", "rules_not_covered"]

_COVERED = frozenset({"Reserve lasts"})
"""The labels of the optional rules that merit order keeps."""


def rules_not_covered(case: Case) -> list[str]:
    return sorted(rules_in_use(case) - _COVERED)


def merit_schedule(
    case: Case, review_seconds: float = math.inf, pool: WorkerPool | None = None
) -> Schedule:
    """Obeys every rule, or raises InputError for one that it does not cover.

    A caller that limits `review_seconds` has no time for the last resort either. That also
    stops when the `pool` is cancelled or out of time.
    """
    if rules := rules_not_covered(case):
        text = (
            f"Merit order does not cover {listed(rules)}, which this case uses, so it cannot make "
            "a schedule. Solve with Method set to optimal."
        )
        raise InputError([Problem(text)])
    if case.trades:
        rest, resold_mw = net_of_trades(case)
        schedule = merit_schedule(rest, review_seconds, pool)
        return replace(schedule, traded=schedule.traded - resold_mw)
    fleet = Fleet(case)
    least = least_plan(fleet)
    best = _committed(fleet, least)
    if case.storage:
        # Now that the stores have a plan, they may spare a unit its start.
        again = _committed(fleet, replace(least, flow=best.plan.flow))
        best = min(best, again, key=lambda shortfalls: shortfalls.score)
    if best.penalty:
        Review(fleet, best.plan, review_seconds).run()
    schedule = _schedule(fleet, best.plan)
    return rescued(fleet, schedule, pool) if review_seconds == math.inf else schedule


def _committed(fleet: Fleet, least: Plan) -> Shortfalls:
    def dispatched(plan: Plan) -> Shortfalls:
        return dispatch(Window(fleet, plan, 0, fleet.periods), rounds=2)

    best = dispatched(replace(least, on=Commitment(fleet, least).cover_demand()))
    while best.deficit.any():
        on = Commitment(fleet, best.plan).cover(best.deficit)
        if (on == best.plan.on).all():
            break
        trial = dispatched(replace(best.plan, on=on))
        if trial.penalty >= best.penalty:
            break
        best = trial
    return best


def _schedule(fleet: Fleet, plan: Plan) -> Schedule:
    mw = np.where(abs(plan.mw) < TINY, 0.0, plan.mw)
    gap = fleet.need - mw.sum(axis=0) - plan.flow.sum(axis=0)
    curtailed = fleet.most[fleet.must_take] - mw[fleet.must_take]
    shares = np.array([source.share for source in fleet.sources]).reshape(-1, 1)
    return Schedule(
        on=plan.on[fleet.units],
        output=mw[fleet.units],
        drawn=mw[fleet.contracts] / shares[fleet.contracts],
        curtailed=np.where(curtailed > TINY, curtailed, 0.0) / shares[fleet.must_take],
        shortage=np.where(gap > 10 * TINY, gap, 0.0),
        surplus=np.where(gap < -10 * TINY, -gap, 0.0),
        discharged=plan.flow,
        traded=mw[fleet.market].sum(axis=0),
    )
