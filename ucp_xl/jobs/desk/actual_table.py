"""The Actual table, in which the user pastes what was really run."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from ucp_xl.case import Case, Floats, MustTake, Note, Schedule
from ucp_xl.case.window import opening
from ucp_xl.cells.book import Book, Cell, Region
from ucp_xl.cells.edits import AddSheet, Edit, SetCells, SetRegion
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.sheet import free_title
from ucp_xl.inputs.declared.desk import ACTUAL
from ucp_xl.inputs.reader import read_series
from ucp_xl.jobs.desk.stored import named_rows
from ucp_xl.results.states import TOLERANCE_MW, stack
from ucp_xl.results.wording import listed, moment

_TRADES = ("Bought", "Sold")


def read_actual(book: Book, case: Case) -> tuple[Case, Schedule, list[Note]] | None:
    """The case as far as the table is filled in, and what ran. None if there is no table."""
    # A copy of the Dispatch sheet may be pasted whole, with its totals.
    headers = [str(header) for header in (named_rows(book, "Result_Dispatch") or [[]])[0]]
    totals = [h for h in headers if h.endswith(("(MW)", "(MWh)")) and not h.startswith(_TRADES)]
    try:
        found = read_series(book, ACTUAL, case.timeline, [*totals, *_TRADES, *case.sources.names])
    except InputError as error:
        raise InputError([*error.problems, *_from_an_earlier_day(book, case)]) from None
    if found is None and not named_rows(book, ACTUAL.name):
        return None
    given = {
        name: mw for name, mw in (found or {}).items() if name in {*_TRADES, *case.sources.names}
    }
    filled = np.isfinite(stack(given.values(), case)).sum(axis=0) > 0
    if not filled.any():
        raise InputError(
            [Problem("The Actual table is empty. Paste each source's MW under its name.")]
        )
    periods, notes = int(np.flatnonzero(filled)[-1]) + 1, []
    if not filled[:periods].all():
        blank = moment(case.timeline.time(int(filled.argmin())))
        text = f"Actual is blank for {blank}, but not for later periods."
        raise InputError([Problem(text)])
    if periods < case.timeline.periods:
        text = f"Actual ends at {moment(case.timeline.time(periods))}, so the comparison does too."
        notes.append(Note("", text, warning=True))
        case = _so_far(case, periods)

    def mw(name: str, blank: Floats | float = 0.0) -> Floats:
        values = given.get(name, np.full(periods, np.nan))[:periods]
        return np.where(np.isnan(values), blank, values)

    scheduled = [s.name for s in case.sources.all if not isinstance(s, MustTake)]
    if absent := [name for name in scheduled if np.isnan(mw(name, np.nan)).all()]:
        notes.append(
            Note(
                "", f"Actual has no figures for {listed(absent)}; they count as 0 MW.", warning=True
            )
        )
    # Meters read a little below zero while a unit stands and draws its auxiliary power.
    output = np.maximum(stack((mw(unit.name) for unit in case.units), case), 0)
    must_take = [
        replace(s, offered_mw=np.maximum(mw(s.name, s.offered_mw), 0)) for s in case.must_take
    ]
    ran = Schedule(
        on=output > TOLERANCE_MW,
        output=output,
        drawn=stack((mw(contract.name) for contract in case.contracts), case),
        curtailed=np.zeros((len(must_take), periods)),
        shortage=np.zeros(periods),
        surplus=np.zeros(periods),
        discharged=stack((mw(store.name) for store in case.storage), case),
        traded=mw("Bought") - abs(mw("Sold")),
    )
    if case.market is None and ran.traded.any():
        raise InputError(
            [Problem("Actual has MW bought or sold, but there is no Market to price them.")]
        )
    return replace(case, must_take=tuple(must_take)), ran, notes


def blank_table(book: Book, case: Case) -> tuple[list[Edit], str]:
    """The edits that add a sheet to paste into, and its name."""
    sheet = free_title(ACTUAL.name, book.sheet_names())
    header: list[Cell] = ["Time", *case.sources.names]
    header += [f"{trade} (MW)" for trade in _TRADES if case.market is not None]
    times = [[time] for time in case.timeline.times()]
    return [
        AddSheet(sheet),
        SetCells(sheet, 0, 0, [header]),
        SetCells(sheet, 1, 0, times, {0: "dd-mmm-yyyy hh:mm"}),
        SetRegion(Region(ACTUAL.name, sheet, 0, 0, len(times), len(header) - 1)),
    ], sheet


def _from_an_earlier_day(book: Book, case: Case) -> list[Problem]:
    times = [row[0] for row in named_rows(book, ACTUAL.name) if isinstance(row[0], datetime)]
    if not times or max(times) >= case.timeline.start:
        return []
    text = (
        "Actual begins with an earlier day. Paste this day's times and MW over that one or under "
        "it. To judge the earlier day, Undo next day first."
    )
    return [Problem(text)]


def _so_far(case: Case, periods: int) -> Case:
    """No limit is broken until all of it is used, and no store has yet had to reach its Final."""
    return replace(
        opening(case, periods),
        budgets=tuple(
            replace(b, stop=min(b.stop, periods)) for b in case.budgets if b.first < periods
        ),
        storage=tuple(replace(store, final_mwh=None) for store in case.storage),
    )
