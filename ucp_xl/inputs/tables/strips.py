"""A table's cells, column by column, each knowing where it came from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from ucp_xl.inputs.book import Book, Cell, Region
from ucp_xl.inputs.findings import Place


@dataclass(frozen=True)
class Strip:
    """One header and its cells: a column of the sheet, or a row where time runs across."""

    header: Cell
    header_place: Place
    cells: Sequence[Cell]
    place: Callable[[int], Place]
    outside: bool = False
    """It lies just beside the named range."""

    def only(self, kept: Sequence[int]) -> "Strip":
        cells = [self.cells[index] for index in kept]
        return replace(self, cells=cells, place=lambda index: self.place(kept[index]))

    def shown_as_percent(self, book: Book) -> list[bool]:
        places = [self.place(index) for index in range(len(self.cells))]
        rows_of: dict[int, list[int]] = {}
        for place in places:
            rows_of.setdefault(place.column, []).append(place.row)
        sheet = self.header_place.sheet
        flags = {
            column: (min(rows), book.shown_as_percent(sheet, column, min(rows), max(rows)))
            for column, rows in rows_of.items()
        }
        return [flags[column][1][row - flags[column][0]] for _, row, column in places]


@dataclass(frozen=True)
class Block:
    """A table without its title, empty rows and footers."""

    region: Region
    """From the header to the last cell that was looked at."""
    strips: Sequence[Strip]

    @property
    def corner(self) -> Place:
        return Place(self.region.sheet, self.region.top, self.region.left)

    @property
    def height(self) -> int:
        return len(self.strips[0].cells) if self.strips else 0
