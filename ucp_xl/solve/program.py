"""A matrix under some bounds, presolved and loaded into a solver."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.model.matrix import Cut, Matrix
from ucp_xl.solve.cores import on_two_cores
from ucp_xl.solve.engine import Branching, Engine, Relaxation
from ucp_xl.solve.neighbourhoods import Bounds
from ucp_xl.solve.presolve import Reduced, reduce


class Program:
    """Speaks in the columns of the whole matrix, however few of them reach the solver."""

    def __init__(
        self, solver: str, matrix: Matrix, lower: Floats | None = None, upper: Floats | None = None
    ) -> None:
        self.solver, self.matrix = solver, matrix
        self.lower = matrix.lower if lower is None else lower
        self.upper = matrix.upper if upper is None else upper
        self._engines: dict[int, Engine] = {}

    @cached_property
    def _reduced(self) -> Reduced | None:
        return reduce(self.matrix, self.lower, self.upper)

    def _engine(self, core: int) -> Engine | None:
        if self._reduced is None or not len(self._reduced.matrix.cost):
            return None
        if core not in self._engines:
            self._engines[core] = engine_named(self.solver)(self._reduced.matrix)
        return self._engines[core]

    @property
    def failed(self) -> bool:
        """If not, an LP that gave None has no solution under its cutoff."""
        return any(engine.failed for engine in self._engines.values())

    def relax(
        self,
        lower: Floats | None = None,
        upper: Floats | None = None,
        start: Relaxation | None = None,
        cutoff: float = math.inf,
    ) -> Relaxation | None:
        """The LP, within these further bounds. None if it has no solution under the `cutoff`.

        It is quicker from a `start` near it, which may be another program's of the same matrix.
        """
        low = self.lower if lower is None else lower
        high = self.upper if upper is None else upper
        return self._relax(0, (low, high), start, cutoff)

    def relax_each(
        self, sides: Sequence[Bounds], start: Relaxation, cutoff: float
    ) -> list[Relaxation | None]:
        """Even sides get one core and solver, and odd the other, so timing changes nothing."""
        return on_two_cores(
            [partial(self._relax, n % 2, side, start, cutoff) for n, side in enumerate(sides)]
        )

    def _relax(
        self, core: int, bounds: Bounds, start: Relaxation | None, cutoff: float
    ) -> Relaxation | None:
        if (reduced := self._reduced) is None or (within := reduced.within(*bounds)) is None:
            return None
        if engine := self._engine(core):
            engine.set_bounds(*within)
            solved = engine.relax(reduced.basis(start, *within) if start else None, cutoff)
        else:
            solved = Relaxation(within[0], reduced.matrix.offset, within[0], np.zeros(0))
        return reduced.restored(solved) if solved and solved.objective < cutoff else None

    def add(self, cuts: list[Cut]) -> None:
        self.matrix = self.matrix.with_cuts(cuts)
        if reduced := self._reduced:
            cuts = [reduced.cut(cut) for cut in cuts]
            self._reduced = reduced.with_cuts(cuts)
            for engine in self._engines.values():
                engine.add(cuts)

    def deep_cuts(self) -> list[Cut]:
        if not (self._reduced and (engine := self._engine(0))):
            return []
        kept = np.flatnonzero(self._reduced.kept)
        return [cut._replace(columns=kept[cut.columns]) for cut in engine.deep_cuts()]

    def branch(self, run: Branching) -> None:
        reduced, engine = self._reduced, self._engine(0)
        if reduced is None or engine is None or not reduced.matrix.integer.any():
            if solved := self.relax():
                run.found(solved.x)
            if solved or not self.failed:
                run.proved(min(run.cutoff, solved.objective if solved else np.inf))
            return
        engine.branch(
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
