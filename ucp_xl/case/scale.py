"""A case resized. Our tolerances and the solvers' suit units of 1 to 4,000 MW."""

import math
from dataclasses import fields, is_dataclass, replace
from statistics import median
from typing import Any, TypeVar

from ucp_xl.case.sources import StartStep
from ucp_xl.case.system import Case

T = TypeVar("T")

_SMALLEST_MW, _USUAL_MW, _LARGEST_MW = 1, 128, 4096
_GROWS_WITH_SIZE = (
    *("mw", "mwh", "ramp", "ramp_up", "ramp_down", "start_limit", "stop_limit", "initial_output"),
    *("curve_cost", "shutdown_cost", "start_steps", "fixed_charge", "hourly_cost"),
)
"""The endings of the fields in MW, MWh, MW/h, Rs or Rs/h. Rates, shares and hours stay."""


def working_scale(case: Case) -> float:
    """What brings the case to a usual size: mostly 1, and always a power of 2, which is exact."""
    sizes = [unit.max_mw for unit in case.units]
    sizes += [float(contract.entitlement_mw.max()) for contract in case.contracts]
    sizes = [mw for mw in sizes if mw > 0]
    peak = float(abs(case.demand_mw).max())
    size = min(median(sizes), peak or math.inf) if sizes else peak
    if 0 < size < _SMALLEST_MW:
        return 2.0 ** math.ceil(math.log2(_USUAL_MW / size))
    if size > _LARGEST_MW:
        return 2.0 ** math.floor(math.log2(_LARGEST_MW / size))
    return 1.0


def scaled(data: T, factor: float) -> T:
    """A case, or a part of one, `factor` times the size. Its least cost is that many times too."""
    whole: Any = data
    if isinstance(data, tuple):
        whole = tuple(scaled(item, factor) for item in data)
    elif is_dataclass(data):
        changes = {}
        for field in fields(data):
            change = _times if field.name.endswith(_GROWS_WITH_SIZE) else scaled
            changes[field.name] = change(getattr(data, field.name), factor)
        whole = replace(whole, **changes)
    result: T = whole
    return result


def _times(value: Any, factor: float) -> Any:
    if isinstance(value, StartStep):
        return value._replace(cost=value.cost * factor)
    if isinstance(value, tuple):
        return tuple(_times(item, factor) for item in value)
    return None if value is None else value * factor
