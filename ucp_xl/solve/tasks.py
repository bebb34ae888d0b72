"""The tasks that a solver process can be given. Each tells its findings as it goes.

They import the model and the search as they run, so the user's process never waits for those.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ucp_xl.case import Bools, Case, Floats, Schedule
from ucp_xl.case.window import after, opening, part
from ucp_xl.solve.candidate import Candidate

Tell = Callable[[Any], None]
Task = Callable[[Tell], None]
"""A `partial` of one of these functions, which lacks only `tell`."""


class Piece(NamedTuple):
    schedule: Schedule
    prices: Floats | None


def search_whole(
    case: Case, solver: str, gap: float, known: Candidate | None, bound: float, tell: Tell
) -> None:
    """Tells each better Candidate, and each better bound as a float."""
    from ucp_xl.solve.best import Best
    from ucp_xl.solve.search import search

    search(case, Best(solver, gap, tell, known, bound))


def search_in_windows(
    case: Case, solver: str, gap: float, window: int, overlap: int, effort: int, tell: Tell
) -> None:
    """Schedules `window` periods at a time, each seeing `overlap` more, and tells each Piece."""
    from ucp_xl.solve.best import Best
    from ucp_xl.solve.search import search

    rest = case
    while True:
        head = opening(rest, window + overlap)
        search(head, best := Best(solver, gap), effort)
        if (found := best.candidate) is None:
            return
        keep = rest.timeline.periods if head is rest else window
        prices = None if found.prices is None else found.prices[..., :keep]
        piece = Piece(part(found.schedule, 0, keep), prices)
        tell(piece)
        if head is rest:
            return
        rest = after(rest, piece.schedule)


def bounding(case: Case, solver: str, past_unknown: bool, tell: Tell) -> None:
    """Tells ever better lower bounds on a loosened window."""
    from ucp_xl.model.build import counted_model
    from ucp_xl.solve.bounds import tightened
    from ucp_xl.solve.program import Program

    model = counted_model(case, past_unknown)
    program = Program(solver, model.matrix)
    if relaxed := program.relax():
        tell(relaxed.objective)
        tightened(model, program, relaxed, tell)


def dispatching(case: Case, solver: str, on: Bools, gap: float, tell: Tell) -> None:
    """Tells the Candidate that a commitment allows, if there is one."""
    from ucp_xl.solve.dispatch import dispatch
    from ucp_xl.solve.smooth import smoothed

    if found := dispatch(case, on, solver, gap):
        tell(smoothed(found))


def levelling(case: Case, solver: str, known: Candidate, window: int, tell: Tell) -> None:
    """Tells each Candidate that has a lower peak of shortage, and costs no more."""
    from ucp_xl.solve.level import levelled

    for candidate in levelled(case, known, solver, window):
        tell(candidate)


def calming(case: Case, solver: str, known: Candidate, tell: Tell) -> None:
    """Tells a Candidate that costs no more, and whose contracts come and go less often."""
    from ucp_xl.solve.nearest import without_flaps

    if calm := without_flaps(case, known, solver):
        tell(calm)


def nearing(case: Case, solver: str, best: Candidate, standing: Schedule, tell: Tell) -> None:
    """Tells each Candidate that costs no more, and is nearer to the standing schedule."""
    from ucp_xl.solve.nearest import nearest

    if near := nearest(case, best, standing, solver, recommit=False):
        tell(best := near)
    recommitted = (best.schedule.on[:, : standing.on.shape[1]] != standing.on).any()
    if recommitted and (near := nearest(case, best, standing, solver, recommit=True)):
        tell(near)


def pricing(case: Case, solver: str, schedule: Schedule, window: int, tell: Tell) -> None:
    """Tells the marginal prices of a schedule's commitment, worked out a window at a time."""
    from ucp_xl.solve.dispatch import dispatch

    prices, rest = [], case
    for first in range(0, case.timeline.periods, window):
        if first:
            rest = after(rest, part(schedule, first - window, first))
        on = schedule.on[:, first : first + window]
        found = dispatch(opening(rest, window), on, solver, gap=np.inf)
        if found is None or found.candidate.prices is None:
            return
        prices.append(found.candidate.prices)
    tell(np.concatenate(prices, axis=-1))
