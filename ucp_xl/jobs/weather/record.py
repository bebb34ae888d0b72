"""The weather at one place."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray

from ucp_xl.case import Floats
from ucp_xl.cells.errors import InputError, Problem, refusal
from ucp_xl.jobs.weather.quantities import ON_PANEL, WIND, wind_at

Times = NDArray[np.datetime64]


@dataclass(frozen=True, eq=False, kw_only=True)
class Record:
    file: str
    times: Times
    """Rising, in minutes on the file's own clock."""
    step: int
    """Minutes."""
    utc_offset: float
    """Hours by which that clock is ahead of UTC."""
    latitude: float | None
    longitude: float | None
    elevation: float
    columns: Mapping[str, Floats | Problem]
    """In m/s, W/m2 and degrees C. A faulty column matters only to a farm that needs it."""
    wind_heights: tuple[int, ...] = ()
    """The heights in metres at which the file says that it gives the wind."""
    sunshine_lag: int = 0
    """Minutes from a stamp to the time of its irradiance."""
    notes: tuple[str, ...] = ()

    def wind_nearest(self, height: float) -> tuple[str, float | None]:
        """The wind column that is nearest this height by ratio, and its height if stated."""
        if not self.wind_heights:
            return WIND, None
        nearest = min(self.wind_heights, key=lambda own: max(own / height, height / own))
        return wind_at(nearest), nearest

    def timed_for_sunshine(self) -> "Record":
        """With each stamp moved to the time of its irradiance."""
        times, columns = self.times + np.timedelta64(self.sunshine_lag, "m"), self.columns
        if self.sunshine_lag < 0 and self.has("GHI") and self.column("GHI")[-1] == 0:
            # The move leaves the file's last step without a reading, and it is dark then.
            times = np.append(times, times[-1] + np.timedelta64(self.step, "m"))
            columns = {
                name: values if isinstance(values, Problem) else np.append(values, values[-1])
                for name, values in columns.items()
            }
        return replace(self, times=times, columns=columns, sunshine_lag=0)

    @property
    def has_own_plane(self) -> bool:
        """Its sunshine is on tilted or tracking panels, and not on level ground."""
        return ON_PANEL in self.columns and "GHI" not in self.columns

    def has(self, name: str) -> bool:
        return isinstance(self.columns.get(name), np.ndarray)

    def column(self, name: str) -> Floats:
        if name not in self.columns:
            self.refuse(f"There is no {name} column. Download the file again with it included.")
        values = self.columns[name]
        if isinstance(values, Problem):
            raise InputError([values])
        return values

    def place(self) -> tuple[float, float]:
        if self.latitude is None or self.longitude is None:
            self.refuse("Solar output needs the Latitude and Longitude above the readings.")
        return self.latitude, self.longitude

    def refuse(self, text: str) -> NoReturn:
        raise refusal(text, self.file)
