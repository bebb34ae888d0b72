"""Trades, the exchange and storage: the ways of moving energy in both directions."""

from dataclasses import dataclass

import numpy as np

from ucp_xl.case.rules import optional_rule
from ucp_xl.case.timeline import Floats, Timeline


@dataclass(frozen=True, eq=False, kw_only=True)
class Trade:
    """Power already bought or sold: the sum of the rows that share a name."""

    name: str
    mw: Floats
    """At the state boundary: positive bought, negative sold."""
    hourly_cost: Floats
    """Rs/h; negative where it earns."""
    kind: str = ""
    """As typed, such as Bilateral or Banking."""
    fuel: str = ""
    area: str = ""


@dataclass(frozen=True, eq=False, kw_only=True)
class Market:
    """What is still open, on top of the trades. MW, and fees in Rs/MWh, are at the boundary."""

    price: Floats
    """Rs/MWh at the exchange; may be negative."""
    max_buy_mw: Floats
    max_sell_mw: Floats
    buy_fee: Floats
    sell_fee: Floats
    buy_loss: Floats
    sell_loss: Floats
    area: str = ""


@dataclass(frozen=True, eq=False, kw_only=True)
class Storage:
    name: str
    power_mw: float
    """The most it gives and, without `charge_mw`, takes."""
    charge_mw: float | None = optional_rule("Charge power", None)
    inflow_mw: Floats | None = optional_rule("Inflow", None)  # noqa: RUF009
    """With an inflow it may spill for nothing, so it is never too full, nor above its final."""
    cycle_cost: float = optional_rule("Cycle cost", 0.0)
    """Rs/MWh discharged."""
    available_mw: Floats | None = None
    """What outages and availability leave of that. None: all of it, always."""
    energy_mwh: float
    efficiency: float = 1.0
    """Round trip, all lost on charging."""
    initial_mwh: float | None = 0.0
    """None, in a window only: any level. So too `final_mwh`."""
    final_mwh: float | None = 0.0
    """Exactly this at the end of the span; within reach of the initial level."""
    fuel: str = "Storage"
    area: str = ""
    fixed_charge: float = 0.0
    """Rs/year."""

    def usable_mw(self, periods: int) -> Floats:
        """The most it gives in each of the first periods."""
        if self.available_mw is None:
            return np.full(periods, float(self.power_mw))
        return np.minimum(self.available_mw[:periods], self.power_mw)

    @property
    def rated_charge_mw(self) -> float:
        return self.power_mw if self.charge_mw is None else self.charge_mw

    def chargeable_mw(self, periods: int) -> Floats:
        """The most it takes. An outage caps that as it caps what it gives."""
        usable, rated = self.usable_mw(periods), self.rated_charge_mw
        return np.where(usable < self.power_mw, np.minimum(usable, rated), rated)

    def natural_mw(self, periods: int) -> Floats:
        return np.zeros(periods) if self.inflow_mw is None else self.inflow_mw[:periods]

    def most_gain_mw(self, periods: int) -> Floats:
        """How fast its level can rise."""
        return self.chargeable_mw(periods) * self.efficiency + self.natural_mw(periods)

    def filling(self, opening: float, discharged: Floats, hours: float) -> tuple[Floats, Floats]:
        """MWh: the level after each period, and the spill in it. It spills only when full."""
        taken = np.where(discharged < 0, discharged * self.efficiency, discharged)
        level = opening + np.cumsum(self.natural_mw(len(taken)) - taken) * hours
        if self.inflow_mw is None:
            return level, np.zeros(len(level))
        spilt = np.maximum.accumulate(np.maximum(level - self.energy_mwh, 0))
        return level - spilt, np.diff(spilt, prepend=0.0)

    def reachable_mwh(self, level: float, timeline: Timeline) -> tuple[float, float]:
        """The lowest and highest level at the end of the timeline, from this one at its start."""
        moved = float(self.usable_mw(timeline.periods).sum()) * timeline.hours
        gained = float(self.most_gain_mw(timeline.periods).sum()) * timeline.hours
        lowest = max(0.0, level - moved) if self.inflow_mw is None else 0.0
        return lowest, min(self.energy_mwh, level + gained)
