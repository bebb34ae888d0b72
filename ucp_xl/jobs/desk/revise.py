"""Keeps the blocks that are past, and solves the rest of the span again."""

import re
from dataclasses import replace

from ucp_xl.case import Note, Schedule, Timeline
from ucp_xl.case.window import opening
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.jobs.desk.blocks import BLOCK_MINUTES, grid_block, period_in_effect, period_of
from ucp_xl.jobs.desk.changed_inputs import input_changes, inputs_sheet
from ucp_xl.jobs.desk.cleared import with_cleared_trades
from ucp_xl.jobs.desk.past_causes import with_past_explained
from ucp_xl.jobs.desk.record.keeping import Revised, recorded
from ucp_xl.jobs.desk.requests import reading_of, settings_of, watch_of
from ucp_xl.jobs.desk.revision import Revision
from ucp_xl.jobs.desk.sheets.revision import revision_sheets
from ucp_xl.jobs.desk.stored import read_stored
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.solve import sheets_for
from ucp_xl.report.freshness import with_freshness
from ucp_xl.results.audit import audit
from ucp_xl.results.result import Result
from ucp_xl.results.switching import switchings
from ucp_xl.results.wording import clock, moment, number
from ucp_xl.run.horizon import Horizon, horizon_of
from ucp_xl.run.past import as_it_ran
from ucp_xl.run.search import solve_horizon

_MOST_PROBLEMS = 5
_SLOW_HOURS = 2
"""A unit with a Min down this long is taken to have a boiler."""


def revise(request: Request) -> Outcome:
    reading = reading_of(request, areas=True)
    timeline = reading.case.timeline
    first, how = _first_period(request, timeline)
    stored = read_stored(request.book, reading.case)
    stored = with_cleared_trades(stored, request.book, reading.case)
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
        result = with_past_explained(result, first, stored, request.book)
    revised, begins = stored.revision + 1, timeline.time(first)
    remark = f"Revision {revised} takes effect from block {grid_block(begins)}, {moment(begins)}."
    if first:
        remark += " Earlier blocks are fixed."
    result = replace(
        result,
        revision=revised,
        revised_from=first,
        remarks=(remark, *how, *result.remarks),
        notes=(*result.notes, *_unprepared_starts(result, stored.schedule, first)),
    )
    changes = input_changes(request.book, result.case, stored.schedule)
    revision = Revision(result, stored, first, changes)
    own = {sheet.key: sheet for sheet in revision_sheets(revision)}
    inputs = inputs_sheet(result)
    summary, *rest = (sheet for sheet in sheets_for(result, request.book) if sheet.key not in own)
    sheets = [summary, *own.values(), *rest]
    if all(sheet.key != inputs.key for sheet in sheets):
        sheets.append(inputs)
    outcome = Outcome(
        sheets=with_freshness(sheets, request.book, reading.regions),
        lines=[*result.remarks, *revision.input_sentences(), *revision.sentences()],
        warnings=result.warnings,
        figures=result.summary()
        | {
            "revised_from": timeline.time(first).isoformat(timespec="minutes"),
            "revision": revised,
            "input_changes": changes,
            "shortage_change_mwh": revision.unmet_mwh,
            "cost_change": revision.cost_change,
            "changed": [revision.names[row] for row in revision.changed],
        },
    )
    return recorded(outcome, request.book, result, Revised(revised, first))


def _first_period(request: Request, timeline: Timeline) -> tuple[int, list[str]]:
    """With a sentence on how it was found, if it is not simply the block that was typed."""
    block, asked = request.arguments.get("block"), request.arguments.get("asked_in")
    if (block is None) == (asked is None):
        text = (
            "Give either the first block that may change (--block), or the block in which the "
            "revision is asked for (--asked-in), but not both."
        )
        raise InputError([Problem(text)])
    if asked is not None:
        settings = settings_of(request)
        odd, even = round(settings["revision_odd"]), round(settings["revision_even"])
        text = (
            f"That allows a notice of {odd} blocks from an odd block and {even} from an even one, "
            "counting both ends. Check these Settings against your grid code."
        )
        return period_in_effect(timeline, asked, odd, even), [text]
    first = period_of(timeline, block)
    if first and timeline.minutes != BLOCK_MINUTES and re.fullmatch(r"[1-9]\d*", str(block)):
        return first, [f"{block} was read as counting periods of {timeline.minutes} minutes."]
    return first, []


def _unprepared_starts(result: Result, standing: Schedule, first: int) -> list[Note]:
    """Without light-up times, nothing keeps a revision from wanting a unit on bar at once."""
    case, notes = result.case, []
    for event in switchings(result):
        row = case.sources.row(event.unit)
        unit, notice = case.units[row], (event.period - first) * case.timeline.hours
        new = event.start and not standing.on[row, first : event.period + 1].any()
        slow = unit.min_down >= _SLOW_HOURS and unit.light_up is None
        if new and slow and 0 <= notice < unit.min_down:
            after = f"{number(notice, 2)} h after" if notice else "as soon as"
            text = (
                f"{unit.name} is to be on bar at {clock(case.timeline, event.period, first)}, "
                f"{after} the revision takes effect. If it needs longer, give its Light-up hot (h) "
                "and Light-up cold (h) in Generators, and revise again."
            )
            notes.append(Note("", text, warning=True))
    return notes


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
