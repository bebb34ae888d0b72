"""The one matrix builder: columns and rows go in as arrays, and a solver's matrix comes out."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ucp_xl.case import Bools, Floats, Ints
from ucp_xl.model.linear import Linear


class Cut(NamedTuple):
    """A further row: the weighted sum of the columns is at most `most`."""

    columns: Ints
    weights: Floats
    most: float

    def eased(self) -> "Cut":
        """With room for rounding errors, so that it removes no solution that just meets it."""
        return self._replace(most=self.most + 1e-9 * (1 + abs(self.most)))


class Label(NamedTuple):
    """What a block of columns or rows is. Only writing the model out makes names from it."""

    name: str
    about: tuple[str, ...]
    present: Bools
    """Which periods have a column or a row."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Matrix:
    """Minimise cost·x + offset. The entries are sorted by column, then row."""

    cost: Floats
    offset: float
    lower: Floats
    upper: Floats
    integer: Bools
    period: Ints
    """The period that each column belongs to."""
    row: Ints
    column: Ints
    weight: Floats
    row_lower: Floats
    row_upper: Floats

    def column_starts(self) -> Ints:
        return np.searchsorted(self.column, np.arange(len(self.cost) + 1))

    def objective(self, x: Floats) -> float:
        return float(self.cost @ x) + self.offset

    def part(self, columns: Bools, rows: Bools) -> "Matrix":
        """These columns and rows alone, with no offset."""
        entries = np.flatnonzero(columns[self.column])
        entries = entries[rows[self.row[entries]]]
        return Matrix(
            cost=self.cost[columns],
            offset=0.0,
            lower=self.lower[columns],
            upper=self.upper[columns],
            integer=self.integer[columns],
            period=self.period[columns],
            row=(np.cumsum(rows) - 1)[self.row[entries]],
            column=(np.cumsum(columns) - 1)[self.column[entries]],
            weight=self.weight[entries],
            row_lower=self.row_lower[rows],
            row_upper=self.row_upper[rows],
        )

    def with_cuts(self, cuts: Sequence[Cut]) -> "Matrix":
        numbers = len(self.row_lower) + np.arange(len(cuts))
        row = np.concatenate([self.row, np.repeat(numbers, [len(cut.columns) for cut in cuts])])
        column = np.concatenate([self.column, *(cut.columns for cut in cuts)])
        order = np.argsort(column, kind="stable")
        return replace(
            self,
            row=row[order],
            column=column[order],
            weight=np.concatenate([self.weight, *(cut.weights for cut in cuts)])[order],
            row_lower=np.concatenate([self.row_lower, np.full(len(cuts), -np.inf)]),
            row_upper=np.concatenate([self.row_upper, [cut.most for cut in cuts]]),
        )


class Builder:
    def __init__(self, periods: int, one_way: bool = False) -> None:
        self.periods, self._one_way = periods, one_way
        self.opposed: list[tuple[Linear, Linear]] = []
        """Pairs that may not both be above 0, but that no row yet keeps apart."""
        self.choices: dict[tuple[str, ...], Linear] = {}
        """The binaries other than commitments, by labels that are the same in every model."""
        self.column_labels: list[Label] = []
        self.row_labels: list[Label] = []
        self._about: tuple[str, ...] = ()
        self._columns: list[tuple[Floats, Floats, Bools, Ints]] = []
        self._entries: list[tuple[Ints, Ints, Floats]] = []
        self._limits: list[tuple[Floats, Floats]] = []
        self._costs: list[Linear] = []
        self._width = self._height = 0

    @contextmanager
    def about(self, subject: str) -> Iterator[None]:
        """Puts a source's name, say, in the labels of all that is added meanwhile."""
        outer, self._about = self._about, (*self._about, subject)
        yield
        self._about = outer

    def variable(
        self,
        upper: ArrayLike = np.inf,
        *,
        lower: ArrayLike = 0.0,
        integer: bool = False,
        where: ArrayLike = True,
        name: str = "column",
    ) -> Linear:
        """One value per period. Outside `where`, or if the bounds meet, it is just `lower`."""
        low, high = (np.zeros(self.periods) + np.asarray(end, float) for end in (lower, upper))
        free = (high > low) & np.asarray(where, bool)
        self.column_labels.append(Label(name, self._about, free))
        row = np.flatnonzero(free)
        column = self._width + np.arange(len(row))
        self._width += len(row)
        self._columns.append((low[row], high[row], np.full(len(row), integer), row))
        return Linear(row, column, np.ones(len(row)), np.where(free, 0.0, low))

    def choice(self, where: ArrayLike, lower: ArrayLike = 0.0, *, name: str) -> Linear:
        """A binary that is not a commitment."""
        choice = self.variable(1.0, lower=lower, integer=True, where=where, name=name)
        self.choices[*self._about, name] = choice
        return choice

    def include(self, matrix: Matrix) -> None:
        """Starts from a finished matrix, whose columns keep their numbers."""
        assert not self._width
        self._width, self._height = len(matrix.cost), len(matrix.row_lower)
        self._columns.append((matrix.lower, matrix.upper, matrix.integer, matrix.period))
        self._entries.append((matrix.row, matrix.column, matrix.weight))
        self._limits.append((matrix.row_lower, matrix.row_upper))
        self.pay(Linear(matrix.period, np.arange(self._width), matrix.cost, np.zeros(1)))

    def constant(self, values: ArrayLike) -> Linear:
        return Linear.of(values, self.periods)

    def pay(self, cost: Linear) -> None:
        self._costs.append(cost)

    def at_most(
        self, left: Linear, right: Linear | ArrayLike, where: ArrayLike = True, name: str = "row"
    ) -> None:
        self._add(left - right, -np.inf, 0.0, where, name)

    def at_least(
        self, left: Linear, right: Linear | ArrayLike, where: ArrayLike = True, name: str = "row"
    ) -> None:
        self._add(left - right, 0.0, np.inf, where, name)

    def equal(
        self, left: Linear, right: Linear | ArrayLike, where: ArrayLike = True, name: str = "row"
    ) -> None:
        self._add(left - right, 0.0, 0.0, where, name)

    def exclusive(
        self, inward: Linear, most_in: Floats, outward: Linear, most_out: Floats, where: ArrayLike
    ) -> None:
        """Going both ways at once seldom pays, so only `one_way` spends binaries on it."""
        if not self._one_way:
            self.opposed.append((inward * where, outward))
            return
        taking = self.choice(where, name="taking")
        self.at_most(inward, taking * most_in, where, name="in_if_taking")
        self.at_most(outward + taking * most_out, most_out, where, name="out_unless_taking")

    def _add(self, rows: Linear, lower: float, upper: float, where: ArrayLike, name: str) -> None:
        wanted = np.full(len(rows), where, dtype=bool)
        self.row_labels.append(Label(name, self._about, wanted))
        kept = wanted[rows.row] & (rows.weight != 0)
        number = self._height + np.cumsum(wanted) - 1
        self._entries.append((number[rows.row[kept]], rows.column[kept], rows.weight[kept]))
        self._limits.append((lower - rows.constant[wanted], upper - rows.constant[wanted]))
        self._height += int(wanted.sum())

    def matrix(self) -> Matrix:
        lower, upper, integer, period = map(np.concatenate, zip(*self._columns, strict=True))
        row, column, weight = map(np.concatenate, zip(*self._entries, strict=True))
        row_lower, row_upper = map(np.concatenate, zip(*self._limits, strict=True))
        # Entries that share a row and a column are added up.
        key = column * self._height + row
        order = np.argsort(key, kind="stable")
        firsts = np.flatnonzero(np.diff(key[order], prepend=-1))
        weight = np.add.reduceat(weight[order], firsts) if len(firsts) else weight
        nonzero = np.abs(weight) > 1e-11
        kept = order[firsts][nonzero]
        paid_columns = np.concatenate([cost.column for cost in self._costs])
        paid = np.concatenate([cost.weight for cost in self._costs])
        return Matrix(
            cost=np.bincount(paid_columns, paid, self._width).astype(float),
            offset=sum(float(cost.constant.sum()) for cost in self._costs),
            lower=lower,
            upper=upper,
            integer=integer,
            period=period,
            row=row[kept],
            column=column[kept],
            weight=weight[nonzero],
            row_lower=row_lower,
            row_upper=row_upper,
        )
