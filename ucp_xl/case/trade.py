"""Trades, the exchange and storage: the ways of moving energy in both directions."""

from dataclasses import dataclass

import numpy as np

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
    """The most it takes or gives."""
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
        """The most it takes or gives in each of the first periods."""
        if self.available_mw is None:
            return np.full(periods, float(self.power_mw))
        return np.minimum(self.available_mw[:periods], self.power_mw)

    def reachable_mwh(self, level: float, timeline: Timeline) -> tuple[float, float]:
        """The lowest and highest level at the end of the timeline, from this one at its start."""
        moved = float(self.usable_mw(timeline.periods).sum()) * timeline.hours
        return max(0.0, level - moved), min(self.energy_mwh, level + moved * self.efficiency)
