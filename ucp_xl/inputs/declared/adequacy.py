"""What only the studies of adequacy and overhauls read."""

from dataclasses import replace

from ucp_xl.inputs.declare import Field, Table, also
from ucp_xl.inputs.declared.common import NAME

FORCED_OUTAGE = Field(
    "forced_outage",
    "Forced outage",
    "%",
    "The long-run share of time that it is out after a trip. It changes no schedule.",
    blank="0, with a warning in those studies",
    high=100,
    fraction_up_to=0.3,
    only_reported=True,
    aliases=also("Forced outage rate, EFOR, EFORd"),
    incidental=True,
)
REPAIR = Field(
    "repair",
    "Repair",
    "h",
    "The mean time to repair after a trip. It changes no schedule.",
    above_low=True,
    blank="48, with a warning where it matters",
    only_reported=True,
    aliases=also("Repair time, Mean time to repair, MTTR"),
    incidental=True,
)

ADEQUACY_SETTINGS = (
    Field(
        "lolp_target",
        "LOLP target",
        "%",
        "The share of time that may be short. The default is recalled from the National "
        "Electricity Plan, and has not been checked.",
        default=0.2,
        above_low=True,
        high=100,
        below_high=True,
        aliases=also("LOLP, Target LOLP"),
    ),
    Field(
        "overhauls_at_once",
        "Overhauls at once",
        "",
        "The most units of one station that may be under overhaul together.",
        kind="whole",
        low=1,
        blank="no limit",
    ),
)

MAINTENANCE = Table(
    "Maintenance",
    "Overhauls to place, one to a row. One whose dates are settled belongs in Outages.",
    (
        replace(NAME, help="A source. A station or a fuel means an overhaul for each of its own."),
        Field(
            "days",
            "Days",
            "",
            "How long the overhaul takes, without a break.",
            kind="whole",
            required=True,
            low=1,
            bare_unit="days",
            aliases=also("Duration, Number of days, No of days"),
        ),
        Field(
            "earliest",
            "Earliest",
            "",
            "The first day on which it may be out.",
            kind="date",
            blank="the first day of Demand",
            aliases=also("Earliest start, Not before"),
        ),
        Field(
            "latest",
            "Latest",
            "",
            "The last day on which it may be out.",
            kind="date",
            blank="the last day of Demand",
            aliases=also("Latest end, Latest finish, Not after"),
        ),
    ),
    aliases=also("Overhauls"),
    own_headers=also("Earliest, Latest"),
)
