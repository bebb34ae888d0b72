"""A matrix under some bounds, presolved and loaded into a solver."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.model.matrix import Matrix
from ucp_xl.solve.engine import Branching, Engine, Relaxation
from ucp_xl.solve.presolve import Reduced, reduce


class Program:
    """Speaks in the columns of the whole matrix, however few of them reach the solver."""

    def __init__(
        self, solver: str, matrix: Matrix, lower: Floats | None = None, upper: Floats | None = None
    ) -> None:
        self.solver, self.matrix = solver, matrix
        self.lower = matrix.lower if lower is None else lower
        self.upper = matrix.upper if upper is None else upper

    @cached_property
    def _reduced(self) -> Reduced | None:
        return reduce(self.matrix, self.lower, self.upper)

    @cached_property
    def _engine(self) -> Engine | None:
        if self._reduced is None or not len(self._reduced.matrix.cost):
            return None
        return engine_named(self.solver)(self._reduced.matrix)

    def relax(self, lower: Floats | None = None, upper: Floats | None = None) -> Relaxation | None:
        """The LP, within these further bounds. None if it has no solution."""
        if (reduced := self._reduced) is None:
            return None
        low = self.lower if lower is None else lower
        high = self.upper if upper is None else upper
        settled = ~reduced.kept
        if ((reduced.fixed < low - 1e-6) | (reduced.fixed > high + 1e-6))[settled].any():
            return None
        reduced_cost, row_price = np.zeros(len(low)), np.zeros(len(reduced.kept_rows))
        if self._engine is None:
            return Relaxation(reduced.fixed, reduced.matrix.offset, reduced_cost, row_price)
        low = np.maximum(low[reduced.kept], reduced.matrix.lower)
        high = np.minimum(high[reduced.kept], reduced.matrix.upper)
        if (low > high + 1e-6).any():
            return None
        self._engine.set_bounds(np.minimum(low, high), high)
        if (solved := self._engine.relax()) is None:
            return None
        reduced_cost[reduced.kept] = solved.reduced_cost
        row_price[reduced.kept_rows] = solved.row_price
        return Relaxation(reduced.restore(solved.x), solved.objective, reduced_cost, row_price)

    def tighten(self, deep: bool = False) -> Relaxation | None:
        """Adds a round of cuts to the matrix. Returns the new relaxation, if there were any."""
        if not (self._reduced and self._engine and self.relax()):
            return None
        if not (cuts := self._engine.cut(deep)):
            return None
        kept = np.flatnonzero(self._reduced.kept)
        self.matrix = self.matrix.with_cuts([c._replace(columns=kept[c.columns]) for c in cuts])
        return self.relax()

    def branch(self, run: Branching) -> None:
        reduced = self._reduced
        if reduced is None or self._engine is None or not reduced.matrix.integer.any():
            if solved := self.relax():
                run.found(solved.x)
            run.proved(min(run.cutoff, solved.objective if solved else np.inf))
            return
        self._engine.set_bounds(reduced.matrix.lower, reduced.matrix.upper)
        self._engine.branch(
            replace(
                run,
                found=lambda x: run.found(reduced.restore(x)),
                proved=lambda bound: run.proved(min(bound, run.cutoff)),
            )
        )

    def best_under(self, cutoff: float, gap: float, most_nodes: int | None = None) -> Floats | None:
        """The cheapest solution that branching finds under `cutoff`, to within `gap`."""
        found: list[Floats] = []
        self.branch(Branching(gap=gap, found=found.append, cutoff=cutoff, most_nodes=most_nodes))
        # CBC now and then passes a relaxation off as an incumbent.
        whole = [x for x in found if (abs(x - x.round())[self.matrix.integer] < 1e-4).all()]
        best = min(whole, key=self.matrix.objective, default=None)
        return best if best is not None and self.matrix.objective(best) < cutoff else None


def engine_named(solver: str) -> type[Engine]:
    if solver == "highs":
        from ucp_xl.solve.highs import Highs

        return Highs
    from ucp_xl.solve.cbc import Cbc

    return Cbc
