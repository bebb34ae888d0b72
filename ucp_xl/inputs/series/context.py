"""What is known about a table's times from outside its own cells."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Context:
    titles: Sequence[str] = ()
    """The lines around the table, which may give its day, its month or the length of a row."""
    date: int | None = None
    """The midnight of the day that the user says it is for."""
    period: int | None = None
    """The minutes in a row, as the user gives them."""
    last_count: int = 0
    """The last hour or block of the whole sheet, where this table is only a part of a day."""
    closing_rows: bool = False
    """A day of counts from 1, like one from 0, may have one more, for the reading at 24:00."""
    daily: bool = False
    """One undated day is a profile for every day, whichever hour it begins at."""
