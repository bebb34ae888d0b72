"""Branching on runs, and the hourly plan that guides a day of short periods."""

import math

import numpy as np
import pytest

from tests.brute_force.search import optimum
from tests.cases import case, contract, unit
from tests.random_cases import random_case
from ucp_xl.case import EnergyBudget
from ucp_xl.model.build import build_model
from ucp_xl.model.groups import like_units
from ucp_xl.solve.best import Best
from ucp_xl.solve.coarse import around, coarser
from ucp_xl.solve.program import Program
from ucp_xl.solve.tree import split_runs


def bounds(problem):
    """Of the relaxation, and after the splits."""
    model, best = build_model(problem, like_units(problem)), Best("cbc", 0.0)
    program = Program("cbc", model.matrix)
    root = program.relax()
    list(split_runs(model, program, root, lambda: math.inf, best.prove, 16))
    return root.objective, best.bound


def test_a_split_makes_a_part_start_pay_in_full():
    coal = unit("Coal", 10, 100, 1, start=1000, min_up=8)
    relaxed, split = bounds(case([50] * 8, coal, contract("Dear", 50, 100)))
    assert relaxed == pytest.approx(400 + 1000 / 2)
    assert split == pytest.approx(400 + 1000)


@pytest.mark.parametrize("seed", range(40))
def test_splitting_never_proves_more_than_the_optimum(seed):
    problem = random_case(seed, without=["orders"])
    least = optimum(problem).cost
    assert bounds(problem)[1] <= least + 1e-6 * max(1, abs(least))


def test_hours_keep_the_energy_and_a_last_short_hour():
    budget = EnergyBudget(("Coal",), 2, 9, 30)
    blocks = case(list(range(10)), unit("Coal", 0, 9), minutes=15, budgets=(budget,))
    hourly = coarser(blocks)
    assert (hourly.timeline.minutes, hourly.demand_mw.tolist()) == (60, [1.5, 5.5, 8.5])
    assert hourly.budgets == (EnergyBudget(("Coal",), 0, 3, 30),)
    assert coarser(hourly).demand_mw.tolist() == [pytest.approx(15.5 / 3)]


def test_an_hourly_start_may_move_an_hour_either_way():
    blocks = case([5] * 12, unit("Coal", 1, 9), minutes=30)
    model = build_model(blocks, like_units(blocks))
    lower, upper = around(model, np.array([[0, 0, 0, 1, 1, 1]], dtype=bool))
    on = model.commitments[0].on.column
    assert lower[on].tolist() == [0] * 8 + [1] * 4
    assert upper[on].tolist() == [0] * 4 + [1] * 8
