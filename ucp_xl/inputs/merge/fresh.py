"""A table on a sheet of its own: a new one, or a copy of one that had no room for a change."""

import math
from collections.abc import Mapping

import numpy as np

from ucp_xl.cells.addresses import address
from ucp_xl.cells.book import Book, Cell, Region
from ucp_xl.cells.edits import AddSheet, Edit, SetCells, SetRegion
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import DAY, to_datetime
from ucp_xl.cells.words import listed
from ucp_xl.inputs.merge.existing import Existing, first_day
from ucp_xl.inputs.merge.parts import TIME_FORMAT, Incoming, Merged, as_number, extent
from ucp_xl.inputs.tables.series import read_series_block


def free_sheet_name(book: Book, name: str) -> str:
    regions = [region for region in book.regions() if isinstance(region, Region)]
    taken = {sheet.casefold() for sheet in (*book.sheet_names(), *(r.sheet for r in regions))}
    titles = [name, *(f"{name} {count}" for count in range(2, len(taken) + 2))]
    return next(title for title in titles if title.casefold() not in taken)


def new_table(
    book: Book, name: str, rows: list[list[Cell]], formats: Mapping[int, str] | None = None
) -> list[Edit]:
    """The last edit defines the name."""
    sheet = free_sheet_name(book, name)
    return [
        AddSheet(sheet),
        SetCells(sheet, 0, 0, rows, formats or {}),
        SetRegion(Region(name, sheet, 0, 0, len(rows) - 1, len(rows[0]) - 1)),
    ]


def on_fresh_sheet(
    book: Book, incoming: Incoming, existing: Existing | None = None, reason: str = ""
) -> Merged:
    layers = [*_kept(book, existing, incoming), incoming]
    anchor = int(incoming.starts[0])
    step = math.gcd(*(n for layer in layers for n in (layer.step, int(layer.starts[0]) - anchor)))
    starts = np.unique(np.concatenate([layer.rows_touched(step, anchor) for layer in layers]))
    columns = {key: np.full(len(starts), np.nan) for layer in layers for key in layer.values}
    replaced = 0
    for layer in layers:
        for key in layer.values:
            values = layer.over(key, starts, step)
            replaced += int(np.count_nonzero(~np.isnan(values + columns[key])))
            columns[key] = np.where(np.isnan(values), columns[key], values)

    rows: list[list[Cell]] = [["Time", *map(incoming.header, columns)]]
    for start, *cells in zip(starts.tolist(), *(c.tolist() for c in columns.values()), strict=True):
        rows.append([to_datetime(start), *map(as_number, cells)])
    name = incoming.table.name
    edits = new_table(book, name, rows, {0: TIME_FORMAT})
    assert isinstance(edits[0], AddSheet)
    what = (
        f"{listed(map(incoming.header, incoming.values))} {extent(incoming.starts, incoming.step)}"
    )
    lines = [f"{name} is on the new sheet '{edits[0].name}', with {what}."]
    if replaced:
        lines.append(f"They replace {replaced:,} values of the old table.")
    if existing is None:
        return Merged(edits, lines)
    warnings = [
        f"{name} at {address(existing.block.region)} {reason}. Its values are copied to "
        f"'{edits[0].name}', which is read from now on. The old cells are untouched."
    ]
    if blank := [incoming.header(key) for key, c in columns.items() if np.isnan(c).any()]:
        warnings.append(f"Some rows of {name} have no {listed(blank, 'or')}.")
    return Merged(edits, lines, warnings)


def _kept(book: Book, existing: Existing | None, incoming: Incoming) -> list[Incoming]:
    if existing is None:
        return []
    log = Findings()
    series = read_series_block(book, existing.block, incoming.table, existing.names, log)
    log.raise_problems()
    if series is None:
        return []
    midnight, first = first_day(existing.block, incoming), int(incoming.starts[0]) // DAY
    days = int(incoming.starts[-1]) // DAY - first + 1 if midnight == first * DAY else 1
    series = series.from_day(midnight, days)
    return [Incoming(incoming.table, series.starts, series.step, series.values)]
