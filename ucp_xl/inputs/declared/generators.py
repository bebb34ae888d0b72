"""The state's own units, and the tables that refine their costs."""

from dataclasses import replace

from ucp_xl.inputs.declare import Field, Table, also
from ucp_xl.inputs.declared.adequacy import FORCED_OUTAGE, REPAIR
from ucp_xl.inputs.declared.common import AREA, CO2, ENERGY_CHARGE, FIXED_CHARGE, FUEL, LIFE, NAME

_UNIT = replace(NAME, help="A unit in Generators.")

GENERATORS = Table(
    "Generators",
    "The state's own units, one to a row, or like units in one row. Each needs a cost: Cost a, b "
    "and c, or an Energy charge, or a Heat rate with GCV and Fuel price, or rows in CostCurves.",
    (
        NAME,
        Field(
            "station",
            "Station",
            "",
            "Groups units in the results.",
            kind="text",
            loosely=also("Station name, Power station, Plant, Plant name"),
        ),
        FUEL,
        Field(
            "min",
            "Min",
            "MW",
            "The technical minimum: the least output while running.",
            required=True,
            aliases=also(
                "Pmin, Minimum, Min output, Min generation, Min gen, Min load, Min power, "
                "Min capacity, Technical minimum, Tech min, Min stable load, MSL"
            ),
            percent_of="max",
        ),
        Field(
            "max",
            "Max",
            "MW",
            "The most output, net of auxiliary use. 7x210 means seven like units.",
            required=True,
            aliases=also(
                "Pmax, Maximum, Max output, Max generation, Max gen, Max load, Max power, "
                "Max capacity"
            ),
            loosely=also(
                "Net capacity, Ex-bus capacity, Unit capacity, Unit size, Capacity, "
                "Installed capacity, Rated capacity"
            ),
        ),
        Field(
            "a",
            "Cost a",
            "Rs/h",
            "Running cost is a + b x MW + c x MW x MW.",
            low=None,
            blank="0",
            aliases=also("a, No load cost"),
        ),
        Field(
            "b",
            "Cost b",
            "Rs/MWh",
            "The linear term of the running cost.",
            low=None,
            blank="Energy charge",
            aliases=also("b, Linear cost"),
        ),
        Field(
            "c",
            "Cost c",
            "Rs/MW2h",
            "The square term of the running cost.",
            low=None,
            blank="0",
            aliases=also("c, Quadratic cost"),
        ),
        replace(ENERGY_CHARGE, help="A flat running cost, in place of Cost a, b and c."),
        Field(
            "ramp_up",
            "Ramp up",
            "MW/h",
            "The fastest rise in output while the unit is running.",
            blank="no limit",
            aliases=also("Ramp up rate, Ramp up limit, Up ramp, RU, Ramp rate up"),
            loosely=also("Ramp up/down, Ramp up/down rate, Ramp, Ramp rate, Ramping rate"),
            percent_of="max",
        ),
        Field(
            "ramp_down",
            "Ramp down",
            "MW/h",
            "The fastest fall in output while the unit is running.",
            blank="no limit",
            aliases=also("Ramp down rate, Ramp down limit, Down ramp, RD, Ramp rate down"),
            loosely=also("Ramp up/down, Ramp up/down rate, Ramp, Ramp rate, Ramping rate"),
            percent_of="max",
        ),
        Field(
            "start_limit",
            "Start limit",
            "MW",
            "The most output in the first period after a start.",
            blank="one period's Ramp up, at least Min",
            aliases=also("Startup limit, Startup ramp"),
        ),
        Field(
            "stop_limit",
            "Stop limit",
            "MW",
            "The most output in the last period before a stop.",
            blank="one period's Ramp down, at least Min",
            aliases=also("Shutdown limit, Shutdown ramp"),
        ),
        Field(
            "min_up",
            "Min up",
            "h",
            "Once started, it stays on this long.",
            default=0,
            aliases=also(
                "Min up time, MUT, Min on, Min on time, Min run time, Min running hours, "
                "T min up, T up min, Time up min, Up time min"
            ),
            loosely=also("Up time, T up, T on, UT"),
        ),
        Field(
            "min_down",
            "Min down",
            "h",
            "Once stopped, it stays off this long.",
            default=0,
            aliases=also(
                "Min down time, MDT, Min off, Min off time, Min shutdown time, "
                "T min down, T down min, Time down min, Down time min"
            ),
            loosely=also("T down, T off, DT"),
        ),
        Field(
            "cold_after",
            "Cold after",
            "h",
            "A start is cold after more than Min down plus this many hours off.",
            default=0,
            aliases=also("Cold start hours, Cold start time, Cold hours, T cold"),
        ),
        Field(
            "light_up_hot",
            "Light-up hot",
            "h",
            "The notice that a hot start needs, from light-up to on bar. It binds a revision.",
            blank="Light-up cold, or none",
            aliases=also(
                "Hot light-up, Hot light-up time, Light-up time hot, Light-up, Light-up time"
            ),
            incidental=True,
        ),
        Field(
            "light_up_cold",
            "Light-up cold",
            "h",
            "The notice that a cold start needs.",
            blank="Light-up hot, or none",
            aliases=also("Cold light-up, Cold light-up time, Light-up time cold"),
            incidental=True,
        ),
        Field(
            "hot_start",
            "Hot start",
            "Rs",
            "The cost of a hot start.",
            blank="Cold start, or 0",
            aliases=also(
                "Hot start cost, Hot startup, Hot startup cost, Startup cost hot, Hot cost"
            ),
            loosely=also("Start cost, Startup cost, Startup"),
        ),
        Field(
            "cold_start",
            "Cold start",
            "Rs",
            "The cost of a cold start.",
            blank="Hot start, or 0",
            aliases=also(
                "Cold start cost, Cold startup, Cold startup cost, Startup cost cold, Cold cost"
            ),
        ),
        Field(
            "shutdown",
            "Shutdown",
            "Rs",
            "The cost of each stop.",
            default=0,
            aliases=also("Shutdown cost, Stop cost"),
        ),
        Field(
            "initial_state",
            "Initial state",
            "h",
            "Hours on (+) or off (-) just before the span. The word On or Off means a long time.",
            on_or_off=True,
            each_unit=True,
            low=None,
            blank="long on or off, by Initial output; either, if that is blank too",
            aliases=also("Initial status, Initial hours, Init state, Init status, Ini state"),
            loosely=also("Status"),
        ),
        Field(
            "initial_output",
            "Initial output",
            "MW",
            "The output just before the span.",
            each_unit=True,
            blank="no ramp or stop limit binds the first period",
            aliases=also("Initial power, Initial generation, Initial load, P0"),
        ),
        Field(
            "initial_available",
            "Initial available",
            "MW",
            "What was available just before the span. Next day fills it in where it matters.",
            each_unit=True,
            blank="what Availability and Outages give, or else Max",
        ),
        Field(
            "max_starts",
            "Max starts per day",
            "",
            "The most starts in a calendar day.",
            kind="whole",
            blank="no limit",
            aliases=also("Max starts, Max daily starts, Starts per day"),
        ),
        Field(
            "must_run",
            "Must run",
            "",
            "Yes keeps it on, except in an outage.",
            kind="flag",
            default=False,
        ),
        FIXED_CHARGE,
        CO2,
        FORCED_OUTAGE,
        REPAIR,
        AREA,
        Field(
            "units",
            "Units",
            "",
            "How many like units the row stands for. Every other figure is for one of them.",
            kind="whole",
            low=1,
            high=100,
            blank="1",
            aliases=also("No of units, Number of units, Unit count"),
            incidental=True,
        ),
        Field(
            "gross",
            "Gross capacity",
            "MW",
            "The capacity before auxiliary use, in place of Max. 7x210 means seven like units.",
            in_place_of="max",
            blank="Max is typed",
            aliases=also("Gross, Gross output, Gross rating, Gross max"),
            incidental=True,
        ),
        Field(
            "aux",
            "Aux",
            "%",
            "Auxiliary use. It lowers a gross or installed capacity, and never a Max.",
            high=100,
            below_high=True,
            fraction_up_to=0.2,
            blank="0",
            aliases=also(
                "Aux consumption, Auxiliary, Auxiliary consumption, Auxiliary use, APC, AEC, "
                "Auxiliary power consumption, Auxiliary energy consumption"
            ),
            incidental=True,
        ),
        Field(
            "heat_rate",
            "Heat rate",
            "kcal/kWh",
            "Gross. Energy charge = Heat rate / GCV x Fuel price / 1000 / (1 - Aux).",
            above_low=True,
            blank="the cost is typed",
            aliases=also("SHR, GHR, GSHR, Station heat rate, Gross heat rate"),
            incidental=True,
        ),
        Field(
            "gcv",
            "GCV",
            "kcal/kg",
            "The fuel's gross calorific value.",
            above_low=True,
            blank="the cost is typed",
            aliases=also("Gross calorific value, Calorific value, Coal GCV, GCV of coal"),
            incidental=True,
        ),
        Field(
            "fuel_price",
            "Fuel price",
            "Rs/t",
            "The landed price of the fuel.",
            blank="the cost is typed",
            loosely=also(
                "Coal price, Landed coal price, Landed fuel price, Landed price, Landed cost, "
                "Landed coal cost, Coal cost, Price of coal"
            ),
            incidental=True,
        ),
        *LIFE,
    ),
    aliases=also("Units, Generating units, State units, Thermal units, Plants, Gens"),
)

COST_CURVES = Table(
    "CostCurves",
    "A unit's running cost as points that reach from its Min to its Max. "
    "They replace its costs in Generators.",
    (
        _UNIT,
        Field(
            "output",
            "Output",
            "MW",
            "The output at this point.",
            required=True,
            aliases=also("Load, Power, Generation, MW"),
        ),
        Field(
            "cost",
            "Cost",
            "Rs/h",
            "The whole running cost at that output.",
            required=True,
            low=None,
            aliases=also("Running cost, Hourly cost"),
        ),
    ),
    own_headers=also("Cost (Rs/h), Running cost (Rs/h), Hourly cost"),
)

START_COSTS = Table(
    "StartCosts",
    "A unit's start cost in any number of steps. They replace its Hot start and Cold start.",
    (
        _UNIT,
        Field(
            "off_for",
            "Off for",
            "h",
            "The cost applies after this long off. The first step also covers shorter stops.",
            required=True,
            aliases=also("Hours off, Off time, Down time, Lag"),
        ),
        Field(
            "cost",
            "Cost",
            "Rs",
            "The cost of such a start.",
            required=True,
            aliases=also("Start cost, Startup cost"),
        ),
    ),
    aliases=also("Startup costs"),
    own_headers=also("Off for"),
)

PART_LOAD = Table(
    "PartLoad",
    "How a unit's heat rate rises at part load. It turns a flat Energy charge into a cost curve.",
    (
        Field(
            "loading",
            "Loading",
            "%",
            "The output, as a part of Max.",
            required=True,
            high=100,
            fraction_up_to=1,
            aliases=also("Unit loading, Load, Loading level"),
        ),
        Field(
            "rise",
            "Heat rate rise",
            "%",
            "The rise in the energy charge at that loading. It is interpolated between rows.",
            required=True,
            aliases=also("Heat rate increase, Increase in heat rate, Increase in SHR, SHR rise"),
        ),
        Field(
            "target",
            "Applies to",
            "",
            "Units, stations or fuels, separated by ;",
            kind="text",
            blank="every unit with a flat charge and no rows of its own",
        ),
    ),
    aliases=also("Part load compensation"),
    own_headers=also("Heat rate rise, Heat rate increase, Increase in heat rate, Increase in SHR"),
)
