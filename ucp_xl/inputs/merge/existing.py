"""The table that a series is to be merged into, as the reader sees it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ucp_xl.case import Ints
from ucp_xl.cells.book import Book
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import DAY
from ucp_xl.inputs.fields import SOURCE_TABLES, TABLES
from ucp_xl.inputs.merge.parts import Incoming
from ucp_xl.inputs.series.clock import read_starts
from ucp_xl.inputs.series.context import Context
from ucp_xl.inputs.series.time_column import TimeColumn
from ucp_xl.inputs.tables.columns import Column, assign
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.source_columns import source_columns
from ucp_xl.inputs.tables.strips import Block
from ucp_xl.inputs.tables.table_reader import TableReader
from ucp_xl.inputs.tables.time_strips import split_times


@dataclass(frozen=True)
class Existing:
    block: Block
    names: Names
    timed: Sequence[TimeColumn]
    columns: Mapping[str, Column]
    starts: Ints
    """Of each row, in the sheet's order. Undated rows begin on `first_day`."""
    step: int
    dated: bool


def first_day(block: Block, incoming: Incoming) -> int:
    """For rows with no date. A title dates Demand, so another day's figures must not replace it."""
    if block.title_day and incoming.table.name == "Demand":
        return block.title_day.midnight
    return int(incoming.starts[0]) // DAY * DAY


def find_existing(book: Book, incoming: Incoming) -> Existing | None:
    """Raises InputError if the table is there but its times cannot be read."""
    table, log = incoming.table, Findings()
    # Faults in other tables and in values are the reader's to report, and need not stop a merge.
    ignored = Findings()
    others = TableReader(book, ignored)
    sources = [row["name"] for name in SOURCE_TABLES for row in others.records(TABLES[name]) or ()]
    names = Names([*incoming.values, *filter(None, sources)])
    reader = TableReader(book, log)
    block = reader.block(table)
    log.raise_problems()
    if block is None:
        return None

    timed, rest = split_times(block, names)
    if table.per_source:
        columns = source_columns(rest, table, table.per_source, names, ignored)
    else:
        columns = assign(rest, table.fields[1:], log)[0]
    for key in incoming.values.keys() & columns.keys():
        if columns[key].match.factor is None:
            text = f"This column's unit cannot be converted; expected {incoming.header(key)}."
            log.error(columns[key].strip.header_place, text)
    if not timed:
        log.error(block.corner, f"{table.name} has no Time column; head its times with Time.")
    context = Context(block.titles, daily=table.name != "Demand")
    starts = read_starts(timed, context, log) if timed and block.height else None
    log.raise_problems()
    if starts is None:
        columns = {
            k: replace(c, match=c.match.over_step(incoming.step)) for k, c in columns.items()
        }
        return Existing(block, names, timed, columns, np.zeros(0, np.int64), incoming.step, True)
    midnight = 0 if starts.dated else first_day(block, incoming)
    step = starts.step or incoming.step
    columns = {key: replace(c, match=c.match.over_step(step)) for key, c in columns.items()}
    return Existing(block, names, timed, columns, starts.minutes + midnight, step, starts.dated)
