"""Rounding a relaxation, on cases worked by hand."""

import math

import pytest

from tests.cases import case, contract, unit
from ucp_xl.case import EnergyBudget
from ucp_xl.model.build import build_model
from ucp_xl.model.groups import single_units
from ucp_xl.solve.dive import round_runs
from ucp_xl.solve.program import Program


def rounded(in_part, cutoff=math.inf):
    """Hydro leaves 200 MWh to Coal, which the start gives as a quarter of it for eight hours."""
    coal = unit("Coal", 100, 100, 10, min_down=8, initial_hours=9)
    sources = coal, contract("Hydro", 100, 0), contract("Dear", 100, 50)
    problem = case([100] * 8, *sources, budgets=(EnergyBudget(("Hydro",), 0, 8, 600),))
    model = build_model(problem, single_units(problem))
    program, on = Program("cbc", model.matrix), model.commitments[0].on
    lower, upper = program.lower.copy(), program.upper.copy()
    lower[on.column] = upper[on.column] = 0.25
    start = program.relax(lower, upper)
    assert start.objective == pytest.approx(200 * 10)
    found = round_runs(model, program, start, 0.0, cutoff, in_part)
    return found and (found[0].objective, on.value(found[0].x).round().tolist())


def test_a_fraction_all_day_can_become_the_whole_unit_for_part_of_it():
    assert rounded(in_part=False) == (pytest.approx(800 * 10), [1] * 8)
    assert rounded(in_part=True) == (pytest.approx(200 * 10), [1, 1, 0, 0, 0, 0, 0, 0])


def test_a_dive_that_cannot_beat_the_best_schedule_gives_up():
    assert rounded(in_part=False, cutoff=5000) is None
