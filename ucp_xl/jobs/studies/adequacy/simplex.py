"""One small linear program, solved for a great many right-hand sides at once.

A solver takes about a millisecond for each, and sampling has millions. But they share a few
optimal bases, so the dual simplex method moves them in groups, and each pivot is worked once.
"""

from dataclasses import dataclass, field

import numpy as np

from ucp_xl.case import Floats, Ints

_ZERO = 1e-9
_FEASIBLE = 1e-7
_BYTES_KEPT = 50e6
# The most negative row leaves first, which is quick but can cycle. Bland's rule cannot.
_BLAND_AFTER_PIVOTS = 200


@dataclass(eq=False)
class _Basis:
    tableau: Floats
    """The constraints with their slacks, over a last row of reduced costs."""
    variables: Ints
    pivots: dict[int, tuple[Floats, "_Basis"]] = field(default_factory=dict)
    """By leaving row: the column that updates a right-hand side, and the next basis."""


class ManyPrograms:
    """The least cost·x with matrix·x ≤ limits and x ≥ 0. No cost may be negative."""

    def __init__(self, cost: Floats, matrix: Floats) -> None:
        rows, self._columns = matrix.shape
        tableau = np.block([[matrix, np.eye(rows)], [cost, np.zeros(rows)]])
        self._start = _Basis(tableau, self._columns + np.arange(rows))
        self._warm = False
        self._bytes = 0

    def solve(self, limits: Floats) -> Floats:
        """(variable, program), from limits that are (constraint, program)."""
        if not self._warm:
            # Most are then only a few pivots from where they start.
            self._start = self._optimise(limits.mean(axis=1, keepdims=True))[1]
            self._warm, self._bytes = True, 0
        # Where few sources trip, the same state comes up in many samples.
        states = np.ascontiguousarray(limits.T).view(f"V{8 * len(limits)}").ravel()
        _, distinct, which = np.unique(states, return_index=True, return_inverse=True)
        return self._optimise(limits[:, distinct])[0][:, which]

    def _optimise(self, limits: Floats) -> tuple[Floats, _Basis]:
        """The solutions, and the last optimal basis reached."""
        solutions, optimal = np.zeros((self._columns, limits.shape[1])), self._start
        values = self._start.tableau[:-1, self._columns :] @ limits
        pending = [(self._start, values, np.arange(limits.shape[1]), 0)]
        while pending:
            basis, values, programs, depth = pending.pop()
            broken = values < -_FEASIBLE
            if depth < _BLAND_AFTER_PIVOTS:
                leaving = values.argmin(axis=0)
            else:
                leaving = np.where(broken, basis.variables[:, np.newaxis], np.inf).argmin(axis=0)
            leaving[~broken.any(axis=0)] = -1
            for row in np.unique(leaving).tolist():
                group = leaving == row
                moved = values[:, group]
                if row < 0:
                    own, optimal = basis.variables < self._columns, basis
                    solutions[basis.variables[own, np.newaxis], programs[group]] = moved[own]
                else:
                    update, following = basis.pivots.get(row) or self._pivot(basis, row)
                    moved += update * moved[row]
                    pending.append((following, moved, programs[group], depth + 1))
        return solutions.clip(0), optimal

    def _pivot(self, basis: _Basis, row: int) -> tuple[Floats, _Basis]:
        tableau = basis.tableau
        candidates = np.flatnonzero(tableau[row] < -_ZERO)
        ratios = tableau[-1, candidates] / -tableau[row, candidates]
        entering = candidates[np.argmax(ratios <= ratios.min() + _ZERO / 1000)]
        update = -tableau[:, [entering]] / tableau[row, entering]
        update[row] = 1 / tableau[row, entering] - 1
        variables = basis.variables.copy()
        variables[row] = entering
        following, changed = tableau.copy(), np.flatnonzero(update)
        following[changed] += update[changed] * tableau[row]
        pivot = update[:-1], _Basis(following, variables)
        if self._bytes < _BYTES_KEPT:
            self._bytes += tableau.nbytes
            basis.pivots[row] = pivot
        return pivot
