"""The closing state, as the cells of the next day's inputs."""

import math
from collections.abc import Iterator

from ucp_xl.case import Case, Contract, Source, Storage, Unit
from ucp_xl.inputs.tables.records import Record

Cells = Iterator[tuple[str, float]]
"""Field keys, each with its value in the field's declared unit."""


def closing_cells(closed: Case, source: Source, row: Record) -> Cells:
    """An optional cell is given only if it matters, or if it would otherwise go stale."""
    span_hours = closed.timeline.periods * closed.timeline.hours
    if isinstance(source, Unit):
        yield from _unit(source, row, span_hours)
    elif isinstance(source, Contract):
        longest = max(source.min_on, source.min_off)
        if longest or row["initial_state"] is not None:
            yield "initial_state", _state(source.initial_hours, span_hours + longest)
        ramped, entitled = math.isfinite(source.ramp), source.initial_entitlement_mw or 0.0
        if ramped or row["initial_drawal"] is not None:
            yield "initial_drawal", min(_tidy(source.initial_mw), entitled)
        if ramped or row["initial_entitlement"] is not None:
            yield "initial_entitlement", entitled
    elif isinstance(source, Storage) and abs(_tidy(source.initial_mwh) - row["initial"]) > 1e-5:
        yield "initial", _tidy(source.initial_mwh)
        # A blank Final follows Initial, and would drift from day to day.
        if row["final"] is None:
            yield "final", row["initial"]


def _unit(unit: Unit, row: Record, span_hours: float) -> Cells:
    hot_within = unit.light_up.hot_within if unit.light_up else 0.0
    longest = max(unit.min_up, unit.min_down, unit.start_steps[-1].off_hours, hot_within)
    hours = _state(unit.initial_hours, span_hours + longest)
    available = unit.initial_available_mw or 0.0
    yield "initial_state", hours
    yield "initial_output", min(_tidy(unit.initial_output), available)
    if (hours > 0 and available < unit.max_mw) or row["initial_available"] is not None:
        yield "initial_available", available


def _state(hours: float | None, long: float) -> float:
    """A cell cannot hold "for ever", so that becomes longer than any of the source's times."""
    hours = hours or 0.0
    return round(math.copysign(long, hours) if math.isinf(hours) else hours, 9)


def _tidy(value: float | None) -> float:
    """Without the solver's rounding."""
    return round(value or 0.0, 6) + 0.0
