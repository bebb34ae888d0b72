"""A pglib-uc JSON case as tables. Its costs are kept as they are, under the Rs headers."""

import gzip
import io
import json
import math
import zlib
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from ucp_xl.cells.book import Cell, Rows
from ucp_xl.cells.csv_text import decode, read_bytes
from ucp_xl.cells.errors import refusal
from ucp_xl.cells.limits import MAX_PERIODS, MAX_SOURCES, MAX_TEXT_BYTES
from ucp_xl.cells.numbers import plain_number
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.settings import SETTINGS

_START = datetime(2000, 1, 1)


class _Fault(ValueError):
    pass


class _Node:
    """A JSON value that knows its path, so that a fault can name it."""

    def __init__(self, value: Any, path: str = "") -> None:
        self.value, self.path = value, path

    def fault(self, expected: str) -> _Fault:
        kinds: dict[type, str] = {dict: "an object", list: "a list"}
        found = kinds.get(type(self.value)) or json.dumps(self.value)[:40]
        return _Fault(f"{self.path or 'The file'} is {found}; expected {expected}.")

    def members(self) -> dict[str, "_Node"]:
        if not isinstance(self.value, dict):
            raise self.fault("an object")
        return {k: _Node(v, f"{self.path}.{k}".lstrip(".")) for k, v in self.value.items()}

    def __getitem__(self, key: str) -> "_Node":
        members = self.members()
        if key not in members:
            raise _Fault(f"{self.path or 'The file'} has no '{key}', which a pglib-uc case needs.")
        return members[key]

    def get(self, key: str, default: Any) -> "_Node":
        return self.members().get(key, _Node(default))

    def items(self) -> list["_Node"]:
        if not isinstance(self.value, list):
            raise self.fault("a list")
        return [_Node(item, f"{self.path}[{n}]") for n, item in enumerate(self.value)]

    def number(self) -> float:
        if isinstance(self.value, str) and (typed := plain_number(self.value)) is not None:
            return typed
        if not isinstance(self.value, int | float) or not abs(self.value) < 1e300:
            raise self.fault("a number")
        return float(self.value)

    def series(self, periods: int) -> list[float]:
        values = [item.number() for item in self.items()]
        if len(values) != periods:
            raise _Fault(f"{self.path} has {len(values)} values; expected {periods}.")
        return values


def read_pglib(path: Path) -> dict[str, Rows]:
    """Raises InputError."""
    data = read_bytes(path)
    try:
        if data.startswith(b"\x1f\x8b"):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_TEXT_BYTES + 1)
            if len(data) > MAX_TEXT_BYTES:
                raise _Fault(f"The file unpacks to more than {MAX_TEXT_BYTES / 1e6:,.0f} MB.")
        text = decode(data, path)
        return _tables(_Node(json.loads(text, object_pairs_hook=_once_each, parse_int=float)))
    except _Fault as fault:
        raise refusal(str(fault), path.name) from None
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise refusal(f"The file is not whole JSON: {error.msg} at {where}.", path.name) from None
    except (OSError, EOFError, zlib.error, RecursionError):
        raise refusal("The file is damaged, and cannot be unpacked.", path.name) from None


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise _Fault(f"'{key}' is given twice in one object.")
        members[key.encode(errors="replace").decode()] = value
    return members


def _tables(root: _Node) -> dict[str, Rows]:
    count = root["time_periods"].number()
    if count != math.floor(count) or not 1 <= count <= MAX_PERIODS:
        raise root["time_periods"].fault(f"a whole number from 1 to {MAX_PERIODS:,}")
    periods = int(count)
    times = [_START + timedelta(hours=hour) for hour in range(periods)]
    units = root["thermal_generators"].members()
    renewables = root.get("renewable_generators", {}).members()
    if len(units) + len(renewables) > MAX_SOURCES:
        raise _Fault(f"The case has more than {MAX_SOURCES:,} sources.")
    demand = root["demand"].series(periods)
    reserve = root.get("reserves", [0] * periods).series(periods)
    profiles = {
        name: node["power_output_maximum"].series(periods) for name, node in renewables.items()
    }
    must_take = [_renewable(name, node, profiles[name]) for name, node in renewables.items()]
    profiles = {name: mw for parts in must_take for name, mw, _ in parts}
    tables: dict[str, Rows] = {
        "Generators": _table("Generators", [_unit(name, node) for name, node in units.items()]),
        "CostCurves": _steps("CostCurves", units, "piecewise_production", "mw"),
        "StartCosts": _steps("StartCosts", units, "startup", "lag"),
        "Demand": [TABLES["Demand"].headers[:3], *zip(times, demand, reserve, strict=True)],
        "Settings": [TABLES["Settings"].headers, [SETTINGS["reserve"].header, 0]],
    }
    if profiles:
        rows: list[dict[str, Cell]] = [
            {"name": name, "capacity": max(mw), "curtailment_penalty": penalty}
            for parts in must_take
            for name, mw, penalty in parts
        ]
        tables["MustTake"] = _table("MustTake", rows)
        tables["Availability"] = [["Time", *profiles], *zip(times, *profiles.values(), strict=True)]
    return tables


def _table(name: str, records: list[dict[str, Cell]]) -> Rows:
    keys = records[0] if records else ["name"]
    return [[TABLES[name].field(key).header for key in keys], *(list(r.values()) for r in records)]


def _steps(table: str, units: dict[str, _Node], key: str, step: str) -> Rows:
    rows = [
        (name, item[step].number(), item["cost"].number())
        for name, unit in units.items()
        for item in unit[key].items()
    ]
    return [TABLES[table].headers, *rows]


def _unit(name: str, unit: _Node) -> dict[str, Cell]:
    low, up, down = (
        unit[key].number() for key in ("power_output_minimum", "ramp_up_limit", "ramp_down_limit")
    )
    on = bool(unit["unit_on_t0"].number())
    hours = unit["time_up_t0" if on else "time_down_t0"].number() or 1e-3
    return {
        "name": name,
        "min": low,
        "max": unit["power_output_maximum"].number(),
        "ramp_up": up,
        "ramp_down": down,
        # The format's ramps also bind the step from and to zero, counted from Min.
        "start_limit": min(unit["ramp_startup_limit"].number(), low + up),
        "stop_limit": min(unit["ramp_shutdown_limit"].number(), low + down),
        "min_up": unit["time_up_minimum"].number(),
        "min_down": unit["time_down_minimum"].number(),
        "initial_state": hours if on else -hours,
        "initial_output": unit["power_output_t0"].number() if on else 0,
        "must_run": "Yes" if unit.get("must_run", 0).number() else "No",
    }


def _renewable(name: str, node: _Node, most: list[float]) -> list[tuple[str, list[float], Cell]]:
    """Name, MW and curtailment penalty: output above the minimum is curtailed for free."""
    least = node["power_output_minimum"].series(len(most))
    if any(low > high for low, high in zip(least, most, strict=True)):
        raise _Fault(f"{node.path} has a minimum above its maximum.")
    if not any(least):
        return [(name, most, 0)]
    if least == most:
        return [(name, most, None)]
    above = [high - low for low, high in zip(least, most, strict=True)]
    return [(name, least, None), (f"{name} above minimum", above, 0)]
