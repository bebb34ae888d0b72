"""The weather at one place."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray

from ucp_xl.case import Floats
from ucp_xl.cells.errors import InputError, Problem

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
    notes: tuple[str, ...] = ()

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
            self.refuse("Solar output needs the Latitude and Longitude in the first two rows.")
        return self.latitude, self.longitude

    def refuse(self, text: str) -> NoReturn:
        raise InputError([Problem(text, self.file)])
