"""Start and stop orders for the stations, in time order."""

import math
from datetime import datetime, timedelta

from ucp_xl.case.sources import LightUp
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Sheet
from ucp_xl.jobs.desk.blocks import BLOCK_MINUTES, grid_block
from ucp_xl.jobs.desk.sheets.columns import BLOCK, revision_caption
from ucp_xl.report.fit import column_widths
from ucp_xl.report.kit import frozen_sheet
from ucp_xl.report.layout import table_page
from ucp_xl.report.table import Column, table_of
from ucp_xl.results.result import Result
from ucp_xl.results.switching import Switching, switchings
from ucp_xl.results.wording import clock, megawatts

_PAST = "Past: nothing to do."


def unit_orders_sheet(result: Result) -> Sheet:
    case, timeline, events = result.case, result.case.timeline, switchings(result)
    stations = {unit.name: unit.station for unit in case.units}
    notices = {unit.name: unit.light_up for unit in case.units}
    times = [timeline.time(event.period) for event in events]
    lit_at = [_lit_at(e, notices[e.unit], t) for e, t in zip(events, times, strict=True)]
    reversed_at: dict[str, int] = {}
    texts = []
    for event in reversed(events):
        until = reversed_at.get(event.unit)
        state = "on" if event.start else "off"
        if until is None:
            stay = f"Stay {state} until further orders."
        else:
            stay = f"Stay {state} until {clock(timeline, until, event.period)}."
        order = f"{_instruction(event, notices[event.unit])} {stay}"
        texts.append(_PAST if event.period < result.revised_from else order)
        reversed_at[event.unit] = event.period
    table = table_of(
        [
            Column("Time", times, styles.TIME),
            Column("Block", [grid_block(time) for time in times], BLOCK),
            Column("Station", [stations[event.unit] or None for event in events], styles.TEXT),
            Column("Unit", [event.unit for event in events], styles.TEXT),
            Column("Order", ["Start" if event.start else "Stop" for event in events], styles.TEXT),
            Column("Instruction", texts[::-1], styles.TEXT),
            *([Column("Light up at", lit_at, styles.TIME)] if any(lit_at) else []),
        ]
    )
    widths = [18, 7, *column_widths(table)[2:5], 72, 18][: len(table.header)]
    page = table_page(table, "Start and stop orders", revision_caption(result), widths=widths)
    page.table(table, name="Result_UnitOrders")
    page.gap()
    if events:
        note = "A start time is when the unit must be on bar."
        if any(event.start and not time for event, time in zip(events, lit_at, strict=True)):
            note += " Light it up earlier. For the time, give Light-up hot and cold in Generators."
        if timeline.minutes != BLOCK_MINUTES:
            note += " A block here is 15 minutes. In Why and Revise, give the time, not this block."
        page.text(note, styles.FOOTNOTE)
    else:
        page.text("No unit starts or stops.")
    return frozen_sheet(page, "unit_orders", "Unit orders")


def _lit_at(event: Switching, light_up: LightUp | None, on_bar: datetime) -> datetime | None:
    if not event.start or light_up is None:
        return None
    return on_bar - timedelta(hours=light_up.notice(event.hours_before))


def _instruction(event: Switching, light_up: LightUp | None) -> str:
    if event.start:
        kind = f" ({event.kind.lower()} start)" if event.kind in ("Hot", "Cold") else ""
        if light_up and light_up.hot != light_up.cold:
            kind = " (cold start)" if light_up.is_cold(event.hours_before) else " (hot start)"
        return f"Be on bar at {megawatts(event.mw)}{kind}."
    if event.kind == "Outage":
        return "Off bar on outage."
    return "Go off bar." if math.isnan(event.mw) else f"Go off bar from {megawatts(event.mw)}."
