"""An answer to a Case."""

from dataclasses import dataclass
from typing import Literal

from ucp_xl.case.timeline import Bools, Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Schedule:
    """Arrays are (source, period) in the Case's order, or (period,). All but `on` are MW."""

    on: Bools
    output: Floats
    drawn: Floats
    """Contracts, at the station."""
    curtailed: Floats
    shortage: Floats
    """What the balance lacks, intra-state loss included."""
    surplus: Floats


Ending = Literal["gap", "time limit", "cancelled", "crash", "merit"]


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution:
    schedule: Schedule
    bound: float | None
    """A proven lower bound on the objective of the whole span."""
    ending: Ending
    seconds: float


@dataclass(frozen=True, kw_only=True)
class Progress:
    seconds: float
    objective: float | None = None
    bound: float | None = None
    done: float | None = None
    """The fraction of a long span that has been scheduled."""
