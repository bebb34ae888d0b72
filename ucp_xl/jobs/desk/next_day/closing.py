"""The state in which a schedule leaves each source, as the next day's inputs."""

import math

import numpy as np

from ucp_xl.case import Unit
from ucp_xl.results.result import Result
from ucp_xl.results.states import unit_states
from ucp_xl.results.stores import level_mwh

Closing = dict[str, dict[str, dict[str, float]]]
"""By table, then field key, then source name, in the field's declared unit."""


def closing_state(result: Result) -> Closing:
    case, schedule = result.case, result.schedule
    states, step = unit_states(case, schedule), case.timeline.hours
    on = states.on[:, -1]
    hours = np.where(on == states.was_on[:, -1], states.hours_before[:, -1], 0) + step
    units = list(
        zip(case.units, on.tolist(), hours.tolist(), schedule.output[:, -1].tolist(), strict=True)
    )
    levels = level_mwh(case, schedule)[:, -1].tolist()
    span_hours = case.timeline.periods * step
    return {
        "Generators": {
            "initial_state": {
                u.name: (1 if is_on else -1) * _finite(u, h, span_hours) for u, is_on, h, _ in units
            },
            "initial_output": {
                u.name: _within(mw, u.min_mw, u.max_mw) if is_on else 0.0
                for u, is_on, _, mw in units
            },
        },
        "Contracts": {
            "initial_drawal": {
                contract.name: _within(mw, 0, contract.entitlement_mw[-1])
                for contract, mw in zip(case.contracts, schedule.drawn[:, -1].tolist(), strict=True)
                if math.isfinite(contract.ramp) or contract.initial_mw is not None
            }
        },
        "Storage": {
            "initial": {
                s.name: _within(mwh, 0, s.energy_mwh)
                for s, mwh in zip(case.storage, levels, strict=True)
            }
        },
    }


def _finite(unit: Unit, hours: float, span_hours: float) -> float:
    """A cell cannot hold "for ever", so that becomes longer than any of the unit's times."""
    if math.isfinite(hours):
        return round(hours, 9)
    return span_hours + max(unit.min_up, unit.min_down, unit.start_steps[-1].off_hours)


def _within(value: float, low: float, high: float) -> float:
    """Without the solver's rounding."""
    return float(min(max(round(value, 6), low), high)) + 0.0
