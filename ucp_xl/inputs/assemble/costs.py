"""A unit's running and start costs, from whichever form they were given in."""

from collections.abc import Sequence

import numpy as np

from ucp_xl.case import StartStep
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.words import listed
from ucp_xl.inputs.tables.records import Record

Curve = tuple[tuple[float, ...], tuple[float, ...]]


def cost_curve(
    unit: Record, points: Sequence[Record], segments: int, log: Findings
) -> Curve | None:
    """MW and Rs/h from Min to Max. None, with an error, if there is no usable cost."""
    a, b, c, charge = (unit[key] for key in ("a", "b", "c", "energy_charge"))
    given = [key for key in ("b", "a", "c", "energy_charge") if unit[key] is not None]
    if points:
        if given:
            text = f"{unit['name']} has rows in CostCurves, which replace its costs here."
            log.note(unit.place(given[0]), text)
        return _from_points(unit, points, log)
    if not given:
        text = (
            f"{unit['name']} has no cost; expected an Energy charge, or Cost a, b and c, or rows "
            "in CostCurves. Type 0 if it runs for nothing."
        )
        log.error(unit.place("b" if "b" in unit.columns else "energy_charge"), text)
        return None
    if b is not None and charge is not None and abs(b - charge * 1000) > 1e-6:
        if a or b or c:
            text = f"{unit['name']} has both Cost b and an Energy charge. Cost a, b and c are used."
            log.warn(unit.place("energy_charge"), text)
        else:
            b = None
    slope = per_mwh(charge or 0) if b is None else b
    low, high = unit["min"], unit["max"]
    mw = np.linspace(low, high, segments + 1 if high > low else 1)
    cost = (a or 0) + slope * mw + (c or 0) * mw**2
    return tuple(mw.tolist()), tuple(cost.tolist())


def warn_of_swapped_terms(units: Sequence[Record], log: Findings) -> None:
    """Many textbooks write a P^2 + b P + c, which is the other way round."""
    swapped = [unit for unit in units if _looks_swapped(unit)]
    if swapped:
        text = (
            f"Cost a and Cost c look swapped for {listed(unit['name'] for unit in swapped)}. They "
            "are used as typed: a is the no-load cost, and c multiplies MW x MW. If yours are the "
            "other way round, swap the two headers."
        )
        log.warn(swapped[0].place("c"), text)


def _looks_swapped(unit: Record) -> bool:
    """At Max, a real square term is a small part of the linear one."""
    a, b, c = (unit[key] or 0 for key in ("a", "b", "c"))
    return bool(c > abs(a) and abs(a) * unit["max"] < 2 * b and c * unit["max"] > 5 * b)


def per_mwh(per_kwh: float) -> float:
    return float(f"{per_kwh * 1000:.15g}")


def _from_points(unit: Record, points: Sequence[Record], log: Findings) -> Curve | None:
    ordered = _rising(points, "output", "MW", log)
    mw, cost = ([point[key] for point in ordered] for key in ("output", "cost"))
    low, high = unit["min"], unit["max"]
    slack = 1e-6 * max(high, 1)
    if mw[0] > low + slack or mw[-1] < high - slack:
        text = (
            f"The cost curve of {unit['name']} runs from {mw[0]:g} to {mw[-1]:g} MW; "
            "expected it to "
            f"reach from Min to Max, {low:g} to {high:g} MW ({unit.place()})."
        )
        log.error(ordered[0 if mw[0] > low + slack else -1].place("output"), text)
        return None
    kept = sorted({low, high, *(x for x in mw if low + slack < x < high - slack)})
    return tuple(kept), tuple(np.interp(kept, mw, cost).tolist())


def start_steps(unit: Record, steps: Sequence[Record], log: Findings) -> tuple[StartStep, ...]:
    hot, cold = unit["hot_start"], unit["cold_start"]
    if steps:
        if hot or cold:
            text = f"{unit['name']} has rows in StartCosts, which replace its start costs here."
            log.note(unit.place("hot_start"), text)
        return tuple(
            StartStep(s["off_for"], s["cost"]) for s in _rising(steps, "off_for", "h", log)
        )
    if hot is None or cold is None or hot == cold:
        return (StartStep(0.0, hot or cold or 0.0),)
    return StartStep(0.0, hot), StartStep(unit["min_down"] + unit["cold_after"], cold, beyond=True)


def _rising(rows: Sequence[Record], key: str, unit: str, log: Findings) -> list[Record]:
    seen: dict[float, Record] = {}
    for row in rows:
        first = seen.setdefault(row[key], row)
        if first["cost"] != row["cost"]:
            text = (
                f"{row['name']} has another cost for {row[key]:g} {unit} at {first.place('cost')}."
            )
            log.error(row.place("cost"), text)
    return [seen[value] for value in sorted(seen)]
