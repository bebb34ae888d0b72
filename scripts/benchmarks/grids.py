"""Seeded synthetic grids: buses in a plane, joined to their neighbours, under the DC flow law."""

from itertools import combinations

import numpy as np
from benchmarks.cases import SOURCE, rows, write_rows

MW_A_BUS = 50
"""At the peak. With units at 46% of the buses, 118 of them are the size of the IEEE system."""


def write_grid(folder, buses, lines, seed):
    """A day with Kazarlis's load shape. Every line can carry the peak if all units share it."""
    rng, names = np.random.default_rng(seed), [f"Bus {n + 1}" for n in range(buses)]
    places = rng.random((buses, 2))
    pairs = _neighbours(places, lines)
    reactance = np.array([0.02 + np.linalg.norm(places[a] - places[b]) for a, b in pairs])
    load = rng.gamma(2, size=buses) * (rng.random(buses) < 0.8)
    load *= MW_A_BUS * buses / load.sum()
    sites = rng.choice(buses, round(0.46 * buses), replace=False)
    size = rng.choice([30, 50, 100, 200, 400], len(sites), p=[0.2, 0.2, 0.35, 0.15, 0.1])
    size = (size * 1.3 * load.sum() / size.sum()).round()
    shared = np.bincount(sites, size, buses) * load.sum() / size.sum()
    limit = np.maximum(100, 1.3 * abs(_flows(pairs, reactance, shared - load))).round()
    shape = np.array([float(row["Demand (MW)"]) for row in rows(SOURCE / "kazarlis/Demand.csv")])
    tables = {
        "Generators": [_unit(n, names[sites[n]], mw, rng) for n, mw in enumerate(size)],
        "Lines": [
            {"Name": f"L{n}", "From": names[a], "To": names[b], "Max (MW)": mw, "Reactance": x}
            for n, ((a, b), mw, x) in enumerate(zip(pairs, limit, reactance.round(4), strict=True))
        ],
        "Demand": [
            {"Time": f"2024-04-01 {hour:02}:00"} | dict(zip(names, mw.round(1), strict=True))
            for hour, mw in enumerate(np.outer(shape / shape.max(), load))
        ],
        "Settings": [{"Setting": "Reserve (%)", "Value": 5}],
    }
    folder.mkdir()
    for name, table in tables.items():
        write_rows(folder / f"{name}.csv", table)


def _neighbours(places, count):
    """The shortest tree, and then the shortest of the other pairs."""
    pairs = combinations(range(len(places)), 2)
    island, tree, others = np.arange(len(places)), [], []
    for a, b in sorted(pairs, key=lambda pair: np.linalg.norm(places[pair[0]] - places[pair[1]])):
        (others if island[a] == island[b] else tree).append((a, b))
        island[island == island[b]] = island[a]
    return [*tree, *others][:count]


def _flows(pairs, reactance, injected):
    ends = np.zeros((len(pairs), len(injected)))
    for line, pair in enumerate(pairs):
        ends[line, pair] = 1, -1
    by_angle = ends / reactance[:, None]
    return by_angle @ np.linalg.pinv(ends.T @ by_angle) @ injected


def _unit(number, bus, mw, rng):
    """Larger units are cheaper to run, dearer to start and slower."""
    rate, hours = 11 * mw**-0.25 * rng.uniform(0.8, 1.2), int(np.clip(mw / 30, 1, 8))
    return {
        "Name": f"Unit {number + 1}",
        "Area": bus,
        "Min (MW)": 0.4 * mw,
        "Max (MW)": mw,
        "Cost a (Rs/h)": round(100 * rate * mw),
        "Cost b (Rs/MWh)": round(860 * rate),
        "Cost c (Rs/MW2h)": round(40 * rate / mw, 4),
        "Ramp up (MW/h)": 0.6 * mw,
        "Ramp down (MW/h)": 0.6 * mw,
        "Min up (h)": hours,
        "Min down (h)": hours,
        "Hot start (Rs)": 500 * hours * mw,
        "Cold start (Rs)": 1000 * hours * mw,
        "Initial state (h)": 24 if mw > 80 else -24,
    }
