"""Ever better schedules and bounds for one span, by steps that go from cheap to exact.

No step looks at the clock, so the same case always gives the same schedule.
"""

import math
from collections.abc import Callable, Iterator
from functools import cache
from itertools import chain

from ucp_xl.case import Case, Floats
from ucp_xl.model.build import Model, build_model
from ucp_xl.model.groups import like_units, single_units
from ucp_xl.model.matrix import Matrix
from ucp_xl.solve.best import Best
from ucp_xl.solve.bounds import coarsened, tightened
from ucp_xl.solve.coarse import around, coarser
from ucp_xl.solve.dive import round_runs, round_up
from ucp_xl.solve.engine import Branching, Relaxation
from ucp_xl.solve.neighbourhoods import Bounds, between, cheaper_than, during
from ucp_xl.solve.program import Program
from ucp_xl.solve.repair import remove_shortfalls
from ucp_xl.solve.sift import is_large, is_long, sifted
from ucp_xl.solve.tree import split_runs

_COMPARE_ABOVE = 5e-5
"""A rounding that costs over this fraction of the objective is compared with its opposite."""
_WIDE_GAP = 0.02
"""Rounding has failed if it leaves this much, as it does when outputs cannot vary."""
_SHORT_STRETCHES, _NODES_A_STRETCH = (3, 5, 3, 8, 5, 3), 100


def search(case: Case, best: Best, effort: int | None = None) -> None:
    """Until the gap is closed or, given an `effort` of 0 or more, the quick steps are done."""
    counted = _Search(model := build_model(case, like_units(case)), best, effort)
    single = cache(
        lambda: _Search(build_model(case, single_units(case), one_way=True), best, effort)
    )
    is_exact = len(model.groups) == len(case.units) and not model.opposed

    def needs_single() -> bool:
        return not (is_exact or best.closed) and (effort is None or best.candidate is None)

    counted.dive()
    if counted.misled and needs_single():
        single().dive()
    counted.branch()
    if needs_single():
        single().dive()
        single().branch()
    if 0 < best.gap < math.inf:
        counted.repair()
    best.smooth()


class _Search:
    def __init__(self, model: Model, best: Best, effort: int | None) -> None:
        self._model, self._best, self._effort = model, best, effort
        self._whole = Program(best.solver, model.matrix)
        self._day = model.case.timeline.whole_periods(24)
        self._relaxed: Relaxation | None = None
        """Of the whole model, unless sifting closed the gap before that was needed."""
        self._places = self._places_to_dive()
        self._x: Floats | None = None
        self.misled = False
        """Whether a solution that promised to close the gap gave no schedule that does."""

    def dive(self) -> None:
        while not self._best.closed and (program := next(self._places, None)):
            # Finding the place may itself have closed the gap.
            if not self._best.closed:
                self._dive(program)

    def branch(self) -> None:
        best, any_will_do = self._best, self._effort is not None
        if self._relaxed is None or best.closed or (any_will_do and best.candidate):
            return

        def offer(x: Floats) -> None:
            if best.offer(self._model, x):
                best.smooth()

        def dive_from(x: Floats) -> None:
            self._dive(self._within(between(self._whole.matrix, x)))
            best.smooth()

        if best.gap and best.candidate:
            self._branch(coarsened(self._model, self._whole.matrix), self._relaxed, dive_from)
        if not best.closed:
            self._branch(self._whole.matrix, self._relaxed, offer)

    def repair(self) -> None:
        remove_shortfalls(self._model, self._whole.matrix, self._best, self._relaxed)

    def _places_to_dive(self) -> Iterator[Program]:
        line, thorough = self._model.case.timeline, self._effort != 0
        guided_first = self._effort is None and is_long(self._model) and not is_large(self._model)
        if guided_first:
            for program in self._around_a_coarse_plan():
                yield program
                yield from self._sifted(program)
        elif is_large(self._model):
            yield from self._sifted()
        if self._best.closed:
            return
        self._relaxed = relaxed = tightened(self._whole, self._best.prove)
        if relaxed is None:
            return
        yield self._within(between(self._whole.matrix, relaxed.x))
        if line.minutes < 60 and not guided_first:
            yield from self._around_a_coarse_plan()
        if thorough and self._model.case.lines:
            # Behind a full line, no one row shows that a whole unit is needed.
            self._relaxed = relaxed = tightened(self._whole, self._best.prove, deep=True) or relaxed
            if self._best.closed:
                return
        yield from self._stretches(3 * self._day // 2, self._day // 2)
        if thorough and line.periods <= 2 * self._day:
            for x in split_runs(self._model, self._whole, relaxed, self._best):
                yield self._within(between(self._whole.matrix, x))
        if self._effort is None:
            self._branch_in_short_stretches()
        if thorough or self._x is None:
            yield self._whole
        if thorough:
            yield from self._stretches(5 * self._day // 2, self._day // 2)

    def _around_a_coarse_plan(self) -> Iterator[Program]:
        coarse, guide = coarser(self._model.case), Best(self._best.solver, self._best.gap / 2)
        if coarse.timeline.periods > 2:
            effort = 0 if self._effort == 0 else 1
            _Search(build_model(coarse, like_units(coarse)), guide, effort).dive()
        if guide.candidate:
            yield self._within(around(self._model, guide.candidate.schedule.on))

    def _sifted(self, first: Program | None = None) -> Iterator[Program]:
        self._relaxed = first.relax() if first else None
        for relaxed, program in sifted(self._model, self._best, first):
            self._relaxed = relaxed
            yield program

    def _stretches(self, length: int, margin: int) -> Iterator[Program]:
        """Overlapping stretches of time, with the best solution held outside each."""
        periods, step = self._model.case.timeline.periods, max(1, length // 2)
        for first in range(0, periods - step, step) if 0 < length < periods else ():
            if self._x is not None:
                yield self._within(
                    during(self._whole.matrix, self._x, first, first + length, margin)
                )

    def _branch_in_short_stretches(self) -> None:
        best, matrix = self._best, self._whole.matrix
        for program in chain.from_iterable(self._stretches(n, n) for n in _SHORT_STRETCHES):
            if best.candidate is None or self._x is None:
                return
            if best.candidate.is_within(max(best.gap, _WIDE_GAP), best.bound):
                return
            cutoff = matrix.objective(self._x) - best.candidate.allowance(0)
            x = program.best_under(cutoff, gap=0.0, most_nodes=_NODES_A_STRETCH)
            if x is not None and best.offer(self._model, x):
                self._x = x

    def _within(self, bounds: Bounds) -> Program:
        return Program(self._best.solver, self._whole.matrix, *bounds)

    def _dive(self, program: Program) -> None:
        cutoff = math.inf if self._x is None else program.matrix.objective(self._x) - 1e-6
        if (start := program.relax()) is None or start.objective >= cutoff:
            return
        compare_above = _COMPARE_ABOVE * abs(start.objective)
        rounded = round_runs(
            self._model, program, start, compare_above, cutoff, program is self._whole
        )
        if not (whole := rounded and round_up(program, *rounded, self._day, cutoff)):
            return
        best = self._best
        if best.offer(self._model, whole.x):
            self._x = whole.x
        if not best.closed and whole.objective - best.bound <= best.gap * abs(whole.objective):
            self.misled = True

    def _branch(self, matrix: Matrix, relaxed: Relaxation, found: Callable[[Floats], None]) -> None:
        best = self._best

        def proved(bound: float) -> bool:
            return best.prove(bound) or (self._effort is not None and best.candidate is not None)

        # This may run until the process is stopped, so what it leaves must be fit to use.
        best.smooth()
        program = Program(best.solver, matrix, *cheaper_than(matrix, relaxed, best.cutoff))
        program.branch(Branching(gap=0.0, found=found, proved=proved, cutoff=best.cutoff))
