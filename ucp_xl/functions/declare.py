"""One declaration for each worksheet function. Excel, `recalc` and the reference all use it."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from datetime import datetime
from typing import Literal, TypeAlias

Value: TypeAlias = float | int | str | datetime
Answer: TypeAlias = Value | list[list[Value]]


class BadArgument(ValueError):
    """Its text goes in the cell."""


class BadTable(BadArgument):
    """It spoils every cell of a spilled answer alike, so it is said once."""


@dataclass(frozen=True)
class Argument:
    name: str
    """Shown in Excel's function wizard, so it must also be a VBA name."""
    help: str
    _: KW_ONLY
    kind: Literal["number", "fraction", "text", "cell", "range", "tables"] = "number"
    """The first four may be given as ranges, and the answer then spills.
    `tables` comes last, and takes any number of input tables."""
    unit: str = ""
    """What text such as `30 lakh` is converted to."""
    blank: float | None = None
    """What an empty cell counts as; None refuses one."""
    low: float | None = 0


@dataclass(frozen=True)
class Function:
    name: str
    help: str
    """At most 255 characters, which is all that Excel shows."""
    arguments: tuple[Argument, ...]
    compute: Callable[..., Answer]

    @property
    def takes_tables(self) -> bool:
        return self.arguments[-1].kind == "tables"

    @property
    def wizard_help(self) -> dict[str, str]:
        """Each argument's help as Excel lists it, where tables are a first one and the rest."""
        helps = {argument.name: argument.help for argument in self.arguments}
        if self.takes_tables:
            helps["more_tables"] = "Further input tables, in any order, each with its header row."
        return helps


def function(
    name: str, help: str, *arguments: Argument
) -> Callable[[Callable[..., Answer]], Function]:
    return lambda compute: Function(name, help, arguments, compute)
