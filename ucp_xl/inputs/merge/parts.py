"""What goes into a merge and what comes out of it."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Floats, Ints
from ucp_xl.cells.book import Book
from ucp_xl.cells.edits import Edit
from ucp_xl.cells.findings import Place
from ucp_xl.cells.times import spelled
from ucp_xl.inputs.declare import Table

TIME_FORMAT = "dd-mmm-yyyy hh:mm"


@dataclass(frozen=True)
class Merged:
    edits: Sequence[Edit]
    lines: Sequence[str]
    """What was added and what was replaced."""
    warnings: Sequence[str] = ()


@dataclass(frozen=True)
class Incoming:
    table: Table
    starts: Ints
    """Rising, in minutes from the epoch."""
    step: int
    values: Mapping[str, Floats]
    to_follow: Collection[str] = ()
    """The keys of other columns that will be merged for these times."""

    def header(self, key: str) -> str:
        return key if self.table.per_source else self.table.field(key).header

    def over(self, key: str, starts: Ints, step: int) -> Floats:
        """The mean over each of these rows; NaN for one that is not wholly covered."""
        part = math.gcd(step, self.step, *(starts[:1] - self.starts[0]).tolist())
        times = starts[:, None] + np.arange(0, step, part)
        rows = np.searchsorted(self.starts, times, side="right") - 1
        covered = (rows >= 0) & (times < self.starts[rows] + self.step)
        return np.asarray(np.where(covered, self.values[key][rows], np.nan).mean(axis=1))

    def rows_touched(self, step: int, anchor: int) -> Ints:
        """The start of every row that it overlaps, on a grid of `step` through `anchor`."""
        part = math.gcd(step, self.step, anchor - int(self.starts[0]))
        times = self.starts[:, None] + np.arange(0, self.step, part)
        return np.unique(times - (times - anchor) % step)


def extent(starts: Ints, step: int) -> str:
    return f"from {spelled(int(starts.min()))} to {spelled(int(starts.max()) + step)}"


def as_number(value: float) -> float | None:
    return None if math.isnan(value) else float(f"{value:.12g}")


def has_formula(book: Book, place: Place) -> bool:
    """A book that cannot tell has none."""
    ask = getattr(book, "has_formula", None)
    return bool(ask and ask(*place))
