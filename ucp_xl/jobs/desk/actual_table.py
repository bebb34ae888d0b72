"""The Actual table, in which the user pastes what was really run."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ucp_xl.case import Case, Floats, Schedule
from ucp_xl.case.stations import shared_out
from ucp_xl.case.window import opening
from ucp_xl.cells.book import Book, Cell, Region
from ucp_xl.cells.edits import AddSheet, Edit, SetCells, SetRegion
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.sheet import free_title
from ucp_xl.inputs.assemble.span import dated_over
from ucp_xl.inputs.declared.desk import ACTUAL
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.table_reader import TableReader
from ucp_xl.jobs.desk.deviation.plan import Plan
from ucp_xl.jobs.desk.stored import named_rows
from ucp_xl.results.sources import scheduled_mw
from ucp_xl.results.states import TOLERANCE_MW, stack
from ucp_xl.results.wording import listed, moment, span

_TRADES = ("Bought", "Sold")


class NoReadings(InputError):
    """The table is there, but has no figure within the span."""


@dataclass(frozen=True, eq=False)
class Run:
    case: Case
    """As far as the table is filled in, with must-take as metered."""
    schedule: Schedule
    metered: dict[str, Floats]
    """The MW of each source that has a reading."""


def read_actual(book: Book, case: Case, plan: Plan | None, log: Findings) -> Run | None:
    """None if there is no table. With a `plan`, what has no column over the boundary follows it."""
    given = _readings(book, case)
    if given is None:
        return None
    filled = np.isfinite(stack(given.values(), case)).sum(axis=0) > 0
    periods = int(np.flatnonzero(filled)[-1]) + 1
    if not filled[:periods].all():
        blank = moment(case.timeline.time(int(filled.argmin())))
        text = f"Actual is blank for {blank}, but not for later periods."
        raise InputError([Problem(text)])
    if periods < case.timeline.periods:
        ends = moment(case.timeline.time(periods))
        log.warn("", f"Actual ends at {ends}, so the comparison does too.")
        case = _so_far(case, periods)
    metered = set(given)
    if plan is not None:
        given = _over_the_boundary(case, plan, given) | given

    def mw(name: str, blank: Floats | float = 0.0) -> Floats:
        values = given.get(name, np.full(periods, np.nan))[:periods]
        return np.where(np.isnan(values), blank, values)

    scheduled = [source.name for source in (*case.sources.dispatchable, *case.storage)]
    if absent := [name for name in scheduled if name not in given]:
        log.warn("", f"Actual has no figures for {listed(absent)}; they count as 0 MW.")
    if moved := [t.name for t in case.trades if (abs(mw(t.name, t.mw) - t.mw) > 0.05).any()]:
        log.warn("", f"Actual differs from Trades for {listed(moved)}. The MW in Trades are used.")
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
    case = replace(case, must_take=tuple(must_take))
    rows = dict(zip(case.sources.names, scheduled_mw(case, ran), strict=True))
    return Run(case, ran, {name: rows[name] for name in _stations(case) if name in metered})


def _readings(book: Book, case: Case) -> dict[str, Floats] | None:
    """The columns that have a figure within the span, with NaN for a blank."""
    # A copy of the Dispatch sheet may be pasted whole, with its totals.
    headers = [str(header) for header in (named_rows(book, "Result_Dispatch") or [[]])[0]]
    totals = [h for h in headers if h.endswith(("(MW)", "(MWh)")) and not h.startswith(_TRADES)]
    stations = {unit.station for unit in case.units} - {"", *case.sources.names}
    names, log = [*_TRADES, *stations, *case.sources.names], Findings()
    series = TableReader(book, log).series(ACTUAL, Names([*totals, *names]))
    log.raise_problems()
    if series is None:
        if named_rows(book, ACTUAL.name):
            text = "The Actual table is empty. Paste each source's MW under its name."
            raise NoReadings([Problem(text)])
        return None
    series = dated_over(series, case.timeline, log)
    rows = series.rows_under(case.timeline)
    columns = {name: series.over(rows, name) for name in names if name in series.values}
    columns = _unit_by_unit(columns, stations, case)
    if given := {name: mw for name, mw in columns.items() if not np.isnan(mw).all()}:
        return given
    text = (
        f"Actual has no MW for {span(case.timeline, 0, case.timeline.periods)}. Paste this day's "
        "times and MW over that one or under it. To judge an earlier day, Undo next day first."
    )
    raise NoReadings([series.place(0, None).problem(text)])


def _over_the_boundary(case: Case, plan: Plan, given: Mapping[str, Floats]) -> dict[str, Floats]:
    """No meter tells one purchase from another: each is paid for as it was scheduled."""
    if plan.source_mw is None or plan.traded is None:
        return {}
    outside = [c.name for c in case.contracts] + [s.name for s in case.must_take if s.inter_state]
    planned = {name: plan.source_mw[case.sources.row(name)] for name in outside}
    return planned if given.keys() & set(_TRADES) else planned | {"Bought": plan.traded}


def _stations(case: Case) -> list[str]:
    return case.sources.names[: case.sources.trades.start]


def _unit_by_unit(found: dict[str, Floats], stations: set[str], case: Case) -> dict[str, Floats]:
    """A station's MW, less its units' own figures, is shared among its other units."""
    found, blank = dict(found), np.full(case.timeline.periods, np.nan)
    for station in stations & found.keys():
        units = [unit for unit in case.units if unit.station == station]
        metered, own = found.pop(station), np.array([found.get(unit.name, blank) for unit in units])
        rest = np.maximum(metered - np.nansum(own, axis=0), 0)
        room = np.array([unit.available_mw for unit in units]) * np.isnan(own)
        shares = shared_out(np.nan_to_num(rest), room, np.array([unit.min_mw for unit in units]))
        # What was metered stands, even where it is more than was available.
        shares = np.where(shares.any(axis=0), shares, np.isnan(own))
        shares *= rest / np.maximum(shares.sum(axis=0), 1e-12)
        found |= zip((u.name for u in units), np.where(np.isnan(own), shares, own), strict=True)
    return found


def blank_table(book: Book, case: Case) -> tuple[list[Edit], str]:
    """The edits that add a sheet to paste into, and its name."""
    sheet = free_title(ACTUAL.name, book.sheet_names())
    header: list[Cell] = ["Time", *_stations(case)]
    header += [f"{trade} (MW)" for trade in _TRADES if case.market is not None]
    times = [[time] for time in case.timeline.times()]
    return [
        AddSheet(sheet),
        SetCells(sheet, 0, 0, [header]),
        SetCells(sheet, 1, 0, times, {0: "dd-mmm-yyyy hh:mm"}),
        SetRegion(Region(ACTUAL.name, sheet, 0, 0, len(times), len(header) - 1)),
    ], sheet


def _so_far(case: Case, periods: int) -> Case:
    """No limit is broken until all of it is used, and no store has yet had to reach its Final."""
    return replace(
        opening(case, periods),
        budgets=tuple(
            replace(b, stop=min(b.stop, periods)) for b in case.budgets if b.first < periods
        ),
        releases=tuple(release for release in case.releases if release.stop <= periods),
        storage=tuple(replace(store, final_mwh=None) for store in case.storage),
    )
