"""Equal periods, labelled by their start."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


@dataclass(frozen=True)
class Timeline:
    start: datetime
    minutes: int
    periods: int

    @property
    def hours(self) -> float:
        """The length of one period."""
        return self.minutes / 60

    def time(self, period: int) -> datetime:
        return self.start + timedelta(minutes=self.minutes * int(period))

    def times(self) -> list[datetime]:
        return [self.time(period) for period in range(self.periods)]

    def whole_periods(self, hours: float) -> int:
        """Hours rounded up to periods; 0 for none or fewer."""
        return math.ceil(hours / self.hours - 1e-9) if hours > 0 else 0
