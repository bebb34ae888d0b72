"""The closing state, as the cells of the next day's inputs."""

import math
from collections.abc import Iterator

from ucp_xl.case import Case, Contract, Source, Storage, Unit
from ucp_xl.inputs.tables.records import Record

Cells = Iterator[tuple[str, float]]
"""Field keys, each with its value in the field's declared unit."""


def closing_cells(closed: Case, source: Source, row: Record) -> Cells:
    """An optional cell is given only if it matters, or if it would otherwise go stale."""
    if isinstance(source, Unit):
        yield from _unit(source, row, closed.timeline.periods * closed.timeline.hours)
    elif isinstance(source, Contract):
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
    hours, available = unit.initial_hours or 0.0, unit.initial_available_mw or 0.0
    if math.isinf(hours):
        # A cell cannot hold "for ever", so that becomes longer than any of the unit's times.
        longest = max(unit.min_up, unit.min_down, unit.start_steps[-1].off_hours)
        hours = math.copysign(span_hours + longest, hours)
    yield "initial_state", round(hours, 9)
    yield "initial_output", min(_tidy(unit.initial_output), available)
    if (hours > 0 and available < unit.max_mw) or row["initial_available"] is not None:
        yield "initial_available", available


def _tidy(value: float | None) -> float:
    """Without the solver's rounding."""
    return round(value or 0.0, 6) + 0.0
