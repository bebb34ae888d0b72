"""Ever better schedules and bounds for one span, until they are within the gap."""

import math
from collections.abc import Callable

import numpy as np

from ucp_xl.case import Case, Floats
from ucp_xl.model.build import Model, build_model
from ucp_xl.model.groups import like_units, single_units
from ucp_xl.solve.candidate import Candidate
from ucp_xl.solve.dispatch import dispatch
from ucp_xl.solve.engine import Branching
from ucp_xl.solve.program import Program
from ucp_xl.solve.split import split_counts

Tell = Callable[[Candidate | float], None]
"""Takes each better schedule, and each better bound."""


class Search:
    def __init__(
        self,
        case: Case,
        solver: str,
        gap: float,
        tell: Tell,
        known: Candidate | None = None,
        bound: float = -math.inf,
    ) -> None:
        self.case, self.solver, self.gap, self.tell = case, solver, gap, tell
        self.best = known
        self.bound = bound
        self._tried: set[bytes] = set()

    def run(self, effort: int | None = None) -> None:
        counted = build_model(self.case, like_units(self.case))
        self._search(counted)
        is_exact = len(counted.groups) == len(self.case.units) and not counted.opposed
        if not self.closed and not is_exact:
            self._search(build_model(self.case, single_units(self.case), one_way=True))

    @property
    def closed(self) -> bool:
        return self.best is not None and self.best.is_within(self.gap, self.bound)

    def _search(self, model: Model) -> None:
        program = Program(self.solver, model.matrix)
        if (relaxed := program.relax()) is None:
            return
        self._prove(relaxed.objective)
        if (np.abs(relaxed.x - relaxed.x.round())[model.matrix.integer] < 1e-6).all():
            self._try(model, relaxed.x)
        if not self.closed:
            program.branch(
                Branching(gap=0.0, found=lambda x: self._try(model, x), proved=self._prove)
            )

    def _try(self, model: Model, x: Floats) -> None:
        on = split_counts(model, x)
        if on.tobytes() in self._tried:
            return
        self._tried.add(on.tobytes())
        found = dispatch(self.case, on, self.solver)
        if found and (self.best is None or found.objective < self.best.objective):
            self.best = found
            self.tell(found)

    def _prove(self, bound: float) -> bool:
        if bound > self.bound:
            self.bound = bound
            self.tell(bound)
        return self.closed
