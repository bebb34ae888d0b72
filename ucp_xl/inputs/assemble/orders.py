"""Rows of Orders as orders, and the ways in which they can be impossible."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Case, Order, Timeline, Unit
from ucp_xl.case.orders import Rule, blocked_orders
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.times import spelled, to_minutes
from ucp_xl.inputs.assemble.availability import Availability
from ucp_xl.inputs.assemble.sources import Tables
from ucp_xl.inputs.assemble.span import interval
from ucp_xl.inputs.tables.records import Record

_COLUMNS = {
    Rule.MUST_RUN: ("must_run",),
    Rule.MIN_UP: ("min_up", "initial_state"),
    Rule.MIN_DOWN: ("min_down", "initial_state"),
    Rule.START_LIMIT: ("start_limit", "ramp_up"),
    Rule.STOP_LIMIT: ("stop_limit", "ramp_down", "initial_output"),
    Rule.RAMPS: ("ramp_up", "ramp_down", "initial_output"),
}
"""The columns of Generators that set each rule."""


@dataclass(frozen=True)
class _Given:
    start: float
    end: float
    on: bool
    mw: float | None
    place: Place

    def __str__(self) -> str:
        return f"to {self.mw:g} MW" if self.mw is not None else "on" if self.on else "off"


def build_orders(
    tables: Tables, units: Sequence[Unit], span: Timeline, timeline: Timeline, log: Findings
) -> dict[Order, Place]:
    """An order holds for the periods that start from its From and before its To."""
    by_name = {unit.name: unit for unit in units}
    given: dict[str, list[_Given]] = {}
    for name, row in tables.about("Orders", ["Generators"], log, each_unit=False):
        times = interval(row, ("from", "to"), span, log)
        named = [by_name[one] for one in tables.stations.get(name, [name]) if one in by_name]
        if named and (state := _state(row, name, named, log)) and times:
            for unit, mw in zip(named, _shares(state[1], named), strict=True):
                given.setdefault(unit.name, []).append(_Given(*times, state[0], mw, row.place()))
    origin, orders = to_minutes(timeline.start), {}
    for name, rows in given.items():
        if _conflict(name, rows, log):
            continue
        for order in rows:
            edges = (np.array([order.start, order.end]) - origin) / timeline.minutes
            first, stop = np.clip(np.ceil(edges), 0, timeline.periods).astype(int).tolist()
            if first < stop:
                orders[Order(name, first, stop, order.on, order.mw, str(order.place))] = order.place
            elif 0 < edges[0] < timeline.periods:
                log.warn(order.place, "No period starts during this order, so it has no effect.")
            else:
                log.note(order.place, "This order is outside the span.")
    return orders


def _shares(mw: float | None, units: Sequence[Unit]) -> list[float | None]:
    """A station's MW puts each of its units equally far between Min and Max."""
    if mw is None or len(units) == 1:
        return [mw] * len(units)
    room = sum(unit.max_mw - unit.min_mw for unit in units)
    part = (mw - sum(unit.min_mw for unit in units)) / (room or 1.0)
    return [min(u.min_mw + part * (u.max_mw - u.min_mw), u.max_mw) for u in units]


def _state(
    row: Record, name: str, units: Sequence[Unit], log: Findings
) -> tuple[bool, float | None] | None:
    order, mw = row["order"], row["mw"]
    low, high = sum(unit.min_mw for unit in units), sum(unit.max_mw for unit in units)
    if order is None and mw is None:
        log.error(row.place("order"), "The order is blank; expected On, Off or a number under MW.")
    elif order == "Off" and mw:
        log.error(row.place("mw"), f"MW is {mw:g}; expected a blank, since the order is Off.")
    elif order == "Off" or (order is None and mw == 0):
        return False, None
    elif mw is not None and not low <= mw <= high:
        whose = f"{name} with all its units on" if len(units) > 1 else name
        text = f"MW is {mw:g}; expected {low:g} to {high:g}, the range of {whose}."
        log.error(row.place("mw"), text)
    else:
        return True, mw
    return None


def _conflict(name: str, orders: Sequence[_Given], log: Findings) -> bool:
    found = False
    running: list[_Given] = []
    for order in sorted(orders, key=lambda order: order.start):
        running = [other for other in running if other.end > order.start]
        for other in running:
            if other.on != order.on or len({other.mw, order.mw} - {None}) > 1:
                when = (
                    f"at {spelled(order.start)}" if np.isfinite(order.start) else "from the start"
                )
                text = f"{name} is ordered {order} here and {other} at {other.place}, both {when}."
                log.error(order.place, text)
                found = True
                break
        running.append(order)
    return found


def check_orders(
    case: Case, places: dict[Order, Place], tables: Tables, available: Availability, log: Findings
) -> None:
    rows = {row["name"]: row for row in tables.rows["Generators"]}
    for blocked in blocked_orders(case):
        orders = blocked.orders
        row = rows[orders[0].unit]
        cells = [places[order] for order in orders[1:]]
        for rule, keys in _COLUMNS.items():
            if rule in blocked.rules:
                cells += [row.place(key) for key in keys if key in row.columns and row[key]]
        if Rule.AVAILABILITY in blocked.rules:
            cells += _outage_cells(case, orders, available)
        see = f" See also {', '.join(dict.fromkeys(map(str, cells)))}." if cells else ""
        log.error(places[orders[0]], blocked.reason + see)


def _outage_cells(case: Case, orders: Sequence[Order], available: Availability) -> list[Place]:
    unit = next(unit for unit in case.units if unit.name == orders[0].unit)
    stop = max(order.stop for order in orders)
    cut = np.flatnonzero(unit.available_mw[:stop] < unit.max_mw)
    if not len(cut):
        return []
    inside = cut[cut >= min(order.first for order in orders)]
    period = int(inside[np.argmin(unit.available_mw[inside])] if len(inside) else cut[-1])
    begins = to_minutes(case.timeline.time(period))
    outages = [
        outage.place
        for outage in available.outages.get(unit.name, ())
        if outage.start < begins + case.timeline.minutes and begins < outage.end
    ]
    profile = available.place(unit.name, period)
    return outages or ([profile] if profile else [])
