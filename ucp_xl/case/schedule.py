"""An answer to a Case."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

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
    discharged: Floats = field(default_factory=lambda: np.zeros(0))
    """Storage; negative while charging. Left out, there is no storage."""
    traded: Floats = field(default_factory=lambda: np.zeros(0))
    """At the state boundary: positive bought, negative sold. Left out, it is all zeros."""
    flows: Floats = field(default_factory=lambda: np.zeros(0))
    """(line, period), at the sending end: positive from its start to its end."""
    area_shortage: Floats = field(default_factory=lambda: np.zeros(0))
    """(area, period), adding up to `shortage`; no rows for one area. So too `area_surplus`."""
    area_surplus: Floats = field(default_factory=lambda: np.zeros(0))
    drawals: Floats = field(default_factory=lambda: np.zeros(0))
    """At the station, in the rows of `drawal_rows`; no rows unless the areas schedule alone."""

    def __post_init__(self) -> None:
        periods = len(self.shortage)
        for name in ("discharged", "flows", "area_shortage", "area_surplus", "drawals"):
            if np.shape(getattr(self, name)) == (0,):
                object.__setattr__(self, name, np.zeros((0, periods)))
        if not np.size(self.traded):
            object.__setattr__(self, "traded", np.zeros(periods))

    @property
    def shortages(self) -> Floats:
        """In the rows of `Case.area_index`, as is `surpluses`."""
        return self.area_shortage if len(self.area_shortage) else self.shortage[None]

    @property
    def surpluses(self) -> Floats:
        return self.area_surplus if len(self.area_surplus) else self.surplus[None]

    @property
    def dispatched(self) -> Floats:
        """Units' output and contracts' drawal, in the rows of `Case.sources`."""
        return np.vstack([self.output, self.drawn])


Ending = Literal["gap", "time limit", "cancelled", "crash", "merit"]
Fallback = Literal["merit order", "part merit order", "first schedule"]


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution:
    schedule: Schedule
    bound: float | None
    """A proven lower bound on the objective of the whole span."""
    ending: Ending
    seconds: float
    prices: Floats | None = None
    """Rs for one more MWh of demand in each period, with the commitment held fixed.

    With areas it has a row for each, and then one for each of `flow_limits`: the Rs/h that one
    more MW would save.
    """
    fallback: Fallback | None = None
    """What the schedule is, if the search did not give it."""


@dataclass(frozen=True, kw_only=True)
class Progress:
    seconds: float
    objective: float | None = None
    bound: float | None = None
    done: float | None = None
    """The fraction of a long span that has been scheduled."""
