"""Functions of the units' and contracts' costs. They need no Demand, and solve nothing."""

from bisect import bisect_right
from itertools import pairwise
from typing import TYPE_CHECKING

from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.functions.declare import Answer, Argument, BadArgument, Value, function

if TYPE_CHECKING:
    from ucp_xl.case import Unit
    from ucp_xl.functions.tables import GivenTables

ROUNDING_MW = 1e-4
"""A solver's output may lie this far outside Min and Max."""

_UNIT = Argument("unit_name", "The unit's name in Generators.", kind="text")
_OUTPUT = Argument(
    "output_mw",
    "Its output in MW: from Min to Max, or 0 for off.",
    unit="MW",
    blank=0,
    low=-ROUNDING_MW,
)
_FLEET = Argument(
    "table1",
    "Generators, with its header row. Add any CostCurves, StartCosts, PartLoad and Settings.",
    kind="tables",
)


@function(
    "UCP_RUNCOST",
    "A unit's running cost at an output, in Rs/h, on the segments that a solve uses.",
    _UNIT,
    _OUTPUT,
    _FLEET,
)
def running_cost(unit_name: str, output_mw: float, tables: "GivenTables") -> float:
    unit = tables.unit(unit_name)
    if output_mw <= ROUNDING_MW:
        return 0.0
    steps = zip(_split(unit, output_mw), _slopes(unit), strict=True)
    return unit.curve_cost[0] + sum(mw * slope for mw, slope in steps)


@function(
    "UCP_INCREMENTAL",
    "The cost of a unit's next MW at an output, in Rs/kWh. At Max it is the cost of the last MW.",
    _UNIT,
    Argument("output_mw", "Its output in MW, from Min to Max.", unit="MW", low=-ROUNDING_MW),
    _FLEET,
)
def incremental_cost(unit_name: str, output_mw: float, tables: "GivenTables") -> float:
    unit = tables.unit(unit_name)
    _check_range(unit, output_mw)
    step = bisect_right(unit.curve_mw[1:-1], output_mw + ROUNDING_MW)
    return _slopes(_with_steps(unit))[step] / KWH_PER_MWH


@function(
    "UCP_SEGMENTS",
    "The MW in each of a unit's segments above Min at an output, along a row.",
    _UNIT,
    _OUTPUT,
    _FLEET,
)
def segments(unit_name: str, output_mw: float, tables: "GivenTables") -> Answer:
    unit = _with_steps(tables.unit(unit_name))
    return [list(_split(unit, unit.min_mw if output_mw <= ROUNDING_MW else output_mw))]


@function(
    "UCP_STARTCOST",
    "The cost of starting a unit after so many hours off, in Rs.",
    _UNIT,
    Argument("hours_off", "How long it has been off, in hours.", unit="h"),
    _FLEET,
)
def start_cost(unit_name: str, hours_off: float, tables: "GivenTables") -> float:
    import numpy as np

    from ucp_xl.results.costs import start_step

    unit = tables.unit(unit_name)
    return unit.start_steps[int(start_step(unit, np.array([hours_off]))[0])].cost


@function(
    "UCP_MERIT",
    "The merit stack: units by their average cost at Max and contracts by their landed rate, "
    "cheapest first, with MW at the state boundary.",
    Argument(
        "table1",
        "Generators or Contracts, with its header row. Add any CostCurves, PartLoad and Settings.",
        kind="tables",
    ),
)
def merit_stack(tables: "GivenTables") -> Answer:
    from ucp_xl.results.purchases import landed_rates

    case = tables.fleet
    sources = [
        (u.curve_cost[-1] / u.max_mw + case.carbon_rate(u), u.name, "Unit", u.max_mw)
        for u in case.units
        if u.max_mw > 0
    ]
    for contract, rate in zip(case.contracts, landed_rates(case).ravel().tolist(), strict=True):
        delivered = float(contract.entitlement_mw[0]) * (1 - contract.ists_loss)
        sources.append((rate, contract.name, "Contract", delivered))
    rows: list[list[Value]] = [
        ["Rank", "Name", "Kind", "Rate (Rs/kWh)", "Capacity (MW)", "Cumulative (MW)"]
    ]
    total = 0.0
    for rank, (rate, name, kind, mw) in enumerate(sorted(sources, key=lambda s: s[0]), start=1):
        total += mw
        rows.append([rank, name, kind, rate / KWH_PER_MWH, mw, total])
    return rows


def _check_range(unit: "Unit", mw: float) -> None:
    if not unit.min_mw - ROUNDING_MW <= mw <= unit.max_mw + ROUNDING_MW:
        limits = f"{unit.min_mw:g} to {unit.max_mw:g} MW"
        raise BadArgument(f"output_mw is {mw:g}; {unit.name} runs from {limits}.")


def _with_steps(unit: "Unit") -> "Unit":
    if len(unit.curve_mw) == 1:
        raise BadArgument(f"{unit.name} has no segments: its Min and Max are the same.")
    return unit


def _split(unit: "Unit", mw: float) -> list[float]:
    _check_range(unit, mw)
    return [min(max(mw - low, 0.0), high - low) for low, high in pairwise(unit.curve_mw)]


def _slopes(unit: "Unit") -> list[float]:
    points = zip(unit.curve_mw, unit.curve_cost, strict=True)
    return [(cost2 - cost1) / (mw2 - mw1) for (mw1, cost1), (mw2, cost2) in pairwise(points)]
