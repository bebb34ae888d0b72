"""Fields that several tables share."""

from ucp_xl.inputs.declare import Field, also

NAME = Field(
    "name",
    "Name",
    "",
    "A name that no other unit, contract or must-take source has.",
    kind="name",
    required=True,
    loosely=also(
        "Unit name, Name of unit, Generator name, Source name, Contract name, Generating unit, "
        "Generator, Contract, Unit, Plant name, Name of plant, Station name, Name of station, "
        "Plant, Station, Power station, Generating station, ISGS, Source, Unit ID, ID, "
        "Station/Unit, Plant/Unit, Project, Project name"
    ),
)
AREA = Field(
    "area",
    "Area",
    "",
    "Where it connects: an area that Demand or Lines names.",
    kind="text",
    blank="there is only one area",
    incidental=True,
)
FUEL = Field(
    "fuel",
    "Fuel",
    "",
    "Groups and colours the results: Coal, Gas, Hydro, Wind and so on.",
    kind="text",
    aliases=also("Fuel type"),
    loosely=also("Technology, Type"),
)
ENERGY_CHARGE = Field(
    "energy_charge",
    "Energy charge",
    "Rs/kWh",
    "The price of each kWh.",
    low=None,
    aliases=also(
        "Variable cost, Variable charge, Energy charge rate, ECR, VC, Energy cost, Energy rate, "
        "Variable rate"
    ),
    loosely=also(
        "Total variable cost, Total variable charge, Approved variable charge, MOD rate, "
        "Marginal cost, Variable, Tariff, Rate, Price, Cost"
    ),
    usual_from=0.2,
    usual_up_to=50,
)
FIXED_CHARGE = Field(
    "fixed_charge",
    "Fixed charge",
    "Rs crore/year",
    "It is added to the total cost, and never changes the schedule.",
    default=0,
    implied="/year",
    only_reported=True,
    aliases=also("Fixed cost, Capacity charge, Annual fixed charge, Annual fixed cost, AFC, FC"),
)
CAPACITY = Field(
    "capacity",
    "Capacity",
    "MW",
    "The whole station's capacity.",
    required=True,
    aliases=also("Installed capacity, Station capacity, Rated capacity"),
    loosely=also("Max, Pmax"),
)
CO2 = Field(
    "co2",
    "CO2",
    "t/MWh",
    "Emissions, for the report and the carbon price.",
    blank="not counted",
    aliases=also("Emission factor, CO2 factor, CO2 intensity, CO2 emissions, Emissions"),
)
LIFE = (
    Field(
        "in_service",
        "In service",
        "",
        "No leaves it out, with its fixed charge. Worth and Sweeps can then try it as a candidate.",
        kind="flag",
        default=True,
        incidental=True,
    ),
    Field(
        "commissioned",
        "Commissioned",
        "",
        "Its first day, and that of its fixed charge. A month or a year means its first day.",
        kind="date",
        blank="already built",
        incidental=True,
    ),
    Field(
        "retired",
        "Retired",
        "",
        "The first day without it, and without its fixed charge. A month or a year serves.",
        kind="date",
        blank="never",
        incidental=True,
    ),
)
TIME = Field(
    "time",
    "Time",
    "",
    "The start of the period. Date with Hour (1-24) or Block (1-96) also serves.",
    kind="time",
    required=True,
)
