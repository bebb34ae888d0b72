"""Fields that several tables share."""

from ucp_xl.inputs.declare import Field, also

NAME = Field(
    "name",
    "Name",
    "",
    "A name that no other unit, contract or must-take source has.",
    kind="name",
    required=True,
    aliases=also(
        "Unit name, Unit, Generator, Generator name, Generating unit, Name of unit, Source, Source name, Contract, Contract name, Plant name, Plant, Name of plant, Station name, Name of station, Station, ISGS"
    ),
)
FUEL = Field(
    "fuel",
    "Fuel",
    "",
    "Groups and colours the results: Coal, Gas, Hydro, Wind and so on.",
    kind="text",
    aliases=also("Fuel type, Type, Technology"),
)
ENERGY_CHARGE = Field(
    "energy_charge",
    "Energy charge",
    "Rs/kWh",
    "The price of each kWh.",
    low=None,
    aliases=also(
        "Variable cost, Variable charge, Energy charge rate, ECR, VC, Energy cost, Energy rate, Variable rate, Tariff, Rate"
    ),
)
FIXED_CHARGE = Field(
    "fixed_charge",
    "Fixed charge",
    "Rs crore/year",
    "Reported, but never optimised.",
    default=0,
    implied="/year",
    aliases=also("Fixed cost, Capacity charge, Annual fixed charge, Annual fixed cost, AFC, FC"),
)
CAPACITY = Field(
    "capacity",
    "Capacity",
    "MW",
    "The whole station's capacity.",
    required=True,
    aliases=also("Installed capacity, Station capacity, Rated capacity, Max, Pmax"),
)
TIME = Field(
    "time",
    "Time",
    "",
    "The start of the period. Date with Hour (1-24) or Block (1-96) also serves.",
    kind="time",
    required=True,
)
