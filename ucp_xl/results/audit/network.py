"""The rules of lines, corridors and each area's balance."""

from collections.abc import Iterator

import numpy as np

from ucp_xl.case import Case, Floats, Schedule
from ucp_xl.case.areas import flow_limits
from ucp_xl.results.audit.violations import Finder, Violation
from ucp_xl.results.flows import by_area, limited_mw, load_by_area, received_mw, supplied_by_area
from ucp_xl.results.states import TOLERANCE_MW, column, stack


def balance_violations(case: Case, schedule: Schedule) -> Iterator[Violation]:
    find, shortage, surplus = Finder(case, case.areas), schedule.shortages, schedule.surpluses
    for what, mw, in_all in (
        ("shortage", shortage, schedule.shortage),
        ("surplus", surplus, schedule.surplus),
    ):
        yield from find("slack", mw < -TOLERANCE_MW, f"has a {what} of {{}} MW", mw)
        text, sums = f"has a {what} of {{}} MW, but its areas have {{}} MW", mw.sum(axis=0)
        yield from Finder(case)("slack", abs(sums - in_all) > TOLERANCE_MW, text, in_all, sums)
    supply = supplied_by_area(case, schedule) + received_mw(case, schedule)
    needed = load_by_area(case) - shortage + surplus
    # A solver's rounding adds up over the sources, so a large system is allowed a little more.
    unequal = abs(supply - needed) > TOLERANCE_MW + 1e-8 * abs(needed)
    yield from find("balance", unequal, "supplies {} MW where {} MW is needed", supply, needed)
    if case.lines:
        owed = _owed_mw(case, schedule)
        text = "is short by {} MW, but needs only {} MW"
        yield from find("area shortage", shortage > owed + TOLERANCE_MW, text, shortage, owed)


def flow_violations(case: Case, schedule: Schedule) -> Iterator[Violation]:
    if not flow_limits(case):
        return
    least, mw, most = limited_mw(case, schedule)
    find, text = Finder(case, flow_limits(case)), "carries {} MW; its limit is {} MW"
    yield from find("flow limit", mw > most + TOLERANCE_MW, text, mw, most)
    yield from find("flow limit", mw < least - TOLERANCE_MW, text, mw, least)
    lawful, text = _by_flow_law(case, schedule.flows), "carries {} MW; the flow law gives {} MW"
    unlawful = abs(schedule.flows - lawful) > 10 * TOLERANCE_MW
    yield from Finder(case, case.lines)("flow law", unlawful, text, schedule.flows, lawful)


def _owed_mw(case: Case, schedule: Schedule) -> Floats:
    """Each area's load, its sales and what its stores take."""
    firm = by_area(case, stack((trade.mw for trade in case.trades), case), case.sources.trades)
    charge = by_area(case, np.maximum(-schedule.discharged, 0), case.sources.storage)
    owed = np.maximum(load_by_area(case), 0) + np.maximum(-firm, 0) + charge
    if case.market:
        owed[case.area_index.of(case.market)] += np.maximum(-schedule.traded, 0)
    return np.asarray(owed)


def _by_flow_law(case: Case, flows: Floats) -> Floats:
    """The flows that the angles give, when lines with a reactance bring each area the same MW."""
    lawful, areas = flows.copy(), case.area_index
    if not any(line.reactance for line in case.lines):
        return lawful
    incidence = np.zeros((len(case.lines), len(areas)))
    for row, line in enumerate(case.lines):
        incidence[row, [areas.row(line.start), areas.row(line.end)]] = 1, -1
    reactance = column(line.reactance or np.inf for line in case.lines)
    closed = np.array([line.in_service for line in case.lines]) & np.isfinite(reactance)
    for pattern in np.unique(closed, axis=1).T:
        at = np.ix_(pattern, (pattern == closed.T).all(axis=1))
        # Least squares in these weights is the power flow, and is well behaved on islands.
        weight = np.sqrt(reactance[pattern] / reactance.min())
        scaled = incidence[pattern] / weight
        angles = np.linalg.lstsq(scaled, flows[at] * weight, rcond=1e-12)[0]
        lawful[at] = scaled @ angles / weight
    return lawful
