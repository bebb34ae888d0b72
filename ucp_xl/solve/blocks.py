"""A model as blocks of columns, one for each group, that only a few shared rows tie together.

With a price on each shared row in its place, every block is a small LP of its own. Whatever the
prices, the blocks' least costs add up to a lower bound: the Lagrangian.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from ucp_xl.case import Bools, Floats, Ints
from ucp_xl.model.build import Model
from ucp_xl.model.matrix import Matrix
from ucp_xl.solve.cores import on_two_cores
from ucp_xl.solve.engine import Relaxation
from ucp_xl.solve.program import Program

_COLUMNS_AT_ONCE = 3000
"""Blocks are solved a few together, as loading a solver takes longer than one block does."""


class Blocks:
    def __init__(self, model: Model, solver: str) -> None:
        self._matrix = matrix = model.matrix
        self._solver = solver
        self.owner = _owners(model)
        """Each column's group. The columns of all other sources count as one more."""
        height = len(matrix.row_lower)
        first, last = np.full(height, len(model.groups)), np.zeros(height, dtype=np.int64)
        np.minimum.at(first, matrix.row, self.owner[matrix.column])
        np.maximum.at(last, matrix.row, self.owner[matrix.column])
        self.shared: Bools = first < last
        batch_of = np.cumsum(np.bincount(self.owner, minlength=len(model.groups) + 1))
        batch_of //= _COLUMNS_AT_ONCE
        columns, rows = batch_of[self.owner], np.where(self.shared, -1, batch_of[first])
        self._batches = [
            (columns == batch, matrix.part(columns == batch, rows == batch))
            for batch in np.unique(columns)
        ]
        self._last: list[Relaxation | None] = [None] * len(self._batches)

    def respond(self, row_price: Floats) -> tuple[Floats, float] | None:
        """What each block would do at these prices, and the bound that this proves."""
        matrix = self._matrix
        limit = np.where(row_price > 0, matrix.row_lower, matrix.row_upper)
        priced = self.shared & np.isfinite(limit)
        paid = np.where(priced, row_price, 0.0)[matrix.row] * matrix.weight
        cost = matrix.cost - np.bincount(matrix.column, paid, len(matrix.cost))
        x, bound = np.zeros(len(cost)), matrix.offset + float(row_price[priced] @ limit[priced])
        jobs = [
            partial(_relaxed, self._solver, replace(batch, cost=cost[columns]), last)
            for (columns, batch), last in zip(self._batches, self._last, strict=True)
        ]
        self._last = on_two_cores(jobs)
        for (columns, _), own in zip(self._batches, self._last, strict=True):
            if own is None:
                return None
            x[columns] = own.x
            bound += own.objective
        return x, bound


def _relaxed(solver: str, batch: Matrix, last: Relaxation | None) -> Relaxation | None:
    return Program(solver, batch).relax(start=last)


def _owners(model: Model) -> Ints:
    numbers = {group.unit.name: number for number, group in enumerate(model.groups)}
    labels = model.column_labels
    owners = [numbers.get(label.about[0] if label.about else "", len(numbers)) for label in labels]
    return np.repeat(owners, [label.present.sum() for label in labels])
