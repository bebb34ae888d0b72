"""The Market and Storage tables as parts of a case."""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Market, Storage, Timeline
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import spelled
from ucp_xl.cells.units import CRORE
from ucp_xl.inputs.assemble.availability import Availability
from ucp_xl.inputs.assemble.costs import per_mwh
from ucp_xl.inputs.assemble.span import covering_rows
from ucp_xl.inputs.tables.records import Record
from ucp_xl.inputs.tables.series import Series


def build_market(
    series: Series, timeline: Timeline, log: Findings, *, cleared: bool
) -> Market | None:
    """`cleared` says that there are firm trades, beside which a closed market is no oversight."""
    rows = covering_rows(series, timeline, "price", log, ends=False)
    is_open = (rows >= 0).all(axis=1)
    if not is_open.all():
        text = (
            f"Market runs from {spelled(series.starts[0])} to {spelled(series.end)}, so nothing "
            f"is traded in {np.count_nonzero(~is_open):,} of the {timeline.periods:,} periods."
        )
        log.warn(series.place(0, None), text)
    if not is_open.any():
        return None
    keys = ("price", "max_buy", "max_sell", "buy_fee", "sell_fee", "buy_loss", "sell_loss")
    price, buy, sell, buy_fee, sell_fee, buy_loss, sell_loss = (
        series.over(rows, key, 0.0) * is_open for key in keys
    )
    if not buy.any() and not sell.any():
        text = "Market has prices but no Max buy or Max sell, so nothing is traded there."
        (log.note if cleared else log.warn)(series.place(0, "max_buy"), text)
    return Market(
        price=np.round(price * 1000, 9),
        max_buy_mw=buy,
        max_sell_mw=sell,
        buy_fee=np.round(buy_fee * 1000, 9),
        sell_fee=np.round(sell_fee * 1000, 9),
        buy_loss=buy_loss / 100,
        sell_loss=sell_loss / 100,
    )


def inflow_header(store: str) -> str:
    """The column of Availability that gives a store's inflow by time."""
    return f"{store} inflow"


def build_storage(row: Record, available: Availability, span: Timeline, log: Findings) -> Storage:
    name, power, energy, initial = row["name"], row["power"], row["energy"], row["initial"]
    usable = available.of(name, power, cap=power)
    inflow = available.of(inflow_header(name), row["inflow"])
    store = Storage(
        name=name,
        fuel=row["fuel"],
        power_mw=power,
        charge_mw=None if row["charge_power"] == power else row["charge_power"],
        inflow_mw=inflow if inflow.any() else None,
        cycle_cost=per_mwh(row["cycle_cost"]),
        available_mw=usable if (usable < power).any() else None,
        energy_mwh=energy,
        efficiency=row["efficiency"] / 100,
        initial_mwh=min(initial, energy),
        fixed_charge=row["fixed_charge"] * CRORE,
    )
    overfull = [key for key in ("initial", "final") if (row[key] or 0) > energy + 1e-6]
    for key in overfull:
        text = f"{key.title()} is {row[key]:g} MWh; expected at most Energy, {energy:g} MWh."
        log.error(row.place(key), text)
    final = initial if row["final"] is None else row["final"]
    low, high = store.reachable_mwh(initial, span)
    if not overfull and not low - 1e-6 <= final <= high + 1e-6:
        pace = f"at {power:g} MW" if store.available_mw is None else "with its outages"
        if final > high and (store.charge_mw is not None or inflow.any()):
            pace = "with its Charge power and Inflow"
        text = (
            f"Final is {final:g} MWh; expected {low:g} to {high:g} MWh, which is all that "
            f"{name} can reach from {initial:g} MWh in {span.periods * span.hours:g} h {pace}."
        )
        log.error(row.place("final"), text)
    return replace(store, final_mwh=min(max(final, low), high))
