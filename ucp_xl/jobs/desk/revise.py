"""Keeps the blocks that are past, and solves the rest of the span again."""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Note, Schedule
from ucp_xl.case.window import opening, part
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.jobs.desk.blocks import block_numbers, period_of
from ucp_xl.jobs.desk.requests import reading_of, watch_of
from ucp_xl.jobs.desk.sheets.revision import Revision, revision_sheets
from ucp_xl.jobs.desk.stored import Stored, read_stored
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.solve import sheets_for
from ucp_xl.report.freshness import with_freshness
from ucp_xl.results.audit import audit
from ucp_xl.results.result import Result
from ucp_xl.results.shortfalls import SHORTAGE, SURPLUS, Shortfall
from ucp_xl.results.wording import moment, number
from ucp_xl.run.horizon import Horizon, horizon_of
from ucp_xl.run.past import as_it_ran
from ucp_xl.run.search import solve_horizon

_MOST_PROBLEMS = 5
_TOO_LATE = "blocks before the revision did not run as planned, and cannot be changed now"


def revise(request: Request) -> Outcome:
    reading = reading_of(request)
    timeline = reading.case.timeline
    first = period_of(timeline, request.arguments["block"])
    stored = read_stored(request.book, reading.case)
    past = None
    notes: list[Note] = []
    if first:
        past, notes = as_it_ran(reading.case, stored.schedule, first)
    if first < stored.revised_from:
        last = moment(timeline.time(stored.revised_from))
        text = f"This reopens blocks before {last}, which the last revision took as past."
        notes.append(Note("", text, warning=True))
    horizon = horizon_of(replace(reading, notes=(*reading.notes, *notes)), past, stored.schedule)
    _check_past(horizon)
    result = solve_horizon(horizon, reading.options, watch_of(request, "Revising"), stored.schedule)
    if past is not None:
        result = _with_past_explained(result, past, stored)
    remark = f"Revised from block {block_numbers(timeline)[first]}, {moment(timeline.time(first))}."
    if first:
        remark += " Earlier blocks are fixed."
    result = replace(result, remarks=(remark, *result.remarks))
    revision = Revision(result, stored, first)
    own = {sheet.key: sheet for sheet in revision_sheets(revision)}
    summary, *rest = (sheet for sheet in sheets_for(result, request.book) if sheet.key not in own)
    sheets = [summary, *own.values(), *rest]
    return Outcome(
        sheets=with_freshness(sheets, request.book, reading.regions),
        lines=[*result.remarks, *revision.sentences()],
        warnings=result.warnings,
        figures=result.summary()
        | {
            "revised_from": timeline.time(first).isoformat(timespec="minutes"),
            "cost_change": revision.cost_change,
            "changed": [revision.names[row] for row in revision.changed],
        },
    )


def _with_past_explained(result: Result, past: Schedule, stored: Stored) -> Result:
    """A past block that strayed from its plan has no price, and no limit is to blame for it."""
    first = len(past.shortage)
    planned = part(stored.schedule, 0, first)
    strayed = ~np.isclose(
        past.shortage - past.surplus, planned.shortage - planned.surplus, atol=0.01
    )
    foreseen = planned.shortage + planned.surplus > 0.01

    def explained(spell: Shortfall) -> Shortfall:
        periods = slice(spell.first, spell.stop)
        if spell.what not in (SHORTAGE, SURPLUS) or not strayed[periods].any():
            return spell
        others = spell.causes if spell.stop > first or foreseen[periods].any() else ()
        return replace(spell, causes=(_TOO_LATE, *others))

    prices = result.marginal_price
    if prices is not None:
        prices = np.concatenate([np.where(strayed, np.nan, stored.prices[:first]), prices[first:]])
    return replace(
        result, marginal_price=prices, shortfalls=tuple(map(explained, result.shortfalls))
    )


def _check_past(horizon: Horizon) -> None:
    if horizon.past is None:
        return
    gone = opening(horizon.span, horizon.first)
    gone = replace(
        gone, budgets=(), storage=tuple(replace(s, final_mwh=None) for s in gone.storage)
    )
    problems = [
        Problem(
            f"A changed input does not allow what has already run. {violation} Undo the change, "
            "or revise from that block or an earlier one."
        )
        for violation in audit(gone, horizon.past)[:_MOST_PROBLEMS]
    ]
    timeline = horizon.searched.timeline
    for store in horizon.searched.storage:
        if store.initial_mwh is not None and store.final_mwh is not None:
            low, high = store.reachable_mwh(store.initial_mwh, timeline)
            if not low - 1e-6 <= store.final_mwh <= high + 1e-6:
                text = (
                    f"From {number(store.initial_mwh)} MWh at {moment(timeline.start)}, "
                    f"{store.name} cannot reach its Final of {number(store.final_mwh)} MWh."
                )
                problems.append(Problem(text))
    if problems:
        raise InputError(problems)
