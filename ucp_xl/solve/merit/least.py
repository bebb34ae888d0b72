"""The plan that does only what it is forced to. Every other plan is built up from it."""

import numpy as np

from ucp_xl.case.orders import obeying, orders_to
from ucp_xl.solve.errors import NoSchedule
from ucp_xl.solve.merit.fleet import Fleet
from ucp_xl.solve.merit.storage import steady_flow
from ucp_xl.solve.merit.window import Plan


def least_plan(fleet: Fleet) -> Plan:
    case, periods = fleet.case, fleet.periods
    on = np.array([source.must_on for source in fleet.sources], dtype=bool).reshape(-1, periods)
    for row, unit in enumerate(case.units):
        if orders := orders_to(case, unit):
            obeyed = obeying(unit, case.timeline, orders, np.zeros(periods, dtype=bool))
            if obeyed is None:
                raise NoSchedule(f"{unit.name} cannot obey its orders.")
            on[row] = obeyed[0]
    flow = [steady_flow(store, periods, case.timeline.hours) for store in case.storage]
    return Plan(on, np.zeros(on.shape), np.array(flow).reshape(-1, periods))
