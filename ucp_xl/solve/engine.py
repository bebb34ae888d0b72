"""What the search needs from a solver."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from ucp_xl.case import Floats
from ucp_xl.model.matrix import Cut, Matrix


def typical_cost(matrix: Matrix) -> float:
    costs = np.abs(matrix.cost[matrix.cost != 0])
    return float(np.median(costs)) if len(costs) else 1.0


BASIC, AT_UPPER, AT_LOWER = 1, 2, 3


class Basis(NamedTuple):
    """Which columns and rows are basic, and at which bound the others are, in Clp's codes."""

    columns: NDArray[np.uint8]
    rows: NDArray[np.uint8]


@dataclass(frozen=True, eq=False)
class Relaxation:
    x: Floats
    objective: float
    reduced_cost: Floats
    row_price: Floats
    """What raising each row's limit by 1 adds to the objective."""
    basis: Basis | None = None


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
    failed: bool
    """Whether some LP ended in neither an optimum nor a proof that there is none."""

    def __init__(self, matrix: Matrix) -> None: ...

    def relax(self, start: Basis | None = None, cutoff: float = math.inf) -> Relaxation | None:
        """Solves the LP, from `start` or else the last basis. It may give up at the `cutoff`."""

    def set_bounds(self, lower: Floats, upper: Floats) -> None: ...

    def deep_cuts(self) -> list[Cut]:
        """Rows that cut off the relaxation and no whole solution. Each mixes many rows."""

    def add(self, cuts: list[Cut]) -> None: ...

    def branch(self, run: Branching) -> None: ...
