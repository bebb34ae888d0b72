"""Says what becomes of a monthly energy limit, of which each span gets its share by time."""

from collections.abc import Iterator
from datetime import timedelta

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.cells.book import Book
from ucp_xl.cells.words import name_key
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.reader import read_table
from ucp_xl.inputs.tables.records import Record
from ucp_xl.results.result import Result
from ucp_xl.results.wording import number

_DAY, _HOUR = timedelta(days=1), timedelta(hours=1)
_NOTICED_MWH = 0.5


def monthly_warnings(book: Book, result: Result) -> Iterator[str]:
    """One for each limit that runs on into the new day, where the span did not use its share."""
    timeline = result.case.timeline
    end = timeline.time(timeline.periods)
    opens = end.replace(day=1, hour=0, minute=0)
    month_hours = ((opens + 32 * _DAY).replace(day=1) - opens) / _HOUR
    for row in read_table(book, TABLES["EnergyLimits"]) or ():
        caps = [row["max_month"], row["fuel_month"] and row["fuel_month"] / row["fuel_use"]]
        cap = min((mwh for mwh in caps if mwh is not None), default=None)
        if cap is None or (row["to"] and row["to"] + _DAY <= end):
            continue
        begins = max(opens, row["from"] or opens)
        inside = np.array([timeline.time(period) >= begins for period in range(timeline.periods)])
        share = cap * inside.sum() * timeline.hours / month_hours
        used = result.mwh(_mw(row, result)[inside])
        if abs(used - share) >= _NOTICED_MWH:
            yield (
                f"{row.place()}: {row['name']} gave {number(used, 0)} MWh, against this span's "
                f"share of {number(share, 0)} MWh of its monthly limit. The difference is not "
                "carried: each day gets its share by time. To spread what is really left, "
                "replace the limit with one in MWh/day."
            )


def _mw(row: Record, result: Result) -> Floats:
    """A source's own name comes before a station's, and that before a fuel's."""
    sources = result.case.sources.dispatchable
    for label in ("name", "station", "fuel"):
        named = [name_key(getattr(s, label, "") or "") == name_key(row["name"]) for s in sources]
        if any(named):
            break
    return np.asarray(result.schedule.dispatched[named].sum(axis=0))
