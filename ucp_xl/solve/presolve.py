"""Takes out of a matrix what its bounds already settle, faster than a solver would."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ucp_xl.case import Bools, Floats, Ints
from ucp_xl.model.matrix import Cut, Matrix
from ucp_xl.solve.engine import AT_LOWER, AT_UPPER, BASIC, Basis, Relaxation
from ucp_xl.solve.neighbourhoods import Bounds

_TOLERANCE = 1e-7
_BREACH = 1e-5
"""Columns held at a solver's answer can miss a row by its rounding, which is less than this."""


@dataclass(frozen=True, eq=False)
class Reduced:
    """A smaller matrix, and the way back to the columns of the one it came from."""

    matrix: Matrix
    kept: Bools
    fixed: Floats
    kept_rows: Bools

    def restore(self, x: Floats) -> Floats:
        whole = self.fixed.copy()
        whole[self.kept] = x
        return whole

    def restored(self, solved: Relaxation) -> Relaxation:
        basis = solved.basis and Basis(
            _spread(solved.basis.columns, self.kept, AT_LOWER),
            _spread(solved.basis.rows, self.kept_rows, BASIC),
        )
        return Relaxation(
            self.restore(solved.x),
            solved.objective,
            _spread(solved.reduced_cost, self.kept, 0),
            _spread(solved.row_price, self.kept_rows, 0),
            basis,
        )

    def within(self, lower: Floats, upper: Floats) -> Bounds | None:
        """Further bounds, on the columns that are left. None if they leave nothing."""
        if ((self.fixed < lower - 1e-6) | (self.fixed > upper + 1e-6))[~self.kept].any():
            return None
        low = np.maximum(lower[self.kept], self.matrix.lower)
        high = np.minimum(upper[self.kept], self.matrix.upper)
        return None if (low > high + 1e-6).any() else (np.minimum(low, high), high)

    def basis(self, start: Relaxation, lower: Floats, upper: Floats) -> Basis | None:
        """It may have too few or too many basic columns, which the solver mends."""
        if start.basis is None:
            return None
        x, columns = start.x[self.kept], start.basis.columns[self.kept]
        nearer = np.where(upper - x < x - lower, AT_UPPER, AT_LOWER).astype(np.uint8)
        rows = np.full(len(self.kept_rows), BASIC, dtype=np.uint8)
        rows[: len(start.basis.rows)] = start.basis.rows[: len(rows)]
        return Basis(np.where(columns == BASIC, columns, nearer), rows[self.kept_rows])

    def cut(self, whole: Cut) -> Cut:
        columns, weights, most = whole
        live = self.kept[columns]
        numbers = np.searchsorted(self._numbers, columns[live])
        return Cut(numbers, weights[live], most - float(weights @ self.fixed[columns]))

    @cached_property
    def _numbers(self) -> Ints:
        return np.flatnonzero(self.kept)

    def with_cuts(self, cuts: list[Cut]) -> "Reduced":
        kept_rows = np.append(self.kept_rows, np.ones(len(cuts), dtype=bool))
        return replace(self, matrix=self.matrix.with_cuts(cuts), kept_rows=kept_rows)


def _spread(values: NDArray[Any], kept: Bools, other: int) -> NDArray[Any]:
    whole = np.full(len(kept), other, dtype=values.dtype)
    whole[kept] = values
    return whole


def reduce(matrix: Matrix, lower: Floats, upper: Floats) -> Reduced | None:
    """The matrix under these bounds, less its fixed columns and its rows that cannot bind.

    None if some row plainly cannot be met.
    """
    lower, upper = lower.copy(), upper.copy()
    row, column, weight = matrix.row, matrix.column, matrix.weight
    row_lower, row_upper = matrix.row_lower, matrix.row_upper
    height = len(row_lower)
    free = np.ones(len(lower), dtype=bool)
    needed = np.ones(height, dtype=bool)
    for tighten in (True, True, True, False):
        if (lower > upper + _BREACH).any():
            return None
        free = upper > lower + _TOLERANCE * 1e-2
        live = free[column]
        settled = np.bincount(row[~live], (weight * lower[column])[~live], height)
        row_lower, row_upper = row_lower - settled, row_upper - settled
        row, column, weight = row[live], column[live], weight[live]
        at_lower, at_upper = weight * lower[column], weight * upper[column]
        least = np.bincount(row, np.minimum(at_lower, at_upper), height)
        most = np.bincount(row, np.maximum(at_lower, at_upper), height)
        if (needed & ((least > row_upper + _BREACH) | (most < row_lower - _BREACH))).any():
            return None
        needed &= (least < row_lower - _TOLERANCE) | (most > row_upper + _TOLERANCE)
        needed &= most > least
        live = needed[row]
        row, column, weight = row[live], column[live], weight[live]
        if tighten:
            # A row with one entry is a bound; a row with no room pins all its columns.
            lone = (np.bincount(row, minlength=height) == 1)[row]
            ends = np.array([row_lower[row[lone]], row_upper[row[lone]]]) / weight[lone]
            low, high = lower[column], upper[column]
            np.maximum.at(lower, column[lone], ends.min(axis=0))
            np.minimum.at(upper, column[lone], ends.max(axis=0))
            needs_most, needs_least = most <= row_lower + 1e-9, least >= row_upper - 1e-9
            push = weight * (needs_most.astype(float) - needs_least.astype(float))[row]
            np.maximum.at(lower, column[push > 0], high[push > 0])
            np.minimum.at(upper, column[push < 0], low[push < 0])
            lower = np.where(matrix.integer, np.ceil(lower - 1e-6), lower)
            upper = np.where(matrix.integer, np.floor(upper + 1e-6), upper)
    fixed = np.where(free, 0.0, lower)
    smaller = Matrix(
        cost=matrix.cost[free],
        offset=matrix.objective(fixed),
        lower=lower[free],
        upper=upper[free],
        integer=matrix.integer[free],
        period=matrix.period[free],
        row=(np.cumsum(needed) - 1)[row],
        column=(np.cumsum(free) - 1)[column],
        weight=weight,
        row_lower=row_lower[needed],
        row_upper=row_upper[needed],
    )
    return Reduced(smaller, free, fixed, needed)
