"""Small cases written in a line or two. A series may be one number or a list."""

import math
import os
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest

from ucp_xl.case import (
    Area,
    Case,
    Contract,
    Corridor,
    Line,
    Market,
    MustTake,
    Options,
    StartStep,
    Storage,
    Timeline,
    Trade,
    Unit,
)
from ucp_xl.results.result import make_result
from ucp_xl.solve import solve_case

ROOT = Path(__file__).resolve().parent.parent
START = datetime(2015, 7, 1)


def outside_data(name):
    """A path to other people's data, which the project does not ship; skips if it is absent."""
    path = Path(os.environ.get("UCP_XL_DATA", ROOT.parent / "shared" / "data")) / name
    if not path.exists():
        pytest.skip(f"{name} is not under UCP_XL_DATA")
    return path


def unit(name, low, high, rate=0.0, *, no_load=0.0, points=None, start=0.0, **fields):
    """`points` replaces the straight cost line. Blank start and stop limits are Max."""
    points = points or [(mw, no_load + rate * mw) for mw in sorted({low, high})]
    defaults = {
        "available_mw": high,
        "start_limit": high,
        "stop_limit": high,
        "start_steps": (StartStep(0, start),),
        "initial_hours": -math.inf,
    }
    curve_mw, curve_cost = zip(*points, strict=True)
    return Unit(name=name, curve_mw=curve_mw, curve_cost=curve_cost, **defaults | fields)


def contract(name, entitlement, rate, **fields):
    return Contract(name=name, entitlement_mw=entitlement, energy_charge=rate, **fields)


def must_take(name, offered, **fields):
    return MustTake(name=name, offered_mw=offered, **fields)


def storage(name, power, energy, **fields):
    return Storage(name=name, power_mw=power, energy_mwh=energy, **fields)


def trade(name, mw, price=0.0, **fields):
    return Trade(name=name, mw=mw, hourly_cost=np.multiply(mw, price), **fields)


def market(price, buy=0.0, sell=0.0, **fields):
    free = dict.fromkeys(("buy_fee", "sell_fee", "buy_loss", "sell_loss"), 0.0)
    return Market(price=price, max_buy_mw=buy, max_sell_mw=sell, **free | fields)


def case(demand, *sources, reserve=0.0, minutes=60, start=START, **fields):
    def series(values):
        return np.broadcast_to(np.asarray(values, dtype=float), len(demand)).copy()

    def of_kind(kind, *columns):
        chosen = [source for source in sources if isinstance(source, kind)]
        return tuple(replace(s, **{c: series(getattr(s, c)) for c in columns}) for s in chosen)

    for name in fields.keys() & {"import_limit_mw", "down_reserve_mw"}:
        fields[name] = None if fields[name] is None else series(fields[name])
    for source in sources:
        if isinstance(source, Market):
            figures = {name: series(v) for name, v in vars(source).items() if name != "area"}
            fields["market"] = Market(**figures, area=source.area)
    return Case(
        timeline=Timeline(start, minutes, len(demand)),
        demand_mw=series(demand),
        reserve_mw=series(reserve),
        units=of_kind(Unit, "available_mw"),
        contracts=of_kind(Contract, "entitlement_mw"),
        must_take=of_kind(MustTake, "offered_mw"),
        storage=tuple(source for source in sources if isinstance(source, Storage)),
        trades=of_kind(Trade, "mw", "hourly_cost"),
        **fields,
    )


def line(start, end, most=math.inf, back=None, **fields):
    ends = {"name": f"{start}-{end}", "start": start, "end": end}
    return Line(max_mw=most, max_back_mw=most if back is None else back, **ends | fields)


def corridor(name, into, most, out=math.inf):
    return Corridor(name=name, into=tuple(into), max_mw=most, max_out_mw=out)


def network(demands, *parts, reserves=None, **fields):
    """`demands` and `reserves` are by area. `parts` are sources, lines and corridors."""
    periods = max(np.size(mw) for mw in demands.values())

    def series(values):
        return np.zeros(periods) + values

    def of_kind(kind, *columns):
        chosen = [part for part in parts if isinstance(part, kind)]
        return tuple(replace(p, **{c: series(getattr(p, c)) for c in columns}) for p in chosen)

    areas = tuple(
        Area(name=name, demand_mw=series(mw), reserve_mw=series((reserves or {}).get(name, 0)))
        for name, mw in demands.items()
    )
    return case(
        sum(area.demand_mw for area in areas),
        *parts,
        reserve=sum(area.reserve_mw for area in areas),
        areas=areas,
        lines=of_kind(Line, "max_mw", "max_back_mw"),
        corridors=of_kind(Corridor, "max_mw", "max_out_mw"),
        **fields,
    )


def exact(problem, solver="cbc", **how):
    """The audited optimum, solved in this process."""
    options = Options(gap=0, solver=solver)
    result = make_result(problem, solve_case(problem, options, isolate=False, **how), options)
    # The final dispatch can repair a wrong model, which then shows only in the bound.
    assert result.bound == pytest.approx(result.objective, abs=1e-3, rel=1e-6)
    return result
