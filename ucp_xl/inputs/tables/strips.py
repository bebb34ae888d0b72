"""A table's cells, column by column, each knowing where it came from."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from ucp_xl.cells.book import Book, Cell, Region
from ucp_xl.cells.findings import Place
from ucp_xl.cells.words import is_blank, is_empty


@dataclass(frozen=True, eq=False)
class Strip:
    """One header and its cells: a column of the sheet, or a row where time runs across."""

    header: Cell
    header_place: Place
    cells: Sequence[Cell]
    place: Callable[[int], Place]
    outside: bool = False
    """It lies just beside the named range."""

    @cached_property
    def is_blank(self) -> bool:
        return all(is_blank(cell) for cell in self.cells if cell is not None)

    def only(self, kept: Sequence[int]) -> "Strip":
        cells = [self.cells[index] for index in kept]
        return replace(self, cells=cells, place=lambda index: self.place(kept[index]))

    def filled_down(self, where: Sequence[bool] | None = None) -> "Strip":
        """A merged cell has its value only in its first row."""
        cells = list(self.cells)
        for row in range(1, len(cells)):
            if is_empty(cells[row]) and (where is None or where[row]):
                cells[row] = cells[row - 1]
        return replace(self, cells=cells)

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


def end_to_end(parts: Sequence[Sequence[Strip]]) -> list[Strip]:
    """Panels, days or pages that have the same columns, as one table under the first's headers."""
    firsts = [0, *accumulate(len(part[0].cells) for part in parts)]

    def joined(strips: Sequence[Strip]) -> Strip:
        def place(index: int) -> Place:
            part = bisect_right(firsts, index) - 1
            return strips[part].place(index - firsts[part])

        return replace(strips[0], cells=[c for strip in strips for c in strip.cells], place=place)

    return [joined(strips) for strips in zip(*parts, strict=True)]


def repeated(header: str, cell: Cell, place: Place, rows: int) -> Strip:
    """One cell, such as the date over a day's figures, as a column beside them."""
    return Strip(header, place, [cell] * rows, lambda _: place)


class TitleDay(NamedTuple):
    midnight: int
    place: Place


@dataclass(frozen=True)
class Block:
    """A table without its title, empty rows and footers."""

    region: Region
    """From the header to the last cell that was looked at."""
    strips: Sequence[Strip]
    grid: bool = False
    """The strips are not columns of the sheet, but gathered from a grid, a list or panels."""
    title_day: TitleDay | None = None
    titles: Sequence[str] = ()
    """The lines over it."""

    def around(self, read: Sequence[Strip]) -> Region:
        """The region without the columns at its sides that were not read."""
        places = [strip.header_place for strip in read]
        if self.grid or not places:
            return self.region
        if len({strip.header_place.column for strip in self.strips}) < len(self.strips):
            rows = [place.row for place in places]
            return replace(self.region, top=min(rows), bottom=max(rows))
        columns = [place.column for place in places]
        return replace(self.region, left=min(columns), right=max(columns))

    @property
    def corner(self) -> Place:
        return Place(self.region.sheet, self.region.top, self.region.left)

    @property
    def height(self) -> int:
        return len(self.strips[0].cells) if self.strips else 0
