"""A sheet as plain data, for any host to render. Rows and columns count from 0."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

# A hidden workbook name, this prefix plus a sheet's key, points at A1 of each sheet we own.
# It survives renaming and re-saving, and tells our Costs from the user's.
OWNER_PREFIX = "UCP_Sheet_"
# A hidden workbook name holds the format version as a constant.
FORMAT_NAME = "UCP_Format"
FORMAT_VERSION = 2


@dataclass(frozen=True)
class Formula:
    """The only way to write a formula: a str is always text, whatever it starts with."""

    text: str
    value: float | str


Value = float | int | str | datetime | Formula | None


@dataclass(frozen=True, kw_only=True)
class Style:
    """Colours are `#RRGGBB`."""

    number_format: str = "General"
    bold: bool = False
    italic: bool = False
    size: int = 10
    colour: str | None = None
    fill: str | None = None
    align: Literal["left", "center", "right"] | None = None
    wrap: bool = False
    rule_above: bool = False
    upright: bool = False
    """Text turned 90 degrees to read upwards, for the heads of narrow columns."""


@dataclass(frozen=True)
class Area:
    """A rectangle, ends included."""

    top: int
    left: int
    bottom: int
    right: int

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1


@dataclass(frozen=True, kw_only=True)
class Block:
    """A rectangle of values, with one style for each column."""

    top: int
    left: int
    rows: Sequence[Sequence[Value]]
    styles: Sequence[Style]
    merge_to: int | None = None
    """For a one-column block of long text: merge each row across to this column."""


@dataclass(frozen=True)
class Shading:
    """A conditional format: cells above `above` take these colours."""

    area: Area
    above: float
    fill: str
    colour: str | None = None


@dataclass(frozen=True, kw_only=True)
class Series:
    name: str
    sheet: str
    """The key of the sheet that holds `values` and `categories`."""
    values: Area
    categories: Area
    colour: str
    line: bool = False
    """Drawn as a line over a chart of areas or columns, and with no markers in a scatter."""


@dataclass(frozen=True, kw_only=True)
class Chart:
    kind: Literal["stacked area", "stacked column", "column", "line", "scatter"]
    title: str
    series: Sequence[Series]
    top: int = 0
    """With `left` and `width_px`, it is set when a page draws the chart."""
    left: int = 0
    width_px: int = 0
    height_px: int = 300
    x_title: str = ""
    y_title: str = ""
    x_format: str = "General"
    y_format: str = "General"
    label_every: int = 1
    from_zero: bool = False
    """For bars that are never negative: left to itself, an axis cuts off the foot of like bars."""


@dataclass(frozen=True, kw_only=True)
class Sheet:
    key: str
    """Letters, digits and underscores. It identifies the sheet from solve to solve."""
    title: str
    """The tab's name, unless the user has a sheet of that name or has renamed ours."""
    blocks: Sequence[Block]
    widths: Sequence[float] = ()
    """In characters, from column A."""
    heights: Mapping[int, float] = field(default_factory=dict)
    """In points."""
    names: Mapping[str, Area] = field(default_factory=dict)
    freeze: tuple[int, int] = (0, 0)
    """The rows and columns that stay in view, and repeat on each printed page."""
    shadings: Sequence[Shading] = ()
    charts: Sequence[Chart] = ()
    gridlines: bool = True
    landscape: bool = True
    pages_wide: int = 1
    """0 prints at full size."""
    header_row: int | None = None
    """A table's header that is too far down to freeze. It repeats on the pages after it."""

    @property
    def repeated_rows(self) -> range:
        if self.header_row is None:
            return range(self.freeze[0])
        return range(self.header_row, self.header_row + 1)

    def cells(self, area: Area) -> list[list[Value]]:
        """Where blocks overlap, the later one shows."""
        grid: list[list[Value]] = [[None] * area.width for _ in range(area.height)]
        for block in self.blocks:
            skipped, left = max(area.left - block.left, 0), max(block.left - area.left, 0)
            for top, row in enumerate(block.rows, start=block.top - area.top):
                if 0 <= top < area.height and left < area.width:
                    part = row[skipped : skipped + area.width - left]
                    grid[top][left : left + len(part)] = part
        return grid


def free_title(title: str, taken: Sequence[str]) -> str:
    """A tab name for a new sheet of ours that no existing sheet has."""
    used = {name.casefold() for name in taken}
    suffixes = ["", " (UCP)", *(f" (UCP {n})" for n in range(2, len(used) + 2))]
    names = (title[: 31 - len(suffix)] + suffix for suffix in suffixes)
    return next(name for name in names if name.casefold() not in used)
