"""A schedule typed in cells, judged as a solve's own is."""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Case, Floats, Options, Schedule
from ucp_xl.case.reachable import with_reachable_limits
from ucp_xl.cells.book import Rows
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.functions.declare import BadArgument, Value
from ucp_xl.functions.tables import GivenTables, as_bad_table
from ucp_xl.inputs.declared.desk import ACTUAL
from ucp_xl.inputs.reader import one_area_only, read_series
from ucp_xl.report.tables import dispatch_table
from ucp_xl.results.audit import audit
from ucp_xl.results.costs import cost_schedule
from ucp_xl.results.result import Result
from ucp_xl.results.shortfalls import find_shortfalls
from ucp_xl.results.states import TOLERANCE_MW, offered_mw, stack
from ucp_xl.results.wording import number, span
from ucp_xl.run.past import balanced

ROUNDING_MW = 0.5
"""Figures typed to the nearest MW never balance exactly."""
_SCHEDULE = replace(ACTUAL, name="schedule")


def faults(rows: Rows, tables: GivenTables) -> list[list[Value]]:
    """Time, source, rule and text: first the rules broken, then what is left unmet."""
    case, schedule = _read(rows, tables)
    timeline = case.timeline
    found: list[list[Value]] = [
        ["" if v.period is None else timeline.time(v.period), v.source, v.rule, v.text]
        for v in audit(case, schedule)
    ]
    for short in find_shortfalls(case, schedule, cost_schedule(case, schedule)):
        if short.peak_mw > ROUNDING_MW:
            when = span(timeline, short.first, short.stop)
            text = f"Up to {number(short.peak_mw)} MW, from {when}."
            found.append([timeline.time(short.first), "", short.what.lower(), text])
    return found


def total_cost(rows: Rows, tables: GivenTables) -> float:
    return cost_schedule(*_read(rows, tables)).total_cost


def _read(rows: Rows, tables: GivenTables) -> tuple[Case, Schedule]:
    case, _ = with_reachable_limits(tables.reading().case)
    with as_bad_table():
        if case.areas:
            raise one_area_only(case)
        book = MemoryBook({_SCHEDULE.name: rows})
        given = read_series(book, _SCHEDULE, case.timeline, _dispatch_headers(case))
    if not given:
        raise BadArgument("schedule is empty; expected a Time column and each source's MW.")
    return case, _schedule(case, given)


def _dispatch_headers(case: Case) -> list[str]:
    """The sources, and the totals that come with them when Result_Dispatch is given whole."""
    idle = _schedule(case, {})
    result = Result(
        case=case,
        schedule=idle,
        options=Options(),
        costs=cost_schedule(case, idle),
        bound=None,
        ending="gap",
        seconds=0,
    )
    return [*dispatch_table(result).header[1:], *(["Bought", "Sold"] if case.market else [])]


def _schedule(case: Case, given: dict[str, Floats]) -> Schedule:
    zeros = np.zeros(case.timeline.periods)

    def mw(name: str, blank: Floats = zeros) -> Floats:
        values = given.get(name, blank)
        return np.where(np.isnan(values), blank, values)

    output = stack((mw(unit.name) for unit in case.units), case)
    taken = stack((mw(source.name, source.offered_mw) for source in case.must_take), case)
    typed = Schedule(
        on=output > TOLERANCE_MW,
        output=output,
        drawn=stack((mw(contract.name) for contract in case.contracts), case),
        curtailed=offered_mw(case) - taken,
        shortage=zeros,
        surplus=zeros,
        discharged=stack((mw(store.name) for store in case.storage), case),
        traded=mw("Bought (MW)", mw("Bought")) - abs(mw("Sold (MW)", mw("Sold"))),
    )
    return balanced(case, typed)
