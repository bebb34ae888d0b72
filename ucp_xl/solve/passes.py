"""The tasks that a solver process can be given. Each tells its findings as it goes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ucp_xl.case import Bools, Case, Floats, Schedule
from ucp_xl.case.window import after, opening, part
from ucp_xl.solve.candidate import Candidate
from ucp_xl.solve.engine import engine_named

Tell = Callable[[Any], None]


@dataclass(frozen=True, eq=False)
class Task:
    case: Case
    solver: str

    def load(self) -> None:
        engine_named(self.solver)

    def __call__(self, tell: Tell) -> None:
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Whole(Task):
    """Tells each better Candidate, and each better bound as a float."""

    gap: float
    known: Candidate | None = None
    bound: float = -np.inf

    def __call__(self, tell: Tell) -> None:
        from ucp_xl.solve.search import Search

        Search(self.case, self.solver, self.gap, tell, self.known, self.bound).run()


@dataclass(frozen=True, eq=False)
class Piece:
    schedule: Schedule
    prices: Floats | None


@dataclass(frozen=True, eq=False)
class Forward(Task):
    """Schedules `window` periods at a time, each seeing `overlap` more, and tells each Piece."""

    gap: float
    window: int
    overlap: int
    effort: int

    def __call__(self, tell: Tell) -> None:
        from ucp_xl.solve.search import Search

        rest = self.case
        while True:
            head = opening(rest, self.window + self.overlap)
            search = Search(head, self.solver, self.gap, lambda finding: None)
            search.run(self.effort)
            if (found := search.best) is None:
                return
            keep = rest.timeline.periods if head is rest else self.window
            prices = None if found.prices is None else found.prices[:keep]
            piece = Piece(part(found.schedule, 0, keep), prices)
            tell(piece)
            if head is rest:
                return
            rest = after(rest, piece.schedule)


@dataclass(frozen=True, eq=False)
class Bounding(Task):
    """Tells ever better lower bounds on a loosened window."""

    past_unknown: bool
    effort: int

    def __call__(self, tell: Tell) -> None:
        from ucp_xl.solve.bounds import prove_bounds

        prove_bounds(self.case, self.solver, self.past_unknown, self.effort, tell)


@dataclass(frozen=True, eq=False)
class Dispatching(Task):
    """Tells the Candidate that a commitment allows, if there is one."""

    on: Bools
    gap: float

    def __call__(self, tell: Tell) -> None:
        from ucp_xl.solve.dispatch import dispatch
        from ucp_xl.solve.smooth import smoothed

        if found := dispatch(self.case, self.on, self.solver, self.gap):
            tell(smoothed(found))


@dataclass(frozen=True, eq=False)
class Pricing(Task):
    """Tells the marginal prices of a schedule's commitment, worked out a window at a time."""

    schedule: Schedule
    window: int

    def __call__(self, tell: Tell) -> None:
        prices = list(self._prices())
        if sum(map(len, prices)) == self.case.timeline.periods:
            tell(np.concatenate(prices))

    def _prices(self) -> Iterator[Floats]:
        from ucp_xl.solve.dispatch import dispatch

        for first in range(0, self.case.timeline.periods, self.window):
            rest = after(self.case, part(self.schedule, 0, first)) if first else self.case
            on = self.schedule.on[:, first : first + self.window]
            found = dispatch(opening(rest, self.window), on, self.solver, gap=np.inf)
            if found is None or found.candidate.prices is None:
                return
            yield found.candidate.prices
