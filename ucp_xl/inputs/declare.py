"""How an input is declared. The reader, the checks, the template and the reference use this."""

from dataclasses import KW_ONLY, dataclass
from typing import Literal

Kind = Literal["name", "text", "number", "whole", "flag", "choice", "time", "date"]


@dataclass(frozen=True)
class Field:
    """A column or a setting. `default` and the bounds are in `unit`."""

    key: str
    label: str
    unit: str
    help: str
    _: KW_ONLY
    kind: Kind = "number"
    required: bool = False
    default: float | str | bool | None = None
    blank: str = ""
    """What a blank means, where that is not one fixed `default`. With `required`, the column
    must be there but its cells may be blank."""
    low: float | None = 0
    high: float | None = None
    above_low: bool = False
    """The bound itself is refused; likewise `below_high`."""
    below_high: bool = False
    choices: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    loosely: tuple[str, ...] = ()
    """Headers that serve only if there is no better one, the best first."""
    bare_unit: str = ""
    """The unit, where the label itself is one."""
    percent_of: str = ""
    """The key of the field of which a header may give this as a percentage."""
    part_of: str = ""
    """The key of the field in MW of which this is a percentage; a header may give it in MW."""
    in_place_of: str = ""
    """The key of a required field that can be worked out from this one."""
    each_unit: bool = False
    """In a row of like units, a cell may hold a figure for each, with `;` between them."""
    or_energy: bool = False
    """A header may give this power as the energy in each row's period."""
    on_or_off: bool = False
    """On and Off are accepted, as endlessly many and minus that."""
    clock_alone: bool = False
    """A time of day with no date is accepted."""
    only_reported: bool = False
    """It changes no schedule, so a column in an unknown unit is only a warning."""
    incidental: bool = False
    """Users also keep such a column for themselves, so a cell at fault may be only a warning."""
    usual_up_to: float = 0
    """A rate in Rs/kWh above this is probably in another unit."""
    usual_from: float = 0
    """So is a whole column under this, if its header names a smaller unit than Rs/kWh."""
    implied: str = ""
    """The end of the unit that a header may leave out, such as `/year`."""
    fraction_up_to: float = 0
    """A percentage column with nothing above this probably holds fractions."""

    def __hash__(self) -> int:
        return hash((self.key, self.label, self.unit))

    @property
    def header(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "whole")

    @property
    def expected(self) -> str:
        """What a cell may hold, in words."""
        if self.kind == "choice":
            return " or ".join(self.choices)
        if not self.numeric:
            words = {"name": "a name", "text": "text", "flag": "Yes or No", "date": "a date"}
            return words.get(self.kind, "a date and time")
        bounds = []
        if self.low is not None:
            bounds.append(f"{'above' if self.above_low else 'at least'} {self.low:,g}")
        if self.high is not None:
            bounds.append(f"{'below' if self.below_high else 'at most'} {self.high:,.10g}")
        noun = "a whole number" if self.kind == "whole" else "a number"
        return f"{noun}, {' and '.join(bounds)}" if bounds else noun

    @property
    def if_blank(self) -> str:
        """What a blank means, in words; empty for a required field."""
        if self.blank or self.default is None:
            return self.blank
        if isinstance(self.default, bool):
            return "Yes" if self.default else "No"
        return self.default if isinstance(self.default, str) else f"{self.default:,g}"


@dataclass(frozen=True)
class Table:
    name: str
    help: str
    fields: tuple[Field, ...]
    _: KW_ONLY
    layout: Literal["records", "series", "settings"] = "records"
    """A series has a row for each period, and its first field is the time."""
    per_source: Field | None = None
    """Describes the further columns, each headed by a source's name."""
    one_of: tuple[str, ...] = ()
    """Keys of fields of which each row needs at least one."""
    aliases: tuple[str, ...] = ()
    """Other sheet or file names under which it is looked for."""
    own_headers: tuple[str, ...] = ()
    """Headers that no other kind of sheet has. One of them shows that a table is this one."""

    def field(self, key: str) -> Field:
        return {field.key: field for field in self.fields}[key]

    @property
    def headers(self) -> list[str]:
        return [field.header for field in self.fields]


def also(aliases: str) -> tuple[str, ...]:
    return tuple(aliases.split(", "))
