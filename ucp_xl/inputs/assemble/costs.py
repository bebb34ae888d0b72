"""A unit's running and start costs, from whichever form they were given in."""

from collections.abc import Sequence

import numpy as np

from ucp_xl.case import StartStep
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.words import listed
from ucp_xl.inputs.declared.common import ENERGY_CHARGE
from ucp_xl.inputs.declared.generators import GENERATORS
from ucp_xl.inputs.tables.records import Record

Curve = tuple[tuple[float, ...], tuple[float, ...]]

_FUEL_FIGURES = ("heat_rate", "gcv", "fuel_price")
_USUAL_RS_PER_KWH = (ENERGY_CHARGE.usual_from, ENERGY_CHARGE.usual_up_to)


def cost_curve(
    unit: Record, points: Sequence[Record], segments: int, log: Findings
) -> Curve | None:
    """MW and Rs/h from Min to Max. None, with an error, if there is no usable cost."""
    a, b, c, charge = unit["a"], unit["b"], unit["c"], _energy_charge(unit, log)
    given = [key for key in ("b", "a", "c", "energy_charge") if unit[key] is not None]
    given += ["heat_rate"] * (charge is not None)
    if points:
        if given:
            text = f"{unit['name']} has rows in CostCurves, which replace its costs here."
            log.note(unit.place(given[0]), text)
        return _from_points(unit, points, log)
    if not given and (lacking := _fuel_figures_lacking(unit)):
        text = f"{unit['name']} has no cost; expected {_labels(lacking)} too, or an Energy charge."
        log.error(unit.place(lacking[0]), text)
        return None
    if not given:
        text = (
            f"{unit['name']} has no cost; expected an Energy charge, or Cost a, b and c, or rows "
            "in CostCurves. Type 0 if it runs for nothing."
        )
        if not {"b", "energy_charge"} & unit.columns.keys():
            text += " If a column holds it, head that column Energy charge, with its unit."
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


def _energy_charge(unit: Record, log: Findings) -> float | None:
    """Rs/kWh sent out: as typed, or else from the fuel."""
    typed: float | None = unit["energy_charge"]
    name = unit.row_name or unit["name"]
    if lacking := _fuel_figures_lacking(unit):
        given = [key for key in _FUEL_FIGURES if key not in lacking]
        text = f"{name} has no {_labels(lacking, 'or')}, so its cost does not use {_labels(given)}."
        log.warn(unit.place(given[0]), text)
    if lacking or unit["heat_rate"] is None:
        return typed
    heat_rate, gcv, price = (float(unit[key]) for key in _FUEL_FIGURES)
    aux = float(unit["aux"] or 0)
    charge = heat_rate / gcv * price / 1000 / (1 - aux / 100)
    working = (
        f"{heat_rate:,g} kcal/kWh, {gcv:,g} kcal/kg, Rs {price:,g}/t and {aux:g}% auxiliary use "
        f"give Rs {charge:.3f}/kWh"
    )
    if typed is None:
        odd = not _USUAL_RS_PER_KWH[0] <= charge <= _USUAL_RS_PER_KWH[1]
        say, check = (log.warn, " Check their units.") if odd else (log.note, "")
        say(unit.place("heat_rate"), f"Energy charge of {name}: {working}.{check}")
        return charge
    if abs(typed - charge) > max(0.005, 0.005 * charge):
        text = f"Energy charge of {name} is used as typed, Rs {typed:g}/kWh, but {working}."
        log.warn(unit.place("energy_charge"), text)
    return typed


def _fuel_figures_lacking(unit: Record) -> list[str]:
    """Empty if the row has all three, or none."""
    blank = [key for key in _FUEL_FIGURES if unit[key] is None]
    return blank if len(blank) < len(_FUEL_FIGURES) else []


def _labels(keys: Sequence[str], joint: str = "and") -> str:
    return listed([GENERATORS.field(key).label for key in keys], joint)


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
