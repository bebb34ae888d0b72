"""A new day's prices bring new rows to Market. Its limits, fees and losses go on as they were."""

from dataclasses import replace

import numpy as np

from ucp_xl.cells.book import Book
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import DAY, spelled_day
from ucp_xl.cells.words import listed
from ucp_xl.inputs.merge.parts import Incoming
from ucp_xl.inputs.tables.table_reader import TableReader


def with_standing_columns(book: Book, incoming: Incoming, log: Findings) -> Incoming:
    """Each new row takes them from the same time of day, on the last earlier day that has it."""
    # Faults in the table are reported by the merge, or by the check that follows it.
    series = TableReader(book, Findings()).series(incoming.table)
    if series is None or not series.dated:
        return incoming
    keys = [key for key in series.values if key not in incoming.values]
    rows = np.full(len(incoming.starts), -1)
    priced = np.any([~np.isnan(numbers) for numbers in incoming.values.values()], axis=0)
    for index, start in enumerate(incoming.starts.tolist()):
        since = start - series.starts
        earlier = np.flatnonzero((since >= 0) & (since % DAY < series.step))
        if priced[index] and len(earlier) and since[earlier[-1]] >= DAY:
            rows[index] = earlier[-1]
    columns = {key: np.where(rows >= 0, series.values[key][rows], np.nan) for key in keys}
    columns = {key: values for key, values in columns.items() if not np.isnan(values).all()}
    if columns:
        kept = listed(map(incoming.header, columns))
        text = (
            f"The new rows of {incoming.table.name} keep the {kept} "
            f"of {spelled_day(int(series.starts[rows.max()]))}. Change any that no longer hold."
        )
        log.note("", text)
    return replace(incoming, values={**incoming.values, **columns})
