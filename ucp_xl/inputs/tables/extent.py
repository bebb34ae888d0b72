"""Where a table really begins and ends, whatever its name covers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ucp_xl.cells.book import Cell, Region, Rows
from ucp_xl.cells.findings import Place
from ucp_xl.cells.words import is_empty


@dataclass(frozen=True)
class View:
    """A sheet, turned on its side where the table runs across. Regions are in its own terms."""

    sheet: str
    rows: Rows
    turned: bool = False

    def place(self, row: int, column: int) -> Place:
        return Place(self.sheet, column, row) if self.turned else Place(self.sheet, row, column)

    def cell(self, row: int, column: int) -> Cell:
        inside = 0 <= row < len(self.rows) and 0 <= column < len(self.rows[row])
        return self.rows[row][column] if inside else None

    def row(self, row: int, region: Region) -> Sequence[Cell]:
        return self.rows[row][region.left : region.right + 1] if 0 <= row < len(self.rows) else ()

    def is_empty(self, row: int, region: Region) -> bool:
        return all(map(is_empty, self.row(row, region)))

    def turn(self, region: Region) -> Region:
        if not self.turned:
            return region
        return Region(
            region.name, region.sheet, region.left, region.top, region.right, region.bottom
        )

    def clipped(self, region: Region) -> Region:
        """Without the empty reaches of a whole-column or whole-row name."""
        bottom = min(region.bottom, len(self.rows) - 1)
        width = max(map(len, self.rows[region.top : bottom + 1]), default=0)
        return replace(region, bottom=bottom, right=min(region.right, width - 1))


def covers(regions: Sequence[Region], row: int, left: int, right: int) -> bool:
    return any(r.top <= row <= r.bottom and r.left <= right and left <= r.right for r in regions)


def last_adjoining_row(view: View, region: Region, others: Sequence[Region]) -> int:
    """The end of the unbroken run of rows just under the region."""
    row = region.bottom + 1
    while not view.is_empty(row, region) and not covers(others, row, region.left, region.right):
        row += 1
    return row - 1


def last_adjoining_column(view: View, region: Region, others: Sequence[Region]) -> int:
    column = region.right + 1
    while not is_empty(view.cell(region.top, column)):
        if covers(others, region.top, column, column):
            break
        column += 1
    return column - 1
