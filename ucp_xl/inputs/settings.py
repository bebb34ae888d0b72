"""Every setting, by the key that overrides it."""

from dataclasses import replace

from ucp_xl.inputs.declare import Field, Table, also
from ucp_xl.inputs.declared.adequacy import ADEQUACY_SETTINGS
from ucp_xl.inputs.declared.over_time import IMPORT_LIMIT
from ucp_xl.inputs.declared.purchases import CURTAILMENT_PENALTY, ISTS_CHARGE, ISTS_LOSS

_SETTINGS = (
    Field("title", "Title", "", "Shown in the caption of each result sheet.", kind="text"),
    Field(
        "start",
        "Start",
        "",
        "The first day, or period, to schedule.",
        kind="time",
        blank="the start of Demand",
        aliases=also("Start date, Start time, From, Date"),
    ),
    Field(
        "days",
        "Days",
        "",
        "How many days to schedule.",
        above_low=True,
        high=3660,
        bare_unit="days",
        blank="to the end of Demand",
        aliases=also("Number of days, No of days"),
    ),
    Field(
        "look_ahead",
        "Look-ahead",
        "h",
        "Extra hours to plan but not report, so that no unit stops just because the span ends.",
        default=0,
        high=744,
    ),
    Field(
        "period",
        "Period",
        "min",
        "The length of a period. Rows of another length are averaged over it.",
        kind="whole",
        low=1,
        high=1440,
        blank="the step of Demand",
        aliases=also("Period length, Time step, Step, Resolution"),
    ),
    Field(
        "scenario",
        "Scenario",
        "",
        "A takes each must-take profile whole; B takes its Utilisation.",
        kind="choice",
        choices=("A", "B"),
        default="A",
    ),
    Field(
        "reserve",
        "Reserve",
        "%",
        "The spinning reserve to hold, as a percentage of demand.",
        default=5,
        high=100,
        fraction_up_to=0.3,
        aliases=also("Spinning reserve, Reserve margin"),
    ),
    Field(
        "reserve_held",
        "Reserve held",
        "",
        "With areas: whether they hold one reserve together, or each holds its own.",
        kind="choice",
        choices=("together", "by area"),
        default="together",
    ),
    Field(
        "own_area",
        "Own area",
        "",
        "With areas: the one that the sheets to send, and an imported load report, are for.",
        kind="text",
    ),
    Field(
        "reserve_lasts",
        "Reserve lasts",
        "h",
        "How long a store, or a source with an energy limit, must be able to give its reserve.",
        above_low=True,
        blank="only a limit of 0 stops a source from giving reserve",
        aliases=also("Reserve duration"),
    ),
    Field(
        "price_ceiling",
        "Price ceiling",
        "Rs/kWh",
        "No bid is above this. The default is the exchanges' cap as recalled, not checked.",
        default=10,
        above_low=True,
        usual_up_to=50,
        aliases=also("Price cap, Ceiling price"),
    ),
    Field(
        "down_reserve",
        "Down reserve",
        "%",
        "The room to back down that is held, as a percentage of demand.",
        default=0,
        high=100,
        fraction_up_to=0.3,
        aliases=also("Reserve down, Downward reserve"),
    ),
    IMPORT_LIMIT,
    Field(
        "carbon_price",
        "Carbon price",
        "Rs/t",
        "Charged on the CO2 of units and contracts.",
        default=0,
        aliases=also("CO2 price, Carbon cost, Carbon tax"),
    ),
    Field(
        "intra_state_loss",
        "Intra-state loss",
        "%",
        "The loss in the state's own network. It is added to demand.",
        default=0,
        high=100,
        below_high=True,
        fraction_up_to=0.3,
        aliases=also("State loss, STU loss"),
    ),
    *(
        replace(field, default=0, help=f"{field.help} A source's own figure comes first.")
        for field in (ISTS_LOSS, ISTS_CHARGE)
    ),
    Field(
        "meter_tolerance",
        "Meter tolerance",
        "%",
        "Actual reports no breach of a limit that a reading passes by no more than this.",
        default=1,
        high=20,
    ),
    Field(
        "renewable_obligation",
        "Renewable obligation",
        "%",
        "The share of demand that must be renewable. Sweep sets each case against it.",
        high=100,
        fraction_up_to=1,
        blank="none",
        aliases=also("RPO, Renewable purchase obligation"),
    ),
    Field(
        "unserved_price",
        "Unserved energy price",
        "Rs/kWh",
        "What Sweep and Worth count for each kWh of demand not met. It changes no schedule.",
        usual_up_to=1000,
        blank="not counted",
        aliases=also("Cost of unserved energy, Price of unserved energy"),
    ),
    Field(
        "segments",
        "Segments",
        "",
        "The number of straight pieces, from Min to Max, that stand for each cost curve.",
        kind="whole",
        default=4,
        low=1,
        high=100,
        aliases=also("Number of segments, Cost segments"),
    ),
    Field(
        "method",
        "Method",
        "",
        "Least cost, or merit order as a baseline.",
        kind="choice",
        choices=("optimal", "merit"),
        default="optimal",
    ),
    *(
        Field(
            f"revision_{kind}",
            f"Revision notice {kind}",
            "",
            f"A revision asked for in an {kind} block takes effect from this block, counting that "
            "one as 1. The default is the 2023 grid code's, at second hand and not checked.",
            kind="whole",
            default=block,
            low=1,
            high=96,
        )
        for kind, block in (("odd", 7), ("even", 8))
    ),
    Field(
        "gap",
        "Gap",
        "%",
        "The search stops once the cost is proven to be this close to the least possible.",
        default=0.1,
        high=100,
        aliases=also("MIP gap, Optimality gap"),
    ),
    Field(
        "time_limit",
        "Time limit",
        "s",
        "The search stops after this long, with the best schedule found so far.",
        above_low=True,
        blank="chosen by the span",
        aliases=also("Max time"),
    ),
    Field(
        "solver",
        "Solver",
        "",
        "The program that does the search.",
        kind="choice",
        choices=("CBC", "HiGHS"),
        default="CBC",
    ),
    Field(
        "shortage_penalty",
        "Shortage penalty",
        "Rs/MWh",
        "The penalty on demand not met, and on surplus that cannot be backed down. "
        "Penalties steer the schedule, and are not paid.",
        default=100_000,
        above_low=True,
        aliases=also(
            "Demand not met, Demand not met penalty, Unserved energy penalty, Imbalance penalty, "
            "Value of lost load, VoLL"
        ),
    ),
    Field(
        "reserve_penalty",
        "Reserve penalty",
        "Rs/MWh",
        "The penalty on a shortfall of reserve.",
        default=50_000,
        aliases=also(
            "Reserve short, Reserve short penalty, Reserve shortfall penalty, "
            "Reserve shortage penalty"
        ),
    ),
    replace(
        CURTAILMENT_PENALTY,
        unit="Rs/MWh",
        default=20_000,
        help="The penalty on curtailing a must-take source that has none of its own.",
    ),
    *ADEQUACY_SETTINGS,
)

SETTINGS: dict[str, Field] = {setting.key: setting for setting in _SETTINGS}

SETTINGS_TABLE = Table(
    "Settings",
    "One setting to a row. A setting that is missing or blank takes its default.",
    (
        Field(
            "setting",
            "Setting",
            "",
            "The setting's name, with its unit.",
            kind="name",
            required=True,
            loosely=also("Parameter, Option, Name, Item, Key"),
        ),
        Field(
            "value", "Value", "", "Its value.", kind="text", required=True, aliases=also("Values")
        ),
    ),
    layout="settings",
    aliases=also("Parameters, Options, Assumptions"),
    own_headers=also("Setting"),
)
