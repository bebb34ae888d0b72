"""Whether a unit can obey its orders, and how."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any, NamedTuple

import numpy as np

from ucp_xl.case.forced import forced_off, outage_steps, too_soon_to_start
from ucp_xl.case.sources import Unit
from ucp_xl.case.system import Case, Order
from ucp_xl.case.timeline import Bools, Floats, Timeline

_SLACK = 1e-7


@dataclass(frozen=True, eq=False)
class Ordered:
    """One unit's orders, period by period. `mw` is NaN where the output is free."""

    on: Bools
    off: Bools
    mw: Floats

    @staticmethod
    def of(orders: Sequence[Order], periods: int) -> "Ordered":
        on, off, mw = np.zeros(periods, bool), np.zeros(periods, bool), np.full(periods, np.nan)
        for order in orders:
            span = slice(order.first, order.stop)
            (on if order.on else off)[span] = True
            if order.mw is not None:
                clash = np.abs(mw[span] - order.mw) > _SLACK
                off[span] |= clash
                mw[span] = order.mw
        return Ordered(on, off, mw)


def orders_to(case: Case, unit: Unit) -> tuple[Order, ...]:
    return tuple(order for order in case.orders if order.unit == unit.name)


class Rule(Enum):
    """What can stand in an order's way, and how a sentence names it."""

    AVAILABILITY = "its outage or availability"
    MUST_RUN = "Must run"
    MIN_DOWN = "its Min down"
    MIN_UP = "its Min up"
    MAX_STARTS = "its Max starts per day"
    LIGHT_UP = "its light-up time"
    START_LIMIT = "its start limit"
    STOP_LIMIT = "its stop limit"
    RAMPS = "its ramps"


class Blocked(NamedTuple):
    orders: tuple[Order, ...]
    """A smallest set of one unit's orders that it cannot obey."""
    rules: tuple[Rule, ...]
    """Those to lift before it can. Empty if the orders are impossible in themselves."""

    @property
    def reason(self) -> str:
        alone = len(self.orders) == 1
        fault = f"{self.orders[0].unit} cannot obey "
        fault += "this order" if alone else "these orders together"
        if self.rules:
            return f"{fault}, because of {' and '.join(rule.value for rule in self.rules)}."
        why = "the MW is outside Min to Max" if alone else "they contradict each other"
        return f"{fault}: {why}."


def impossible_orders(case: Case) -> list[tuple[tuple[Order, ...], str]]:
    """For each unit that cannot obey, a smallest set of orders at fault, and why."""
    return [(blocked.orders, blocked.reason) for blocked in blocked_orders(case)]


def blocked_orders(case: Case) -> list[Blocked]:
    faults = []
    for unit in case.units:
        orders = orders_to(case, unit)
        if not orders or _can_obey(unit, case.timeline, orders):
            continue
        for order in orders:
            rest = tuple(other for other in orders if other is not order)
            if rest and not _can_obey(unit, case.timeline, rest):
                orders = rest
        faults.append(Blocked(orders, _blocking(unit, case.timeline, orders)))
    return faults


def obeying(
    unit: Unit, timeline: Timeline, orders: Sequence[Order], wanted: Bools
) -> tuple[Bools, Floats, Floats] | None:
    """The allowed commitment nearest to `wanted`, with its lowest and highest outputs.

    Each of the two output paths keeps every rule. None if the orders cannot be obeyed.
    """
    ordered = Ordered.of(orders, timeline.periods)
    states = _best_states(unit, timeline, ordered, wanted)
    if states is None:
        return None
    on = np.array([state.on for state in states])
    low, high = np.array([state.low for state in states]), np.array([s.high for s in states])
    steps = outage_steps(unit)
    for later in range(len(on) - 1, 0, -1):
        period = later - 1
        if on[period] and on[later]:
            low[period] = max(low[period], low[later] - unit.ramp_up * timeline.hours)
        if on[period] and not steps[later]:
            most = high[later] + unit.ramp_down * timeline.hours if on[later] else unit.stop_limit
            high[period] = min(high[period], most)
    return on, low, high


class _State(NamedTuple):
    on: bool
    wait: int
    """Periods that must pass before the next start or stop."""
    low: float
    """The range of outputs that can be reached."""
    high: float
    starts_left: float = math.inf


def _can_obey(unit: Unit, timeline: Timeline, orders: Sequence[Order]) -> bool:
    until = np.zeros(max(order.stop for order in orders), dtype=bool)
    return _best_states(unit, timeline, Ordered.of(orders, timeline.periods), until) is not None


def _best_states(
    unit: Unit, timeline: Timeline, ordered: Ordered, wanted: Bools
) -> list[_State] | None:
    """A shortest path through the unit's states, at a cost of 1 for each period not as wanted."""
    out, steps = forced_off(unit).tolist(), outage_steps(unit).tolist()
    rise, fall = unit.ramp_up * timeline.hours, unit.ramp_down * timeline.hours
    up, down = timeline.whole_periods(unit.min_up), timeline.whole_periods(unit.min_down)
    too_soon = too_soon_to_start(unit).tolist()
    new_day = {day.stop: math.inf for day in unit.max_starts}
    new_day |= {day.first: day.starts for day in unit.max_starts}

    def moves(state: _State, period: int, linked: bool) -> Iterator[_State]:
        wait, left = max(0, state.wait - 1), new_day.get(period, state.starts_left)
        no_start_left = left < 1 and (period > 0 or unit.initial_hours is not None)
        resting = not state.on and (state.wait > 0 or no_start_left or too_soon[period])
        if not (out[period] or ordered.off[period] or resting):
            low, high = unit.min_mw, float(unit.available_mw[period])
            if not state.on:
                high = min(high, unit.start_limit)
            elif linked:
                low = low if steps[period] else max(low, state.low - fall)
                high = min(high, state.high + rise)
            if not math.isnan(fixed := float(ordered.mw[period])):
                low, high = max(low, fixed), min(high, fixed)
            if low <= high + _SLACK:
                held, later = (wait, left) if state.on else (max(0, up - 1), left - 1)
                yield _State(True, held, low, max(low, high), later)
        gentle = steps[period] or not linked or state.low <= unit.stop_limit + _SLACK
        free = not unit.must_run and (not state.on or (not state.wait and gentle))
        if not ordered.on[period] and (out[period] or resting or free):
            yield _State(False, max(0, down - 1) if state.on else wait, 0.0, 0.0, left)

    hours, output = unit.initial_hours, unit.initial_output or 0.0
    if hours is None:
        layer = {_State(on, 0, 0.0, 0.0): 0 for on in (True, False)}
    else:
        to_wait = timeline.whole_periods((unit.min_up if hours > 0 else unit.min_down) - abs(hours))
        layer = {_State(hours > 0, to_wait, output, output): 0}
    trail: list[dict[_State, _State]] = []
    for period, wish in enumerate(wanted.tolist()):
        linked = period > 0 or (hours is not None and unit.initial_output is not None)
        reached: dict[_State, int] = {}
        trail.append({})
        for state, cost in layer.items():
            for move in moves(state, period, linked):
                if period == 0 and hours is None and state.on and not move.on:
                    continue
                if cost + (move.on != wish) < reached.get(move, math.inf):
                    reached[move], trail[-1][move] = cost + (move.on != wish), state
        if not (layer := reached):
            return None
    path = [min(layer, key=layer.__getitem__)]
    for came_from in reversed(trail[1:]):
        path.append(came_from[path[-1]])
    return path[::-1]


def _blocking(unit: Unit, timeline: Timeline, orders: Sequence[Order]) -> tuple[Rule, ...]:
    """Names a rule only if lifting it, with those before it, lets the unit obey."""
    lifted: dict[Rule, dict[str, Any]] = {
        Rule.AVAILABILITY: {"available_mw": np.full(timeline.periods, unit.max_mw)},
        Rule.MUST_RUN: {"must_run": False},
        Rule.MIN_DOWN: {"min_down": 0.0},
        Rule.MIN_UP: {"min_up": 0.0},
        Rule.MAX_STARTS: {"max_starts": ()},
        Rule.LIGHT_UP: {"too_soon": None},
        Rule.START_LIMIT: {"start_limit": unit.max_mw},
        Rule.STOP_LIMIT: {"stop_limit": unit.max_mw},
        Rule.RAMPS: {"ramp_up": math.inf, "ramp_down": math.inf},
    }

    def obeys_without(rules: Sequence[Rule]) -> bool:
        changes = {name: value for rule in rules for name, value in lifted[rule].items()}
        return _can_obey(replace(unit, **changes), timeline, orders)

    blocking = list(lifted)
    if not obeys_without(blocking):
        return ()
    for rule in reversed(lifted):
        if obeys_without(fewer := [other for other in blocking if other != rule]):
            blocking = fewer
    return tuple(blocking)
