"""The whole problem for one span."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

import numpy as np

from ucp_xl.case.index import SourceIndex
from ucp_xl.case.network import Area, AreaIndex, Corridor, Line
from ucp_xl.case.rules import optional_rule
from ucp_xl.case.shares import SharedStation
from ucp_xl.case.sources import Contract, MustTake, Unit
from ucp_xl.case.timeline import Floats, Timeline
from ucp_xl.case.trade import Market, Storage, Trade


@dataclass(frozen=True)
class EnergyBudget:
    """A cap on the MWh of units and contracts (at the station) over periods [first, stop)."""

    sources: tuple[str, ...]
    first: int
    stop: int
    mwh: float
    dry: bool | None = None
    """The limit was 0 when first made, so its sources give no reserve. That stays as it is when
    the limit is raised to what is forced, or when a window has only what is left of it."""

    def __post_init__(self) -> None:
        if self.dry is None:
            object.__setattr__(self, "dry", self.mwh <= 0)


@dataclass(frozen=True)
class Release:
    """The least MWh from units, contracts or a store (net) over periods [first, stop).

    What cannot be released is priced, as a shortage is, so that there is always a schedule.
    """

    sources: tuple[str, ...]
    first: int
    stop: int
    mwh: float
    where: str = ""
    """The cell that gave it."""


@dataclass(frozen=True)
class Order:
    """An operator's order to a unit over periods [first, stop)."""

    unit: str
    first: int
    stop: int
    on: bool
    mw: float | None = None
    """A fixed output, between Min and Max, for a unit that is ordered on."""
    where: str = ""
    """The cell that gave it."""


@dataclass(frozen=True)
class Life:
    """When a source's fixed charge is due. Its availability is already 0 at other times."""

    source: str
    commissioned: datetime | None
    retired: datetime | None


@dataclass(frozen=True)
class Penalties:
    """Rs/MWh. Curtailment is priced by each must-take source."""

    imbalance: float = 100_000.0
    reserve: float = 50_000.0

    @property
    def release(self) -> float:
        """So high that a least release is made even at the price of a surplus."""
        return 10 * self.imbalance


@dataclass(frozen=True, eq=False, kw_only=True)
class Case:
    timeline: Timeline
    demand_mw: Floats
    """Of all the areas together, as are the reserves and the import limit."""
    reserve_mw: Floats
    units: tuple[Unit, ...] = ()
    contracts: tuple[Contract, ...] = ()
    must_take: tuple[MustTake, ...] = ()
    budgets: tuple[EnergyBudget, ...] = ()
    releases: tuple[Release, ...] = optional_rule("Min (MWh/day)", ())
    storage: tuple[Storage, ...] = ()
    trades: tuple[Trade, ...] = ()
    market: Market | None = None
    orders: tuple[Order, ...] = ()
    lives: tuple[Life, ...] = ()
    import_limit_mw: Floats | None = None
    """On delivered contracts and inter-state must-take, plus trades and purchases less sales."""
    import_excess_mw: Floats | None = None
    """What has been added to that limit, because the trades cannot be kept within it."""
    reserve_hours: float | None = optional_rule("Reserve lasts", None)
    """How long a store, or a source under an energy limit, must be able to give its headroom."""
    down_reserve_mw: Floats | None = None
    areas: tuple[Area, ...] = optional_rule("Areas", ())
    """Two or more, or none. `area_index` serves either way."""
    lines: tuple[Line, ...] = optional_rule("Lines", ())
    corridors: tuple[Corridor, ...] = ()
    alone: tuple[SharedStation, ...] | None = optional_rule("Shares", None)
    """Unless it is None, the areas trade nothing but drawals on these stations."""
    reserve_by_area: bool = False
    carbon_price: float = 0.0
    """Rs/t."""
    intra_state_loss: float = 0.0
    penalties: Penalties = Penalties()
    scenario: str = "A"
    """For labels only: the must-take profiles already reflect it."""
    title: str = ""
    """For labels only: what the user calls this case."""

    def __post_init__(self) -> None:
        if self.areas and not np.allclose(self.area_index.demand_mw.sum(axis=0), self.demand_mw):
            raise ValueError("The demand of the areas does not add up to the case's.")

    @cached_property
    def whole(self) -> Area:
        """All the areas as one."""
        return Area(
            name="",
            demand_mw=self.demand_mw,
            reserve_mw=self.reserve_mw,
            down_reserve_mw=self.down_reserve_mw,
        )

    @cached_property
    def area_index(self) -> AreaIndex:
        return AreaIndex(self.areas or (self.whole,))

    @cached_property
    def sources(self) -> SourceIndex:
        return SourceIndex(self.units, self.contracts, self.must_take, self.storage, self.trades)

    @property
    def firm_mw(self) -> Floats:
        """The trades together: bought less sold."""
        return sum((trade.mw for trade in self.trades), np.zeros(self.timeline.periods))

    def carbon_rate(self, source: Unit | Contract) -> float:
        """Rs/MWh at the station."""
        return self.carbon_price * (source.co2 or 0.0)
