"""Rajasthan as a PyPSA user would write it: one linear cost with a no-load term, one start cost.

It reads the CSV tables, solves with HiGHS, saves a workbook and prints one line of JSON.
"""

import argparse
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pypsa

TABLES = Path(__file__).resolve().parents[2] / "workbook" / "source" / "rajasthan"
PENALTY = {"Shortage": 100_000, "reserve": 50_000, "curtailment": 20_000}


def table(name, **how):
    return pd.read_csv(TABLES / f"{name}.csv", index_col=0, **how)


def add_units(network, hours):
    units, times = table("Generators"), network.snapshots
    low, high = units["Min (MW)"], units["Max (MW)"]
    a, b, c = (units[f"Cost {x}"] for x in ("a (Rs/h)", "b (Rs/MWh)", "c (Rs/MW2h)"))
    available = pd.DataFrame(1.0, times, units.index)
    for name, outage in table("Outages", parse_dates=["From", "Back at"]).iterrows():
        available.loc[(times >= outage["From"]) & (times < outage["Back at"]), name] = 0.0
    up, down = (units[f"Ramp {way} (MW/h)"] * hours / high for way in ("up", "down"))
    state = units["Initial state (h)"] / hours
    network.add(
        "Generator",
        units.index,
        bus="State",
        committable=True,
        p_nom=high,
        p_min_pu=low / high,
        p_max_pu=available,
        marginal_cost=b + c * (low + high),
        stand_by_cost=a - c * low * high,
        start_up_cost=units["Hot start (Rs)"],
        shut_down_cost=units["Shutdown (Rs)"],
        min_up_time=np.ceil(units["Min up (h)"] / hours).astype(int),
        min_down_time=np.ceil(units["Min down (h)"] / hours).astype(int),
        up_time_before=state.clip(lower=0).astype(int),
        down_time_before=(-state).clip(lower=0).astype(int),
        ramp_limit_up=up.clip(upper=1),
        ramp_limit_down=down.clip(upper=1),
        ramp_limit_start_up=np.maximum(up, low / high).clip(upper=1),
        ramp_limit_shut_down=np.maximum(down, low / high).clip(upper=1),
        p_init=units["Initial output (MW)"],
    )
    return high


def add_contracts(network, settings):
    """Each is a generator of its delivered MW at its landed rate."""
    contracts = table("Contracts").fillna(settings.to_dict())
    kept = 1 - contracts["ISTS loss (%)"] / 100
    delivered = contracts["Capacity (MW)"] * contracts["Share (%)"] / 100 * kept
    landed = contracts["Energy charge (Rs/kWh)"] / kept + contracts["ISTS charge (Rs/kWh)"]
    network.add(
        "Generator", contracts.index, bus="State", p_nom=delivered, marginal_cost=1000 * landed
    )
    return delivered, kept


def build(args):
    hours, settings = args.period / 60, table("Settings")["Value"]
    times = pd.date_range(
        args.start, periods=round(args.days * 24 / hours), freq=f"{args.period}min"
    )
    demand = table("Demand", parse_dates=True)["Demand (MW)"].reindex(times, method="ffill")
    profiles = table("Availability", parse_dates=True).reindex(times, method="ffill")
    must_take = sum(
        profiles.get(name, row["Capacity (MW)"])
        * (row["Utilisation (%)"] / 100 if args.scenario == "B" else 1)
        for name, row in table("MustTake").iterrows()
    )
    network = pypsa.Network()
    network.set_snapshots(times)
    network.snapshot_weightings = network.snapshot_weightings * hours
    network.add("Bus", "State")
    network.add("Load", "Net demand", bus="State", p_set=demand - must_take)
    network.add("Generator", "Shortage", bus="State", p_nom=1e5, marginal_cost=PENALTY["Shortage"])
    network.add(
        "Generator",
        "Curtailment",
        bus="State",
        sign=-1,
        p_nom=1e5,
        marginal_cost=PENALTY["curtailment"],
    )
    sizes = add_units(network, hours)
    delivered, kept = add_contracts(network, settings)

    model = network.optimize.create_model()
    output, status = model["Generator-p"], model["Generator-status"]
    short = model.add_variables(lower=0, coords=[network.snapshots], name="reserve short")
    model.objective += (short * PENALTY["reserve"] * hours).sum()
    running = (status * sizes.rename_axis("name").to_xarray()).sum("name")
    given = output.sel(name=[*sizes.index, *delivered.index]).sum("name")
    needed = (demand * settings["Reserve (%)"] / 100 - delivered.sum()).rename_axis("snapshot")
    model.add_constraints(running - given + short >= needed.to_xarray(), name="reserve")
    limits = table("EnergyLimits", parse_dates=["From", "To"])
    for day in times.normalize().unique():
        today = limits[(limits["From"] <= day) & (day <= limits["To"])]["Max (MWh/day)"]
        used = output.sel(name=list(today.index), snapshot=times[times.normalize() == day])
        most = (today * kept[today.index] / hours).rename_axis("name").to_xarray()
        model.add_constraints(used.sum("snapshot") <= most, name=f"energy {day}")
    return network


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    for name, kind in {"start": str, "days": int, "period": int, "scenario": str}.items():
        parser.add_argument(f"--{name}", type=kind, required=True)
    for name, kind in {"gap": float, "time-limit": float, "out": str}.items():
        parser.add_argument(f"--{name}", type=kind, required=True)
    args = parser.parse_args()
    network = build(args)
    options = {"mip_rel_gap": args.gap / 100, "time_limit": args.time_limit, "output_flag": False}
    network.optimize.solve_model(solver_name="highs", solver_options=options, io_api="direct")
    with pd.ExcelWriter(args.out, engine="xlsxwriter") as book:
        network.generators_t.status.to_excel(book, sheet_name="Commitment")
        network.generators_t.p.to_excel(book, sheet_name="Dispatch")
    gap = network.model.solver_model.getInfo().mip_gap
    print(json.dumps({"objective": network.objective, "gap_percent": 100 * gap}))


if __name__ == "__main__":
    main()
