"""Collects changes to a user's cells, and refuses any that would lose something."""

from dataclasses import replace

from ucp_xl.cells.book import Book, Cell, Region, region_named
from ucp_xl.cells.edits import Edit, SetRegion
from ucp_xl.cells.findings import Place
from ucp_xl.inputs.merge.parts import has_formula
from ucp_xl.inputs.merge.room import cell_edits
from ucp_xl.inputs.tables.extent import View


class Editor:
    def __init__(self, book: Book) -> None:
        self.book = book
        self._cells: dict[Place, Cell] = {}
        self._regions: dict[str, Region] = {}

    def value(self, place: Place) -> Cell:
        if place in self._cells:
            return self._cells[place]
        return View(place.sheet, self.book.rows(place.sheet)).cell(place.row, place.column)

    def has_formula(self, place: Place) -> bool:
        return has_formula(self.book, place)

    def is_free(self, place: Place) -> bool:
        return self.value(place) is None and not self.has_formula(place)

    def set(self, place: Place, value: Cell) -> None:
        self._cells[place] = value

    def named(self, table: str) -> Region | None:
        """The defined name or Excel Table of that name, as the changes so far leave it."""
        return self._regions.get(table) or region_named(self.book, table)

    def stretch_to(self, table: str, place: Place) -> None:
        if (region := self.named(table)) and region.sheet == place.sheet:
            bottom, right = max(region.bottom, place.row), max(region.right, place.column)
            if (wider := replace(region, bottom=bottom, right=right)) != region:
                self._regions[table] = wider

    def shrink_from(self, table: str, place: Place, *, column: bool) -> None:
        """Takes an emptied column or row off the name, if it is the last."""
        if (region := self.named(table)) and region.sheet == place.sheet:
            if column and region.right == place.column > region.left:
                self._regions[table] = replace(region, right=region.right - 1)
            elif not column and region.bottom == place.row > region.top + 1:
                self._regions[table] = replace(region, bottom=region.bottom - 1)

    def define(self, region: Region) -> None:
        self._regions[region.name] = region

    def edits(self) -> list[Edit]:
        return [*cell_edits(self._cells, {}), *map(SetRegion, self._regions.values())]
