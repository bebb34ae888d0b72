"""Rows of Generators as units."""

import math
from datetime import timedelta
from itertools import groupby

import numpy as np

from ucp_xl.case import Floats, Timeline, Unit
from ucp_xl.case.sources import LightUp, MaxStarts
from ucp_xl.case.stations import shared_out
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.units import CRORE
from ucp_xl.cells.words import name_key
from ucp_xl.inputs.assemble.availability import Availability
from ucp_xl.inputs.assemble.costs import cost_curve, start_steps, warn_of_swapped_terms
from ucp_xl.inputs.assemble.part_load import part_loads, with_part_load
from ucp_xl.inputs.assemble.sources import Tables
from ucp_xl.inputs.tables.records import Record


def build_units(
    tables: Tables, available: Availability, segments: int, spellings: dict[str, str], log: Findings
) -> tuple[Unit, ...]:
    extra: dict[tuple[str, str], list[Record]] = {}
    for table in ("CostCurves", "StartCosts"):
        for name, row in tables.about(table, ["Generators"], log):
            extra.setdefault((table, name), []).append(row)
    curves_sound = "CostCurves" not in tables.failed and all(
        row.sound for row in tables.rows["CostCurves"]
    )
    warn_of_swapped_terms(tables.sound("Generators"), log)
    units, at_part_load = [], part_loads(tables, log)
    available_mw, had_mw = _availability(tables, available)
    for row in tables.sound("Generators"):
        name, low, high = row["name"], row["min"], row["max"]
        if low > high:
            text = f"Min is {low:g} MW; expected at most Max, {high:g} MW ({row.place('max')})."
            log.error(row.place("min"), text)
            continue
        hours, output = _initial_state(row, log)
        points = extra.get(("CostCurves", name), [])
        curve = cost_curve(row, points, segments, log if curves_sound else Findings())
        if curve is None:
            continue
        curve = with_part_load(row, curve, at_part_load.get(name), bool(points), log)
        if (before := row["initial_available"]) is None:
            before = had_mw[name]
        elif before < (output or 0):
            text = f"Initial available is below the Initial output of {name}, so it is not used."
            log.warn(row.place("initial_available"), text)
        units.append(
            Unit(
                name=name,
                station=one_spelling(row["station"], spellings),
                fuel=one_spelling(row["fuel"], spellings),
                curve_mw=curve[0],
                curve_cost=curve[1],
                available_mw=available_mw[name],
                ramp_up=_ramp(row, "ramp_up", log),
                ramp_down=_ramp(row, "ramp_down", log),
                start_limit=_limit(row, "start_limit", "ramp_up", available.timeline.hours, log),
                stop_limit=_limit(row, "stop_limit", "ramp_down", available.timeline.hours, log),
                min_up=row["min_up"],
                min_down=row["min_down"],
                start_steps=start_steps(row, extra.get(("StartCosts", name), []), log),
                shutdown_cost=row["shutdown"],
                initial_hours=hours,
                initial_output=output,
                initial_available_mw=before
                if before and (output or low) <= before < high
                else None,
                max_starts=_max_starts(row["max_starts"], hours, available.timeline),
                light_up=_light_up(row),
                must_run=row["must_run"],
                fixed_charge=row["fixed_charge"] * CRORE,
                co2=row["co2"],
            )
        )
    return tuple(units)


def _availability(
    tables: Tables, available: Availability
) -> tuple[dict[str, Floats], dict[str, float]]:
    """Each unit's, in the span and just before it, within any figure for its whole station."""
    rows = {row["name"]: row for row in tables.sound("Generators")}

    def with_before(name: str, most: float) -> Floats:
        before = available.before(name, most, cap=most)
        return np.append(available.of(name, most, cap=most), most if before is None else before)

    mw = {name: with_before(name, row["max"]) for name, row in rows.items()}
    for station, names in tables.stations.items():
        capped = station in available.outages or available.has_profile(station)
        if capped and set(names) <= rows.keys():
            whole = with_before(station, sum(rows[name]["max"] for name in names))
            own, least = ([mw[name] for name in names], [rows[name]["min"] for name in names])
            mw |= zip(names, shared_out(whole, np.array(own), np.array(least)), strict=True)
    return {name: x[:-1] for name, x in mw.items()}, {name: float(x[-1]) for name, x in mw.items()}


def one_spelling(label: str | None, spellings: dict[str, str]) -> str:
    """The first spelling met of a fuel or station, so that `coal` groups with `Coal`."""
    return spellings.setdefault(name_key(label), label or "")


def _ramp(row: Record, key: str, log: Findings) -> float:
    if row[key] == 0 and row["min"] < row["max"]:
        text = f"A ramp of 0 holds {row['name']} at one output. For no limit, leave it blank."
        log.warn(row.place(key), text)
    return math.inf if row[key] is None else float(row[key])


def _limit(row: Record, key: str, ramp: str, hours: float, log: Findings) -> float:
    limit = row[key]
    if limit is None:
        limit = math.inf if row[ramp] is None else row[ramp] * hours
    elif limit < row["min"]:
        label = key.replace("_", " ").capitalize()
        text = (
            f"{label} of {row['name']}, {limit:g} MW, is below Min, "
            f"and counts as {row['min']:g} MW."
        )
        log.warn(row.place(key), text)
    return float(min(max(limit, row["min"]), row["max"]))


def _light_up(row: Record) -> LightUp | None:
    given = [row[key] for key in ("light_up_hot", "light_up_cold") if row[key] is not None]
    return LightUp(given[0], given[-1], row["min_down"] + row["cold_after"]) if given else None


def _max_starts(most: float | None, hours: float | None, line: Timeline) -> tuple[MaxStarts, ...]:
    """One for each calendar day. A start that the Initial state shows counts against its day."""
    if most is None:
        return ()
    started = line.start - timedelta(hours=hours) if hours and 0 < hours < 24 else None
    limits = []
    for day, inside in groupby(range(line.periods), key=lambda period: line.time(period).date()):
        periods, made = list(inside), 1 if started and started.date() == day else 0
        limits.append(MaxStarts(periods[0], periods[-1] + 1, max(0, round(most) - made)))
    return tuple(limits)


def _initial_state(row: Record, log: Findings) -> tuple[float | None, float | None]:
    hours, output, name = row["initial_state"], row["initial_output"], row["name"]
    if hours == 0:
        text = "Initial state is 0; expected hours on (+) or off (-), or a blank."
        log.error(row.place("initial_state"), text)
        return None, None
    if output is None:
        return hours, None
    if hours is None:
        hours = math.inf if output > 0 else -math.inf
    if hours < 0:
        if output > 0:
            text = (
                f"Initial output is {output:g} MW; expected 0 or a blank, since "
                f"{row.place('initial_state')} says that {name} is off."
            )
            log.error(row.place("initial_output"), text)
        return hours, 0.0
    kept = min(max(output, row["min"]), row["max"])
    if abs(kept - output) > 1e-6:
        text = (
            f"{name} is on at {output:g} MW, outside its Min and Max. "
            f"Its Initial output counts as {kept:g} MW."
        )
        log.warn(row.place("initial_output"), text)
    return hours, kept
