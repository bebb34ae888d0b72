"""Ever better schedules and bounds for one span, until they are within the gap."""

import math
import os, sys, time
from collections.abc import Callable, Iterator

import numpy as np

from ucp_xl.case import Case, Floats
from ucp_xl.model.build import Model, build_model
from ucp_xl.model.groups import like_units, single_units
from ucp_xl.solve.candidate import Candidate
from ucp_xl.solve.dispatch import Dispatch, dispatch
from ucp_xl.solve.dive import round_runs, round_up
from ucp_xl.solve.engine import Branching, Relaxation
from ucp_xl.solve.neighbourhoods import Bounds, between, cheaper_than, during
from ucp_xl.solve.program import Program
from ucp_xl.solve.smooth import smoothed
from ucp_xl.solve.split import split_counts

Tell = Callable[[Candidate | float], None]
"""Takes each better schedule, and each better bound."""
E = lambda k, d: type(d)(os.environ.get(k, d))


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
        self.best, self.bound = known, bound
        self._tried: set[bytes] = set()
        self._rough: Dispatch | None = None
        self._day = case.timeline.whole_periods(24)

    def run(self, effort: int | None = None) -> None:
        counted = build_model(self.case, like_units(self.case))
        self._search(counted, effort)
        is_exact = len(counted.groups) == len(self.case.units) and not counted.opposed
        if not self.closed and not is_exact and (effort is None or self.best is None):
            self._search(build_model(self.case, single_units(self.case), one_way=True), effort)
        self._smooth()

    @property
    def closed(self) -> bool:
        return self.best is not None and self.best.is_within(self.gap, self.bound)

    def _search(self, model: Model, effort: int | None) -> None:
        program = Program(self.solver, model.matrix)
        if (relaxed := program.relax()) is None:
            return
        self._prove(relaxed.objective)
        self._x: Floats | None = None
        for _ in self._steps(model, program, relaxed, effort):
            if os.environ.get("V"):
                print(
                    f"  {time.process_time():.2f} {_} {100 * ((self.best.objective if self.best else np.nan) / relaxed.objective - 1):.3f} b {100 * (self.bound / relaxed.objective - 1):.3f}",
                    file=sys.stderr,
                )
            if self.closed:
                return

    def _steps(self, model: Model, program: Program, relaxed: Relaxation, effort) -> Iterator[str]:
        matrix, day, periods = model.matrix, self._day, self.case.timeline.periods
        yield "lp"
        self._dive(model, Program(self.solver, matrix, *between(matrix, relaxed.x)), True)
        yield "rens"
        for step in E("STEPS", "rw"):
            if step in "ur":
                self._dive(model, program, step == "r")
                yield step
            if self._x is None:
                continue
            if step == "h":
                self._dive(model, Program(self.solver, matrix, *between(matrix, relaxed.x, self._x)), True)
                yield "hull"
            if step == "H":
                self._branch(model, between(matrix, relaxed.x, self._x))
                yield "Hull"
            if step in "wW":
                length = int(day * E("LEN", 1.5))
                if length >= periods: continue
                for first in range(0, max(1, periods - length // 2), length // 2):
                    b = during(matrix, self._x, first, first + length, day // 2)
                    self._dive(model, Program(self.solver, matrix, *b), True) if step == "w" else self._branch(model, b)
                    yield step
        if effort is None or self.best is None:
            self._smooth()
            cutoff = self.best.objective - 0.999 * self.best.allowance(self.gap) if self.best else math.inf
            Program(self.solver, matrix, *cheaper_than(matrix, relaxed, cutoff)).branch(
                Branching(gap=0.0, found=lambda x: self._try(model, x), proved=self._prove, cutoff=cutoff)
            )
            yield "bb"

    def _branch(self, model, bounds):
        cutoff = model.matrix.objective(self._x)
        found = []
        Program(self.solver, model.matrix, *bounds).branch(
            Branching(gap=1e-4 * abs(cutoff), found=found.append, cutoff=cutoff - 2e-5 * abs(cutoff), nodes=E("NODES", 50), cuts=bool(E("CUTS", 0)))
        )
        if found:
            self._try(model, min(found, key=model.matrix.objective))

    def _dive(self, model: Model, program: Program, runs: bool) -> None:
        cutoff = math.inf if self._x is None else model.matrix.objective(self._x) - 1e-6
        if (solved := program.relax()) is None:
            return
        bounds = program.lower, program.upper
        if runs:
            wary = E("WARY", 5e-5) * abs(solved.objective)
            solved, bounds = round_runs(model, program, solved, wary, cutoff)
        if whole := round_up(program, solved, bounds, self._day, cutoff):
            self._try(model, whole.x)

    def _try(self, model: Model, x: Floats) -> None:
        on, choices = split_counts(model, x), [choice.value(x).round() for choice in model.choices]
        key = b"".join(values.tobytes() for values in [on, *choices])
        if key in self._tried:
            return
        self._tried.add(key)
        found = dispatch(self.case, on, self.solver, self.gap / 2, choices, model.one_way)
        if found and (self.best is None or found.candidate.objective < self.best.objective):
            self.best, self._x, self._rough = found.candidate, x, found
            self.tell(self.best)

    def _smooth(self) -> None:
        if self._rough:
            self.best, self._rough = smoothed(self._rough), None
            self.tell(self.best)

    def _prove(self, bound: float) -> bool:
        if self.bound < bound < math.inf:
            self.bound = bound
            self.tell(bound)
        return self.closed
