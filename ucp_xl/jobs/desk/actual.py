"""What was really run: its deviation, cost and breaches, and how much cheaper it could be."""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Case, Schedule
from ucp_xl.case.closing import released_mwh
from ucp_xl.case.reachable import with_reachable_limits
from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.findings import Findings
from ucp_xl.inputs.reading import Reading
from ucp_xl.inputs.settings import SETTINGS_TABLE
from ucp_xl.inputs.tables.setting_values import read_settings
from ucp_xl.inputs.tables.table_reader import TableReader
from ucp_xl.jobs.desk.actual_table import NoReadings, Run, blank_table, read_actual
from ucp_xl.jobs.desk.deviation.account import Deviation, deviation_of, read_metering
from ucp_xl.jobs.desk.deviation.plan import Plan, read_plan
from ucp_xl.jobs.desk.deviation.sheets import deviation_sheet, stations_sheet
from ucp_xl.jobs.desk.meters import breaches, with_commitment
from ucp_xl.jobs.desk.record.entries import LEFT, SERVED, Entry, read_record, record_sheet
from ucp_xl.jobs.desk.record.keeping import (
    actual_entries,
    deviation_entries,
    is_closed,
    with_entries,
)
from ucp_xl.jobs.desk.requests import reading_of, watch_of
from ucp_xl.jobs.desk.sheets.actual import Hindsight, actual_sheet
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.results.costs import cost_schedule
from ucp_xl.results.purchases import imported_mw, supplied_mw
from ucp_xl.results.stores import level_mwh
from ucp_xl.run.horizon import check_orders
from ucp_xl.run.past import balanced


def actual(request: Request) -> Outcome:
    book, reading, log = request.book, reading_of(request), Findings()
    kept, case = read_record(book), reading.case
    plan = read_plan(book, case, kept)
    deviation = _deviation(book, case, plan, log)
    said = Outcome()
    try:
        run = read_actual(book, case, plan if deviation else None, log)
    except NoReadings as error:
        if deviation is None:
            raise
        run, said = None, Outcome(warnings=[f"Only the deviation is shown. {error.problems[0]}"])
    else:
        if run is None:
            edits, sheet = blank_table(book, case)
            line = f"Paste each source's MW on the new {sheet} sheet, then run Actual again."
            said = Outcome(edits=edits, lines=[line])
    entries: list[Entry] = []
    if run is not None:
        said, entries = _judged(request, reading, run, plan, deviation, log)
    if deviation is not None:
        entries += deviation_entries(deviation)
        said = replace(
            said,
            sheets=[deviation_sheet(case, deviation), *said.sheets],
            lines=[*deviation.sentences(), *said.lines],
            warnings=[*deviation.warnings, *said.warnings],
            figures={**said.figures, **deviation.figures()},
        )
    record = [record_sheet(with_entries(kept, entries))] if entries else []
    warnings = list(dict.fromkeys([*log.warnings, *said.warnings]))
    return replace(said, sheets=[*said.sheets, *record], warnings=warnings)


def _deviation(book: Book, case: Case, plan: Plan, log: Findings) -> Deviation | None:
    metering = read_metering(book, case.timeline, log)
    if metering is None:
        return None
    if plan.drawal_mw is None:
        text = f"There is no drawal schedule to set the metered drawal against. {plan.why_not}"
        raise InputError([Problem(text)])
    deviation = deviation_of(book, metering, plan.drawal_mw)
    return replace(deviation, warnings=[*plan.doubts, *deviation.warnings])


def _judged(
    request: Request,
    reading: Reading,
    run: Run,
    plan: Plan,
    deviation: Deviation | None,
    log: Findings,
) -> tuple[Outcome, list[Entry]]:
    case, tolerance, periods = run.case, _tolerance(request.book), run.case.timeline.periods
    if reading.ahead is not None:
        # Final then applies after the look-ahead, so the day may close at any level.
        case = replace(case, storage=tuple(replace(s, final_mwh=None) for s in case.storage))
    check_orders(case)
    case = with_reachable_limits(case)[0]
    planned_on = None if plan.on is None else plan.on[:, :periods]
    ran = with_commitment(case, run.schedule, planned_on, tolerance)
    # Overdrawal meets demand too. It is taken off the demand, so both schedules have its help.
    unscheduled = np.zeros(periods)
    if deviation is not None:
        drawal = deviation.metering.mean_drawal_mw(reading.case.timeline.periods)[:periods]
        unscheduled = np.nan_to_num(drawal - imported_mw(case, ran)) / (1 + case.intra_state_loss)
    case = replace(case, demand_mw=case.demand_mw - unscheduled)
    ran = balanced(case, ran)
    same_job = _the_job_that_was_done(case, ran)
    best = watch_of(request, "Solving for the same supply").result(same_job, reading.options)
    costs, broken = cost_schedule(case, ran), breaches(case, ran, tolerance)
    hindsight = Hindsight(case, ran, costs, broken, best, drawal_metered=deviation is not None)
    warnings = [*log.warnings, *reading.warnings]
    warnings += [f"In the optimal schedule: {warning}" for warning in best.warnings]
    sheets = [actual_sheet(hindsight, warnings)]
    if plan.source_mw is not None and run.metered:
        sheets.append(stations_sheet(case, plan.source_mw, run.metered, tolerance))
    met_mw = run.case.demand_mw - costs.shortage_mw / (1 + case.intra_state_loss)
    more = {LEFT: hindsight.left_by_period, SERVED: met_mw * case.timeline.hours}
    entries = actual_entries(case, ran, costs, more)
    if is_closed(request.book, case.timeline.start):
        entries = []
        warnings.append("Next day has closed this day, so its actuals are not added to the record.")
    outcome = Outcome(
        sheets=sheets, lines=hindsight.sentences(), warnings=warnings, figures=hindsight.figures()
    )
    return outcome, entries


def _tolerance(book: Book) -> float:
    """As a fraction. Reading the case has already reported any fault in Settings."""
    log = Findings()
    settings = read_settings(book, TableReader(book, log).block(SETTINGS_TABLE), {}, log)
    return float(settings["meter_tolerance"] if "meter_tolerance" in settings.values else 1) / 100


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
        releases=tuple(
            replace(r, mwh=min(r.mwh, released_mwh(case, ran, r))) for r in case.releases
        ),
    )
