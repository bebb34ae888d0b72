"""Wind speed to output: the shear law, then a power curve."""

import math
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Floats

# The paper gives the rating and the rotor. The other four are usual values, assumed here.
_RATED_KW = 2000.0
_ROTOR_M = 100.0
_POWER_COEFFICIENT = 0.4
_AIR_KG_PER_M3 = 1.225
_CUT_IN, _CUT_OUT = 3.0, 25.0
UNSTATED_HEIGHT_M = 20.0
"""The paper's height for NSRDB's wind, which the files do not state."""


@dataclass(frozen=True)
class PowerCurve:
    """Straight lines between points, and nothing outside them."""

    speeds: tuple[float, ...]
    """m/s at the hub, rising."""
    kw: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class WindFarm:
    measured_at_m: float | None
    """None until the file is read, if Sites does not give it."""
    hub_m: float
    shear: float
    losses: float
    curve: PowerCurve | None = None
    """None is the paper's turbine."""

    def hub_speed(self, measured: Floats) -> Floats:
        return measured * math.pow(
            self.hub_m / (self.measured_at_m or UNSTATED_HEIGHT_M), self.shear
        )

    def output(self, measured: Floats) -> Floats:
        """MW for each MW of capacity."""
        speed = self.hub_speed(measured)
        if self.curve:
            kw = np.interp(speed, self.curve.speeds, self.curve.kw, left=0, right=0)
            return kw / max(self.curve.kw) * (1 - self.losses)
        swept = math.pi * _ROTOR_M**2 / 4
        kw = _POWER_COEFFICIENT * _AIR_KG_PER_M3 * swept * speed**3 / 2 / 1000
        share = np.where((speed < _CUT_IN) | (speed > _CUT_OUT), 0, np.minimum(kw / _RATED_KW, 1))
        return share * (1 - self.losses)
