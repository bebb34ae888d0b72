"""What the reader needs from a spreadsheet. Rows and columns count from 0."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from typing import Protocol

from ucp_xl.cells.sheet import Area


@dataclass(frozen=True)
class ErrorCell:
    """A cell with no usable value: `#N/A`, or a formula that could not be evaluated."""

    text: str


Cell = float | int | str | bool | datetime | time | timedelta | ErrorCell | None
Rows = Sequence[Sequence[Cell]]
WorksheetFunction = Callable[[Sequence[Rows]], Cell | Rows]
FindFunction = Callable[[str], WorksheetFunction | None]
"""The add-in's function of this name, such as UCP_LANDED, if there is one."""


@dataclass(frozen=True)
class Region:
    """A named range or an Excel Table (header included, totals row not). Ends are included."""

    name: str
    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def area(self) -> Area:
        return Area(self.top, self.left, self.bottom, self.right)


@dataclass(frozen=True)
class BrokenName:
    """A defined name that is not one block of cells."""

    name: str
    refers_to: str


class Book(Protocol):
    def sheet_names(self) -> Sequence[str]:
        """The user's worksheets, without the result sheets."""

    def regions(self) -> Sequence[Region | BrokenName]:
        """Every defined name, of any scope, and every Table."""

    def rows(self, sheet: str) -> Rows:
        """Values from A1 to the last row that has one. Rows may be ragged; blanks are None."""

    def shown_as_percent(self, sheet: str, column: int, top: int, bottom: int) -> Sequence[bool]:
        """For each cell from `top` to `bottom`, whether its number format is a percentage."""


def region_named(book: Book, name: str) -> Region | None:
    """The defined name or Excel Table, unless it is absent or broken."""
    regions = (region for region in book.regions() if isinstance(region, Region))
    return next((region for region in regions if region.name.casefold() == name.casefold()), None)
