"""Seeded random networks against every commitment and direction, each an LP in angles."""

import math
import random
from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest

from tests.brute_force.lp import Programme, Sum
from tests.cases import contract, corridor, exact, line, must_take, network, unit
from ucp_xl.case import Penalties

PERIODS = range(2)


def random_network(seed):
    draw = random.Random(seed)
    names = ["A", "B", "C", "D"][: draw.randint(2, 4)]
    demands = {a: [draw.choice([0, 20, 45, 80]) for _ in PERIODS] for a in names}
    parts = [
        unit(
            f"G{n}",
            draw.choice([0, 10, 40]),
            draw.choice([50, 90]),
            draw.randint(10, 60),
            no_load=draw.choice([0, 200]),
            start=draw.choice([0, 500]),
            area=draw.choice(names),
        )
        for n in range(2)
    ]
    parts.append(contract("K", 60, draw.randint(20, 90), area=draw.choice(names)))
    wind = [draw.choice([0, 30, 120]) for _ in PERIODS]
    parts.append(must_take("W", wind, curtailment_penalty=70, area=draw.choice(names)))
    lossy = 0
    for pair in combinations(names, 2):
        if draw.random() < 0.2:
            continue
        if draw.random() < (0.9 if seed % 2 else 0.2):
            terms = {"reactance": draw.choice([0.01, 0.02, 0.05])}
        else:
            terms = {"loss": 0 if lossy else draw.choice([0, 0.1])}
            lossy += bool(terms["loss"])
        most = [draw.choice([0, 15, 15, 40, 40, math.inf]) for _ in PERIODS]
        most = np.minimum(most, 200) if terms.get("loss") else most
        back = draw.choice([None, None, 10])
        parts.append(
            line(*draw.sample(pair, 2), most, back, charge=draw.choice([0, 0, 3]), **terms)
        )
    if draw.random() < 0.4:
        parts.append(
            corridor("Gate", draw.sample(names, len(names) // 2), 25, draw.choice([5, 99]))
        )
    return network(
        demands,
        *parts,
        reserves={a: draw.choice([0, 15]) for a in names},
        reserve_by_area=draw.random() < 0.5,
        import_limit_mw=draw.choice([None, 35]),
        penalties=Penalties(1000, 300),
    )


def period_cost(case, t, on, forward):
    lp, names = Programme(), case.area_index.names
    supply, spare = dict.fromkeys(names, Sum()), dict.fromkeys(names, Sum())
    for source, running in zip(case.units, on, strict=True):
        low, high = source.min_mw * running, source.max_mw * running
        rate = np.diff(source.curve_cost)[0] / np.diff(source.curve_mw)[0]
        mw = lp.variable(low, high, rate)
        lp.pay(running * (source.curve_cost[0] - rate * low))
        supply[source.area] += mw
        spare[source.area] += high - mw
    (bought,), (wind,) = case.contracts, case.must_take
    most = 60 if case.import_limit_mw is None else 35
    drawn, cut = lp.variable(0, most, bought.energy_charge), lp.variable(0, wind.offered_mw[t], 70)
    supply[bought.area] += drawn
    spare[bought.area] += most - drawn
    supply[wind.area] += wind.offered_mw[t] - cut
    angle, received = {a: lp.variable(-math.inf) for a in names}, dict.fromkeys(names, Sum())
    for x in case.lines:
        kept, either = 1 - x.loss, not x.loss
        sent = lp.variable(0, x.max_mw[t] if either or forward else 0, x.charge * kept)
        back = lp.variable(0, x.max_back_mw[t] if either or not forward else 0, x.charge * kept)
        received[x.start] += back * kept - sent
        received[x.end] += sent * kept - back
        if x.reactance and (x.max_mw[t] or x.max_back_mw[t]):
            lp.equal((sent - back) * x.reactance, angle[x.start] - angle[x.end])
    for gate in case.corridors:
        imports = sum(received[a] for a in gate.into)
        lp.at_most(imports, gate.max_mw[t])
        lp.at_most(-gate.max_out_mw[t], imports)
    for area in case.areas:
        short, over = lp.variable(0, area.demand_mw[t], 1000), lp.variable(cost=1000)
        lp.equal(supply[area.name] + received[area.name] + short - over, area.demand_mw[t])
    for group in [[area] for area in case.areas] if case.reserve_by_area else [case.areas]:
        held = sum(spare[area.name] for area in group) + lp.variable(cost=300)
        lp.at_most(sum(area.reserve_mw[t] for area in group), held)
    return lp.minimum()


def least_cost(case):
    states = list(product((0, 1), repeat=len(case.units)))
    hourly = {
        (t, on): min(period_cost(case, t, on, forward) for forward in (True, False))
        for t, on in product(PERIODS, states)
    }
    starts = np.array([source.start_steps[0].cost for source in case.units])
    return min(
        hourly[0, first] + hourly[1, second] + starts @ np.maximum(first, second)
        for first, second in product(states, states)
    )


@pytest.mark.parametrize("seed", range(40))
def test_the_optimum_is_that_of_brute_force(seed):
    case = random_network(seed)
    assert exact(case).objective == pytest.approx(least_cost(case), abs=1e-3)


@pytest.mark.parametrize("seed", range(40, 60))
def test_prices_and_the_worth_of_limits_are_finite_differences(seed):
    case = random_network(seed)
    # A loss brings a choice of direction, which the prices hold fixed as they do the commitment.
    case = replace(case, lines=tuple(replace(x, loss=0.0) for x in case.lines))
    result, step = exact(case), 1e-3
    for t in PERIODS:
        on, more = result.schedule.on[:, t].astype(int), step * (np.arange(2) == t)

        def slope(changed, t=t, on=on):
            return (period_cost(changed, t, on, True) - period_cost(case, t, on, True)) / step

        for row, area in enumerate(case.areas):
            areas = [replace(a, demand_mw=a.demand_mw + more * (a is area)) for a in case.areas]
            loaded = replace(case, areas=tuple(areas), demand_mw=case.demand_mw + more)
            assert result.area_prices[row, t] == pytest.approx(slope(loaded), abs=1e-2)
        for row, x in enumerate(case.lines):
            if x.in_service[t]:
                wider = replace(x, max_mw=x.max_mw + more, max_back_mw=x.max_back_mw + more)
                lines = tuple(wider if other is x else other for other in case.lines)
                saving = -slope(replace(case, lines=lines))
                assert result.limit_worth[row, t] == pytest.approx(saving, abs=1e-2)


@pytest.mark.parametrize("seed", range(60, 70))
def test_unlimited_lossless_lines_give_the_single_node(seed):
    case = replace(random_network(seed), corridors=(), reserve_by_area=False)
    endless, reactance = np.full(2, math.inf), 0.1 if seed % 2 else None
    pairs = combinations(case.area_index.names, 2)
    lines = tuple(line(*pair, endless, reactance=reactance) for pair in pairs)
    single = exact(replace(case, areas=(), lines=()))
    assert exact(replace(case, lines=lines)).objective == pytest.approx(single.objective)
