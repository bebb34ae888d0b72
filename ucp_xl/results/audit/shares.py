"""The rules of areas that schedule alone."""

from collections.abc import Iterator

import numpy as np

from ucp_xl.case import Case, Schedule
from ucp_xl.case.shares import drawal_rows, worst_loss
from ucp_xl.results.audit.violations import Finder, Violation
from ucp_xl.results.flows import received_mw
from ucp_xl.results.states import TOLERANCE_MW, stack

_TOLERANCE_MW = 10 * TOLERANCE_MW
"""A solver's rounding adds up over an area's drawals."""


def share_violations(case: Case, schedule: Schedule) -> Iterator[Violation]:
    if case.alone is None:
        return
    areas, row_of = case.area_index, case.sources.rows
    running = schedule.on * stack((unit.available_mw for unit in case.units), case)
    undrawn = {s: schedule.output[row_of(s.units)].sum(axis=0) for s in case.alone}
    imports, exports, unwanted = np.zeros((3, *areas.demand_mw.shape))
    for (station, holder, share), mw in zip(drawal_rows(case.alone), schedule.drawals, strict=True):
        most = share * running[row_of(station.units)].sum(axis=0)
        outside = (mw < -TOLERANCE_MW) | (mw > most + TOLERANCE_MW)
        text = "gives {} MW on a share of {} MW"
        yield from Finder(case, [station])("share", outside, text, mw, most)
        undrawn[station] -= mw
        if holder != station.area:
            imports[areas.row(holder)] += mw
            exports[areas.of(station)] += mw
    for station, mw in undrawn.items():
        text = "gives {} MW less than is drawn on it"
        yield from Finder(case, [station])("share", mw < -_TOLERANCE_MW, text, -mw)
        unwanted[areas.of(station)] += mw
    find, text = Finder(case, areas.all), "uses {} MW of shared stations with no drawal"
    taken = unwanted - schedule.surpluses
    yield from find("share", taken > _TOLERANCE_MW, text, taken)
    bought = received_mw(case, schedule) - imports + exports
    sold = -bought - imports * worst_loss(case.lines, len(areas))
    yield from find("no trade", bought > _TOLERANCE_MW, "buys {} MW from other areas", bought)
    yield from find("no trade", sold > _TOLERANCE_MW, "sells {} MW to other areas", sold)
