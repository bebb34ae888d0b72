"""What must have happened before a revision, given the inputs as they are now."""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Bools, Case, Floats, Note, Schedule, Timeline, Unit
from ucp_xl.case.forced import forced_off, held_on
from ucp_xl.case.window import opening, part
from ucp_xl.results.flows import load_by_area, received_mw, supplied_by_area
from ucp_xl.results.purchases import drawal_limits
from ucp_xl.results.states import TOLERANCE_MW, entitlement_mw
from ucp_xl.results.stores import chargeable_mw, store_range_mw, usable_mw
from ucp_xl.results.wording import listed, moment, number
from ucp_xl.run.past_flows import with_possible_flows


def as_it_ran(case: Case, schedule: Schedule, first: int) -> tuple[Schedule, list[Note]]:
    """The periods before `first`. Nothing gives more than it had, and nothing makes up for it."""
    gone, planned = opening(case, first), part(schedule, 0, first)
    on, output = planned.on.copy(), planned.output.copy()
    for row, unit in enumerate(gone.units):
        _cut_to_availability(unit, on[row], output[row], gone.timeline)
    market = gone.market
    past = replace(
        planned,
        on=on,
        output=output,
        drawn=_cut_to_entitlement(gone, planned),
        discharged=_cut_to_power(gone, planned),
        traded=np.zeros_like(planned.traded)
        if market is None
        else np.clip(planned.traded, -market.max_sell_mw, market.max_buy_mw),
    )
    past = with_possible_flows(gone, balanced(gone, past))
    names = gone.sources.names
    cut = [planned.dispatched - past.dispatched, np.zeros_like(past.curtailed)]
    lost = np.vstack([*cut, abs(planned.discharged - past.discharged)]) > TOLERANCE_MW
    notes = []
    if lost.any():
        text = (
            f"{listed([names[row] for row in np.flatnonzero(lost.any(axis=1))])} could not keep to "
            f"the schedule from {moment(gone.timeline.time(int(lost.any(axis=0).argmax())))}, "
            "before the revision begins. Those blocks now show what was available."
        )
        notes.append(Note("", text, warning=True))
    off_by = abs(past.shortages - past.surpluses - planned.shortages + planned.surpluses)
    if off_by.max() > 100 * TOLERANCE_MW:
        text = (
            f"With the present inputs, the blocks before the revision are out of balance by up to "
            f"{number(off_by.max())} MW. That deviation shows as demand not met, or as surplus."
        )
        notes.append(Note("", text, warning=True))
    return past, notes


def balanced(case: Case, schedule: Schedule) -> Schedule:
    """With whatever does not balance as demand not met, or surplus."""
    lack = load_by_area(case) - supplied_by_area(case, schedule) - received_mw(case, schedule)
    short, spilt = np.maximum(lack, 0), np.maximum(-lack, 0)
    return replace(
        schedule,
        shortage=short.sum(axis=0),
        surplus=spilt.sum(axis=0),
        area_shortage=short[: len(case.areas)],
        area_surplus=spilt[: len(case.areas)],
    )


def _cut_to_availability(unit: Unit, on: Bools, output: Floats, timeline: Timeline) -> None:
    """In place. Unless it must run, a unit that trips stays off: nobody has ordered it back."""
    planned, tripped = output.copy(), np.logical_or.accumulate(on & forced_off(unit))
    on[tripped] = held_on(unit, timeline)[tripped] & unit.must_run
    output[tripped] = np.maximum(output[tripped], unit.min_mw)
    output[:] = np.minimum(output, unit.available_mw) * on
    for period in range(1, len(on)):
        if output[period - 1] < planned[period - 1]:
            ramped = output[period - 1] + unit.ramp_up * timeline.hours
            output[period] = min(output[period], ramped if on[period - 1] else unit.start_limit)


def _cut_to_power(gone: Case, planned: Schedule) -> Floats:
    """A store that missed a charge has less to give later. A missed discharge leaves less room."""
    discharged = np.clip(planned.discharged, -chargeable_mw(gone), usable_mw(gone))
    after_a_cut = np.logical_or.accumulate(abs(discharged - planned.discharged) > TOLERANCE_MW, 1)
    for period in np.flatnonzero(after_a_cut.any(axis=0)):
        low, high = store_range_mw(gone, replace(planned, discharged=discharged))
        discharged[:, period] = np.clip(discharged, low, high)[:, period]
    return discharged


def _cut_to_entitlement(gone: Case, planned: Schedule) -> Floats:
    drawn = np.minimum(planned.drawn, entitlement_mw(gone))
    for row, contract in enumerate(gone.contracts):
        if contract.min_on or contract.min_off:
            # Like a unit that trips, it stays off: a return might break its minimum times.
            ended = (planned.drawn[row] > TOLERANCE_MW) & (drawn[row] <= TOLERANCE_MW)
            drawn[row, np.logical_or.accumulate(ended)] = 0.0
    while True:
        ceiling = drawal_limits(gone, replace(planned, drawn=drawn)).ceiling
        after_a_cut = np.pad(drawn < planned.drawn, ((0, 0), (1, 0)))[:, :-1]
        too_fast = after_a_cut & (drawn > ceiling + TOLERANCE_MW / 2)
        if not too_fast.any():
            return drawn
        drawn = np.where(too_fast, ceiling, drawn)
