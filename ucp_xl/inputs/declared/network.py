"""What joins areas: lines, and caps on groups of them."""

from dataclasses import replace

from ucp_xl.inputs.declare import Field, Table, also

_NAME = Field(
    "name", "Name", "", "A name that no source, line or corridor has.", kind="name", required=True
)
_END = Field("", "", "", "", kind="name", required=True)

LINES = Table(
    "Lines",
    "The lines between areas, one to a row. Availability and Outages also cap a line.",
    (
        replace(_NAME, loosely=also("Line, Line name, Link, Branch")),
        replace(
            _END,
            key="from_area",
            label="From",
            help="The area at one end. A flow from it is positive.",
            aliases=also("From area, From bus, From state"),
        ),
        replace(
            _END,
            key="to_area",
            label="To",
            help="The area at the other end.",
            aliases=also("To area, To bus, To state"),
        ),
        Field(
            "max",
            "Max",
            "MW",
            "The most that From may send.",
            blank="no limit",
            aliases=also("Limit, Capacity, Rating, Max flow"),
        ),
        Field(
            "max_back",
            "Max back",
            "MW",
            "The most that To may send.",
            blank="Max",
            aliases=also("Max reverse, Reverse limit"),
        ),
        Field(
            "loss",
            "Loss",
            "%",
            "The part of what is sent that does not arrive.",
            default=0,
            high=100,
            below_high=True,
            fraction_up_to=0.1,
        ),
        Field("charge", "Charge", "Rs/kWh", "On each kWh that arrives.", default=0, usual_up_to=10),
        Field(
            "reactance",
            "Reactance",
            "",
            "In any one unit. With it the line obeys the DC flow law, and has no loss.",
            above_low=True,
            blank="the flow can be controlled",
        ),
    ),
    own_headers=also("Max back, Reactance, From area, From bus"),
)

CORRIDORS = Table(
    "Corridors",
    "Caps on what lines deliver into a group of areas, less what they take out of it. "
    "Availability and Outages vary Max.",
    (
        replace(_NAME, loosely=also("Corridor, Corridor name")),
        replace(_END, key="into", label="Into", help="The areas of the group, separated by ;"),
        Field(
            "max",
            "Max",
            "MW",
            "The most that the group may import, such as its declared import capability.",
            required=True,
            aliases=also("Limit, Max in, Max import, ATC"),
        ),
        Field(
            "max_out",
            "Max out",
            "MW",
            "The most that the group may export.",
            blank="no limit",
            aliases=also("Max export"),
        ),
    ),
    own_headers=also("Into"),
)

SHARES = Table(
    "Shares",
    "Who has a right to each shared station, with a row for each holder. Only Pool reads it.",
    (
        replace(_NAME, help="A station or a unit in Generators.", loosely=also("Station, Unit")),
        replace(
            _END,
            key="area",
            label="Area",
            help="The area that holds the share.",
            aliases=also("State, Beneficiary"),
        ),
        Field(
            "share",
            "Share",
            "%",
            "Its part of the station's running capacity. A station's shares add up to 100 or less.",
            required=True,
            high=100,
            fraction_up_to=1,
            aliases=also("Allocation"),
        ),
    ),
)
