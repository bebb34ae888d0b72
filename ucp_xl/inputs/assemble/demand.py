"""Demand's columns over the span: of the whole system, and of each area."""

import numpy as np

from ucp_xl.case import Area, Floats, Timeline
from ucp_xl.cells.findings import Findings
from ucp_xl.inputs.assemble.span import check_filled, covering_rows
from ucp_xl.inputs.tables.area_columns import area_key
from ucp_xl.inputs.tables.series import Series
from ucp_xl.inputs.tables.setting_values import Settings


class Demand:
    def __init__(
        self, series: Series | None, timeline: Timeline, settings: Settings, log: Findings
    ) -> None:
        self._series, self._periods, self._settings = series, timeline.periods, settings
        if series:
            self._rows = covering_rows(series, timeline, None, log)
            for key in [area_key("demand", area) for area in series.areas] or ["demand"]:
                check_filled(series, self._rows, key, log)

    def column(self, key: str, blank: float | Floats = 0.0) -> Floats:
        if self._series is None:
            return np.zeros(self._periods)
        if key == "demand" and self._series.areas:
            # The sum holds even over a blank, so that the case can be built and the blank reported.
            each = [self.column(area_key(key, area)) for area in self._series.areas]
            return np.asarray(np.sum(each, axis=0))
        return self._series.over(self._rows, key, blank)

    def reserve(self, key: str) -> Floats:
        """`reserve` or `down_reserve`, of the whole system."""
        if self._series and self._series.areas:
            return sum((self._reserve_of(key, a) for a in self._series.areas), np.zeros(1))
        return self.column(key, self.column("demand") * self._settings[key] / 100)

    def area(self, name: str) -> Area:
        down = self._reserve_of("down_reserve", name)
        return Area(
            name=name,
            demand_mw=self.column(area_key("demand", name)),
            reserve_mw=self._reserve_of("reserve", name),
            down_reserve_mw=down if down.any() else None,
        )

    def _reserve_of(self, key: str, area: str) -> Floats:
        """Its own figure, or else its part of the system's, in proportion to demand."""
        own, whole = self.column(area_key("demand", area)), self.column("demand")
        count = len(self._series.areas) if self._series and area in self._series.areas else np.inf
        share = np.divide(own, whole, out=np.full(self._periods, 1 / count), where=whole > 0)
        system = self.column(key, whole * self._settings[key] / 100)
        return self.column(area_key(key, area), system * share)
