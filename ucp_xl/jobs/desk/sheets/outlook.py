"""Surplus and deficit in each block, before the exchange."""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Chart, Shading, Sheet, Style
from ucp_xl.jobs.desk.sheets.columns import time_and_block
from ucp_xl.report.axis import over_time
from ucp_xl.report.captions import caption
from ucp_xl.report.kit import series
from ucp_xl.report.layout import Page
from ucp_xl.report.table import numbers, table_of
from ucp_xl.results.margins import at_energy_limit
from ucp_xl.results.reserve import backed_by_energy
from ucp_xl.results.result import Result
from ucp_xl.results.states import (
    delivered_share,
    entitlement_mw,
    inter_state,
    load_mw,
    must_take_delivered_mw,
    ordered,
    unit_states,
)
from ucp_xl.results.stores import store_headroom_mw
from ucp_xl.results.wording import clock, counted, megawatts

_MW = Style(number_format='#,##0;-#,##0;"-"', align="right")


def outlook(result: Result) -> dict[str, Floats]:
    """MW by column. A source whose energy limit is used up counts for its schedule alone."""
    case, schedule = result.case, result.schedule
    states, orders, sources = unit_states(case, schedule), ordered(case), case.sources
    available = np.where(states.forced_off | orders.off, 0.0, states.available_mw)
    available = np.where(orders.fixed, schedule.output, available)
    unlimited = np.vstack([available, entitlement_mw(case)])
    could = np.where(at_energy_limit(case, schedule), schedule.dispatched, unlimited)
    contracts = (could[sources.contracts] * delivered_share(case)).sum(axis=0)
    must_take, outside = must_take_delivered_mw(case), inter_state(case)
    limit = np.inf if case.import_limit_mw is None else case.import_limit_mw
    limit = limit - case.firm_mw
    from_outside = np.minimum(must_take[outside].sum(axis=0), np.maximum(limit, 0))
    room = np.maximum(limit - from_outside, 0)
    contracts = np.minimum(contracts, room)
    supply = {
        "Must-take": must_take[~outside].sum(axis=0) + from_outside,
        "Units on bar": (could[sources.units] * states.on).sum(axis=0),
        "Contracts": contracts,
    }
    if case.trades:
        supply["Trades"] = case.firm_mw
    if case.storage:
        supply["Storage"] = schedule.discharged.sum(axis=0)
    # Stores and spent sources cannot give more energy, but they may still hold reserve.
    resting = backed_by_energy(case, schedule, unlimited - could)
    held = (resting[sources.units] * states.on).sum(axis=0)
    spare = (resting[sources.contracts] * delivered_share(case)).sum(axis=0)
    held += np.minimum(spare, room - contracts)
    held += store_headroom_mw(case, schedule).sum(axis=0)
    reserve = np.maximum(case.reserve_mw - held, 0)
    balance = sum(supply.values()) - load_mw(case) - reserve
    columns = {"Demand with losses": load_mw(case), "Reserve to keep": reserve, **supply}
    columns |= {"Surplus": np.maximum(balance, 0), "Deficit": np.maximum(-balance, 0)}
    idle = ~(states.on | states.held_off)
    columns["Units that could start"] = (could[sources.units] * idle).sum(axis=0)
    if case.market is not None:
        columns |= {
            "To buy": np.maximum(schedule.traded, 0),
            "To sell": np.maximum(-schedule.traded, 0),
        }
    columns["Demand not met"] = result.costs.shortage_mw
    return {name: np.where(abs(mw) > 1e-3, mw, 0.0) for name, mw in columns.items()}


def outlook_sheet(result: Result) -> Sheet:
    timeline, columns = result.case.timeline, outlook(result)
    looks = dict.fromkeys(("Surplus", "Deficit"), replace(_MW, bold=True))
    table = table_of(
        [
            *time_and_block(timeline),
            *(numbers(f"{name} (MW)", mw, looks.get(name, _MW)) for name, mw in columns.items()),
        ]
    )
    page = Page([18, 6, *[12] * len(columns)])
    page.title("Outlook: surplus and deficit before the exchange", caption(result.case))
    page.gap()
    page.text(" ".join(_extreme(result, kind, columns[kind]) for kind in ("Deficit", "Surplus")))
    chart_row = page.row
    page.row += 16
    rows = page.table(table, name="Result_Outlook")
    for header in ("Deficit (MW)", "Demand not met (MW)"):
        at = table.header.index(header)
        page.shadings.append(
            Shading(replace(rows, left=at, right=at), 0, styles.PALE_RED, styles.RED)
        )
    page.gap()
    page.text(
        "Surplus or deficit is supply less demand and reserve, before any further trade on the "
        "exchange. "
        "Supply is must-take, the units on bar at full availability, entitlements at the state "
        "boundary, trades already made and scheduled storage. A source whose energy limit is used "
        "up counts only for its scheduled MW. Reserve to keep leaves out what such sources and "
        "storage already hold.",
        styles.FOOTNOTE,
    )
    page.row = chart_row
    bars = [
        series("outlook", rows, table.header.index(f"{name} (MW)"), name, colour)
        for name, colour in (("Surplus", styles.GREEN), ("Deficit", styles.RED))
    ]
    title = "Surplus and deficit"
    chart = Chart(kind="stacked column", title=title, series=bars, y_title="MW", y_format="#,##0")
    page.draw(over_time(chart, timeline))
    return page.sheet("outlook", "Outlook", gridlines=False, landscape=False)


def _extreme(result: Result, kind: str, mw: Floats) -> str:
    if not mw.any():
        return f"No block has a {kind.lower()}."
    when = clock(result.case.timeline, int(mw.argmax()), 0)
    blocks = counted(int(np.count_nonzero(mw)), "block")
    return f"There is a {kind.lower()} in {blocks}, up to {megawatts(round(mw.max()))} at {when}."
