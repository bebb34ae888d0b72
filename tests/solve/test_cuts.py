"""Cuts and tightened rows lift the bound, and lose no schedule."""

import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from tests.cases import case, contract, unit
from tests.random_cases import CHANCES, ON_REQUEST, random_case
from ucp_xl.model.build import build_model
from ucp_xl.model.groups import like_units
from ucp_xl.solve.bounds import tightened
from ucp_xl.solve.cuts import rounding_cuts
from ucp_xl.solve.program import Program


def loaded(problem):
    model = build_model(problem, like_units(problem))
    return model, Program("cbc", model.matrix)


def test_a_cut_makes_the_last_30_mw_pay_for_a_whole_unit():
    units = unit("Base", 0, 100, 10), unit("Peak", 0, 200, 10, no_load=1000)
    model, program = loaded(case([130], *units))
    relaxed = program.relax()
    assert relaxed.objective == pytest.approx(1300 + 1000 * 30 / 200)
    assert tightened(model, program, relaxed, lambda bound: False).objective == pytest.approx(2300)


def test_a_unit_about_to_stop_lends_no_ramp_to_its_twin():
    """One stops in hour 2, so it stays at 50 MW in hour 1 and the other reaches only 60."""
    limits = {"ramp_up": 10, "start_limit": 50, "stop_limit": 50, "min_up": 2}
    state = {"initial_hours": 9, "initial_output": 50}
    twins = [unit(name, 50, 100, 10, **limits, **state) for name in "AB"]
    model, program = loaded(case([120, 60], *twins, contract("Dear", 100, 100)))
    assert len(model.groups) == 1
    cheapest = model.matrix.objective(program.best_under(math.inf, gap=0))
    assert cheapest == pytest.approx((110 + 60) * 10 + 10 * 100)


def test_twins_cannot_stop_before_their_own_outputs_have_come_down():
    """From 80 MW each gives at least 60 and then 50, so neither is off before hour 3."""
    limits = {"ramp_down": 20, "stop_limit": 50, "initial_hours": 9, "initial_output": 80}
    twins = [unit(name, 50, 100, 10, no_load=9000, **limits) for name in "AB"]
    model, program = loaded(case([120, 100, 100], *twins))
    assert len(model.groups) == 1
    assert model.commitments[0].on.value(program.relax().x) == pytest.approx([2, 2, 1])


def test_a_minimum_time_as_long_as_the_span_takes_one_row():
    model, _ = loaded(case([50] * 24, unit("Coal", 10, 100, min_up=24)))
    assert sum(rows.present.sum() for rows in model.row_labels if rows.name == "min_up") == 1


def test_no_cut_removes_a_schedule_of_the_model_without_cuts():
    """Each cut is pushed against by the whole numbers that break it most."""
    checked = 0
    for feature, seed in product([*CHANCES, *ON_REQUEST], range(10)):
        model, program = loaded(random_case(f"cuts {feature} {seed}", always=[feature]))
        if (relaxed := program.relax()) is None:
            continue
        spares, bounds = [*model.spare_capacity, *model.spare_ramp], (program.lower, program.upper)
        for cut in rounding_cuts(model, spares, bounds, relaxed.x):
            cost = -np.bincount(cut.columns, cut.weights, len(relaxed.x))
            worst = Program("highs", replace(model.matrix, cost=cost)).best_under(math.inf, gap=0)
            assert worst is None or cut.weights @ worst[cut.columns] <= cut.most + 1e-5
            checked += worst is not None
    assert checked > 50
