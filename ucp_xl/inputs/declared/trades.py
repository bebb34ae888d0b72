"""Power already bought or sold, a row to a trade or a row to a block."""

from dataclasses import replace

from ucp_xl.inputs.declare import Field, Table, also
from ucp_xl.inputs.declared.common import AREA, NAME, TIME

TRADE_MW = Field(
    "mw",
    "MW",
    "",
    "At the state boundary: positive if bought, negative if sold.",
    bare_unit="MW",
    required=True,
    low=None,
    aliases=also("Quantum, Volume, Cleared volume, Power, Quantity"),
)
TRADE_PRICE = Field(
    "price",
    "Price",
    "Rs/kWh",
    "What each kWh costs or earns at the boundary. It changes the total cost, not the schedule.",
    low=None,
    blank="no money, as in banking",
    usual_from=0.2,
    usual_up_to=50,
    aliases=also("Rate, Tariff, Cleared price"),
)
_WHEN = Field("", "", "", "", kind="time", clock_alone=True, required=True)

TRADES = Table(
    "Trades",
    "Power already bought or sold: cleared bids, bilateral contracts and banking, one to a row. "
    "It may instead have a row for each block.",
    (
        replace(
            NAME,
            help="Not the name of a source. Rows that share a name are added up.",
            loosely=also("Trade, Trade name, Contract, Counterparty, Party"),
        ),
        Field(
            "kind",
            "Kind",
            "",
            "A label, such as DAM, RTM, Bilateral or Banking.",
            kind="text",
            aliases=also("Type, Segment"),
        ),
        replace(
            _WHEN,
            key="from",
            label="From",
            help="When the trade begins.",
            aliases=also("Start, From time, Start time, From date, Start date"),
        ),
        replace(
            _WHEN,
            key="to",
            label="To",
            help="The first period without it.",
            aliases=also("End, Until, To time, End time, To date, End date"),
        ),
        TRADE_MW,
        TRADE_PRICE,
        Field(
            "side",
            "Buy or sell",
            "",
            "With Sell here, MW needs no minus sign.",
            kind="text",
            blank="the sign of MW decides",
            aliases=also("Buy/Sell, Sell/Buy, Purchase/Sale, Sale/Purchase, Side, Direction"),
        ),
        AREA,
    ),
    aliases=also("Firm trades, Cleared trades, Bilateral trades"),
)

TRADE_BLOCKS = Table(
    "TradeBlocks",
    "Trades by block, one column to a trade, as Import writes them. A figure here takes the place "
    "of any that Trades has for the same name and time.",
    (TIME,),
    layout="series",
    per_source=Field(
        "mw",
        "Trade name",
        "MW",
        "Positive if bought, negative if sold. Its price may be in a column such as "
        "DAM price (Rs/kWh).",
        low=None,
        blank="0",
        or_energy=True,
    ),
)
