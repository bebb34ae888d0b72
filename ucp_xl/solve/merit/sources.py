"""Units, contracts, must-take and the exchange in one form, in MW delivered to the state."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from ucp_xl.case import Bools, Case, Contract, Floats, Unit
from ucp_xl.case.forced import drawal_limits, forced_off, held_on, outage_steps
from ucp_xl.results.purchases import exchange_rates, landed_rates
from ucp_xl.solve.merit.ramps import TINY, lowest_over


@dataclass(eq=False, kw_only=True)
class Source:
    rate: Floats
    """Rs/MWh: its place in the ranking."""
    least: Floats
    """While on, as is `most`."""
    most: Floats
    rise: Floats
    """The largest step into the period, as is `fall`."""
    fall: Floats
    start_cap: Floats
    stop_cap: Floats
    """The most it may have given in the period before, to be off in this one."""
    must_on: Bools
    must_off: Bools
    out: Bools
    """An outage, which unlike `must_off` cuts the minimum up time short."""
    min_up: int = 1
    min_down: int = 1
    was_on: bool | None = None
    initial_mw: float = math.nan
    cycle_cost: float = 0.0
    """Rs for a start and a stop."""
    share: float = 1.0
    """MW delivered for each MW at the station."""

    def on_to_give(self, mw: Floats, span: slice = slice(None)) -> Bools:
        """When it must be on to give `mw`, with time to ramp up before and down after."""
        on = mw > TINY
        path = lowest_over(mw, self.rise[span], self.fall[span])
        on[:-1] |= path[1:] > self.start_cap[span][1:] + TINY
        on[1:] |= path[:-1] > self.stop_cap[span][1:] + TINY
        return on


def sources_of(case: Case) -> list[Source]:
    """Units, contracts and must-take in the case's order; then sales and purchases, if any."""
    zero = np.zeros(case.timeline.periods)
    sources = [_unit(case, unit) for unit in case.units]
    sources += map(partial(_contract, case), case.contracts, landed_rates(case)[:, 0])
    for source in case.must_take:
        share = 1 - source.ists_loss
        rate = zero - source.curtailment_penalty / share
        sources.append(_free(rate, zero, source.offered_mw * share, share))
    if market := case.market:
        # A sale is negative output: loading it means selling less.
        costs, earns = exchange_rates(case)
        sources.append(_free(np.minimum(earns, costs), 0.0 - market.max_sell_mw, zero))
        sources.append(_free(costs, zero, market.max_buy_mw))
    return sources


def _free(rate: Floats, least: Floats, most: Floats, share: float = 1.0) -> Source:
    """A source that is always on and has no ramp."""
    never = np.zeros(len(rate), dtype=bool)
    wide = np.full(len(rate), most.max() - least.min())
    return Source(
        rate=rate,
        least=least,
        most=most,
        must_on=~never,
        must_off=never,
        out=never,
        rise=wide,
        fall=wide,
        start_cap=wide,
        stop_cap=wide,
        share=share,
    )


def _unit(case: Case, unit: Unit) -> Source:
    line, top = case.timeline, unit.max_mw
    ones, out = np.ones(line.periods), forced_off(unit)
    unbound = outage_steps(unit) | out
    rate = unit.curve_cost[-1] / top if top else 0.0
    source = Source(
        rate=ones * (rate + case.carbon_rate(unit)),
        least=ones * unit.min_mw,
        most=np.where(out, 0.0, np.clip(unit.available_mw, unit.min_mw, top)),
        rise=ones * min(top, unit.ramp_up * line.hours),
        fall=np.where(unbound, top, min(top, unit.ramp_down * line.hours)),
        start_cap=ones * unit.start_limit,
        stop_cap=np.where(unbound, top, unit.stop_limit),
        must_on=held_on(unit, line),
        must_off=out.copy(),
        out=out,
        min_up=max(1, line.whole_periods(min(unit.min_up, line.periods * line.hours))),
        min_down=max(1, line.whole_periods(min(unit.min_down, line.periods * line.hours))),
        was_on=None if unit.initial_hours is None else unit.initial_hours > 0,
        cycle_cost=unit.start_steps[0].cost + unit.shutdown_cost,
    )
    if source.was_on and unit.initial_output is not None:
        source.initial_mw = unit.initial_output
    if unit.initial_hours is not None and not source.was_on:
        source.must_off[: line.whole_periods(unit.min_down + unit.initial_hours)] = True
    fixed = np.zeros(line.periods)
    for order in case.orders:
        if order.unit == unit.name:
            span = slice(order.first, order.stop)
            (source.must_on if order.on else source.must_off)[span] = True
            if order.on and order.mw is not None:
                fixed[span] = source.least[span] = source.most[span] = order.mw
    _hold_through_ramps(source, fixed)
    return source


def _contract(case: Case, contract: Contract, rate: float) -> Source:
    share = 1 - contract.ists_loss
    most = contract.entitlement_mw * share
    initial = math.nan if contract.initial_mw is None else contract.initial_mw * share
    least, rise, fall = (mw * share for mw in drawal_limits(contract, case.timeline.hours))
    rise, fall = (np.minimum(step, np.fmax(most.max(), initial)) for step in (rise, fall))
    switched = bool(least.any())
    out = (most <= 0) & switched
    source = Source(
        rate=np.full(len(out), rate),
        least=least[1:],
        most=most,
        rise=rise,
        fall=fall,
        start_cap=np.maximum(rise, least[1:]),
        stop_cap=np.maximum(fall, least[:-1]),
        must_on=np.full(len(out), not switched),
        must_off=out,
        out=out,
        was_on=None if math.isnan(initial) else initial > 0 or not switched,
        initial_mw=initial,
        share=share,
    )
    _hold_through_ramps(source, np.zeros(len(out)))
    return source


def _hold_through_ramps(source: Source, fixed: Floats) -> None:
    """Keeps it on while it ramps to and from an ordered output, and down from its initial one."""
    if source.initial_mw > source.stop_cap[0] + TINY:
        fixed[0] = max(fixed[0], source.least[0], source.initial_mw - source.fall[0])
        source.must_on[0] = True
    if fixed.any():
        source.must_on |= source.on_to_give(fixed) & ~source.out
