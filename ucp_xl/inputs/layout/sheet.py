"""A sheet of cells in which tables are looked for, upright or turned on its side."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ucp_xl.cells.book import Cell, Rows
from ucp_xl.cells.findings import Place
from ucp_xl.cells.words import is_blank
from ucp_xl.inputs.tables.strips import Strip


@dataclass(frozen=True, eq=False)
class Sheet:
    where: str
    """As messages name it: a download's file, with the tab if it has several."""
    tab: str
    rows: Rows
    turned_at: int | None = None
    """If rows and columns are swapped: the row of the sheet that became the first column."""
    titles: tuple[str, ...] = ()
    """The text above that row."""
    above: tuple[str, ...] = ()
    """The text above the range, where only a range is read."""

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else None

    def filled(self, row: int) -> dict[int, Cell]:
        return {column: cell for column, cell in enumerate(self.rows[row]) if not is_blank(cell)}

    def strip(self, header: str, header_row: int | None, rows: Sequence[int], column: int) -> Strip:
        top = self.place(rows[0] if header_row is None else header_row, column)
        cells = [self.cell(row, column) for row in rows]
        return Strip(header, top, cells, lambda index: self.place(rows[index], column))

    def place(self, row: int, column: int) -> Place:
        if self.turned_at is None:
            return Place(self.where, row, column)
        return Place(self.where, self.turned_at + column, row)

    def cut(self, top: int, left: int, bottom: int, right: int) -> "Sheet":
        """Only these cells, which keep their addresses."""
        rows: list[list[Cell]] = [[] for _ in self.rows[:top]]
        margin: list[Cell] = [None] * left
        rows += [[*margin, *cells[left : right + 1]] for cells in self.rows[top : bottom + 1]]
        return replace(self, rows=rows)
