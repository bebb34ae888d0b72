"""Rows of EnergyLimits as caps and least releases over runs of periods."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from ucp_xl.case import Case, EnergyBudget, Timeline
from ucp_xl.case.reachable import most_mwh
from ucp_xl.case.system import Release
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import DAY, to_datetime, to_minutes
from ucp_xl.cells.words import listed, shown
from ucp_xl.inputs.assemble.sources import Tables
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.records import Record

_CAPS = ("max", "max_month", "fuel_day", "fuel_month")


def build_budgets(tables: Tables, timeline: Timeline, log: Findings) -> tuple[EnergyBudget, ...]:
    lowest: dict[tuple[tuple[str, ...], int, int], float] = {}
    for row, sources in limited_sources(tables, log):
        caps = [*_pro_rata(row, _cap(row, "max", "fuel_day"), timeline)]
        for first, stop, mwh in (*caps, *_monthly(row, timeline, log)):
            lowest[sources, first, stop] = min(lowest.get((sources, first, stop), mwh), mwh)
    return tuple(EnergyBudget(*run, mwh) for run, mwh in lowest.items())


def build_releases(tables: Tables, case: Case, log: Findings) -> tuple[Release, ...]:
    """One that is plainly out of reach is lowered, so that its penalty does not swamp the cost."""
    releases = []
    for row, sources in limited_sources(tables, log):
        place, warned = row.place("min"), False
        for first, stop, mwh in _pro_rata(row, row["min"] or None, case.timeline):
            most = most_mwh(case, sources, first, stop)
            if most < mwh - 1e-6 and not warned:
                text = (
                    f"{row['name']} cannot release {mwh:,.0f} MWh on "
                    f"{case.timeline.time(first):%d %b %Y}: its availability and energy limits "
                    f"allow {most:,.0f} MWh. On such days it is asked for only what they allow."
                )
                log.warn(place, text)
                warned = True
            releases.append(Release(sources, first, stop, min(mwh, most), str(place)))
    return tuple(releases)


def limited_sources(tables: Tables, log: Findings) -> Iterator[tuple[Record, tuple[str, ...]]]:
    """Each usable row, with the sources that it covers."""
    stores = {row["name"]: (row["name"],) for row in tables.rows["Storage"] if row["name"]}
    groups = stores | tables.groups("Generators", "Contracts")
    names = Names(groups)
    for row in tables.sound("EnergyLimits"):
        name = names.find(row["name"])
        if name is None and tables.complete:
            text = f"{shown(row['name'])} is not a unit, a contract, a Station or a Fuel."
            log.error(row.place(), text + names.suggestion(row["name"]))
        if not _is_usable(row, log) or name is None:
            continue
        if groups[name] is stores.get(name) and any(row[key] is not None for key in _CAPS):
            text = f"{name} is a store, which takes only a Min here. Its Final caps what it gives."
            log.error(row.place(), text)
            continue
        if groups[name] != (name,):
            log.note(row.place(), f"This caps {listed(groups[name], most=30)} together.")
        yield row, groups[name]


def _is_usable(row: Record, log: Findings) -> bool:
    if all(row[key] is None for key in (*_CAPS, "min")):
        text = "This row has no cap; expected Max (MWh/day), one per month or in tonnes, or a Min."
        log.error(row.place("max"), text)
    elif row["fuel_use"] is None and (row["fuel_day"], row["fuel_month"]) != (None, None):
        log.error(row.place("fuel_use"), "A cap in tonnes needs Fuel use (t/MWh) in its row.")
    elif row["from"] and row["to"] and row["to"] < row["from"]:
        text = f"To is {shown(row['to'])}; expected From, {shown(row['from'])}, or later."
        log.error(row.place("to"), text)
    elif None not in (row["min"], row["max"]) and row["min"] > row["max"]:
        text = f"Min is {row['min']:g} MWh/day; expected at most Max, {row['max']:g} MWh/day."
        log.error(row.place("min"), text)
    else:
        return True
    return False


def _cap(row: Record, energy: str, fuel: str) -> float | None:
    caps = [row[energy], None if row[fuel] is None else row[fuel] / row["fuel_use"]]
    return min((mwh for mwh in caps if mwh is not None), default=None)


def monthly_cap(row: Record) -> float | None:
    return _cap(row, "max_month", "fuel_month")


def month_of(row: Record, minutes: int) -> tuple[int, int, int]:
    """In minutes: when the row's part of that month opens and closes, and the month's length."""
    month = to_datetime(minutes - minutes % DAY).replace(day=1)
    later = month + timedelta(days=32)
    opens, closes = to_minutes(month), to_minutes(datetime(later.year, later.month, 1))
    begin, end = _within(row, opens, closes)
    return begin, end, closes - opens


def _within(row: Record, begin: int, end: int) -> tuple[int, int]:
    begin = max(begin, to_minutes(row["from"])) if row["from"] else begin
    return begin, min(end, to_minutes(row["to"]) + DAY) if row["to"] else end


def _monthly(row: Record, line: Timeline, log: Findings) -> Iterator[tuple[int, int, float]]:
    """With Used so far, the span's first month has its share of what is left."""
    cap, used, start = monthly_cap(row), row["used"], to_minutes(line.start)
    runs = list(_pro_rata(row, cap, line, monthly=True))
    opens, closes, length = month_of(row, start)
    if used is not None and cap is None:
        log.warn(row.place("used"), "Used so far is not used, as this row has no monthly cap.")
    elif used and runs and opens >= closes:
        log.warn(row.place("used"), "Used so far is not used, as this row begins in a later month.")
    elif used is not None and cap is not None and runs and opens < closes:
        whole, (first, stop, _) = cap * (closes - opens) / length, runs[0]
        left, rest = max(whole - used, 0.0), closes - max(opens, start)
        runs[0] = first, stop, left * min((stop - first) * line.minutes / rest, 1)
        text = (
            f"{row['name']} has used {used:,.0f} of the month's {whole:,.0f} MWh. That leaves "
            f"{left:,.0f} MWh, or {left * DAY / max(rest, DAY):,.0f} MWh a day."
        )
        (log.note if used <= whole + 0.5 else log.warn)(row.place("used"), text)
    yield from runs


def _pro_rata(
    row: Record, mwh: float | None, timeline: Timeline, monthly: bool = False
) -> Iterator[tuple[int, int, float]]:
    """The periods that start in each day or month of the row, and their share of `mwh`."""
    origin, step = to_minutes(timeline.start), timeline.minutes
    begin, end = _within(row, origin, origin + timeline.periods * step)
    while mwh is not None and begin < end:
        closes, length = month_of(row, begin)[1:] if monthly else (begin - begin % DAY + DAY, DAY)
        first, stop = (-((origin - minutes) // step) for minutes in (begin, min(closes, end)))
        if first < stop:
            yield first, stop, mwh * ((stop - first) * step / length)
        begin = closes
