"""Identical units, modelled by how many of them are on.

Every unit constraint is the sum of its members' own. For one unit that is the exact rule. For
several it is a relaxation: its bound holds, but its counts may not split back into units.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, fields
from itertools import pairwise

import numpy as np

from ucp_xl.case import Bools, Case, Floats, Timeline, Unit
from ucp_xl.case.orders import Ordered, orders_to
from ucp_xl.case.rules import rules_in_use

_NOT_COMPARED = {"name", "station", "fuel", "fixed_charge", "initial_hours", "initial_output"}


@dataclass(frozen=True, eq=False)
class Group:
    indices: tuple[int, ...]
    members: tuple[Unit, ...]
    timeline: Timeline
    ordered: Ordered
    """Only a lone unit has orders."""

    @property
    def unit(self) -> Unit:
        """Any member: they differ at most in their initial states."""
        return self.members[0]

    @property
    def size(self) -> int:
        return len(self.members)

    @property
    def min_up(self) -> int:
        return max(1, self.timeline.whole_periods(self.unit.min_up))

    @property
    def min_down(self) -> int:
        return max(1, self.timeline.whole_periods(self.unit.min_down))

    @property
    def hours_off(self) -> list[float]:
        """Of the members that are off before the span."""
        return [-hours for unit in self.members if (hours := unit.initial_hours or 0.0) < 0]

    @property
    def initially_on(self) -> int:
        return sum((unit.initial_hours or 0.0) > 0 for unit in self.members)


def slopes(unit: Unit) -> Floats:
    return np.asarray(np.diff(unit.curve_cost) / np.diff(unit.curve_mw), dtype=float)


def concave_points(unit: Unit) -> list[float]:
    """The outputs at which the next MW gets cheaper."""
    rates = slopes(unit)
    falls = np.diff(rates) < -1e-9 * np.abs(rates[1:])
    return [unit.curve_mw[point + 1] for point in np.flatnonzero(falls)]


def single_units(case: Case) -> list[Group]:
    return _grouped(case, range(len(case.units)))


def like_units(case: Case) -> list[Group]:
    """The largest groups whose counts are likely to split back."""
    return _grouped(case, _kinds(case))


def twin_units(case: Case, on: Bools) -> list[Group]:
    """Like units that also share a history, and so can share their output equally."""
    histories = [
        (kind, unit.initial_hours, unit.initial_output, row.tobytes())
        for kind, unit, row in zip(_kinds(case), case.units, on, strict=True)
    ]
    return _grouped(case, histories)


def _kinds(case: Case) -> list[Hashable]:
    limited = {name for budget in case.budgets for name in budget.sources}
    limited |= {name for release in case.releases for name in release.sources}
    limited |= {order.unit for order in case.orders}
    shared = {name: station for station in case.alone or () for name in station.units}
    compared = [field.name for field in fields(Unit) if field.name not in _NOT_COMPARED]

    def kind(index: int, unit: Unit) -> Hashable:
        cheaper_cold = any(b.cost < a.cost for a, b in pairwise(unit.start_steps))
        # A unit with an optional rule stands alone, so that no such rule need hold for counts.
        if unit.name in limited or cheaper_cold or concave_points(unit) or rules_in_use(unit):
            return index
        values = (getattr(unit, name) for name in compared)
        unknown_output = unit.initial_output is None and (unit.initial_hours or 0.0) > 0
        return (
            unit.initial_hours is None,
            unknown_output,
            shared.get(unit.name),
            *(value.tobytes() if isinstance(value, np.ndarray) else value for value in values),
        )

    return [kind(index, unit) for index, unit in enumerate(case.units)]


def _grouped(case: Case, keys: Sequence[Hashable]) -> list[Group]:
    indices: dict[Hashable, list[int]] = {}
    for index, key in enumerate(keys):
        indices.setdefault(key, []).append(index)
    return [
        Group(
            tuple(found),
            tuple(case.units[index] for index in found),
            case.timeline,
            Ordered.of(orders_to(case, case.units[found[0]]), case.timeline.periods),
        )
        for found in indices.values()
    ]
