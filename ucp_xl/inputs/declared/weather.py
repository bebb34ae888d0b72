"""The input tables that only the weather job reads."""

from dataclasses import replace

from ucp_xl.inputs.declare import Field, Table, also
from ucp_xl.inputs.declared.common import CAPACITY


def _as_headed(*fields: Field) -> tuple[Field, ...]:
    """The reader converts no lengths or angles, so these go by their whole header."""
    return tuple(replace(field, aliases=(*field.aliases, field.header)) for field in fields)


_FARM = (
    Field(
        "kind",
        "Kind",
        "",
        "Wind or Solar.",
        kind="choice",
        choices=("Wind", "Solar"),
        blank="the source's Fuel",
    ),
    Field(
        "actual",
        "Actual energy",
        "MU",
        "What the source really gave over the span. Its rows are added, so one total serves.",
        blank="Utilisation is left as it is",
        aliases=also("Actual, Actual generation"),
    ),
    Field(
        "losses",
        "Losses",
        "%",
        "Wakes, soiling, wiring and downtime.",
        high=100,
        below_high=True,
        fraction_up_to=0.5,
        blank="0 for wind, 14 for solar",
        aliases=also("Loss"),
    ),
    Field(
        "utc_offset",
        "UTC offset",
        "h",
        "The clock of the file's times: 0 for UTC, 5.5 for IST.",
        low=-12,
        high=14,
        blank="the file's Time Zone",
        aliases=also("Time zone"),
    ),
)
_WIND = _as_headed(
    Field(
        "turbine",
        "Turbine",
        "",
        "A turbine in PowerCurves.",
        kind="text",
        blank="the curve that has no Turbine, or else the paper's 2 MW machine",
    ),
    Field("hub", "Hub height", "m", "Above the ground.", default=100, low=1, high=400),
    Field(
        "measured_at",
        "Measured at",
        "m",
        "The height of the file's wind speed.",
        blank="the height that the file states, or else 20",
        low=1,
        high=400,
        aliases=also("Reference height, Measurement height"),
    ),
    Field(
        "shear",
        "Shear exponent",
        "",
        "Speed grows with height to this power.",
        default=0.34,
        high=1,
        aliases=also("Shear, Hellmann exponent, Exponent, Alpha"),
    ),
)
_SOLAR = _as_headed(
    Field("tilt", "Tilt", "degrees", "Of the panels, from level.", high=90, blank="the latitude"),
    Field(
        "azimuth",
        "Azimuth",
        "degrees",
        "Where the panels face: 90 is east, 180 south.",
        high=360,
        blank="the equator",
    ),
    Field(
        "tracking",
        "Tracking",
        "",
        "Yes if the panels turn on a north-south axis. Tilt and Azimuth are then not used.",
        kind="flag",
        default=False,
    ),
    Field(
        "dc_to_ac",
        "DC/AC ratio",
        "",
        "Panel MW for each MW of Capacity.",
        default=1.2,
        low=0.5,
        high=3,
        aliases=also("DC/AC, DC to AC, DC to AC ratio"),
    ),
)

SITES = Table(
    "Sites",
    "Wind and solar capacity with its weather file, one district and source to a row.",
    (
        Field(
            "source",
            "Source",
            "",
            "A source in MustTake. Its rows are added up.",
            kind="name",
            required=True,
            aliases=also("Name, Source name"),
        ),
        Field(
            "district",
            "District",
            "",
            "A label for the results.",
            kind="text",
            blank="the file's name",
            aliases=also("Site, Location"),
        ),
        Field(
            "file",
            "File",
            "",
            "A weather file: its full path, or its path from the workbook's folder.",
            kind="text",
            required=True,
            aliases=also("Weather file, File name, Path"),
        ),
        replace(CAPACITY, help="Installed there; for solar, on the AC side."),
        *_FARM,
        *_WIND,
        *_SOLAR,
    ),
    aliases=also("Districts, Weather sites"),
)

POWER_CURVES = Table(
    "PowerCurves",
    "Turbines' power curves, one point to a row. Output is zero outside a curve's speeds.",
    _as_headed(
        Field(
            "turbine",
            "Turbine",
            "",
            "The name that Sites uses.",
            kind="text",
            blank="the curve for sites with no Turbine",
            aliases=also("Name, Model"),
        ),
        Field(
            "speed",
            "Wind speed",
            "m/s",
            "At the hub. The highest is the cut-out.",
            required=True,
            high=100,
            aliases=also("Speed"),
        ),
        Field(
            "power",
            "Power",
            "kW",
            "One turbine's output. The highest is its rating.",
            required=True,
            aliases=also("Output"),
        ),
    ),
)
