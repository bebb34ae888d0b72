"""Change cells and evaluate a workbook's formulas around a solve, without Excel."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Recalc:
    """What the command was asked for. Importing this is cheap."""

    assignments: Sequence[str] = ()
    """Each is NAME_OR_CELL=VALUE."""
    ignore_saved: bool = False
    """The saved values are known to be out of date, so they prove nothing about the engine."""
