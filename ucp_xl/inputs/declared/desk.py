"""The scheduling desk's tables: the exchange, storage and the operator's orders."""

from dataclasses import replace

from ucp_xl.inputs.declare import Field, Table, also
from ucp_xl.inputs.declared.common import AREA, FIXED_CHARGE, FUEL, LIFE, NAME, TIME

_FEE = Field("", "", "Rs/kWh", "", default=0, usual_up_to=10)
_LOSS = Field("", "", "%", "", default=0, high=100, below_high=True, fraction_up_to=0.1)

MARKET = Table(
    "Market",
    "The exchange, one row to a period. There is no trade before its first row or after its last. "
    "With areas, add an Area column that says where it connects.",
    (
        TIME,
        Field(
            "price",
            "Price",
            "Rs/kWh",
            "The clearing price, which may be negative.",
            required=True,
            low=None,
            usual_from=0.2,
            usual_up_to=50,
            aliases=also("MCP, Market price, Clearing price, Market clearing price, DAM price"),
            loosely=also("ACP, Area price, Rate"),
        ),
        Field(
            "max_buy",
            "Max buy",
            "MW",
            "The most to buy, at the state boundary.",
            default=0,
            aliases=also("Buy limit, Max purchase, Purchase limit"),
        ),
        Field(
            "max_sell",
            "Max sell",
            "MW",
            "The most to sell, at the state boundary.",
            default=0,
            aliases=also("Sell limit, Max sale, Sale limit"),
        ),
        replace(
            _FEE,
            key="buy_fee",
            label="Buy fee",
            help="A fee added to the price of each kWh bought.",
        ),
        replace(
            _FEE,
            key="sell_fee",
            label="Sell fee",
            help="A fee taken from the price of each kWh sold.",
        ),
        replace(_LOSS, key="buy_loss", label="Buy loss", help="The loss on power bought."),
        replace(_LOSS, key="sell_loss", label="Sell loss", help="The loss on power sold."),
    ),
    layout="series",
    aliases=also("Exchange, Market prices"),
    own_headers=also("Max buy, Max sell, Buy limit, Sell limit, MCP, Market clearing price"),
)

STORAGE = Table(
    "Storage",
    "Batteries, pumped hydro and reservoirs, one to a row.",
    (
        replace(NAME, help="A name that no other source has."),
        replace(FUEL, help="Groups and colours the results.", default="Storage"),
        Field(
            "power",
            "Power",
            "MW",
            "The highest rate of discharging and, if Charge power is blank, of charging.",
            required=True,
            aliases=also("Max power, Power rating, Rated power"),
            loosely=also("Capacity"),
        ),
        Field(
            "energy",
            "Energy",
            "MWh",
            "The most energy that it can store.",
            required=True,
            aliases=also("Energy capacity, Storage capacity, Max energy"),
            loosely=also("Capacity"),
        ),
        Field(
            "efficiency",
            "Efficiency",
            "%",
            "The round-trip efficiency. The whole loss is counted on charging.",
            default=100,
            above_low=True,
            high=100,
            fraction_up_to=1,
            aliases=also("Round trip efficiency, RTE"),
        ),
        Field(
            "initial",
            "Initial",
            "MWh",
            "What it holds just before the span.",
            default=0,
            aliases=also("Initial energy, Initial level, Initial charge, Initial SoC"),
        ),
        Field(
            "final",
            "Final",
            "MWh",
            "What it must hold at the end of the span. With an inflow, it may hold more.",
            blank="Initial",
            aliases=also("Final energy, Final level, Final charge, Final SoC"),
        ),
        FIXED_CHARGE,
        AREA,
        Field(
            "charge_power",
            "Charge power",
            "MW",
            "The highest rate of charging. With 0 and an Inflow, it is a reservoir.",
            blank="Power",
            aliases=also("Charging power, Pumping power, Pump power, Max charge"),
        ),
        Field(
            "inflow",
            "Inflow",
            "MW",
            "The water that arrives, as the power that it could give. To vary it, head a column "
            "of Availability with the name and the word inflow.",
            default=0,
            aliases=also("Natural inflow"),
        ),
        Field(
            "cycle_cost",
            "Cycle cost",
            "Rs/kWh",
            "The cost of each kWh discharged, such as a battery's wear.",
            default=0,
            aliases=also("Cycling cost, Degradation cost, Wear cost"),
            usual_up_to=50,
        ),
        *LIFE,
    ),
    aliases=also("Batteries, Battery, BESS, Reservoirs"),
    own_headers=also("Round trip efficiency, RTE, Initial (MWh), Initial SoC, Initial charge"),
)

ORDERS = Table(
    "Orders",
    "The operator's orders to units, one to a row. Each needs an Order or MW.",
    (
        replace(NAME, help="A unit in Generators."),
        Field(
            "from",
            "From",
            "",
            "When the order begins.",
            kind="time",
            clock_alone=True,
            blank="the start of the span",
            aliases=also("Start, From time, Start time, From date, Start date"),
        ),
        Field(
            "to",
            "To",
            "",
            "When the order ends. It does not hold in the period that starts then.",
            kind="time",
            clock_alone=True,
            blank="the end of the span",
            aliases=also("End, Until, To time, End time, To date, End date"),
        ),
        Field(
            "order",
            "Order",
            "",
            "On keeps the unit running; Off keeps it stopped.",
            kind="choice",
            choices=("On", "Off"),
            blank="On if MW is above 0",
            aliases=also("Instruction, On/Off"),
        ),
        Field(
            "mw",
            "MW",
            "",
            "A fixed output, from Min to Max.",
            bare_unit="MW",
            blank="any output",
            aliases=also("Output, Fixed output, Fixed MW"),
        ),
    ),
    one_of=("order", "mw"),
    aliases=also("Operator orders"),
    own_headers=also("Fixed output, Fixed MW"),
)

ACTUAL = Table(
    "Actual",
    "What was really run, one row to a period and one column to a source.",
    (TIME,),
    layout="series",
    per_source=Field(
        "mw",
        "Source name",
        "MW",
        "Contracts at the station, and a store negative while charging. Also Bought and Sold.",
        low=None,
        blank="0; for a must-take source, its profile",
    ),
)
