"""The risk of shortage over a span, however it was worked out."""

from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Floats

_Z_95 = 1.96


@dataclass(frozen=True, eq=False)
class Risk:
    hours: float
    """The length of a period."""
    chance: Floats
    """By period: that any area is short."""
    area_chance: Floats
    """(area, period), as is `area_short_mw`, the expected shortage."""
    area_short_mw: Floats
    sampled: Floats | None = None
    """(2, sample): the hours short, and the MWh unserved."""

    @property
    def lolp(self) -> float:
        return float(self.chance.mean())

    @property
    def lole_hours(self) -> float:
        return float(self.chance.sum()) * self.hours

    @property
    def unserved_mwh(self) -> Floats:
        """By period."""
        return np.asarray(self.area_short_mw.sum(axis=0) * self.hours)

    @property
    def eens_mwh(self) -> float:
        return float(self.unserved_mwh.sum())

    @property
    def intervals(self) -> list[list[float]] | None:
        """With 95% confidence, the low and high of the hours short, and of the MWh unserved."""
        if self.sampled is None:
            return None
        means = self.sampled.mean(axis=1)
        errors = _Z_95 * self.sampled.std(axis=1, ddof=1) / np.sqrt(self.sampled.shape[1])
        ends = zip(means.tolist(), errors.tolist(), strict=True)
        return [[max(mean - error, 0.0), mean + error] for mean, error in ends]
