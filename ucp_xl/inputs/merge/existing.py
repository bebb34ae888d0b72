"""The table that a series is to be merged into, as the reader sees it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ucp_xl.case import Ints
from ucp_xl.cells.book import Book
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import DAY
from ucp_xl.cells.words import is_blank
from ucp_xl.inputs.area_names import possible_areas
from ucp_xl.inputs.declared.common import AREA
from ucp_xl.inputs.fields import SOURCE_TABLES, TABLES
from ucp_xl.inputs.merge.parts import Incoming
from ucp_xl.inputs.series.clock import read_starts
from ucp_xl.inputs.series.context import Context
from ucp_xl.inputs.series.roles import time_role
from ucp_xl.inputs.series.time_column import TimeColumn
from ucp_xl.inputs.tables.area_columns import area_and_field
from ucp_xl.inputs.tables.columns import Column, assign
from ucp_xl.inputs.tables.headers import matches
from ucp_xl.inputs.tables.names import Names, loose_key
from ucp_xl.inputs.tables.source_columns import source_columns
from ucp_xl.inputs.tables.strips import Block, Strip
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
    area_column: Strip | None = None
    """In a Demand that lists its areas. It has every row, and `block` only the incoming area's."""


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
    by_area = table.name == "Demand" and table.per_source
    names = Names([*(possible_areas(book) if by_area else filter(None, sources)), *incoming.values])
    reader = TableReader(book, log)
    block = reader.block(table)
    log.raise_problems()
    if block is None:
        return None

    listing = next((s for s in block.strips if by_area and matches(s.header, [AREA])), None)
    if listing and block.height and all(map(is_blank, listing.cells)):
        listing = None
    if listing:
        block = _rows_of(block, listing, *incoming.values)
    timed, rest = split_times(block, names)
    if listing:
        found = assign(rest, table.fields[1:], log)[0].get("demand")
        columns = dict.fromkeys(incoming.values, found) if found else {}
        if not found:
            log.error(block.corner, "Demand has an Area column, but no column of Demand (MW).")
    elif table.per_source:
        columns = source_columns(rest, table, table.per_source, names, ignored)
        for strip in rest if by_area else ():
            if (worded := area_and_field(strip, table, names)) and worded[1].field.key == "demand":
                columns[worded[0]] = Column(strip, worded[1])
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
        none = np.zeros(0, np.int64)
        return Existing(block, names, timed, columns, none, incoming.step, True, listing)
    midnight = 0 if starts.dated else first_day(block, incoming)
    step = starts.step or incoming.step
    columns = {key: replace(c, match=c.match.over_step(step)) for key, c in columns.items()}
    minutes = starts.minutes + midnight
    return Existing(block, names, timed, columns, minutes, step, starts.dated, listing)


def _rows_of(block: Block, areas: Strip, area: str) -> Block:
    """A time or an area that is typed once holds for the rows beneath, as the reader has it."""
    cells = areas.filled_down().cells
    rows = [row for row, cell in enumerate(cells) if loose_key(cell) == loose_key(area)]
    strips = (s.filled_down() if time_role(s.header) else s for s in block.strips if s is not areas)
    return replace(block, strips=[strip.only(rows) for strip in strips])
