"""What the search needs from a solver."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.model.matrix import Cut, Matrix


def typical_cost(matrix: Matrix) -> float:
    costs = np.abs(matrix.cost[matrix.cost != 0])
    return float(np.median(costs)) if len(costs) else 1.0


@dataclass(frozen=True, eq=False)
class Relaxation:
    x: Floats
    objective: float
    reduced_cost: Floats
    row_price: Floats
    """What raising each row's limit by 1 adds to the objective."""


@dataclass(frozen=True, kw_only=True)
class Branching:
    """One run of branch and bound. Objectives are in the matrix's own terms."""

    gap: float
    found: Callable[[Floats], None]
    """Called with each better solution."""
    proved: Callable[[float], bool] = lambda bound: False
    """Called with lower bounds; True ends the run."""
    cutoff: float = math.inf
    """Only cheaper solutions are wanted, and no bound above this is claimed."""
    most_nodes: int | None = None
    """A limit on effort that, unlike the clock, gives the same answer every time."""


class Engine(Protocol):
    def __init__(self, matrix: Matrix) -> None: ...

    def relax(self) -> Relaxation | None:
        """Solves the LP, from the last basis if there is one. None if it has no optimum."""

    def set_bounds(self, lower: Floats, upper: Floats) -> None: ...

    def cut(self, deep: bool = False) -> list[Cut]:
        """Adds rows that cut off the last relaxation and no whole solution, and returns them.

        `deep` ones mix many rows, as a network needs, and are denser.
        """

    def branch(self, run: Branching) -> None: ...
