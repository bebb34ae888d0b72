"""The tables that change with time."""

from dataclasses import replace

from ucp_xl.inputs.declare import Field, Table, also
from ucp_xl.inputs.declared.common import NAME, TIME

IMPORT_LIMIT = Field(
    "import_limit",
    "Import limit",
    "MW",
    "The most that contracts and purchases, less sales, may bring over the state boundary.",
    blank="no limit",
    aliases=also("Max import, ATC, Import capability, Drawal limit"),
)

DEMAND = Table(
    "Demand",
    "The state's demand, one row to a period. For areas, head a column of MW with the name of "
    "each, or add an Area column.",
    (
        TIME,
        Field(
            "demand",
            "Demand",
            "MW",
            "The average over the period, before intra-state loss.",
            required=True,
            aliases=also(
                "Load, System demand, System load, State demand, State load, Total demand, "
                "Total load, Grid load, Demand forecast, Load forecast, Forecast demand, "
                "Forecast load, Forecast, Demand met"
            ),
            loosely=also("Unrestricted demand, Expected demand, Anticipated demand, MW"),
            or_energy=True,
        ),
        Field(
            "reserve",
            "Reserve",
            "MW",
            "The spinning reserve to hold in the period.",
            blank="the Reserve (%) setting",
            aliases=also("Spinning reserve, Reserve requirement, Reserve required"),
        ),
        Field(
            "down_reserve",
            "Down reserve",
            "MW",
            "The room to back down that is held in the period.",
            blank="the Down reserve (%) setting",
            aliases=also("Reserve down, Downward reserve"),
        ),
        replace(IMPORT_LIMIT, blank="the setting"),
    ),
    layout="series",
    aliases=also("Load, Load forecast, Demand forecast"),
)

AVAILABILITY = Table(
    "Availability",
    "What sources can give, one row to a period and one column to a source.",
    (TIME,),
    layout="series",
    per_source=Field(
        "available",
        "Source name",
        "MW",
        "A unit's most output, a contract's entitlement at the station, a must-take profile, or "
        "a store's power. It also caps a line, and sets a corridor's Max.",
        blank="Max, Capacity x Share, Capacity, or Power",
        or_energy=True,
    ),
    aliases=also("Profiles, Entitlements, Declared capacity, DC, RE forecast, RE profiles"),
)

OUTAGES = Table(
    "Outages",
    "Outages and deratings of any source, one to a row.",
    (
        replace(
            NAME,
            help="A unit, contract, must-take source, store, line or corridor.",
            loosely=(*NAME.loosely, "Unit No"),
        ),
        Field(
            "from",
            "From",
            "",
            "When the outage begins.",
            clock_alone=True,
            kind="time",
            required=True,
            aliases=also(
                "Start, Out from, Outage from, Outage start, From date, Start date, From time, "
                "Start time"
            ),
            loosely=also("Outage date, Outage time, Date of outage, Out since"),
        ),
        Field(
            "back_at",
            "Back at",
            "",
            "The first period in service again.",
            blank="out to the end of the span",
            loosely=also(
                "Revival time, Date of revival, Expected revival date, Expected date of revival, "
                "Likely revival, Restoration, Expected date, Expected date & time, "
                "Expected time & date, Exp. date, Exp. date & time, Exp. time & date"
            ),
            clock_alone=True,
            kind="time",
            required=True,
            aliases=also(
                "Back, Back on, Return, Revival, Revival date, Expected revival, To, Until, End, "
                "To date, End date, To time, End time"
            ),
        ),
        Field(
            "available",
            "Available",
            "MW",
            "The most it can give meanwhile. A unit is off if this is below its Min.",
            default=0,
            aliases=also("Available capacity, Availability, Derated to"),
        ),
    ),
    aliases=also("Maintenance, Outage plan"),
    own_headers=also(
        "Back at, Out from, Outage from, Outage start, Outage date, Date of outage, Out since, "
        "Revival, Revival date, Date of revival, Expected revival, Expected revival date"
    ),
)

_CAP = Field(
    "max",
    "Max",
    "MWh/day",
    "The most energy in a day; for a contract, at the station. It is pro rata for a part day.",
    blank="no such cap",
    aliases=also("Max energy, Energy limit, Fuel limit, Energy, Limit"),
)

ENERGY_LIMITS = Table(
    "EnergyLimits",
    "Caps on energy or fuel in each calendar day or month. Each row needs a Max or a Min. "
    "Where rows overlap, every cap applies.",
    (
        replace(
            NAME, help="A unit or contract; or a Station or Fuel, to cap its sources together."
        ),
        Field(
            "from",
            "From",
            "",
            "The first day of the cap.",
            kind="date",
            blank="no first day",
            aliases=also("From date, Start, Start date"),
        ),
        Field(
            "to",
            "To",
            "",
            "The last day of the cap, included.",
            kind="date",
            blank="no last day",
            aliases=also("To date, End, End date, Until"),
        ),
        replace(_CAP, aliases=(*_CAP.aliases, "Daily limit", "Daily energy"), implied="/day"),
        replace(
            _CAP,
            key="max_month",
            unit="MWh/month",
            help="The cap on each calendar month. It is pro rata for a part month.",
        ),
        replace(_CAP, key="fuel_day", unit="t/day", help="A cap on fuel; needs Fuel use."),
        replace(_CAP, key="fuel_month", unit="t/month", help="A cap on fuel; needs Fuel use."),
        Field(
            "fuel_use",
            "Fuel use",
            "t/MWh",
            "The fuel burnt for each MWh, which turns tonnes into energy.",
            above_low=True,
            aliases=also("Specific fuel consumption, Specific coal consumption, SCC, Fuel rate"),
        ),
        Field(
            "min",
            "Min",
            "MWh/day",
            "The least release in a day, pro rata for a part day. It may also name a store.",
            blank="none",
            implied="/day",
            aliases=also("Min energy, Min release, Least release, Min daily energy"),
        ),
        Field(
            "used",
            "Used so far",
            "MWh",
            "What the month has used before the span. The rest of a monthly cap is spread over "
            "the rest of the month. Next day carries it.",
            blank="the month's share by time",
            aliases=also("Used to date, Month to date"),
        ),
    ),
    one_of=("max", "max_month", "fuel_day", "fuel_month", "min"),
    aliases=also("Energy budgets, Fuel limits"),
    own_headers=also(
        "Max (MWh/day), Max (MWh/month), Max (t/day), Max (t/month), Energy limit, Fuel limit, "
        "Min (MWh/day)"
    ),
)
