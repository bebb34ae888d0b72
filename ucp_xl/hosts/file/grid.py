"""What was read from one worksheet."""

from dataclasses import dataclass, field
from functools import cached_property

from ucp_xl.cells.book import Cell
from ucp_xl.cells.sheet import Area


@dataclass
class Grid:
    rows: list[list[Cell]] = field(default_factory=list)
    percents: set[tuple[int, int]] = field(default_factory=set)
    formulas: dict[tuple[int, int], Area | None] = field(default_factory=dict)
    """With the cells that each array formula fills."""
    unsaved: list[tuple[int, int]] = field(default_factory=list)
    """Formulas with no saved value, or with what may be only a library's stand-in for one."""

    def get(self, row: int, column: int) -> Cell:
        values = self.rows[row] if row < len(self.rows) else []
        return values[column] if column < len(values) else None

    def has_formula(self, row: int, column: int) -> bool:
        return (row, column) in self.formulas or any(
            a.top <= row <= a.bottom and a.left <= column <= a.right for a in self.arrays
        )

    @cached_property
    def arrays(self) -> list[Area]:
        return [area for area in self.formulas.values() if area]

    def put(self, row: int, column: int, value: Cell) -> None:
        self.rows += [[] for _ in range(len(self.rows), row + 1)]
        self.rows[row] += [None] * (column + 1 - len(self.rows[row]))
        self.rows[row][column] = value
