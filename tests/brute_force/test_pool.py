"""Seeded random areas with shared stations: each step against every commitment, and identities."""

import math
import random
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
import pytest
from pytest import approx

from tests.brute_force.lp import Programme, Sum
from tests.cases import contract, line, market, must_take, network, storage, unit
from ucp_xl.case import EnergyBudget, Options, Penalties
from ucp_xl.case.shares import SharedStation
from ucp_xl.jobs.studies.pool.pooling import pooling_of
from ucp_xl.jobs.studies.pool.steps import solve_steps
from ucp_xl.jobs.studies.shared.batch import Batch
from ucp_xl.jobs.studies.shared.workers import local_workers
from ucp_xl.solve import solve_case

PERIODS, AREAS = range(2), "ABC"


def random_areas(seed, *more, loss=0.0, **fields):
    """Areas in a row. Two like units are one station, or two with different holders."""
    draw = random.Random(seed)
    host, low, rate = draw.choice(AREAS), draw.choice([0, 20]), draw.randint(10, 50)
    like = {"no_load": 100, "start": 200, "area": host, "available_mw": [50, draw.choice([40, 50])]}
    parts = [unit(name, low, 50, rate, **like) for name in ("S1", "S2")]
    parts.append(unit("G", 10, 60, draw.randint(10, 60), start=300, area=draw.choice(AREAS)))
    parts += [contract(f"K{a}", 70, draw.randint(20, 90), area=a) for a in AREAS]
    parts += [
        line(*ends, draw.choice([10, 30, 200]), charge=draw.choice([0, 3]), loss=loss)
        for ends in ("AB", "BC")
    ]

    def station(*units):
        shares = draw.choice([(0.5, 0.3, 0.2), (0.9, 0.1), (1.0,), (0.3, 0.3)])
        held = tuple(zip(draw.sample(AREAS, len(shares)), shares, strict=True))
        return SharedStation(name=units[0], units=units, area=host, shares=held)

    return network(
        {a: [draw.choice([0, 20, 45, 80]) for _ in PERIODS] for a in AREAS},
        *parts,
        *more,
        reserves={a: draw.choice([0, 25]) for a in AREAS},
        reserve_by_area=draw.random() < 0.5,
        penalties=Penalties(1000, 300),
        alone=(station("S1", "S2"),) if seed % 2 else (station("S1"), station("S2")),
        **fields,
    )


def period_cost(case, t, on, held=None):
    """Alone or, given the MW at which own sources are `held`, with shared stations pooled."""
    lp, output, capacity = Programme(), {}, {}
    here, own, spare = (dict.fromkeys(AREAS, Sum()) for _ in range(3))
    shared = {name for station in case.alone for name in station.units}
    for source, running in zip(case.sources.dispatchable, (*on, 1, 1, 1), strict=True):
        if source in case.units:
            low, high = source.min_mw * running, source.available_mw[t] * running
            rate = np.diff(source.curve_cost)[0] / np.diff(source.curve_mw)[0]
            lp.pay(running * (source.curve_cost[0] - rate * low))
        else:
            low, high, rate = 0, 70, source.energy_charge
        output[source.name], capacity[source.name] = (mw := lp.variable(low, high, rate)), high
        here[source.area] += mw
        spare[source.area] += high - mw
        if source.name not in shared:
            own[source.area] += mw
            if held is not None:
                lp.equal(mw, held[case.sources.row(source.name), t])
    for x in case.lines:
        flow = lp.variable(0, x.max_mw[t], x.charge) - lp.variable(0, x.max_mw[t], x.charge)
        here[x.start] -= flow
        here[x.end] += flow
    dumped = dict.fromkeys(AREAS, Sum())
    for station in case.alone if held is None else ():
        running = sum(capacity[name] for name in station.units)
        drawals = {holder: lp.variable(0, share * running) for holder, share in station.shares}
        dumped[station.area] += (unwanted := lp.variable())
        lp.equal(sum(drawals.values()) + unwanted, sum(output[name] for name in station.units))
        for holder, mw in drawals.items():
            own[holder] += mw
    for area in case.areas:
        name, load = area.name, area.demand_mw[t]
        short, over = lp.variable(0, load, 1000), lp.variable(cost=1000)
        lp.pay(dumped[name] * 1000)
        lp.equal(here[name] + short - over - dumped[name], load)
        if held is None:
            lp.equal(own[name] + short - over, load)
    for group in [[area] for area in case.areas] if case.reserve_by_area else [case.areas]:
        reserve = sum(spare[area.name] for area in group) + lp.variable(cost=300)
        lp.at_most(sum(area.reserve_mw[t] for area in group), reserve)
    return lp.minimum()


def least_cost(case, held=None):
    states = list(product((0, 1), repeat=3))
    hourly = {(t, on): period_cost(case, t, on, held) for t, on in product(PERIODS, states)}
    return min(
        hourly[0, first] + hourly[1, second] + np.maximum(first, second) @ [200, 200, 300]
        for first, second in product(states, states)
    )


def steps_of(case, gap=0.0):
    with local_workers(1) as workers:
        batch = Batch(workers=workers, solver=partial(solve_case, isolate=False))
        return solve_steps([("", case)], Options(gap=gap), batch)[0]


@pytest.mark.parametrize("seed", range(16))
def test_the_first_two_steps_are_those_of_brute_force(seed):
    alone, shared, _ = steps_of(case := random_areas(seed))
    for result, least in (
        (alone, least_cost(case)),
        (shared, least_cost(case, alone.schedule.dispatched)),
    ):
        assert (result.objective, result.bound) == approx((least, least), abs=1e-3)


@pytest.mark.parametrize("seed", range(100, 112))
def test_cost_never_rises_and_the_gains_add_up_to_the_saving(seed):
    case = random_areas(
        seed,
        must_take("W", [90, 0], curtailment_penalty=70, area="B"),
        storage("Store", 20, 40, efficiency=0.8, cycle_cost=2, area="C"),
        market([15, 70], 10, 10, area="A"),
        loss=0.05 * (seed % 3),
        budgets=(EnergyBudget(("S1", "KA"), 0, 2, 90),),
        down_reserve_mw=5 if seed % 4 == 0 else None,
        import_limit_mw=120,
    )
    if seed % 6 == 0:
        case = replace(case, alone=())
    alone, shared, pooled = steps = steps_of(case, gap=0.5 if seed % 2 else 0)
    assert alone.objective >= shared.objective >= pooled.objective
    own = [2] if case.alone else [0, 1, 2]
    assert (shared.schedule.output[own] == alone.schedule.output[own]).all()
    pooling = pooling_of(steps)
    settled = math.fsum(pooling.gains.values()) + pooling.congestion_rent
    assert settled == approx(alone.total_cost - pooled.total_cost, abs=1e-6)
