"""How far the state's own supply can move from a schedule, and at what cost for each MWh.

Every start and stop, and storage, stay as scheduled. No move leaves less reserve than is asked for.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Contract, Floats
from ucp_xl.case.closing import released_mwh
from ucp_xl.results.audit import energy_tolerance, energy_used
from ucp_xl.results.margins import under_budget, unit_rates
from ucp_xl.results.purchases import drawal_limits, import_room_mw, landed_rates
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
    """`up` and `down` are moves that last for hours together, so that ramps have time."""

    def __init__(self, result: Result) -> None:
        self._result, self._case = result, result.case
        case, schedule = result.case, result.schedule
        self._mw = schedule.dispatched
        self._share = np.vstack([np.ones((len(case.units), 1)), delivered_share(case)])
        self._find_ranges()
        self._keep_energy_limits()
        self._keep_releases()
        self._rates = [unit_rates(case, unit) for unit in case.units]
        self._landed = landed_rates(case)[:, 0]
        self._curtailed = (schedule.curtailed * must_take_share(case)).sum(axis=0)
        self._spare_up = _spare(result.costs.headroom_mw, case.reserve_mw)
        self._spare_down = _spare(result.costs.footroom_mw, case.down_reserve_mw)
        self._import_room = import_room_mw(case, schedule)

    def up(self, period: int) -> list[Step]:
        """What could give more, cheapest first."""
        # Curtailed energy is paid for already, and the state would sooner give it away.
        spilt = [
            Step("", float(self._result.schedule.surplus[period]), -math.inf),
            Step("", float(self._curtailed[period]), 0.0),
        ]
        steps = sorted(self._steps(period, 1), key=lambda step: step.rate)
        limits = [(set(self._case.sources.names), self._spare_up[period])]
        return _within([*spilt, *steps], limits)

    def down(self, period: int) -> list[Step]:
        """What could give less, dearest first."""
        short = Step("", float(self._result.schedule.shortage[period]), math.inf)
        steps = sorted(self._steps(period, -1), key=lambda step: -step.rate)
        limits = [
            (set(self._case.sources.names), self._spare_down[period]),
            ({"", *(unit.name for unit in self._case.units)}, self._import_room[period]),
        ]
        return _within([short, *steps], limits)

    def at_once_mw(self, *, both_ways: bool) -> tuple[Floats, Floats]:
        """How far supply can fall, and rise, in each period, whatever the other periods do.

        With `both_ways`, a fall may lie beside a rise, so each has half of the ramp that is left.
        """
        mw, part = self._mw, 0.5 if both_ways else 1.0
        to_rise = _edged(np.maximum(self._rise - np.diff(mw), 0) * part)
        to_fall = _edged(np.maximum(self._fall + np.diff(mw), 0) * part)
        down = np.minimum.reduce([mw - self._low, to_rise[:, 1:], to_fall[:, :-1]])
        up = np.minimum.reduce([self._high - mw, to_rise[:, :-1], to_fall[:, 1:]])
        # A fall lowers what a ramp can reach in the next period, and so uses its spare reserve.
        harmless = _edged(mw[:, :-1] + self._rise - self._ceiling[:, 1:])[:, 1:]
        fall, spare_up = self._sharing(down, harmless, self._spare_up, part)
        harmless = _edged(self._floor[:, 1:] - mw[:, :-1] + self._fall)[:, 1:]
        rise, spare_down = self._sharing(up, harmless, self._spare_down, part)
        schedule = self._result.schedule
        return (
            np.minimum(fall, spare_down) + schedule.shortage,
            np.minimum(rise, spare_up) + schedule.surplus + self._curtailed,
        )

    def _sharing(
        self, move: Floats, harmless: Floats, spare: Floats, part: float
    ) -> tuple[Floats, Floats]:
        """The MW of `move` that a part of the next period's `spare` allows, and what is left."""
        free = (np.clip(harmless, 0, move) * self._share).sum(axis=0)
        used = (move * self._share).sum(axis=0) - free
        used[:-1] = np.minimum(used[:-1], spare[1:] * part)
        return free + used, spare - np.append(0.0, used[:-1])

    def _steps(self, period: int, sign: int) -> Iterator[Step]:
        sources, now = self._case.sources, self._mw[:, period]
        target = (self._high if sign > 0 else self._low)[:, period]
        for row in np.flatnonzero(sign * (target - now) > TOLERANCE_MW).tolist():
            low, high = sorted((now[row], target[row]))
            source = sources.dispatchable[row]
            if isinstance(source, Contract):
                rate = self._landed[sources.within_kind(row)]
                yield Step(source.name, (high - low) * self._share[row, 0], rate)
                continue
            widths = np.diff(np.clip(source.curve_mw, low, high))
            used = np.flatnonzero(widths > TOLERANCE_MW)[::sign]
            # A cheap step beyond a dear one can only be reached at the dear one's rate.
            rates = sign * np.maximum.accumulate(sign * self._rates[row][used])
            for width, rate in zip(widths[used].tolist(), rates.tolist(), strict=True):
                yield Step(source.name, width, rate)

    def _find_ranges(self) -> None:
        """What each source can reach by ramping from the span's opening, a start or a stop."""
        case, schedule, mw = self._case, self._result.schedule, self._mw
        states, limits = unit_states(case, schedule), drawal_limits(case, schedule)
        linked, units = states.on[:, 1:] & states.on[:, :-1], case.units
        drawal = np.broadcast_to(column(c.ramp for c in case.contracts), limits.minimum.shape)
        rise = np.where(linked, column(unit.ramp_up for unit in units), np.inf)
        fall = np.where(
            linked & ~states.into_outage[:, 1:], column(unit.ramp_down for unit in units), np.inf
        )
        self._rise, self._fall = (
            np.vstack([ramp, drawal[:, 1:]]) * case.timeline.hours for ramp in (rise, fall)
        )
        self._floor = np.vstack([floor_mw(case, states), limits.floor])
        self._ceiling = np.vstack([ceiling_mw(case, states), limits.ceiling])

        unramped = unit_states(case, schedule)
        unramped.previous_mw[:, 1:] = np.nan
        low = np.vstack([floor_mw(case, unramped), limits.minimum])
        high = np.vstack([ceiling_mw(case, unramped), limits.entitlement])
        low[:, 0], high[:, 0] = self._floor[:, 0], self._ceiling[:, 0]
        surrendered = (schedule.drawn <= TOLERANCE_MW) & (limits.minimum > 0)
        held = np.vstack([ordered(case).fixed, surrendered])
        low, high = np.where(held, mw, low), np.where(held, mw, high)
        for t in range(mw.shape[1] - 1):
            low[:, t + 1] = np.maximum(low[:, t + 1], low[:, t] - self._fall[:, t])
            high[:, t + 1] = np.minimum(high[:, t + 1], high[:, t] + self._rise[:, t])
        for t in reversed(range(mw.shape[1] - 1)):
            low[:, t] = np.maximum(low[:, t], low[:, t + 1] - self._rise[:, t])
            high[:, t] = np.minimum(high[:, t], high[:, t + 1] + self._fall[:, t])
        self._low, self._high = np.minimum(low, mw), np.maximum(high, mw)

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

    def _keep_releases(self) -> None:
        """Only what is released beyond the least may be backed down, shared out likewise."""
        case = self._case
        for release in case.releases:
            spare = max(released_mwh(case, self._result.schedule, release) - release.mwh, 0.0)
            rows = [row for row in case.sources.rows(release.sources) if row < len(self._mw)]
            at = rows, slice(release.first, release.stop)
            room = np.maximum(self._mw[at] - self._low[at], 0)
            if (wanted := room.sum() * case.timeline.hours) > spare:
                self._low[at] = self._mw[at] - room * spare / wanted


def _spare(held: Floats, needed: Floats | None) -> Floats:
    """Endless where nothing is asked for."""
    asked = np.zeros(len(held)) if needed is None else needed
    return np.where(asked > 0, np.maximum(held - asked, 0), np.inf)


def _edged(between_periods: Floats) -> Floats:
    """With no limit before the first period, or after the last."""
    return np.pad(between_periods, ((0, 0), (1, 1)), constant_values=np.inf)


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
