"""Larger cases made from the shipped ones."""

import csv
import json
import shutil
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2] / "workbook" / "source"


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def write_rows(path, table):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, table[0])
        writer.writeheader()
        writer.writerows(table)


def write_kazarlis(path, copies):
    """The ten units and their demand, so many times over, in the pglib-uc format."""
    demand = [copies * float(row["Demand (MW)"]) for row in rows(SOURCE / "kazarlis/Demand.csv")]
    units = {
        f"{row['Name']}-{copy}": _pglib_unit(row) | {"name": f"{row['Name']}-{copy}"}
        for row in rows(SOURCE / "kazarlis/Generators.csv")
        for copy in range(1, copies + 1)
    }
    case = {
        "time_periods": len(demand),
        "demand": demand,
        "reserves": [0.1 * mw for mw in demand],
        "thermal_generators": units,
        "renewable_generators": {},
    }
    path.write_text(json.dumps(case), encoding="utf-8")


def _pglib_unit(row):
    low, high, a, b, c, up, down, cold_after, hot, cold, state = map(float, list(row.values())[1:])
    points = [low + (high - low) * step / 4 for step in range(5)]
    limits = ("ramp_up_limit", "ramp_down_limit", "ramp_startup_limit", "ramp_shutdown_limit")
    return dict.fromkeys(limits, high) | {
        "must_run": 0,
        "power_output_minimum": low,
        "power_output_maximum": high,
        "time_up_minimum": int(up),
        "time_down_minimum": int(down),
        "unit_on_t0": int(state > 0),
        "power_output_t0": low * (state > 0),
        "time_up_t0": int(max(state, 0)),
        "time_down_t0": int(max(-state, 0)),
        "startup": [
            {"lag": int(down), "cost": hot},
            {"lag": int(down + cold_after + 1), "cost": cold},
        ],
        "piecewise_production": [{"mw": mw, "cost": a + b * mw + c * mw**2} for mw in points],
    }


def write_wide_case(folder, days):
    """Rajasthan's first days, with a column of Availability for every unit and contract."""
    shutil.copytree(SOURCE / "rajasthan", folder)
    sizes = {row["Name"]: float(row["Max (MW)"]) for row in rows(folder / "Generators.csv")}
    for row in rows(folder / "Contracts.csv"):
        sizes[row["Name"]] = float(row["Capacity (MW)"]) * float(row["Share (%)"]) / 100
    for name, more in (("Demand", {}), ("Availability", sizes)):
        table = [row | more for row in rows(folder / f"{name}.csv")[: 24 * days]]
        write_rows(folder / f"{name}.csv", table)
