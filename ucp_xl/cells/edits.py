"""Changes to a user's own cells, as data that either host applies. Rows count from 0."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ucp_xl.cells.book import Region, Rows


@dataclass(frozen=True)
class AddSheet:
    """A sheet that is the user's from then on. No sheet may have its name yet."""

    name: str
    copy_of: bytes = field(default=b"", repr=False)
    """An .xlsx file whose only sheet has this name. Without it, the sheet is empty."""


@dataclass(frozen=True)
class SetCells:
    """A block of values. None clears a cell, and a str is always text. Styles are kept."""

    sheet: str
    top: int
    left: int
    rows: Rows
    number_formats: Mapping[int, str] = field(default_factory=dict)
    """By column of the block, for its numbers and times."""


@dataclass(frozen=True)
class SetRegion:
    """Defines the name, or moves the name or Excel Table that already has it."""

    region: Region


Edit = AddSheet | SetCells | SetRegion
