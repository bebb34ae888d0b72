"""Ever better schedules and bounds for one span, by steps that go from cheap to exact.

No step looks at the clock, so the same case always gives the same schedule.
"""

import math
from collections.abc import Iterator

from ucp_xl.case import Case, Floats
from ucp_xl.model.build import Model, build_model
from ucp_xl.model.groups import like_units, single_units
from ucp_xl.solve.best import Best
from ucp_xl.solve.bounds import tightened
from ucp_xl.solve.dive import round_runs, round_up
from ucp_xl.solve.engine import Branching, Relaxation
from ucp_xl.solve.neighbourhoods import Bounds, between, cheaper_than, during
from ucp_xl.solve.program import Program

_WARY = 5e-5
"""A rounding that costs over this fraction of the objective is compared with its opposite."""


def search(case: Case, best: Best, effort: int | None = None) -> None:
    """Until the gap is closed or, given an `effort` of 0 or more, the quick steps are done."""
    counted = build_model(case, like_units(case))
    _Search(counted, best).run(effort)
    is_exact = len(counted.groups) == len(case.units) and not counted.opposed
    if not (is_exact or best.closed) and (effort is None or best.candidate is None):
        _Search(build_model(case, single_units(case), one_way=True), best).run(effort)
    best.smooth()


class _Search:
    def __init__(self, model: Model, best: Best) -> None:
        self._model, self._best = model, best
        self._whole = Program(best.solver, model.matrix)
        self._day = model.case.timeline.whole_periods(24)
        self._x: Floats | None = None

    def run(self, effort: int | None) -> None:
        if (relaxed := tightened(self._whole, self._best.prove)) is None or self._best.closed:
            return
        for program in self._places_to_dive(relaxed, thorough=effort != 0):
            self._dive(program)
            if self._best.closed:
                return
        if effort is None:
            self._branch(relaxed, any_will_do=False)
        elif self._best.candidate is None:
            self._branch(relaxed, any_will_do=True)

    def _places_to_dive(self, relaxed: Relaxation, thorough: bool) -> Iterator[Program]:
        yield self._within(between(self._whole.matrix, relaxed.x))
        yield from self._stretches(3 * self._day // 2)
        if thorough or self._x is None:
            yield self._whole
        if thorough:
            yield from self._stretches(5 * self._day // 2)

    def _stretches(self, length: int) -> Iterator[Program]:
        """Overlapping stretches of time, with the best solution held outside each."""
        periods, step = self._model.case.timeline.periods, max(1, length // 2)
        for first in range(0, periods - step, step) if 0 < length < periods else ():
            if self._x is not None:
                matrix, margin = self._whole.matrix, self._day // 2
                yield self._within(during(matrix, self._x, first, first + length, margin))

    def _within(self, bounds: Bounds) -> Program:
        return Program(self._best.solver, self._whole.matrix, *bounds)

    def _dive(self, program: Program) -> None:
        cutoff = math.inf if self._x is None else program.matrix.objective(self._x) - 1e-6
        if (start := program.relax()) is None or start.objective >= cutoff:
            return
        wary = _WARY * abs(start.objective)
        solved, bounds = round_runs(self._model, program, start, wary, cutoff)
        whole = round_up(program, solved, bounds, self._day, cutoff)
        if whole and self._best.offer(self._model, whole.x):
            self._x = whole.x

    def _branch(self, relaxed: Relaxation, any_will_do: bool) -> None:
        best = self._best

        def found(x: Floats) -> None:
            if best.offer(self._model, x):
                best.smooth()

        def proved(bound: float) -> bool:
            return best.prove(bound) or (any_will_do and best.candidate is not None)

        # This may run until the process is stopped, so what it leaves must be fit to use.
        best.smooth()
        program = self._within(cheaper_than(self._whole.matrix, relaxed, best.cutoff))
        program.branch(Branching(gap=0.0, found=found, proved=proved, cutoff=best.cutoff))
