"""The three kinds of source. Every array has one value per period."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ucp_xl.case.rules import optional_rule
from ucp_xl.case.timeline import Bools, Floats

DRAWN_MW = 1e-4
"""A contract is scheduled when it is drawn above this."""


class StartStep(NamedTuple):
    """The cost of a start after at least `off_hours` off, or more than that if `beyond`."""

    off_hours: float
    cost: float
    beyond: bool = False


@dataclass(frozen=True)
class MaxStarts:
    """A cap on a unit's starts over periods [first, stop), which are a day or part of one."""

    first: int
    stop: int
    starts: int


@dataclass(frozen=True)
class LightUp:
    """The hours of notice that a start needs. It is cold after more than `hot_within` hours off."""

    hot: float
    cold: float
    hot_within: float

    def is_cold(self, hours_off: float) -> bool:
        return hours_off > self.hot_within + 1e-9

    def notice(self, hours_off: float) -> float:
        return self.cold if self.is_cold(hours_off) else self.hot


@dataclass(frozen=True, eq=False, kw_only=True)
class Unit:
    name: str
    curve_mw: tuple[float, ...]
    """Rising from Min to Max; a single point where Min = Max."""
    curve_cost: tuple[float, ...]
    """Rs/h at each point."""
    available_mw: Floats
    """At most Max. Below Min, or 0 where Max is not, forces the unit off."""
    station: str = ""
    fuel: str = ""
    area: str = ""
    ramp_up: float = math.inf
    """MW/h, as is `ramp_down`."""
    ramp_down: float = math.inf
    start_limit: float
    """MW between Min and Max, with the default already applied; so is `stop_limit`."""
    stop_limit: float
    min_up: float = 0.0
    min_down: float = 0.0
    start_steps: tuple[StartStep, ...] = (StartStep(0.0, 0.0),)
    """By rising hours. The first step also covers any shorter time off."""
    shutdown_cost: float = 0.0
    initial_hours: float | None = None
    """Positive on, negative off, possibly infinite. None: it may begin either way at no
    charge, and counts as having long been so."""
    initial_output: float | None = None
    """Between Min and Max if the unit is on. None: no ramp or stop limit binds period 0."""
    initial_available_mw: float | None = None
    """The availability just before the span (None: Max). A period with less than the one
    before it is a step into an outage, which no ramp-down or stop limit binds."""
    must_run: bool = False
    """On whenever an outage, the minimum down time, `max_starts` and `too_soon` allow."""
    max_starts: tuple[MaxStarts, ...] = optional_rule("Max starts per day", ())
    light_up: LightUp | None = None
    """It binds only a revision, through `too_soon`."""
    too_soon: Bools | None = optional_rule("Light-up", None)  # noqa: RUF009
    """The periods in which it cannot start, for want of notice."""
    fixed_charge: float = 0.0
    """Rs/year."""
    co2: float | None = None
    """t/MWh; None where it was not given."""

    @property
    def min_mw(self) -> float:
        return self.curve_mw[0]

    @property
    def max_mw(self) -> float:
        return self.curve_mw[-1]


@dataclass(frozen=True, eq=False, kw_only=True)
class Contract:
    name: str
    entitlement_mw: Floats
    """At the station, after outages."""
    energy_charge: float
    """Rs/MWh scheduled at the station."""
    ists_loss: float = 0.0
    ists_charge: float = 0.0
    """Rs/MWh delivered."""
    fuel: str = ""
    area: str = ""
    fixed_charge: float = 0.0
    """Rs/year."""
    co2: float | None = None
    """t/MWh at the station."""
    min_share: float = 0.0
    """The least drawal while scheduled, as a fraction of the period's entitlement."""
    min_mw: float = 0.0
    """The same in MW. The larger holds, and never more than the entitlement."""
    ramp: float = math.inf
    """MW/h at the station, up and down."""
    initial_mw: float | None = None
    """The drawal just before the span. None: no ramp binds period 0."""
    initial_entitlement_mw: float | None = None
    """The entitlement then. None: the larger of period 0's and `initial_mw`."""
    min_on: float = optional_rule("Min on", 0.0)
    """Hours that it stays scheduled, unless its entitlement ends. It needs a minimum drawal."""
    min_off: float = optional_rule("Min off", 0.0)
    initial_hours: float | None = None
    """Positive scheduled, negative not. None: long as `initial_mw` shows, or else either."""

    @property
    def hours_before(self) -> float | None:
        """`initial_hours`, or what `initial_mw` implies."""
        if self.initial_hours is not None or self.initial_mw is None:
            return self.initial_hours
        return math.inf if self.initial_mw > DRAWN_MW else -math.inf


@dataclass(frozen=True, eq=False, kw_only=True)
class MustTake:
    name: str
    offered_mw: Floats
    """The profile, after the scenario's utilisation and any outage. All of it is paid for."""
    capacity_mw: float = 0.0
    energy_charge: float = 0.0
    """Rs/MWh."""
    curtailment_penalty: float = 20_000.0
    """Rs/MWh at the station: its own, or else the setting."""
    inter_state: bool = False
    """It counts against the import limit. Only such a source has an ISTS loss or charge."""
    ists_loss: float = 0.0
    ists_charge: float = 0.0
    """Rs/MWh delivered."""
    fuel: str = ""
    area: str = ""
