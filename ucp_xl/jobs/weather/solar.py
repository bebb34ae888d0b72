"""Irradiance to output, through pvlib's PVWatts models."""

from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.jobs.weather.quantities import ON_PANEL
from ucp_xl.jobs.weather.record import Record

_POWER_PER_DEGREE = -0.0037
_INVERTER_EFFICIENCY = 0.96
_CELL_WIND_M = 10
"""The height of the wind in the Sandia model of cell temperature."""
_STILL_AIR = 1.0
"""m/s, for a file with no wind speed."""


@dataclass(frozen=True, kw_only=True)
class SolarFarm:
    tilt: float | None
    """Degrees. None is the latitude."""
    azimuth: float | None
    """Degrees east of north. None faces the equator."""
    tracking: bool
    dc_to_ac: float
    losses: float

    def output(self, record: Record) -> Floats:
        """AC MW for each MW of inverter capacity, at each of the record's times."""
        import pvlib

        on_panel = record.column(ON_PANEL) if record.has_own_plane else self._on_panel(record)
        air, (wind_name, _) = record.column("Temperature"), record.wind_nearest(_CELL_WIND_M)
        wind = record.column(wind_name) if record.has(wind_name) else _STILL_AIR
        racks = pvlib.temperature.TEMPERATURE_MODEL_PARAMETERS["sapm"]["open_rack_glass_polymer"]
        cell = pvlib.temperature.sapm_cell(on_panel, air, wind, **racks)
        dc = pvlib.pvsystem.pvwatts_dc(on_panel, cell, self.dc_to_ac, _POWER_PER_DEGREE)
        ac = pvlib.inverter.pvwatts(
            dc * (1 - self.losses), 1 / _INVERTER_EFFICIENCY, _INVERTER_EFFICIENCY
        )
        return np.asarray(ac, dtype=float)

    def _on_panel(self, record: Record) -> Floats:
        import pandas as pd
        import pvlib

        latitude, longitude = record.place()
        ghi = record.column("GHI")
        offset = np.timedelta64(round(record.utc_offset * 60), "m")
        times = pd.DatetimeIndex((record.times - offset).astype("datetime64[ns]"), tz="UTC")
        sun = pvlib.solarposition.get_solarposition(times, latitude, longitude, record.elevation)
        zenith, bearing = sun["apparent_zenith"].to_numpy(), sun["azimuth"].to_numpy()
        days = times.day_of_year.to_numpy()
        if record.has("DNI") and record.has("DHI"):
            dni, dhi = record.column("DNI"), record.column("DHI")
        else:
            split = pvlib.irradiance.erbs(ghi, sun["zenith"].to_numpy(), days)
            dni, dhi = split["dni"], split["dhi"]

        tilt = abs(latitude) if self.tilt is None else self.tilt
        azimuth = (180 if latitude >= 0 else 0) if self.azimuth is None else self.azimuth
        if self.tracking:
            turned = pvlib.tracking.singleaxis(zenith, bearing, axis_azimuth=180, max_angle=60)
            # The tracker has no position at night.
            tilt, azimuth = (np.nan_to_num(turned[k]) for k in ("surface_tilt", "surface_azimuth"))
        outside = pvlib.irradiance.get_extra_radiation(days)
        on_panel = pvlib.irradiance.get_total_irradiance(
            tilt, azimuth, zenith, bearing, dni, ghi, dhi, dni_extra=outside, model="haydavies"
        )["poa_global"]
        return np.asarray(on_panel, dtype=float)
