"""The steps of the search on one model. Each runs only while the gap is open."""

import math
from collections import deque
from collections.abc import Callable, Iterator
from itertools import chain

from ucp_xl.case import Floats
from ucp_xl.model.build import Model, counted_model
from ucp_xl.model.matrix import Matrix
from ucp_xl.solve.best import Best
from ucp_xl.solve.bounds import coarsened, tightened
from ucp_xl.solve.coarse import around, coarser
from ucp_xl.solve.dive import dive
from ucp_xl.solve.engine import Branching, Relaxation
from ucp_xl.solve.errors import SolverGaveUp
from ucp_xl.solve.neighbourhoods import Bounds, between, cheaper_than, during
from ucp_xl.solve.program import Program
from ucp_xl.solve.repair import remove_shortfalls
from ucp_xl.solve.sift import is_large, is_long, sifted
from ucp_xl.solve.tree import split_runs

_MOST_SPLITS = 16
_HEAVY = 1_000_000
"""With so many weights in the matrix, a first schedule should not wait for the relaxation."""
_WIDE_GAP = 0.02
"""Rounding has failed if it leaves this much, as it does when outputs cannot vary."""
_SHORT_STRETCHES, _NODES_A_STRETCH = (3, 5, 3, 8, 5, 3), 100


class Steps:
    def __init__(self, model: Model, best: Best, effort: int | None) -> None:
        self._model, self._best, self._effort = model, best, effort
        self._whole = Program(best.solver, model.matrix)
        self._line = model.case.timeline
        self._day = self._line.whole_periods(24)
        self._relaxed: Relaxation | None = None
        """Of the whole model. Until `_relax` has run it is of a part, and only a start for LPs."""
        self._x: Floats | None = None
        """The solution behind the best schedule that this model has given."""
        self._left = deque(step for step, wanted in self._roundings() if wanted)
        self.misled = False
        """Whether a solution left us with no schedule, or promised to close the gap and did not."""

    def _roundings(self) -> list[tuple[Callable[[], None], bool]]:
        """Every step before branching, in order, and whether this model and effort call for it."""
        thorough, unlimited = self._effort != 0, self._effort is None
        large, short = is_large(self._model), self._line.periods <= 2 * self._day
        guided = unlimited and is_long(self._model) and not large
        plan = self._line.minutes < 60 and not guided
        heavy = len(self._model.matrix.weight) >= _HEAVY
        return [
            (self._sift_from_a_coarse_plan, guided),
            (self._sift, large),
            (self._start_from_a_coarse_plan, plan and heavy),
            (self._relax, True),
            (self._cut, True),
            (self._round_near_the_relaxation, True),
            (self._round_near_a_coarse_plan, plan and not heavy),
            (self._cut_deeper, thorough),
            (self._round_in_stretches, True),
            (self._split_runs, thorough and short),
            (self._branch_in_short_stretches, unlimited),
            (self._round_the_whole, True),
            (self._round_in_long_stretches, thorough),
        ]

    def round(self, until_lost: bool = False) -> None:
        """`until_lost` pauses once this model has misled, if there is still no schedule."""
        while self._left and not self._best.closed:
            self._left.popleft()()
            if until_lost and self.misled and self._best.candidate is None:
                return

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

    def _sift_from_a_coarse_plan(self) -> None:
        if program := self._around_a_coarse_plan():
            self._sift(program)

    def _sift(self, first: Program | None = None) -> None:
        for relaxed in sifted(self._model, self._best, first):
            self._relaxed = relaxed
            self._round_near_the_relaxation()

    def _start_from_a_coarse_plan(self) -> None:
        if program := self._around_a_coarse_plan():
            self._relaxed = program.relax()
            self._round_near_the_relaxation()

    def _relax(self) -> None:
        self._relaxed = self._whole.relax(start=self._relaxed)
        if self._relaxed is None and self._whole.failed:
            self._whole = Program(self._best.solver, self._model.matrix)
            self._relaxed = self._whole.relax()
        if self._relaxed:
            self._best.prove(self._relaxed.objective)
        elif self._whole.failed:
            raise SolverGaveUp("The solver could not finish the relaxation of this case.")
        else:
            self._left.clear()

    def _cut(self, deep: bool = False) -> None:
        assert self._relaxed
        best = self._best
        self._relaxed = tightened(
            self._model, self._whole, self._relaxed, best.prove, best.gap, deep
        )

    def _cut_deeper(self) -> None:
        self._cut(deep=True)

    def _round_near_the_relaxation(self) -> None:
        if self._relaxed:
            self._dive(self._within(between(self._whole.matrix, self._relaxed.x)))

    def _round_near_a_coarse_plan(self) -> None:
        if program := self._around_a_coarse_plan():
            self._dive(program)

    def _round_in_stretches(self) -> None:
        for program in self._stretches(3 * self._day // 2, self._day // 2):
            self._dive(program)

    def _round_in_long_stretches(self) -> None:
        for program in self._stretches(5 * self._day // 2, self._day // 2):
            self._dive(program)

    def _round_the_whole(self) -> None:
        if self._effort != 0 or self._x is None:
            self._dive(self._whole, in_part=True)

    def _split_runs(self) -> None:
        assert self._relaxed
        best, whole = self._best, self._whole
        for branch in split_runs(
            self._model, whole, self._relaxed, lambda: best.cutoff, best.prove, _MOST_SPLITS
        ):
            # The best schedule's units give a way out when a branch's own round badly.
            points = [branch.x] if self._x is None else [branch.x, self._x]
            self._dive(self._within(between(whole.matrix, *points)), branch, in_part=True)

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

    def _around_a_coarse_plan(self) -> Program | None:
        coarse, guide = coarser(self._model.case), Best(self._best.solver, self._best.gap / 2)
        if coarse.timeline.periods > 2:
            effort = 0 if self._effort == 0 else 1
            Steps(counted_model(coarse), guide, effort).round()
        if guide.candidate is None:
            return None
        return self._within(around(self._model, guide.candidate.schedule.on))

    def _stretches(self, length: int, margin: int) -> Iterator[Program]:
        """Overlapping stretches of time, with the best solution held outside each."""
        periods, step = self._line.periods, max(1, length // 2)
        for first in range(0, periods - step, step) if 0 < length < periods else ():
            if self._x is not None and not self._best.closed:
                yield self._within(
                    during(self._whole.matrix, self._x, first, first + length, margin)
                )

    def _within(self, bounds: Bounds) -> Program:
        return Program(self._best.solver, self._whole.matrix, *bounds)

    def _dive(
        self, program: Program, near: Relaxation | None = None, in_part: bool = False
    ) -> None:
        best = self._best
        cutoff = math.inf if self._x is None else program.matrix.objective(self._x) - 1e-6
        start = None if best.closed else program.relax(start=near or self._relaxed, cutoff=cutoff)
        if not (whole := start and dive(self._model, program, start, cutoff, in_part)):
            return
        if best.offer(self._model, whole.x):
            self._x = whole.x
        promising = whole.objective - best.bound <= best.gap * abs(whole.objective)
        if best.candidate is None or (promising and not best.closed):
            self.misled = True

    def _branch(self, matrix: Matrix, relaxed: Relaxation, found: Callable[[Floats], None]) -> None:
        best = self._best

        def proved(bound: float) -> bool:
            return best.prove(bound) or (self._effort is not None and best.candidate is not None)

        # This may run until the process is stopped, so what it leaves must be fit to use.
        best.smooth()
        program = Program(best.solver, matrix, *cheaper_than(matrix, relaxed, best.cutoff))
        program.branch(Branching(gap=0.0, found=found, proved=proved, cutoff=best.cutoff))
