"""Every reported cost, worked out from the schedule alone."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ucp_xl.case import Case, Floats, Ints, MustTake, Schedule, Timeline, Trade, Unit
from ucp_xl.case.scale import working_scale
from ucp_xl.results.flows import arriving_mw
from ucp_xl.results.purchases import exchange_rates
from ucp_xl.results.releases import release_penalties
from ucp_xl.results.reserve import footroom_mw, headroom_mw, reserve_needed_mw
from ucp_xl.results.states import (
    TOLERANCE_HOURS,
    TOLERANCE_MW,
    UnitStates,
    column,
    delivered_share,
    must_take_delivered_mw,
    offered_mw,
    stack,
    unit_states,
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Costs:
    """Rs, as (source, period) in the Case's order, unless a field says otherwise."""

    running: Floats
    start: Floats
    shutdown: Floats
    contract_energy: Floats
    ists: Floats
    cycling: Floats
    """The stores' cycle cost."""
    must_take: Floats
    """The energy charge on all that is offered, and any ISTS charge on what is delivered."""
    trades: Floats
    """Negative for a sale. Like must-take energy, it is outside the objective."""
    fixed: Floats
    """A row for each of `Case.sources`."""
    carbon: Floats
    """The rows of `Schedule.dispatched`."""
    line_charges: Floats
    """A row for each line."""
    purchases: Floats
    """One a period, as are all the fields below. With fees and losses, as `sales` is."""
    sales: Floats
    """What they earn, so it is taken off the cost."""
    penalties: Floats
    headroom_mw: Floats
    reserve_shortfall_mw: Floats
    footroom_mw: Floats
    """Zero throughout where the case asks for no down reserve."""
    down_reserve_shortfall_mw: Floats
    shortage_mw: Floats
    """As the schedule's, without the solver's rounding; so are surplus and curtailment."""
    surplus_mw: Floats
    curtailed_mw: Floats
    served_mwh: Floats

    @property
    def optimised_by_period(self) -> Floats:
        """The money that a schedule can change."""
        parts = (self.running, self.start, self.shutdown, self.contract_energy, self.ists)
        by_source = sum(
            part.sum(axis=0) for part in (*parts, self.cycling, self.carbon, self.line_charges)
        )
        return np.asarray(by_source + self.purchases - self.sales)

    @property
    def variable_by_period(self) -> Floats:
        settled = self.must_take.sum(axis=0) + self.trades.sum(axis=0)
        return np.asarray(self.optimised_by_period + settled)

    @property
    def total_by_period(self) -> Floats:
        return np.asarray(self.variable_by_period + self.fixed.sum(axis=0))

    def weighted_by_period(self, *, fixed: bool = True) -> Floats:
        """Rs for each MWh of demand served; NaN where none is."""
        rupees = self.total_by_period if fixed else self.variable_by_period
        return rupees / np.where(self.served_mwh > 0, self.served_mwh, np.nan)

    def weighted(self, *, fixed: bool = True) -> float:
        """The same over the whole span."""
        rupees = self.total_by_period if fixed else self.variable_by_period
        return float(rupees.sum() / (self.served_mwh.sum() or np.nan))

    @property
    def objective(self) -> float:
        return float(self.optimised_by_period.sum() + self.penalties.sum())

    @property
    def total_cost(self) -> float:
        return float(self.total_by_period.sum())


def cost_schedule(case: Case, schedule: Schedule) -> Costs:
    hours, units, contracts = case.timeline.hours, case.units, case.contracts
    # In a very small system, a real shortage can be under the usual tolerance.
    denoised = partial(_denoised, rounding=TOLERANCE_MW / max(working_scale(case), 1.0))
    states = unit_states(case, schedule)
    headroom = headroom_mw(case, schedule, states)
    short_of_reserve = denoised(reserve_needed_mw(case) - headroom).sum(axis=0)
    footroom, short_of_down_reserve = np.zeros_like(headroom), np.zeros_like(short_of_reserve)
    if case.down_reserve_mw is not None:
        footroom = footroom_mw(case, schedule, states)
        short_of_down_reserve = denoised(reserve_needed_mw(case, down=True) - footroom).sum(axis=0)
    shortage, surplus = (
        denoised(mw).sum(axis=0) for mw in (schedule.shortages, schedule.surpluses)
    )
    curtailed = denoised(schedule.curtailed)
    penalties = (
        case.penalties.imbalance * (shortage + surplus)
        + case.penalties.reserve * (short_of_reserve + short_of_down_reserve)
        + (column(s.curtailment_penalty for s in case.must_take) * curtailed).sum(axis=0)
    )
    curves = zip(units, schedule.output, strict=True)
    hourly = stack((np.interp(mw, u.curve_mw, u.curve_cost) for u, mw in curves), case)
    drawn_mwh = schedule.drawn * hours
    carbon_rate = column(case.carbon_rate(source) for source in case.sources.dispatchable)
    for_energy = offered_mw(case) * column(s.energy_charge for s in case.must_take)
    arrived = must_take_delivered_mw(case, curtailed)
    for_ists = arrived * column(s.ists_charge for s in case.must_take)
    buy_rate, sell_rate = exchange_rates(case)
    return Costs(
        running=hourly * states.on * hours,
        start=_start_costs(case, states),
        shutdown=states.stops * column(u.shutdown_cost for u in units),
        contract_energy=drawn_mwh * column(c.energy_charge for c in contracts),
        ists=drawn_mwh * delivered_share(case) * column(c.ists_charge for c in contracts),
        cycling=schedule.discharged.clip(min=0)
        * hours
        * column(s.cycle_cost for s in case.storage),
        must_take=(for_energy + for_ists) * hours,
        trades=stack((trade.hourly_cost for trade in case.trades), case) * hours,
        fixed=fixed_charges(case),
        carbon=schedule.dispatched * hours * carbon_rate,
        line_charges=arriving_mw(case, schedule) * hours * column(x.charge for x in case.lines),
        purchases=np.maximum(schedule.traded, 0) * hours * buy_rate,
        sales=np.maximum(-schedule.traded, 0) * hours * sell_rate,
        penalties=penalties * hours + release_penalties(case, schedule),
        footroom_mw=footroom.sum(axis=0),
        down_reserve_shortfall_mw=short_of_down_reserve,
        headroom_mw=headroom.sum(axis=0),
        reserve_shortfall_mw=short_of_reserve,
        shortage_mw=shortage,
        surplus_mw=surplus,
        curtailed_mw=curtailed.sum(axis=0),
        served_mwh=denoised(case.demand_mw - shortage / (1 + case.intra_state_loss)) * hours,
    )


def start_step(unit: Unit, hours_off: Floats) -> Ints:
    """The index of the unit's start step for each length of time off."""
    chosen = np.zeros(np.shape(hours_off), dtype=np.int64)
    for index, step in enumerate(unit.start_steps):
        margin = TOLERANCE_HOURS if step.beyond else -TOLERANCE_HOURS
        chosen[hours_off > step.off_hours + margin] = index
    return chosen


def fixed_charges(case: Case) -> Floats:
    """Rs, by source and period."""
    yearly = column(
        0.0 if isinstance(s, MustTake | Trade) else s.fixed_charge for s in case.sources.all
    )
    return yearly * charged_years(case)


def charged_years(case: Case) -> Floats:
    """By source and period: the part of a year's fixed charge that is due."""
    years = np.tile(year_shares(case.timeline), (len(case.sources.all), 1))
    times = _starts(case.timeline)
    for life in case.lives:
        own = years[case.sources.row(life.source)]
        if life.commissioned:
            own[times < np.datetime64(life.commissioned)] = 0
        if life.retired:
            own[times >= np.datetime64(life.retired)] = 0
    return years


def _starts(timeline: Timeline) -> NDArray[np.datetime64]:
    minutes = np.arange(timeline.periods) * timeline.minutes
    return np.asarray(np.datetime64(timeline.start, "m") + minutes.astype("timedelta64[m]"))


def year_shares(timeline: Timeline) -> Floats:
    """Each period as a fraction of the April-to-March year that it starts in."""
    months = _starts(timeline).astype("datetime64[M]").astype(np.int64)
    april = months - (months - 3) % 12
    begins, ends = (m.astype("datetime64[M]").astype("datetime64[h]") for m in (april, april + 12))
    return np.asarray(timeline.hours / (ends - begins).astype(np.int64))


def _start_costs(case: Case, states: UnitStates) -> Floats:
    costs, starts = np.zeros(states.on.shape), states.starts
    for row in np.flatnonzero(starts.any(axis=1)):
        unit = case.units[row]
        steps = start_step(unit, states.hours_before[row, starts[row]])
        costs[row, starts[row]] = np.array([step.cost for step in unit.start_steps])[steps]
    return costs


def _denoised(mw: Floats, rounding: float) -> Floats:
    return np.where(mw > rounding, mw, 0.0)
