"""Stations in which areas have shares."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ucp_xl.case.network import Line


@dataclass(frozen=True, kw_only=True)
class SharedStation:
    name: str
    units: tuple[str, ...]
    area: str
    """Where all its units connect."""
    shares: tuple[tuple[str, float], ...]
    """Each holder and its fraction. They add up to 1 or less."""


def drawal_rows(stations: Sequence[SharedStation]) -> list[tuple[SharedStation, str, float]]:
    """The station, holder and share in each row of `Schedule.drawals`."""
    return [(station, *share) for station in stations for share in station.shares]


def worst_loss(lines: Sequence[Line], areas: int) -> float:
    """No route between two areas loses a larger part of what is sent."""
    return 1 - math.prod(sorted(1 - line.loss for line in lines)[: areas - 1])
