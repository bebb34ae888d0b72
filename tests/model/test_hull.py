"""A curve that is all but convex is searched on its hull, and costed as it was given."""

from dataclasses import replace

import numpy as np
import pytest

from tests.brute_force.search import optimum
from tests.cases import case, exact, unit
from tests.random_cases import random_case
from ucp_xl.model.build import counted_model
from ucp_xl.solve.best import Best
from ucp_xl.solve.search import search


def twins(bulge):
    """Each costs Rs 100/MWh, and `bulge` more in all at 70 MW. The demand wants 140 MW."""
    points = [(60, 6000), (70, 7000 + bulge), (85, 8500), (100, 10_500)]
    return case([140], *(unit(name, 60, 100, points=points) for name in "AB"))


def test_only_a_slight_bend_lets_twins_be_counted_together():
    slight, deep = counted_model(twins(5)), counted_model(twins(50))
    assert [group.unit.curve_mw for group in slight.groups] == [(60, 85, 100)]
    assert (slight.is_exact, deep.is_exact, len(deep.groups)) == (False, True, 2)


def test_the_optimum_is_that_of_the_curve_as_given():
    """At 60 and 80 MW they pay a third of one bulge. At 70 MW each they would pay two."""
    assert exact(twins(6)).objective == pytest.approx(14_000 + 6 / 3)


def test_at_a_wider_gap_the_bound_is_the_hulls_and_the_cost_is_the_curves():
    search(twins(6), best := Best("cbc", 0.001))
    assert best.bound == pytest.approx(14_000)
    assert 14_002 - 1e-6 <= best.candidate.objective <= 14_012 + 1e-6


def bent(source):
    if len(source.curve_mw) < 2:
        return source
    mw = sorted({*source.curve_mw, sum(source.curve_mw[:2]) / 2})
    cost = np.interp(mw, source.curve_mw, source.curve_cost)
    cost[1] += 5e-4 * abs(cost[1])
    return replace(source, curve_mw=tuple(mw), curve_cost=tuple(cost.tolist()))


@pytest.mark.parametrize("seed", range(25))
def test_slightly_bent_curves_reach_the_enumerated_optimum(seed):
    problem = random_case(seed, without=["orders", "non-convex"], always=["twins"])
    problem = replace(problem, units=tuple(map(bent, problem.units)))
    assert exact(problem).objective == pytest.approx(optimum(problem).cost, rel=1e-6, abs=0.05)
