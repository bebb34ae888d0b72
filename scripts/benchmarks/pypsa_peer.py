"""An example as a PyPSA user would write it: one linear cost with a no-load term, one start cost.

It reads the CSV tables, solves with HiGHS, saves a workbook and prints one line of JSON.
"""

import argparse
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pypsa

SOURCE = Path(__file__).resolve().parents[2] / "workbook" / "source"
PENALTY = {"Shortage": 100_000, "reserve": 50_000, "curtailment": 20_000}


def table(folder, name, **how):
    """Empty if there is none. What names no area is in the one called State."""
    path = folder / f"{name}.csv"
    rows = pd.read_csv(path, index_col=0, **how) if path.exists() else pd.DataFrame()
    return rows if "Area" in rows or name == "Demand" else rows.assign(Area="State")


def add_units(network, folder, hours):
    units, times = table(folder, "Generators"), network.snapshots
    low, high = units["Min (MW)"], units["Max (MW)"]
    a, b, c = (units[f"Cost {x}"] for x in ("a (Rs/h)", "b (Rs/MWh)", "c (Rs/MW2h)"))
    available = pd.DataFrame(1.0, times, units.index)
    for name, outage in table(folder, "Outages", parse_dates=["From", "Back at"]).iterrows():
        available.loc[(times >= outage["From"]) & (times < outage["Back at"]), name] = 0.0
    up, down = (units[f"Ramp {way} (MW/h)"] * hours / high for way in ("up", "down"))
    state = units["Initial state (h)"] / hours
    network.add(
        "Generator",
        units.index,
        bus=units["Area"],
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


def add_contracts(network, folder, settings):
    """Each is a generator of its delivered MW at its landed rate."""
    contracts = table(folder, "Contracts").fillna(settings.to_dict())
    kept = 1 - contracts["ISTS loss (%)"] / 100
    delivered = contracts["Capacity (MW)"] * contracts["Share (%)"] / 100 * kept
    landed = contracts["Energy charge (Rs/kWh)"] / kept + contracts["ISTS charge (Rs/kWh)"]
    network.add(
        "Generator",
        contracts.index,
        bus=contracts["Area"],
        p_nom=delivered,
        marginal_cost=1000 * landed,
    )
    return delivered, kept


def add_lines_and_stores(network, folder):
    """A line's flow can be controlled, and a store ends where it began."""
    for name, line in table(folder, "Lines").iterrows():
        ends = {"bus0": line["From"], "bus1": line["To"]}
        network.add("Link", name, p_nom=line["Max (MW)"], p_min_pu=-1, **ends)
    for name, store in table(folder, "Storage").iterrows():
        final = pd.Series(np.nan, network.snapshots)
        final.iloc[-1] = store["Initial (MWh)"]
        network.add(
            "StorageUnit",
            name,
            bus=store["Area"],
            p_nom=store["Power (MW)"],
            max_hours=store["Energy (MWh)"] / store["Power (MW)"],
            efficiency_store=store["Efficiency (%)"] / 100,
            state_of_charge_initial=store["Initial (MWh)"],
            state_of_charge_set=final,
        )


def add_area(network, area, net_demand):
    network.add("Bus", area)
    network.add("Load", f"{area} net demand", bus=area, p_set=net_demand)
    for name, sign in (("Shortage", 1), ("curtailment", -1)):
        slack = {"sign": sign, "p_nom": 1e5, "marginal_cost": PENALTY[name]}
        network.add("Generator", f"{area} {name}", bus=area, **slack)


def add_reserve(network, area, needed, sizes, delivered, hours):
    """From the running units, contracts and stores in the area."""
    model, bus = network.model, network.generators.bus
    sizes, delivered = (mw[bus[mw.index] == area] for mw in (sizes, delivered))
    short = model.add_variables(lower=0, coords=[network.snapshots], name=f"{area} reserve short")
    model.objective += (short * PENALTY["reserve"] * hours).sum()
    running = (model["Generator-status"] * sizes.rename_axis("name").to_xarray()).sum("name")
    given = model["Generator-p"].sel(name=[*sizes.index, *delivered.index]).sum("name")
    stores = network.storage_units[network.storage_units.bus == area]
    if len(stores):
        net = model["StorageUnit-p_dispatch"] - model["StorageUnit-p_store"]
        given += net.sel(name=list(stores.index)).sum("name")
    needed = (needed - delivered.sum() - stores.p_nom.sum()).rename_axis("snapshot")
    model.add_constraints(running - given + short >= needed.to_xarray(), name=f"{area} reserve")


def build(args):
    hours, folder = args.period / 60, SOURCE / args.example
    settings = pd.to_numeric(table(folder, "Settings")["Value"], errors="coerce").dropna()
    times = pd.date_range(
        args.start, periods=round(args.days * 24 / hours), freq=f"{args.period}min"
    )
    demand, profiles = (
        table(folder, name, parse_dates=True).reindex(times, method="ffill")
        for name in ("Demand", "Availability")
    )
    demand = demand.rename(columns={"Demand (MW)": "State"})
    areas = demand.columns.union(table(folder, "Generators")["Area"].unique())
    demand = demand.reindex(columns=areas, fill_value=0).astype(float)
    net_demand = demand.copy()
    for name, row in table(folder, "MustTake").iterrows():
        taken = row["Utilisation (%)"] / 100 if args.scenario == "B" else 1
        net_demand[row["Area"]] -= profiles.get(name, row["Capacity (MW)"]) * taken
    network = pypsa.Network()
    network.set_snapshots(times)
    network.snapshot_weightings = network.snapshot_weightings * hours
    for area in areas:
        add_area(network, area, net_demand[area])
    sizes = add_units(network, folder, hours)
    delivered, kept = add_contracts(network, folder, settings)
    add_lines_and_stores(network, folder)

    model = network.optimize.create_model()
    for area in areas[demand.any()]:
        needed = demand[area] * settings["Reserve (%)"] / 100
        add_reserve(network, area, needed, sizes, delivered, hours)
    output = model["Generator-p"]
    limits = table(folder, "EnergyLimits", parse_dates=["From", "To"])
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
    parser.add_argument("--example", choices=("rajasthan", "west"), default="rajasthan")
    args = parser.parse_args()
    network = build(args)
    options = {"mip_rel_gap": args.gap / 100, "time_limit": args.time_limit, "output_flag": False}
    network.optimize.solve_model(solver_name="highs", solver_options=options, io_api="direct")
    gap = network.model.solver_model.getInfo().mip_gap
    if not np.isfinite(gap):  # The time limit came before any schedule.
        print("{}")
        return
    with pd.ExcelWriter(args.out, engine="xlsxwriter") as book:
        network.generators_t.status.to_excel(book, sheet_name="Commitment")
        network.generators_t.p.to_excel(book, sheet_name="Dispatch")
    print(json.dumps({"objective": network.objective, "gap_percent": 100 * gap}))


if __name__ == "__main__":
    main()
