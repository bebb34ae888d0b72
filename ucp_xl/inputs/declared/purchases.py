"""What the state buys: shares in inter-state stations, and must-take energy."""

from dataclasses import replace

from ucp_xl.inputs.declare import Field, Table, also
from ucp_xl.inputs.declared.adequacy import FORCED_OUTAGE, REPAIR
from ucp_xl.inputs.declared.common import (
    AREA,
    CAPACITY,
    CO2,
    ENERGY_CHARGE,
    FIXED_CHARGE,
    FUEL,
    LIFE,
    NAME,
)
from ucp_xl.inputs.declared.generators import GENERATORS

ISTS_LOSS = Field(
    "ists_loss",
    "ISTS loss",
    "%",
    "The part lost in the inter-state transmission system (ISTS), from the station to the state.",
    high=100,
    below_high=True,
    fraction_up_to=0.1,
    aliases=also("Inter state loss, ISTS transmission loss, PoC loss"),
)
ISTS_CHARGE = Field(
    "ists_charge",
    "ISTS charge",
    "Rs/kWh",
    "The inter-state transmission system (ISTS) charge on each kWh delivered.",
    aliases=also("Inter state charge, Transmission charge, PoC charge"),
    usual_up_to=10,
)
CURTAILMENT_PENALTY = Field(
    "curtailment_penalty",
    "Curtailment penalty",
    "Rs/kWh",
    "How hard to avoid curtailing it. This steers the schedule, and is not paid.",
    aliases=also("Curtailment, Curtailment cost, Must-take curtailed, Must-take curtailed penalty"),
)

_MIN_DRAWAL = also("Min drawl, Min schedule, Min offtake, Technical minimum, Tech min")

CONTRACTS = Table(
    "Contracts",
    "The state's shares in inter-state generating stations, one to a row.",
    (
        NAME,
        FUEL,
        CAPACITY,
        Field(
            "share",
            "Share",
            "%",
            "The state's share of the capacity. Share (MW) also serves, and needs no Capacity.",
            part_of="capacity",
            required=True,
            high=100,
            fraction_up_to=1,
            aliases=also("State share, Allocation, PPA share, Share allocation"),
        ),
        replace(ENERGY_CHARGE, required=True, help="The price of each kWh at the station."),
        replace(
            FIXED_CHARGE,
            help="The state's part. It is added to the total cost, and never changes the schedule.",
        ),
        replace(ISTS_LOSS, blank="the setting"),
        replace(ISTS_CHARGE, blank="the setting"),
        Field(
            "min_share",
            "Min drawal",
            "%",
            "The least drawal while scheduled, as a part of the period's entitlement.",
            default=0,
            high=100,
            fraction_up_to=1,
            aliases=_MIN_DRAWAL,
        ),
        Field(
            "min_mw",
            "Min drawal",
            "MW",
            "The least drawal in MW at the station. The larger of the two minimums applies.",
            default=0,
            aliases=_MIN_DRAWAL,
        ),
        Field(
            "ramp",
            "Ramp",
            "MW/h",
            "The fastest change in drawal, up or down, at the station.",
            blank="no limit",
            aliases=also("Ramp rate, Ramp limit"),
        ),
        Field(
            "min_on",
            "Min on",
            "h",
            "Once scheduled, it stays at its Min drawal or more for this long.",
            default=0,
            aliases=also("Min on time, Min up, Min up time"),
        ),
        Field(
            "min_off",
            "Min off",
            "h",
            "Once surrendered, it stays so for this long. It needs a Min drawal.",
            default=0,
            aliases=also("Min off time, Min down, Min down time"),
        ),
        Field(
            "initial_state",
            "Initial state",
            "h",
            "Hours scheduled (+) or surrendered (-) just before the span, for Min on and Min off.",
            on_or_off=True,
            low=None,
            blank="long so, by Initial drawal; either, if that is blank too",
        ),
        Field(
            "initial_drawal",
            "Initial drawal",
            "MW",
            "The drawal just before the span, at the station.",
            blank="no ramp binds the first period",
            aliases=also("Initial schedule, Initial output"),
        ),
        Field(
            "initial_entitlement",
            "Initial entitlement",
            "MW",
            "The entitlement just before the span. Next day fills it in where it matters.",
            blank="what Availability and Outages give",
        ),
        CO2,
        FORCED_OUTAGE,
        REPAIR,
        AREA,
        replace(GENERATORS.field("aux"), help="Auxiliary use, if Capacity and Share are gross."),
        *LIFE,
    ),
    aliases=also("PPA, ISGS, Central shares, Shares"),
)

MUST_TAKE = Table(
    "MustTake",
    "Renewable and nuclear sources whose energy is all paid for, one to a row.",
    (
        NAME,
        FUEL,
        replace(CAPACITY, help="Its flat output wherever Availability gives it no profile."),
        replace(ENERGY_CHARGE, default=0, help="Paid on all the energy, curtailed or not."),
        Field(
            "utilisation",
            "Utilisation",
            "%",
            "The part of the profile that scenario B takes.",
            default=100,
            high=100,
            fraction_up_to=1,
            aliases=also("Utilization, Utilisation factor, Utilization factor"),
        ),
        replace(CURTAILMENT_PENALTY, blank="the setting"),
        *(
            replace(
                field,
                help=f"{field.help} A figure here, even 0, puts the source outside the state.",
                blank="inside the state if both ISTS columns are blank, or else the setting",
            )
            for field in (ISTS_LOSS, ISTS_CHARGE)
        ),
        AREA,
        *LIFE,
    ),
    aliases=also("Renewables, RE"),
    own_headers=also("Curtailment penalty"),
)
