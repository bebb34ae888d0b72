"""The input tables that only studies read."""

from dataclasses import replace

from ucp_xl.inputs.declare import Field, Table, also
from ucp_xl.inputs.declared.common import NAME

OFFERS = Table(
    "Offers",
    "Sellers' offers for the clearing, one step to a row. A unit with none offers at cost.",
    (
        replace(NAME, help="A unit in Generators.", aliases=(*NAME.aliases, "Seller")),
        Field(
            "up_to",
            "Up to",
            "MW",
            "Where the step ends. It begins at the end of the unit's step before, or at 0.",
            required=True,
            above_low=True,
            aliases=also("To, Output, Cumulative quantity"),
        ),
        Field(
            "price",
            "Price",
            "Rs/kWh",
            "What is asked for each kWh in the step.",
            required=True,
            low=None,
            aliases=also("Offer price, Offer, Bid price, Bid, Rate"),
        ),
    ),
    aliases=also("Bids"),
)

SPANS = Table(
    "Spans",
    "Sample spans, such as a week from each season. A study solves each and weights them up to "
    "a year. Leave it empty, and the next study picks weeks for you.",
    (
        Field(
            "from",
            "From",
            "",
            "The span's first day.",
            kind="date",
            required=True,
            aliases=also("Start, Start date, First day"),
        ),
        Field(
            "days",
            "Days",
            "",
            "How many days to solve.",
            kind="whole",
            required=True,
            low=1,
            high=3660,
            bare_unit="days",
            aliases=also("Number of days, No of days"),
        ),
        Field(
            "stands_for",
            "Stands for",
            "days",
            "How many days of the year are like it, its own included.",
            required=True,
            above_low=True,
            high=36_600,
            aliases=also("Represents"),
        ),
    ),
    own_headers=also("Stands for"),
)

SWEEPS = Table(
    "Sweeps",
    "Cases to set against the workbook as it stands. Rows with the same Case act together. "
    "Add a column for any setting, or any column of a source, to set its value.",
    (
        Field(
            "case",
            "Case",
            "",
            "A name for the case.",
            kind="name",
            required=True,
            aliases=also("Name, Case name"),
        ),
        Field(
            "demand",
            "Demand change",
            "%",
            "Scales demand and its reserve: 5 is 5% more.",
            low=-100,
            blank="no change",
            fraction_up_to=0.3,
            aliases=also("Demand growth, Load growth"),
        ),
        Field(
            "reserve",
            "Reserve",
            "%",
            "A new reserve, as a part of demand.",
            high=100,
            blank="no change",
            fraction_up_to=0.3,
        ),
        Field(
            "target",
            "Applies to",
            "",
            "The source, station or fuel that this row changes.",
            kind="text",
            aliases=also("Source, Station, Fuel"),
        ),
        Field(
            "price",
            "Price change",
            "%",
            "Scales its running cost or energy charge.",
            low=-100,
            blank="no change",
            fraction_up_to=0.3,
            aliases=also("Fuel price change, Cost change"),
        ),
        Field(
            "capacity",
            "Capacity change",
            "%",
            "Scales a must-take source or a contract, with its fixed charge and energy limits.",
            low=-100,
            blank="no change",
            fraction_up_to=0.3,
        ),
        Field(
            "share",
            "Share",
            "%",
            "A contract's new share. Its entitlement, fixed charge and energy limits follow.",
            high=100,
            blank="no change",
            aliases=also("New share"),
        ),
    ),
    aliases=also("Sweep, Cases"),
)
