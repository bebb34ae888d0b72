"""Rows of EnergyLimits as caps over runs of periods."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from ucp_xl.case import EnergyBudget, Timeline
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import DAY, to_datetime, to_minutes
from ucp_xl.cells.words import listed, shown
from ucp_xl.inputs.assemble.sources import Tables
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.records import Record

_CAPS = ("max", "max_month", "fuel_day", "fuel_month")


def build_budgets(tables: Tables, timeline: Timeline, log: Findings) -> tuple[EnergyBudget, ...]:
    groups = tables.groups("Generators", "Contracts")
    names = Names(groups)
    lowest: dict[tuple[tuple[str, ...], int, int], float] = {}
    for row in tables.sound("EnergyLimits"):
        name = names.find(row["name"])
        if name is None and tables.complete:
            text = f"{shown(row['name'])} is not a unit, a contract, a Station or a Fuel."
            log.error(row.place(), text + names.suggestion(row["name"]))
        if not _is_usable(row, log) or name is None:
            continue
        if groups[name] != (name,):
            log.note(row.place(), f"This caps {listed(groups[name], most=30)} together.")
        for key in (key for key in _CAPS if row[key] is not None):
            mwh = row[key] / (row["fuel_use"] if key.startswith("fuel") else 1)
            for first, stop, share in _runs(row, timeline, monthly=key.endswith("month")):
                run = (groups[name], first, stop)
                lowest[run] = min(lowest.get(run, mwh * share), mwh * share)
    return tuple(EnergyBudget(*run, mwh) for run, mwh in lowest.items())


def _is_usable(row: Record, log: Findings) -> bool:
    if all(row[key] is None for key in _CAPS):
        text = "This row has no cap; expected Max (MWh/day), or one per month or in tonnes."
        log.error(row.place("max"), text)
    elif row["fuel_use"] is None and (row["fuel_day"], row["fuel_month"]) != (None, None):
        log.error(row.place("fuel_use"), "A cap in tonnes needs Fuel use (t/MWh) in its row.")
    elif row["from"] and row["to"] and row["to"] < row["from"]:
        text = f"To is {shown(row['to'])}; expected From, {shown(row['from'])}, or later."
        log.error(row.place("to"), text)
    else:
        return True
    return False


def _runs(row: Record, timeline: Timeline, monthly: bool) -> Iterator[tuple[int, int, float]]:
    """The periods that start in each day or month of the row, and their share of its cap."""
    origin, step = to_minutes(timeline.start), timeline.minutes
    begin, end = origin, origin + timeline.periods * step
    if row["from"]:
        begin = max(begin, to_minutes(row["from"]))
    if row["to"]:
        end = min(end, to_minutes(row["to"]) + DAY)
    while begin < end:
        opens = begin - begin % DAY
        closes = opens + DAY
        if monthly:
            month = to_datetime(opens).replace(day=1)
            later = month + timedelta(days=32)
            opens, closes = to_minutes(month), to_minutes(datetime(later.year, later.month, 1))
        first, stop = (-((origin - minutes) // step) for minutes in (begin, min(closes, end)))
        if first < stop:
            yield first, stop, (stop - first) * step / (closes - opens)
        begin = closes
