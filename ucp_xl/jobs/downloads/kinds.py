"""The kinds of download: where each goes, and how its column is known. Patterns match words."""

from dataclasses import dataclass

from ucp_xl.inputs.declare import Field, Table
from ucp_xl.inputs.declared.desk import ACTUAL
from ucp_xl.inputs.declared.deviation import METERING
from ucp_xl.inputs.declared.trades import TRADE_BLOCKS
from ucp_xl.inputs.fields import NETWORK_TABLES, SOURCE_TABLES, SUPPLY_TABLES, TABLES


@dataclass(frozen=True, kw_only=True)
class Kind:
    name: str
    """What `--as` takes."""
    table: Table
    key: str = ""
    """The field that it fills, unless the table has a column for each source."""
    called: str
    """Words of a file's name, or of a header, that say that it is of this kind."""
    likely: str
    """Words of a header that make its column likely."""
    never: str
    """Words that rule a column out."""
    doubtful: str = ""
    """Words that mark one variety of the quantity, so that a column of its size may be another."""
    sources: tuple[str, ...] = SUPPLY_TABLES
    """The tables whose sources may head its columns, if it has a column for each."""

    @property
    def field(self) -> Field:
        return self.table.per_source or self.table.field(self.key)

    @property
    def unit(self) -> str:
        return self.field.unit


_DECLARED = (
    Kind(
        name="demand",
        table=TABLES["Demand"],
        key="demand",
        called=r"demand|\bload(?! ?(d[ei]s?patch|shed|factor))|मांग",
        likely=r"demand|load|requirement|consumption|\b(catered|served|met)\b|मांग|भार|"
        r"^(day ahead )?forecast( mw)?$",
        never=r"\b(freq\w*|(load)?shed\w*|lost|(load)?factor|relief|cuts?|temp(erature)?|prices?|"
        r"mcp|voltage|error|deviation)\b",
        doubtful=r"\b((un ?)?restricted|net|gross|peak|max|min|residual)\b",
    ),
    Kind(
        name="availability",
        table=TABLES["Availability"],
        sources=(*SUPPLY_TABLES, *NETWORK_TABLES),
        called=r"entitle|\b(ent|dc)\b|declared|availab",
        likely=r"ent\b|entitle|\bdc\b|declared|availab|total|on ?bar|forecast",
        never=r"\b(freq(uency)?|off ?bar\w*|ramp(s|ing|up|down|dn|rate)?|min(imum)?|prices?|"
        r"rates?)\b",
    ),
    Kind(
        name="market",
        table=TABLES["Market"],
        key="price",
        called=r"price|market|\b(mcp|acp|iex|pxil|hpx|dam|rtm)\b",
        likely=r"price|\b(mcp|acp|rate|[aensw][1-3])\b",
        never=r"\b(freq\w*|volumes?|mcv|bids?|demand|load)\b",
    ),
    Kind(
        name="trades",
        table=TRADE_BLOCKS,
        sources=(),
        called=r"\b(trades?|obligations?|cleared(?! (price|rate)))\b",
        likely=r"\b(cleared|scheduled?|trades?|buy|bought|purchases?|sell|sold|sales?|net|"
        r"g?dam|rtm|bilateral|banking)\b",
        never=r"\b(freq\w*|bids?|offered|requested|amounts?|charges?|fees?|loss(es)?|demand|load)\b",
    ),
    Kind(
        name="actual",
        table=ACTUAL,
        sources=SOURCE_TABLES,
        called=r"\b(meter(s|ed)?|sem)\b(?! (net )?drawa?l)|\bactuals?$|actual (gen|inj|output)",
        likely=r"actual|meter|\bsem\b",
        never=r"\b(freq\w*|sch\w*|sg|dc|declared|ent|entitle\w*|dev(iation)?|forecast|rates?)\b",
    ),
    Kind(
        name="drawal",
        table=METERING,
        key="drawal",
        called=r"^(?!.*\bsch).*\bdrawa?l",
        likely=r"\bdrawa?l|actual|meter",
        never=r"\b(freq\w*|sch\w*|dev(iation)?|(over|under) ?drawa?l|od|ud|demand|load|gen\w*)\b",
    ),
    Kind(
        name="frequency",
        table=METERING,
        key="frequency",
        called=r"\b(freq\w*|hz)\b",
        likely=r"\b(freq\w*|hz)\b",
        never=r"\b(max\w*|min(imum)?|code|rates?|drawa?l|sch\w*|demand)\b",
    ),
    Kind(
        name="normal-rate",
        table=METERING,
        key="normal_rate",
        called=r"(normal|dsm|deviation) rates?\b|\bnr$",
        likely=r"normal|\b(nr|dsm|deviation)\b",
        never=r"\b(freq\w*|mcp|acp|dam|rtm|ancillary|drawa?l|sch\w*)\b",
    ),
)
KINDS = {kind.name: kind for kind in _DECLARED}
