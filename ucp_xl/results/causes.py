"""Why something is short or spilt. Each cause is read off the schedule, never guessed."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Bools, Case, Contract, Floats, Schedule, Unit
from ucp_xl.results.audit import energy_tolerance, energy_used
from ucp_xl.results.costs import start_step
from ucp_xl.results.states import (
    TOLERANCE_MW,
    ceiling_mw,
    column,
    delivered_share,
    entitlement_mw,
    load_mw,
    offered_mw,
    stack,
    unit_states,
)
from ucp_xl.results.wording import listed, number


@dataclass(frozen=True)
class _Cause:
    text: str
    """With a place for {names} and {mw}."""
    mw: Floats
    """(source, period): units, then contracts if the cause can apply to them."""


class Causes:
    """Each method gives clauses that explain a run of periods."""

    def __init__(self, case: Case, schedule: Schedule) -> None:
        self._case, self._schedule = case, schedule
        sources: tuple[Unit | Contract, ...] = (*case.units, *case.contracts)
        self._names = [source.name for source in sources]
        self._states = states = unit_states(case, schedule)
        self._load, self._offered = load_mw(case), offered_mw(case).sum(axis=0)
        entitled = entitlement_mw(case) * delivered_share(case)
        high = column(unit.max_mw for unit in case.units)
        self._capacity = high.sum() + entitled.sum(axis=0) + self._offered

        self._usable = usable = np.where(states.forced_off, 0.0, states.available_mw)
        ceiling = ceiling_mw(case, states)
        idle = usable * (~states.on & ~states.held_off)
        undrawn = entitled - schedule.drawn * delivered_share(case)
        self._spare = np.vstack([ceiling - schedule.output, undrawn])
        self._spent = self._at_energy_limit()
        unit_spent = self._spent[: len(case.units)]
        self._idle, self._idle_and_spent = idle * ~unit_spent, idle * unit_spent
        self._next_rate = self._next_rates()
        self._unreachable = [
            _Cause("outages take up to {mw} MW from {names}", high - usable),
            _Cause("minimum down time keeps {names} off (up to {mw} MW)", usable * states.held_off),
            _Cause(
                "ramp, start or stop limits hold back up to {mw} MW of {names}",
                (usable - ceiling) * states.on,
            ),
        ]
        self._floors = self._floor_causes()

    def shortage(self, run: slice, short_mw: Floats) -> list[str]:
        penalty = self._case.penalties.imbalance
        spare, spent = self._spare[:, run], self._spent[:, run]
        dear = spare * ~spent * (self._next_rate[:, run] >= penalty)
        return [
            *self._beyond_capacity("demand exceeds", self._load[run], run),
            *self._out_of_reach(run),
            *self._clause("the daily energy limit of {names} is used up", spare * spent),
            *self._clause("more from {names} would cost no less than the penalty", dear),
            *self._left_off(run, short_mw, penalty, for_energy=True),
        ]

    def reserve(self, run: slice, short_mw: Floats) -> list[str]:
        needed = self._load[run] + self._case.reserve_mw[run]
        return [
            *self._beyond_capacity("demand and reserve exceed", needed, run),
            *self._out_of_reach(run),
            *self._left_off(run, short_mw, self._case.penalties.reserve, for_energy=False),
        ]

    def excess(self, run: slice, _excess_mw: Floats) -> list[str]:
        over = (self._offered[run] - self._load[run]).max()
        clauses = [f"must-take energy alone exceeds demand by up to {number(over)} MW"]
        held = [text for c in self._floors for text in self._clause(c.text, c.mw[:, run])]
        return clauses * bool(over > TOLERANCE_MW) + held

    def _beyond_capacity(self, subject: str, needed: Floats, run: slice) -> Iterator[str]:
        lack = (needed - self._capacity[run]).max()
        if lack > TOLERANCE_MW:
            yield (
                f"{subject} the capacity of all units, entitlements and must-take "
                f"by up to {number(lack)} MW"
            )

    def _out_of_reach(self, run: slice) -> Iterator[str]:
        for cause in self._unreachable:
            yield from self._clause(cause.text, cause.mw[:, run])
        text = "with no daily energy left, {names} cannot run"
        yield from self._clause(text, self._idle_and_spent[:, run])

    def _left_off(
        self, run: slice, short_mw: Floats, penalty: float, *, for_energy: bool
    ) -> Iterator[str]:
        """Units that are free to start, told apart by whether running costs more than it saves."""
        idle, hours = self._idle[:, run], self._case.timeline.hours
        dear = np.zeros((len(idle), 1), dtype=bool)
        for row in np.flatnonzero((idle > TOLERANCE_MW).any(axis=1)):
            unit, free = self._case.units[row], idle[row] > TOLERANCE_MW
            relief = np.minimum(short_mw, idle[row])[free]
            output = relief if for_energy else np.zeros_like(relief)
            cost = np.interp(output, unit.curve_mw, unit.curve_cost).sum() * hours
            first = run.start + int(free.argmax())
            if not self._states.was_on[row, first] and (first or unit.initial_hours is not None):
                step = start_step(unit, self._states.hours_before[row, first : first + 1])
                cost += unit.start_steps[step[0]].cost
            dear[row] = cost >= penalty * relief.sum() * hours
        yield from self._clause("running {names} would cost no less than the penalty", idle * dear)
        text = "the schedule leaves {names} off, though available (up to {mw} MW)"
        yield from self._clause(text, idle * ~dear)

    def _clause(self, text: str, mw: Floats) -> Iterator[str]:
        """Names the sources with any MW, the largest first; nothing if there are none."""
        most = mw.max(axis=1)
        rows = [row for row in np.argsort(-most, kind="stable") if most[row] > TOLERANCE_MW]
        if rows:
            names = listed([self._names[row] for row in rows])
            yield text.format(names=names, mw=number(mw[rows].sum(axis=0).max()))

    def _at_energy_limit(self) -> Bools:
        spent = np.zeros(self._spare.shape, dtype=bool)
        row_of = {name: row for row, name in enumerate(self._names)}
        for budget, used in energy_used(self._case, self._schedule):
            if used >= budget.mwh - energy_tolerance(self._case, budget):
                spent[[row_of[name] for name in budget.sources], budget.first : budget.stop] = True
        return spent

    def _next_rates(self) -> Floats:
        """Rs for one more MWh at the state boundary from each unit and contract."""
        case, periods = self._case, self._case.timeline.periods
        rates = []
        for unit, mw in zip(case.units, self._schedule.output, strict=True):
            slopes = np.append(np.diff(unit.curve_cost) / np.diff(unit.curve_mw), np.inf)
            rates.append(slopes[np.searchsorted(unit.curve_mw[1:], mw + TOLERANCE_MW)])
        for c in case.contracts:
            landed = c.energy_charge / (1 - c.ists_loss) if c.ists_loss < 1 else np.inf
            rates.append(np.full(periods, landed + c.ists_charge))
        return stack(rates, case)

    def _floor_causes(self) -> list[_Cause]:
        units, states, mw = self._case.units, self._states, self._schedule.output
        low = column(unit.min_mw for unit in units)
        at_min = states.on & (mw <= low + TOLERANCE_MW)
        must_run = column(unit.must_run for unit in units) > 0
        hours = self._case.timeline.hours
        rise = mw - states.previous_mw
        stays_on = states.on & states.was_on
        fall_limit = column(unit.ramp_down * hours for unit in units)
        falling = stays_on & ~states.into_outage & (-rise >= fall_limit - TOLERANCE_MW)
        rise_limit = column(unit.ramp_up * hours for unit in units)
        climbing = np.zeros_like(falling)
        climbing[:, :-1] = (stays_on & (rise >= rise_limit - TOLERANCE_MW))[:, 1:]
        at_min_mw, free = mw * at_min, ~must_run & ~states.held_on
        return [
            _Cause("must-run keeps {names} on at Min (up to {mw} MW)", at_min_mw * must_run),
            _Cause(
                "minimum up time keeps {names} on at Min (up to {mw} MW)",
                at_min_mw * (states.held_on & ~must_run),
            ),
            _Cause("the schedule keeps {names} on at Min (up to {mw} MW)", at_min_mw * free),
            _Cause(
                "ramp limits hold {names} above Min (by up to {mw} MW)",
                (mw - low) * (falling | climbing),
            ),
        ]
