"""The tasks that a solver process can be given. Each tells its findings as it goes."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ucp_xl.case import Bools, Case, Floats, Schedule
from ucp_xl.case.window import after, opening, part
from ucp_xl.model.build import build_model
from ucp_xl.model.groups import like_units
from ucp_xl.solve.best import Best
from ucp_xl.solve.bounds import tightened
from ucp_xl.solve.candidate import Candidate
from ucp_xl.solve.dispatch import dispatch
from ucp_xl.solve.level import levelled
from ucp_xl.solve.nearest import nearest, without_flaps
from ucp_xl.solve.program import Program, engine_named
from ucp_xl.solve.search import search
from ucp_xl.solve.smooth import smoothed

Tell = Callable[[Any], None]


@dataclass(frozen=True, eq=False)
class Task(ABC):
    case: Case
    solver: str

    def load(self) -> None:
        engine_named(self.solver)

    @abstractmethod
    def __call__(self, tell: Tell) -> None: ...


@dataclass(frozen=True, eq=False)
class SearchWhole(Task):
    """Tells each better Candidate, and each better bound as a float."""

    gap: float
    known: Candidate | None = None
    bound: float = -np.inf

    def __call__(self, tell: Tell) -> None:
        search(self.case, Best(self.solver, self.gap, tell, self.known, self.bound))


@dataclass(frozen=True, eq=False)
class Piece:
    schedule: Schedule
    prices: Floats | None


@dataclass(frozen=True, eq=False)
class SearchInWindows(Task):
    """Schedules `window` periods at a time, each seeing `overlap` more, and tells each Piece."""

    gap: float
    window: int
    overlap: int
    effort: int

    def __call__(self, tell: Tell) -> None:
        rest = self.case
        while True:
            head = opening(rest, self.window + self.overlap)
            search(head, best := Best(self.solver, self.gap), self.effort)
            if (found := best.candidate) is None:
                return
            keep = rest.timeline.periods if head is rest else self.window
            prices = None if found.prices is None else found.prices[..., :keep]
            piece = Piece(part(found.schedule, 0, keep), prices)
            tell(piece)
            if head is rest:
                return
            rest = after(rest, piece.schedule)


@dataclass(frozen=True, eq=False)
class Bounding(Task):
    """Tells ever better lower bounds on a loosened window."""

    past_unknown: bool

    def __call__(self, tell: Tell) -> None:
        model = build_model(self.case, like_units(self.case), past_unknown=self.past_unknown)
        tightened(Program(self.solver, model.matrix), tell)


@dataclass(frozen=True, eq=False)
class Dispatching(Task):
    """Tells the Candidate that a commitment allows, if there is one."""

    on: Bools
    gap: float

    def __call__(self, tell: Tell) -> None:
        if found := dispatch(self.case, self.on, self.solver, self.gap):
            tell(smoothed(found))


@dataclass(frozen=True, eq=False)
class Levelling(Task):
    """Tells each Candidate that has a lower peak of shortage, and costs no more."""

    known: Candidate
    window: int

    def __call__(self, tell: Tell) -> None:
        for candidate in levelled(self.case, self.known, self.solver, self.window):
            tell(candidate)


@dataclass(frozen=True, eq=False)
class Calming(Task):
    """Tells a Candidate that costs no more, and whose contracts come and go less often."""

    known: Candidate

    def __call__(self, tell: Tell) -> None:
        if calm := without_flaps(self.case, self.known, self.solver):
            tell(calm)


@dataclass(frozen=True, eq=False)
class Nearing(Task):
    """Tells each Candidate that costs no more, and is nearer to the standing schedule."""

    known: Candidate
    standing: Schedule

    def __call__(self, tell: Tell) -> None:
        best, standing = self.known, self.standing
        if near := nearest(self.case, best, standing, self.solver, recommit=False):
            tell(best := near)
        recommitted = (best.schedule.on[:, : standing.on.shape[1]] != standing.on).any()
        if recommitted and (near := nearest(self.case, best, standing, self.solver, recommit=True)):
            tell(near)


@dataclass(frozen=True, eq=False)
class Pricing(Task):
    """Tells the marginal prices of a schedule's commitment, worked out a window at a time."""

    schedule: Schedule
    window: int

    def __call__(self, tell: Tell) -> None:
        prices = list(self._prices())
        if sum(piece.shape[-1] for piece in prices) == self.case.timeline.periods:
            tell(np.concatenate(prices, axis=-1))

    def _prices(self) -> Iterator[Floats]:
        for first in range(0, self.case.timeline.periods, self.window):
            rest = after(self.case, part(self.schedule, 0, first)) if first else self.case
            on = self.schedule.on[:, first : first + self.window]
            found = dispatch(opening(rest, self.window), on, self.solver, gap=np.inf)
            if found is None or found.candidate.prices is None:
                return
            yield found.candidate.prices
