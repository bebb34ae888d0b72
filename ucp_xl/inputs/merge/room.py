"""Growing a table into empty cells only."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from ucp_xl.cells.book import Book, Cell, Region
from ucp_xl.cells.edits import Edit, SetCells, SetRegion
from ucp_xl.cells.findings import Place
from ucp_xl.cells.words import is_empty, label_key
from ucp_xl.inputs.merge.parts import has_formula
from ucp_xl.inputs.tables.extent import View, covers
from ucp_xl.inputs.tables.strips import Strip


class NoRoom(Exception):
    """The message completes a sentence about the table."""


def cell_edits(cells: Mapping[Place, Cell], formats: Mapping[int, str]) -> list[Edit]:
    """One edit for each unbroken run down a column, since each is a call to a live Excel."""
    edits: list[Edit] = []
    ordered = sorted(cells, key=lambda place: (place.sheet, place.column, place.row))
    runs = groupby(enumerate(ordered), lambda at: (at[1].sheet, at[1].column, at[1].row - at[0]))
    for _, run in runs:
        places = [place for _, place in run]
        sheet, top, left = places[0]
        shown = {0: formats[left]} if left in formats else {}
        edits.append(SetCells(sheet, top, left, [[cells[place]] for place in places], shown))
    return edits


class Room:
    """Collects cells to write. `formats` are number formats, by the sheet's column."""

    def __init__(self, book: Book, region: Region, known: Sequence[Strip]) -> None:
        """`region` is the table as it was read, and `known` are the columns that it uses."""
        self.book, self.region, self.known = book, region, known
        self.view = View(region.sheet, book.rows(region.sheet))
        here = [r for r in book.regions() if isinstance(r, Region) and r.sheet == region.sheet]
        own = [r for r in here if label_key(r.name.rpartition("!")[2]) == label_key(region.name)]
        self.named = self.grown = replace(own[0], name=region.name) if own else region
        # A name that takes in the header, such as a print area, marks no table of its own.
        self.others = [r for r in here if not covers([r], region.top, region.left, region.right)]
        self.cells: dict[Place, Cell] = {}
        self.formats: dict[int, str] = {}

    def put(self, place: Place, cell: Cell) -> None:
        self._check_free(place.row, place.column)
        self.cells[place] = cell

    def add_column(self, header: str) -> Place:
        """Takes an empty column inside the name, or else the first one beyond the table."""
        self._check_runs_down()
        sheet, top = self.region.sheet, self.region.top
        used = {strip.header_place.column for strip in self.known}
        used |= {place.column for place in self.cells}
        column = min(used)
        while column in used or (column <= self.named.right and not self._is_empty(column)):
            column += 1
        for row in range(top, self.region.bottom + 1):
            self._check_free(row, column)
        self.cells[place := Place(sheet, top, column)] = header
        self.grown = replace(self.grown, right=max(self.grown.right, column))
        return place

    def add_rows(self, first: int, count: int) -> None:
        self._check_runs_down()
        # The row after them too, or the reader would take what is there for more of the table.
        for row in range(first, first + count + 1):
            for column in range(self.region.left, self.region.right + 1):
                self._check_free(row, column)
        self.grown = replace(self.grown, bottom=max(self.grown.bottom, first + count - 1))

    def edits(self) -> list[Edit]:
        edits = cell_edits(self.cells, self.formats)
        return edits if self.grown == self.named else [*edits, SetRegion(self.grown)]

    def _is_empty(self, column: int) -> bool:
        rows = range(self.region.top, self.region.bottom + 1)
        return all(is_empty(self.view.cell(row, column)) for row in rows)

    def _check_free(self, row: int, column: int) -> None:
        place = Place(self.region.sheet, row, column)
        if (
            not is_empty(self.view.cell(row, column))
            or covers(self.others, row, column, column)
            or has_formula(self.book, place)
        ):
            raise NoRoom(f"cannot grow, because {place.cell} is in use")

    def _check_runs_down(self) -> None:
        for strip in self.known:
            ends = (0, len(strip.cells) - 1) if strip.cells else ()
            beneath = all(strip.place(i).column == strip.header_place.column for i in ends)
            if strip.header_place.row != self.region.top or not beneath:
                raise NoRoom("runs across the sheet, and cannot grow")
