"""Adequacy and overhauls on the Rajasthan year, with made-up outage rates."""

import shutil

from benchmarks.cases import SOURCE, rows, write_rows
from benchmarks.measure import measure, ucp_xl

FORCED_OUTAGE_PERCENT = {"Coal": 10, "Lignite": 12, "Gas": 6, "Hydro": 2}


def write_case(folder, hydro_limits):
    """Every unit and contract trips, and every unit has an overhaul of 25 days to place."""
    shutil.copytree(SOURCE / "rajasthan", folder)
    for name in ("Generators.csv", "Contracts.csv"):
        table = [
            row | {"Forced outage (%)": FORCED_OUTAGE_PERCENT.get(row["Fuel"], 8), "Repair (h)": 60}
            for row in rows(folder / name)
        ]
        write_rows(folder / name, table)
    overhauls = [{"Name": row["Name"], "Days": 25} for row in rows(folder / "Generators.csv")]
    write_rows(folder / "Maintenance.csv", overhauls)
    if not hydro_limits:
        (folder / "EnergyLimits.csv").unlink()


def adequacy(args):
    """The year by convolution, then 1,000 times with its hydro limits; an overhaul of each unit."""
    for method, hydro_limits in (("convolution", False), ("sampling", True)):
        write_case(folder := args.scratch / method, hydro_limits)
        measure(ucp_xl("import", folder, "--out", book := folder.with_suffix(".xlsx")))
        for job in ("adequacy", "maintain"):
            run = measure(ucp_xl(job, book, "--out", args.scratch / "out.xlsx"))
            print(f"{job} by {method:12} {run}")
