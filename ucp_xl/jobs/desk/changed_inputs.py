"""The inputs that a schedule was made from, and what has changed in them since."""

from collections.abc import Iterator
from datetime import datetime

import numpy as np

from ucp_xl.case import Case, Floats, Line, Schedule, Timeline
from ucp_xl.case.areas import flow_limits
from ucp_xl.case.orders import Ordered, orders_to
from ucp_xl.cells import styles
from ucp_xl.cells.book import Book
from ucp_xl.cells.sheet import Sheet, Value
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.jobs.desk.blocks import period_at
from ucp_xl.jobs.desk.stored import dispatch_column, named_rows
from ucp_xl.report.captions import caption
from ucp_xl.report.kit import table_sheet
from ucp_xl.report.table import Table
from ucp_xl.results.result import Result
from ucp_xl.results.wording import clock, listed, megawatts, number

INPUTS_NAME = "Result_InputsUsed"
Inputs = dict[tuple[str, str], Floats]
"""Each input's series, by its name and unit. One with no unit is only said to have changed."""

_MW, _RATE, _MWH = "MW", "Rs/kWh", "MWh"
_NOTICED = {_MW: 0.05, _RATE: 0.005, _MWH: 0.5, "": 0.001}
_DEMAND = ("Demand", _MW)


def inputs_of(case: Case) -> Inputs:
    periods, flat = case.timeline.periods, np.ones(case.timeline.periods)
    inputs = {(f"Demand in {area.name}", _MW): area.demand_mw for area in case.areas}
    inputs = inputs or {_DEMAND: case.demand_mw}
    for line in flow_limits(case):
        inputs[f"The limit of {line.name}", ""] = line.max_mw
        back = line.max_back_mw if isinstance(line, Line) else line.max_out_mw
        inputs[f"The limit of {line.name} the other way", ""] = back
    for unit in case.units:
        inputs[_availability(unit.name)] = unit.available_mw
        full_load = unit.curve_cost[-1] / (unit.max_mw or 1.0) / KWH_PER_MWH
        inputs[f"The running cost of {unit.name}", _RATE] = flat * full_load
        if orders := orders_to(case, unit):
            ordered = Ordered.of(orders, periods)
            told = np.where(ordered.off, -1.0, ordered.on + np.nan_to_num(ordered.mw))
            inputs[f"The order to {unit.name}", ""] = told
    for contract in case.contracts:
        inputs[_availability(contract.name)] = contract.entitlement_mw
        charge = contract.energy_charge / KWH_PER_MWH
        inputs[f"The energy charge of {contract.name}", _RATE] = flat * charge
    inputs |= {_availability(source.name): source.offered_mw for source in case.must_take}
    inputs |= {_availability(store.name): store.usable_mw(periods) for store in case.storage}
    inputs |= {(f"The inflow to {s.name}", _MW): s.natural_mw(periods) for s in case.storage}
    for trade in case.trades:
        inputs[f"The purchase under {trade.name}", _MW] = trade.mw.clip(min=0)
        inputs[f"The sale under {trade.name}", _MW] = (-trade.mw).clip(min=0)
    for label, limits in (("energy limit", case.budgets), ("least release", case.releases)):
        for limit in limits:
            key = f"The {label} of {listed(limit.sources)}", _MWH
            inputs.setdefault(key, np.zeros(periods))[limit.first : limit.stop] += limit.mwh
    if market := case.market:
        inputs["The exchange price", _RATE] = market.price / KWH_PER_MWH
        inputs["Max buy", _MW], inputs["Max sell", _MW] = market.max_buy_mw, market.max_sell_mw
    if case.import_limit_mw is not None:
        inputs["The import limit", ""] = case.import_limit_mw
    return {key: np.nan_to_num(series, posinf=-1.0) for key, series in inputs.items()}


def inputs_sheet(result: Result) -> Sheet:
    timeline = result.case.timeline
    rows: list[list[Value]] = [
        [name, unit or None, timeline.time(period), float(series[period])]
        for (name, unit), series in inputs_of(result.case).items()
        for period in np.flatnonzero(np.diff(series, prepend=0.0)).tolist()
    ]
    looks = [styles.TEXT, styles.TEXT, styles.TIME, styles.HUNDREDTHS]
    return table_sheet(
        "inputs_used",
        "Inputs used",
        Table(["Input", "Unit", "From", "Value"], rows, looks),
        title="The inputs of this schedule",
        caption=f"{caption(result.case)}  |  Revise reads this to say what has changed",
        name=INPUTS_NAME,
    )


def input_changes(book: Book, case: Case, standing: Schedule) -> list[str]:
    """A sentence for each input that differs from the standing schedule's, the most MWh first."""
    now, nothing = inputs_of(case), np.zeros(case.timeline.periods)
    if before := _recorded(book, case.timeline):
        changes = {key: now.get(key, nothing) - before.get(key, nothing) for key in now | before}
    else:
        changes = _changes_from_dispatch(book, case, standing, now)
    ranked = sorted(changes, key=lambda key: -abs(changes[key]).sum() * (key[1] == _MW))
    return [text for key in ranked for text in _sentences(*key, changes[key], case.timeline)]


def _availability(name: str) -> tuple[str, str]:
    return f"The availability of {name}", _MW


def _recorded(book: Book, timeline: Timeline) -> Inputs:
    inputs: Inputs = {}
    for name, unit, time, value in (row for row in named_rows(book, INPUTS_NAME) if len(row) == 4):
        if isinstance(time, datetime) and isinstance(value, int | float):
            series = inputs.setdefault((str(name), str(unit or "")), np.zeros(timeline.periods))
            series[period_at(timeline, time) :] = value
    return inputs


def _changes_from_dispatch(book: Book, case: Case, standing: Schedule, now: Inputs) -> Inputs:
    """For a solve that kept no inputs: those changes that its Dispatch sheet reveals."""
    changes = {_DEMAND: case.demand_mw - dispatch_column(book, case, "Demand (MW)")}
    for source, mw in zip(case.sources.dispatchable, standing.dispatched, strict=True):
        lost = (now[_availability(source.name)] - mw).clip(max=0)
        changes[f"The output of {source.name}", _MW] = lost
    for taken, curtailed in zip(case.must_take, standing.curtailed, strict=True):
        before = dispatch_column(book, case, taken.name) + curtailed
        changes[_availability(taken.name)] = taken.offered_mw - before
    return changes


def _sentences(name: str, unit: str, change: Floats, timeline: Timeline) -> Iterator[str]:
    for sign, way, more in ((-1, "lower", "less"), (1, "higher", "more")):
        size = sign * change if unit else abs(change) * (sign > 0)
        if not len(periods := np.flatnonzero(size >= _NOTICED.get(unit, 0.001))):
            continue
        first, most = int(periods[0]), float(size.max())
        when = f"from {clock(timeline, first, 0)} to {clock(timeline, periods[-1] + 1, first)}"
        by = "by" if np.allclose(size[first : periods[-1] + 1], most) else "by up to"
        if unit == _MW:
            mwh = number(size[periods].sum() * timeline.hours)
            yield f"{name} is {way} {by} {megawatts(most)} {when}: {mwh} MWh {more}."
        elif unit:
            amount = f"Rs {most:.2f}/kWh" if unit == _RATE else f"{number(most)} {unit}"
            yield f"{name} is {way} {by} {amount} {when}."
        else:
            yield f"{name} has changed {when}."
