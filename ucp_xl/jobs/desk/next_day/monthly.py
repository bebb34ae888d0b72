"""What each monthly energy limit has used when the new day begins."""

from collections.abc import Callable, Hashable

import numpy as np

from ucp_xl.cells.book import Book
from ucp_xl.cells.times import to_minutes
from ucp_xl.cells.words import name_key
from ucp_xl.inputs.assemble.budgets import month_of, monthly_cap
from ucp_xl.inputs.assemble.sources import Tables
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.reader import read_table
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.records import Record
from ucp_xl.jobs.desk.next_day.closing import Cells
from ucp_xl.results.result import Result
from ucp_xl.results.wording import number


def used_cells(book: Book, result: Result, warnings: list[str]) -> Callable[[Record], Cells]:
    """From the book that was solved, for the same rows in it or in the next day's book."""
    rows = {
        name: list(read_table(book, TABLES[name]) or ())
        for name in ("Generators", "Contracts", "EnergyLimits")
    }
    groups = Tables(rows, frozenset()).groups("Generators", "Contracts")
    names, used = Names(groups), {}
    for row in rows["EnergyLimits"]:
        if name := names.find(row["name"]):
            used[_key(row)] = _used_mwh(row, result, groups[name], warnings)

    def cells(row: Record) -> Cells:
        if (mwh := used.get(_key(row))) is not None:
            yield "used", mwh

    return cells


def _key(row: Record) -> Hashable:
    return name_key(row["name"]), row["from"], row["to"], monthly_cap(row) is None


def _used_mwh(
    row: Record, result: Result, names: tuple[str, ...], warnings: list[str]
) -> float | None:
    """None unless the row caps the new day's month. A new month begins again from nothing."""
    line, cap = result.case.timeline, monthly_cap(row)
    start, end = to_minutes(line.start), to_minutes(line.time(line.periods))
    opens, closes, length = month = month_of(row, end)
    if cap is None or not opens <= end < closes:
        return None
    before = row["used"] if month_of(row, start) == month else 0.0
    if before is None and (before := cap * max(start - opens, 0) / length):
        warnings.append(
            f"{row.place('used')}: Used so far was blank for {row['name']}, so its share by time, "
            f"{number(before, 0)} MWh, is taken for the month's earlier days. Correct it if you "
            "know the figure."
        )
    sources = result.case.sources
    in_service = [name for name in names if name in sources.names]
    mw = result.schedule.dispatched[sources.rows(in_service)].sum(axis=0)
    inside = start + np.arange(line.periods) * line.minutes >= opens
    return round(float(before) + result.mwh(mw[inside]), 6)
