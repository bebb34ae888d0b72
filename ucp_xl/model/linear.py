"""Linear expressions that hold one row per period, so a constraint is written once."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ucp_xl.case import Floats, Ints


@dataclass(frozen=True, eq=False)
class Linear:
    """Row `row[i]` contains `weight[i]` times column `column[i]`; each row adds `constant`."""

    row: Ints
    column: Ints
    weight: Floats
    constant: Floats

    # Makes `array * linear` reach our operators instead of numpy's.
    __array_ufunc__ = None

    @staticmethod
    def of(values: ArrayLike, size: int) -> Linear:
        nothing = np.zeros(0, dtype=np.int64)
        return Linear(nothing, nothing, np.zeros(0), np.zeros(size) + np.asarray(values, float))

    def __len__(self) -> int:
        return len(self.constant)

    def __add__(self, other: Linear | ArrayLike) -> Linear:
        if isinstance(other, Linear):
            return total([self, other], len(self))
        return Linear(self.row, self.column, self.weight, self.constant + np.asarray(other, float))

    def __mul__(self, factor: ArrayLike) -> Linear:
        scale = np.asarray(factor, dtype=float)
        weight = self.weight * (scale[self.row] if scale.ndim else scale)
        return Linear(self.row, self.column, weight, self.constant * scale)

    def __rmul__(self, factor: ArrayLike) -> Linear:
        return self * factor

    def __neg__(self) -> Linear:
        return self * -1.0

    def __sub__(self, other: Linear | ArrayLike) -> Linear:
        return self + (-other if isinstance(other, Linear) else -np.asarray(other, float))

    def earlier(self, periods: int = 1, before: float = 0.0) -> Linear:
        """Each row's value so many periods ago (ahead, if negative); `before` outside the span."""
        row = self.row + periods
        inside = (row >= 0) & (row < len(self))
        source = np.arange(len(self)) - periods
        known = (source >= 0) & (source < len(self))
        constant = np.where(known, self.constant[source % len(self)], before)
        return Linear(row[inside], self.column[inside], self.weight[inside], constant)

    def sums(self, first: ArrayLike, stop: ArrayLike) -> Linear:
        """One row for each range [first, stop), adding up our rows in it."""
        first, stop = (np.clip(np.asarray(end, np.int64), 0, len(self)) for end in (first, stop))
        order = np.argsort(self.row, kind="stable")
        begin, end = np.searchsorted(self.row[order], [first, np.maximum(first, stop)])
        counts = end - begin
        row = np.repeat(np.arange(len(counts)), counts)
        place_in_row = np.arange(len(row)) - (np.cumsum(counts) - counts)[row]
        taken = order[begin[row] + place_in_row]
        running = np.concatenate([[0.0], np.cumsum(self.constant)])
        constant = running[np.maximum(first, stop)] - running[first]
        return Linear(row, self.column[taken], self.weight[taken], constant)

    def recent(self, periods: int) -> Linear:
        """The sum over this period and the `periods` - 1 before it."""
        stop = np.arange(1, len(self) + 1)
        return self.sums(stop - periods, stop)

    def value(self, x: Floats) -> Floats:
        return np.bincount(self.row, self.weight * x[self.column], len(self)) + self.constant


def total(parts: Iterable[Linear], size: int) -> Linear:
    terms = list(parts) or [Linear.of(0.0, size)]
    return Linear(
        np.concatenate([term.row for term in terms]),
        np.concatenate([term.column for term in terms]),
        np.concatenate([term.weight for term in terms]),
        sum((term.constant for term in terms), np.zeros(size)),
    )


def end_to_end(parts: Sequence[Linear]) -> Linear:
    """The rows of each part in turn. All have the same length."""
    return Linear(
        np.concatenate([part.row + number * len(part) for number, part in enumerate(parts)]),
        np.concatenate([part.column for part in parts]),
        np.concatenate([part.weight for part in parts]),
        np.concatenate([part.constant for part in parts]),
    )
