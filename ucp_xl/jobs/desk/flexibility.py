"""How far the state's own supply can move in one period, and at what cost for each MWh.

Every start and stop, storage and the neighbouring periods stay as scheduled. No step breaks a
rule or leaves less reserve than is asked for.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Contract, Floats
from ucp_xl.results.audit import energy_tolerance, energy_used
from ucp_xl.results.margins import under_budget, unit_rates
from ucp_xl.results.purchases import drawal_limits, imported_mw, landed_rates
from ucp_xl.results.result import Result
from ucp_xl.results.states import (
    TOLERANCE_MW,
    ceiling_mw,
    column,
    delivered_share,
    floor_mw,
    must_take_share,
    ordered,
    unit_states,
)


@dataclass(frozen=True)
class Step:
    source: str
    """Empty for demand not met, surplus and curtailment."""
    mw: float
    """At the state boundary."""
    rate: float
    """Rs/MWh there; infinite for demand not met or surplus."""


class Flexibility:
    def __init__(self, result: Result) -> None:
        self._result, self._case = result, result.case
        case, schedule = result.case, result.schedule
        self._names = [source.name for source in case.sources.dispatchable]
        self._share, self._mw = delivered_share(case)[:, 0], schedule.dispatched
        ranges = (self._unit_range(), self._contract_range())
        self._low, self._high = (np.vstack(side) for side in zip(*ranges, strict=True))
        self._keep_energy_limits()
        self._rates = [unit_rates(case, unit) for unit in case.units]
        self._landed = landed_rates(case)[:, 0]
        ramps = [min(u.ramp_up, u.ramp_down) for u in case.units] + [c.ramp for c in case.contracts]
        self._ramped = {n for n, ramp in zip(self._names, ramps, strict=True) if ramp < math.inf}
        self._units = {unit.name for unit in case.units}

        def spare(held: Floats, needed: Floats | None) -> Floats:
            """One longer than the span, and endless where nothing is asked for."""
            asked = np.zeros(len(held)) if needed is None else needed
            return np.append(np.where(asked > 0, np.maximum(held - asked, 0), np.inf), np.inf)

        self._spare_up = spare(result.costs.headroom_mw, case.reserve_mw)
        self._spare_down = spare(result.costs.footroom_mw, case.down_reserve_mw)
        limit = np.inf if case.import_limit_mw is None else case.import_limit_mw
        self._import_room = np.maximum(limit - imported_mw(case, schedule), 0)

    def up(self, period: int) -> list[Step]:
        """What could give more, cheapest first."""
        schedule = self._result.schedule
        # Curtailed energy is paid for already, and the state would sooner give it away.
        spilt = [
            Step("", float(schedule.surplus[period]), -math.inf),
            Step("", float(schedule.curtailed[:, period] @ must_take_share(self._case)[:, 0]), 0.0),
        ]
        steps = sorted(self._steps(period, 1), key=lambda step: step.rate)
        # Rising now lifts the floor that a ramp sets on the next period.
        limits = [
            (set(self._names), self._spare_up[period]),
            (self._ramped, self._spare_down[period + 1]),
        ]
        return _within([*spilt, *steps], limits)

    def down(self, period: int) -> list[Step]:
        """What could give less, dearest first."""
        short = Step("", float(self._result.schedule.shortage[period]), math.inf)
        steps = sorted(self._steps(period, -1), key=lambda step: -step.rate)
        limits = [
            (set(self._names), self._spare_down[period]),
            (self._ramped, self._spare_up[period + 1]),
            ({"", *self._units}, self._import_room[period]),
        ]
        return _within([short, *steps], limits)

    def _steps(self, period: int, sign: int) -> Iterator[Step]:
        sources, now = self._case.sources, self._mw[:, period]
        target = (self._high if sign > 0 else self._low)[:, period]
        for row in np.flatnonzero(sign * (target - now) > TOLERANCE_MW).tolist():
            low, high = sorted((now[row], target[row]))
            source = sources.dispatchable[row]
            if isinstance(source, Contract):
                index = sources.within_kind(row)
                yield Step(source.name, (high - low) * self._share[index], self._landed[index])
                continue
            widths = np.diff(np.clip(source.curve_mw, low, high))
            used = np.flatnonzero(widths > TOLERANCE_MW)[::sign]
            # A cheap step beyond a dear one can only be reached at the dear one's rate.
            rates = sign * np.maximum.accumulate(sign * self._rates[row][used])
            for width, rate in zip(widths[used].tolist(), rates.tolist(), strict=True):
                yield Step(source.name, width, rate)

    def _unit_range(self) -> tuple[Floats, Floats]:
        case, mw = self._case, self._result.schedule.output
        states, hours = unit_states(case, self._result.schedule), case.timeline.hours
        low, high = floor_mw(case, states), ceiling_mw(case, states)
        linked = states.on[:, 1:] & states.on[:, :-1]
        rise = column(unit.ramp_up * hours for unit in case.units)
        fall = column(unit.ramp_down * hours for unit in case.units)
        low[:, :-1] = np.maximum(low[:, :-1], np.where(linked, mw[:, 1:] - rise, 0))
        linked &= ~states.into_outage[:, 1:]
        high[:, :-1] = np.minimum(high[:, :-1], np.where(linked, mw[:, 1:] + fall, np.inf))
        fixed = ordered(case).fixed
        return np.where(fixed, mw, low), np.where(fixed, mw, high)

    def _contract_range(self) -> tuple[Floats, Floats]:
        case, mw = self._case, self._result.schedule.drawn
        limits = drawal_limits(case, self._result.schedule)
        low, high = np.array(limits.floor), np.array(limits.ceiling)
        step = column(contract.ramp * case.timeline.hours for contract in case.contracts)
        low[:, :-1] = np.maximum(low[:, :-1], mw[:, 1:] - step)
        high[:, :-1] = np.minimum(high[:, :-1], mw[:, 1:] + step)
        unscheduled = (mw <= TOLERANCE_MW) & (limits.minimum > 0)
        return np.where(unscheduled, mw, low), np.where(unscheduled, mw, high)

    def _keep_energy_limits(self) -> None:
        """Energy under a spent limit is worth more than its rate, so it stays where it is.

        What a limit has left is shared out, so that it holds even if every bid clears.
        """
        case = self._case
        for budget, used in energy_used(case, self._result.schedule):
            at = under_budget(case, budget)
            left, mw = max(budget.mwh - used, 0.0), self._mw[at]
            if left <= energy_tolerance(case, budget):
                self._low[at] = mw
            room = np.maximum(self._high[at] - mw, 0)
            if (wanted := room.sum() * case.timeline.hours) > left:
                self._high[at] = mw + room * left / wanted


def _within(steps: list[Step], limits: list[tuple[set[str], float]]) -> list[Step]:
    """Each limit is some sources, and the MW that they may move between them."""
    left, kept = [mw for _, mw in limits], []
    for step in steps:
        drawn_on = [index for index, (names, _) in enumerate(limits) if step.source in names]
        mw = min([step.mw, *(left[index] for index in drawn_on)])
        for index in drawn_on:
            left[index] -= mw
        if mw > TOLERANCE_MW:
            kept.append(Step(step.source, float(mw), float(step.rate)))
    return kept
