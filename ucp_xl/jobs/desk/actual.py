"""What was really run: its cost, the rules it broke, and how much cheaper it could have been."""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Case, Schedule
from ucp_xl.case.reachable import with_reachable_limits
from ucp_xl.jobs.desk.actual_table import blank_table, read_actual
from ucp_xl.jobs.desk.requests import reading_of, watch_of
from ucp_xl.jobs.desk.sheets.actual import Hindsight, actual_sheet
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.results.audit import audit
from ucp_xl.results.costs import cost_schedule
from ucp_xl.results.purchases import supplied_mw
from ucp_xl.results.stores import level_mwh
from ucp_xl.run.horizon import check_orders
from ucp_xl.run.past import balanced


def actual(request: Request) -> Outcome:
    reading = reading_of(request)
    found = read_actual(request.book, reading.case)
    if found is None:
        edits, sheet = blank_table(request.book, reading.case)
        line = f"Paste each source's MW on the new {sheet} sheet, then run Actual again."
        return Outcome(edits=edits, lines=[line])
    case, ran, notes = found
    if reading.ahead is not None:
        # Final then applies after the look-ahead, so the day may close at any level.
        case = replace(case, storage=tuple(replace(s, final_mwh=None) for s in case.storage))
    check_orders(case)
    case = with_reachable_limits(case)[0]
    ran = balanced(case, ran)
    same_job = _the_job_that_was_done(case, ran)
    best = watch_of(request, "Solving for the same supply").result(same_job, reading.options)
    hindsight = Hindsight(case, ran, cost_schedule(case, ran), audit(case, ran), best)
    warnings = [str(note) for note in (*notes, *reading.notes) if note.warning]
    warnings += [f"In the optimal schedule: {warning}" for warning in best.warnings]
    return Outcome(
        sheets=[actual_sheet(hindsight, warnings)],
        lines=hindsight.sentences(),
        warnings=warnings,
        figures=hindsight.figures(),
    )


def _the_job_that_was_done(case: Case, ran: Schedule) -> Case:
    """The same supply, reserve and stored energy, so that neither side gains by doing less."""
    costs, down = cost_schedule(case, ran), case.down_reserve_mw
    stores = []
    for store, level in zip(case.storage, level_mwh(case, ran), strict=True):
        low, high = store.reachable_mwh(level[0], case.timeline)
        stores.append(replace(store, final_mwh=float(np.clip(level[-1], low, high))))
    return replace(
        case,
        demand_mw=np.maximum(supplied_mw(case, ran), 0) / (1 + case.intra_state_loss),
        reserve_mw=np.minimum(case.reserve_mw, costs.headroom_mw),
        down_reserve_mw=None if down is None else np.minimum(down, costs.footroom_mw),
        storage=tuple(stores),
    )
