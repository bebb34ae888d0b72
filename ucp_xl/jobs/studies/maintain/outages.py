"""Adds placed overhauls to the user's Outages, under its last row."""

from collections.abc import Sequence

from ucp_xl.cells.book import Book, Cell
from ucp_xl.cells.edits import Edit
from ucp_xl.cells.errors import refusal
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.inputs.declared.over_time import OUTAGES
from ucp_xl.inputs.merge.fresh import new_table
from ucp_xl.inputs.merge.parts import TIME_FORMAT
from ucp_xl.inputs.merge.room import NoRoom, Room
from ucp_xl.inputs.tables.columns import assign
from ucp_xl.inputs.tables.paired import paired
from ucp_xl.inputs.tables.table_reader import TableReader

_KEYS = ("name", "from", "back_at")


def add_outages(book: Book, rows: Sequence[Sequence[Cell]]) -> list[Edit]:
    """Raises InputError if the table cannot grow."""
    block = TableReader(book, Findings()).block(OUTAGES)
    if block is None:
        header: list[Cell] = [OUTAGES.field(key).header for key in _KEYS]
        formats = {1: TIME_FORMAT, 2: TIME_FORMAT}
        return new_table(book, OUTAGES.name, [header, *map(list, rows)], formats)
    columns = assign(block.strips, OUTAGES.fields, Findings())[0]
    region, room = block.region, Room(book, block.region, block.strips)
    try:
        if not columns.keys() >= set(_KEYS) or paired(block.strips, OUTAGES, Findings())[1]:
            raise NoRoom("does not have just one column each for Name, From and Back at")
        first = (block.strips[0].place(block.height - 1).row if block.height else region.top) + 1
        room.add_rows(first, len(rows))
        lefts = [columns[key].strip.header_place.column for key in _KEYS]
        for row, cells in enumerate(rows, first):
            for left, cell in zip(lefts, cells, strict=True):
                room.put(Place(region.sheet, row, left), cell)
    except NoRoom as reason:
        text = (
            f"Outages {reason}, so nothing was changed. Run this again without Apply, and copy "
            "the rows from the Overhauls sheet."
        )
        raise refusal(text, region.sheet, block.corner.cell) from None
    room.formats |= dict.fromkeys(lefts[1:], TIME_FORMAT)
    return room.edits()
