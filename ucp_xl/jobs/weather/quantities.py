"""What a weather file's columns hold, by each provider's names and units."""

import re
from typing import NamedTuple


class Quantity(NamedTuple):
    keys: str
    """The headers that give it, as `label_key` spells them."""
    low: float
    high: float
    unit: str
    factors: dict[str, float]
    """From other units, by `label_key`."""


_SPEED = {"ms": 1.0, "kmh": 1 / 3.6, "kmph": 1 / 3.6, "knots": 1852 / 3600, "kn": 1852 / 3600}
_SPEED |= {"mph": 1609.344 / 3600}
# The energy units are NASA POWER's, for one hour.
_LIGHT = {"wm2": 1.0, "whm2": 1.0, "kwhrm2": 1000.0, "mjhr": 1e6 / 3600, "mjm2hr": 1e6 / 3600}
_DEGREES = {"c": 1.0, "degc": 1.0, "celsius": 1.0, "f": 5 / 9}
FREEZING_F = 32


def _light(keys: str) -> Quantity:
    return Quantity(keys, -50, 2000, "W/m2", _LIGHT)


WIND = "Wind Speed"
ON_PANEL = "Irradiance on the panel"
ON_PANEL_PARTS = ("Beam on the panel", "Diffuse on the panel", "Reflected on the panel")
# The headers are NSRDB's, then NASA POWER's, Open-Meteo's and PVGIS'.
QUANTITIES = {
    WIND: Quantity("windspeed wspd", 0, 100, "m/s", _SPEED),
    "GHI": _light("ghi allskysfcswdwn shortwaveradiation shortwaveradiationinstant gh"),
    "DNI": _light("dni allskysfcswdni directnormalirradiance directnormalirradianceinstant gbn"),
    "DHI": _light("dhi allskysfcswdiff diffuseradiation diffuseradiationinstant gdh"),
    "Temperature": Quantity(
        "temperature airtemperature tdry t2m temperature2m", -70, 70, "C", _DEGREES
    ),
    ON_PANEL: _light("gi"),
    **dict(zip(ON_PANEL_PARTS, map(_light, ("gbi", "gdi", "gri")), strict=True)),
}
_NAMES = {key: name for name, quantity in QUANTITIES.items() for key in quantity.keys.split()}


def wind_height(key: str) -> int | None:
    """In metres, from a header such as WS50M or wind_speed_100m."""
    found = re.fullmatch(r"(?:ws|windspeed)(?:at)?([1-9]\d{0,2})m", key)
    return int(found[1]) if found else None


def wind_at(height: float) -> str:
    return f"{WIND} at {height:g} m"


def quantity_of(key: str) -> tuple[str, Quantity] | None:
    """The name that a Record has for the column with this header, and what it measures."""
    if height := wind_height(key):
        return wind_at(height), QUANTITIES[WIND]
    return (_NAMES[key], QUANTITIES[_NAMES[key]]) if key in _NAMES else None
