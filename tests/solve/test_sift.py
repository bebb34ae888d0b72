"""Bounds from prices, and the search of a large fleet, forced on fleets that can be enumerated."""

import numpy as np
import pytest

from tests.brute_force.search import optimum
from tests.cases import case, unit
from tests.random_cases import CHANCES, random_case
from ucp_xl.model.build import build_model
from ucp_xl.model.groups import like_units
from ucp_xl.solve import sift, steps
from ucp_xl.solve.best import Best
from ucp_xl.solve.blocks import Blocks
from ucp_xl.solve.candidate import Candidate
from ucp_xl.solve.program import Program
from ucp_xl.solve.search import search


def test_a_price_proves_what_demand_pays_less_what_units_earn():
    problem = case([150], unit("Cheap", 0, 100, 10), unit("Dear", 0, 100, 30))
    model = build_model(problem, like_units(problem))
    blocks, balance = Blocks(model, "cbc"), model.matrix.row_lower == model.matrix.row_upper
    x, bound = blocks.respond(20.0 * balance)
    assert [mw.value(x)[0] for mw in model.outputs] == pytest.approx([100, 0])
    assert bound == pytest.approx(150 * 20 - 100 * (20 - 10))


@pytest.mark.parametrize("solver", ["cbc", "highs"])
@pytest.mark.parametrize("feature", CHANCES)
def test_no_prices_prove_more_than_the_relaxation(feature, solver):
    problem = random_case(f"prices {feature}", without=["orders"], always=[feature])
    model = build_model(problem, like_units(problem))
    if (relaxed := Program(solver, model.matrix).relax()) is None:
        return
    rounding, draw = 1e-6 * max(1, abs(relaxed.objective)), np.random.default_rng(0)
    for spread in (0, 0.1, 2):
        prices = relaxed.row_price * draw.normal(1, spread, len(relaxed.row_price))
        found = Blocks(model, solver).respond(prices)
        assert found or spread
        assert not found or found[1] <= relaxed.objective + rounding


@pytest.mark.parametrize("seed", range(15))
def test_a_sifted_search_reaches_the_optimum(seed, monkeypatch):
    monkeypatch.setattr(sift, "_LARGE", (1, 1, 1))
    problem = random_case(seed, without=["orders"])
    search(problem, best := Best("cbc", 0.0))
    least = pytest.approx(optimum(problem).cost, rel=1e-6, abs=0.05)
    assert (best.candidate.objective, best.bound) == (least, least)


@pytest.mark.parametrize("seed", range(8))
def test_sifting_from_a_coarse_plan_agrees_with_the_whole_relaxation(seed, monkeypatch):
    problem = random_case(seed, size=3, without=["orders", "non-convex"])
    search(problem, plain := Best("cbc", 0.01))
    monkeypatch.setattr(sift, "_LONG", (1, 1, 1))
    search(problem, guided := Best("cbc", 0.01))
    assert guided.closed
    assert guided.bound <= plain.candidate.objective + plain.candidate.allowance(1e-6)


def test_a_heavy_model_has_a_schedule_before_its_first_bound(monkeypatch):
    """The plan in hours starts Peak for the whole third hour, which needs it for only half."""
    monkeypatch.setattr(steps, "_HEAVY", 1)
    units = unit("Base", 0, 100, 10), unit("Peak", 0, 100, 10, no_load=400)
    problem, findings = case([90] * 10 + [150] * 2 + [90] * 4, *units, minutes=15), []
    search(problem, best := Best("cbc", 0.0, findings.append))
    assert isinstance(findings[0], Candidate)
    least = (14 * 90 + 2 * 150) / 4 * 10 + 400 / 2
    assert (best.candidate.objective, best.bound) == pytest.approx((least, least))
