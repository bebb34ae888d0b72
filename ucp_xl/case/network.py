"""Areas, and the lines and corridors between them. Every array has one value per period."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ucp_xl.case.timeline import Bools, Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Area:
    """A state, a zone or a bus. Its reserves bind only where they are held by area."""

    name: str
    demand_mw: Floats
    reserve_mw: Floats
    down_reserve_mw: Floats | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Line:
    """A flow is the MW at the sending end: positive from `start` to `end`."""

    name: str
    start: str
    end: str
    max_mw: Floats
    """Infinite where there is no limit, as is `max_back_mw`."""
    max_back_mw: Floats
    loss: float = 0.0
    charge: float = 0.0
    """Rs/MWh received."""
    reactance: float | None = None
    """With one, the flow follows the angles at its ends, except while the line is out."""

    @property
    def in_service(self) -> Bools:
        return (self.max_mw > 0) | (self.max_back_mw > 0)


@dataclass(frozen=True, eq=False, kw_only=True)
class Corridor:
    """Caps what lines deliver into a group of areas, less what they take out of it."""

    name: str
    into: tuple[str, ...]
    max_mw: Floats
    max_out_mw: Floats
    """Infinite where there is no limit, as is `max_mw`."""


class Connected(Protocol):
    @property
    def area(self) -> str: ...


class AreaIndex:
    """One numbering of the areas. A case with none has one, which holds everything."""

    def __init__(self, areas: tuple[Area, ...]) -> None:
        self.all = areas
        self.names = [area.name for area in areas]
        self.demand_mw: Floats = np.array([area.demand_mw for area in areas])
        """(area, period)."""
        self._rows = {name: row for row, name in enumerate(self.names)}

    def __len__(self) -> int:
        return len(self.all)

    def row(self, name: str) -> int:
        return self._rows[name] if len(self.all) > 1 else 0

    def of(self, source: Connected) -> int:
        return self.row(source.area)
