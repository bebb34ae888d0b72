"""Every start and stop of a schedule, in time order."""

from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Case, Schedule, Unit
from ucp_xl.case.sources import DRAWN_MW
from ucp_xl.results.costs import start_step
from ucp_xl.results.result import Result
from ucp_xl.results.states import unit_states
from ucp_xl.results.wording import number

_STEADY_SWITCHES_A_DAY = 4


@dataclass(frozen=True, kw_only=True)
class Switching:
    unit: str
    period: int
    """The first period on for a start, the first period off for a stop."""
    start: bool
    kind: str
    hours_before: float
    """Off before a start, on before a stop; infinite if the inputs do not say."""
    mw: float
    """The first output after a start or the last before a stop; NaN if the inputs do not say."""
    cost: float


def switchings(result: Result) -> list[Switching]:
    states, costs = unit_states(result.case, result.schedule), result.costs
    events = []
    for period, row in np.argwhere((states.on != states.was_on).T).tolist():
        unit, at = result.case.units[row], (row, period)
        start, hours = bool(states.on[at]), float(states.hours_before[at])
        stop_kind = "Outage" if states.forced_off[at] else "Planned"
        event = Switching(
            unit=unit.name,
            period=period,
            start=start,
            kind=_start_kind(unit, hours) if start else stop_kind,
            hours_before=hours,
            mw=float(result.schedule.output[at] if start else states.previous_mw[at]),
            cost=float(costs.start[at] + costs.shutdown[at]),
        )
        events.append(event)
    return events


def _start_kind(unit: Unit, hours_off: float) -> str:
    steps, index = unit.start_steps, int(start_step(unit, np.array([hours_off]))[0])
    if len(steps) == 1:
        return ""
    if len(steps) == 2 and steps[1].beyond:
        return ("Hot", "Cold")[index]
    if index == 0:
        return f"Off under {number(steps[1].off_hours, 2)} h"
    return f"Off {number(steps[index].off_hours, 2)} h or more"


def flaps(case: Case, schedule: Schedule) -> bool:
    """Whether a contract with a minimum drawal comes and goes more often than two peaks explain."""
    days = max(1.0, case.timeline.periods * case.timeline.hours / 24)
    return bool((drawal_switches(case, schedule) > _STEADY_SWITCHES_A_DAY * days).any())


def drawal_switches(case: Case, schedule: Schedule) -> np.ndarray:
    rows = [row for row, c in enumerate(case.contracts) if c.min_mw or c.min_share]
    return np.asarray(np.diff(schedule.drawn[rows] > DRAWN_MW).sum(axis=1))
