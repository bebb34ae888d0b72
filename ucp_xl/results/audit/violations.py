"""The rules, and how a breach of one is told."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Area, Bools, Case, Corridor, Floats, Line, Source
from ucp_xl.case.shares import SharedStation
from ucp_xl.results.wording import moment, number

RULES = {
    "shape": "Every source has a value in every period.",
    "finite": "Every value is a number, and every unit is either on or off.",
    "off output": "A unit that is off gives nothing.",
    "minimum output": "A running unit gives at least its Min.",
    "maximum output": "A running unit gives at most its Max, or what an outage leaves of it.",
    "outage": "A unit is off while less than its Min is available.",
    "ramp up": "Output rises no faster than Ramp up.",
    "ramp down": "Output falls no faster than Ramp down, except into an outage.",
    "start limit": "Output is within the start limit in the first period on.",
    "stop limit": "Output is within the stop limit in the last period on, except before an outage.",
    "minimum up": "A unit stays on for its Min up, unless an outage takes it off.",
    "minimum down": "A unit stays off for its Min down.",
    "max starts": "A unit starts no more often in a day than its Max starts per day.",
    "light-up": "A revision starts no unit sooner than it can be lit up.",
    "must run": "A must-run unit is on whenever outages, its Min down and its starts allow.",
    "order": "Every order is obeyed.",
    "entitlement": "A contract is drawn between zero and its entitlement.",
    "minimum drawal": "A contract is either not drawn, or drawn at its minimum or more.",
    "contract ramp": "A contract's drawal changes no faster than its ramp.",
    "minimum on": "A contract stays scheduled for its Min on, unless its entitlement ends.",
    "minimum off": "A contract stays surrendered for its Min off.",
    "curtailment": "Curtailment lies between zero and what the source offers.",
    "energy limit": "Each source or group keeps within its energy limit.",
    "exchange": "Purchases and sales are within Max buy and Max sell.",
    "storage power": "A store charges or discharges at no more than its available power.",
    "storage level": "A store holds between zero and its energy.",
    "final level": "A store ends the span at its final level.",
    "import limit": "All power from outside the state, less sales, is within the import limit.",
    "flow limit": "Each line and corridor keeps within its limits, both ways.",
    "flow law": "A line with a reactance carries what the angles at its ends give.",
    "area shortage": "An area is short of no more than its load, sales and charging.",
    "share": "A shared station gives what is drawn on it, and no holder draws more than its share.",
    "no trade": "An area that schedules alone trades nothing but drawals on shared stations.",
    "slack": "Demand not met and surplus are never negative.",
    "balance": "Supply and demand not met add up to demand, losses and surplus.",
}


@dataclass(frozen=True)
class Violation:
    rule: str
    """A key of RULES."""
    source: str
    """Empty for a rule of the whole system."""
    period: int | None
    text: str

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Finder:
    """Turns a (source, period) mask into violations, with a figure for each {} in the text."""

    case: Case
    sources: Sequence[Source | Area | Line | Corridor | SharedStation] | None = None

    def __call__(self, rule: str, broken: Bools, text: str, *figures: Floats) -> list[Violation]:
        if not broken.any():
            return []
        broken = np.atleast_2d(broken)
        grids = [np.broadcast_to(figure, broken.shape) for figure in figures]
        found = []
        for row, period in np.argwhere(broken).tolist():
            name = self.sources[row].name if self.sources else ""
            what = text.format(*(number(grid[row, period], 4) for grid in grids))
            when = moment(self.case.timeline.time(period))
            found.append(
                Violation(rule, name, period, f"At {when}, {name or 'the system'} {what}.")
            )
        return found
