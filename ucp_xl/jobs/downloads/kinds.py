"""The kinds of download: where each goes, and how its column is known. Patterns match words."""

from dataclasses import dataclass

from ucp_xl.inputs.declare import Field, Table
from ucp_xl.inputs.fields import TABLES


@dataclass(frozen=True, kw_only=True)
class Kind:
    name: str
    """What `--as` takes."""
    table: Table
    key: str = ""
    """The field that it fills, unless the table has a column for each source."""
    likely: str
    """Words of a header that make its column likely."""
    never: str
    """Words that rule a column out."""
    doubtful: str = ""
    """Words that mark one variety of the quantity, so that a column of its size may be another."""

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
        likely=r"demand|load|requirement|consumption|\b(catered|served|met)\b|मांग|भार|"
        r"^(day ahead )?forecast( mw)?$",
        never=r"\b(freq\w*|(load)?shed\w*|lost|(load)?factor|relief|cuts?|temp(erature)?|prices?|"
        r"mcp|voltage|error|deviation)\b",
        doubtful=r"\b((un ?)?restricted|net|gross|peak|max|min|residual)\b",
    ),
    Kind(
        name="availability",
        table=TABLES["Availability"],
        likely=r"ent\b|entitle|\bdc\b|declared|availab|total|on ?bar|forecast",
        never=r"\b(freq(uency)?|off ?bar\w*|ramp(s|ing|up|down|dn|rate)?|min(imum)?|prices?|"
        r"rates?)\b",
    ),
    Kind(
        name="market",
        table=TABLES["Market"],
        key="price",
        likely=r"price|\b(mcp|acp|rate|[aensw][1-3])\b",
        never=r"\b(freq\w*|volumes?|mcv|bids?|demand|load)\b",
    ),
)
KINDS = {kind.name: kind for kind in _DECLARED}
