"""Ties between schedules, worked by hand."""

from dataclasses import replace

import numpy as np
from pytest import approx

from tests.cases import case, contract, exact, unit
from tests.results.schedules import schedule
from ucp_xl.case import EnergyBudget
from ucp_xl.results.switching import flaps
from ucp_xl.solve.candidate import audited
from ucp_xl.solve.nearest import nearest, without_flaps

GRID = contract("Grid", 99, 3000)


def test_hydro_stays_where_it_was_when_demand_rises():
    # Water is worth Rs 3,000 in every hour, so only Grid need follow the 5 MW more in hour 2.
    limit = EnergyBudget(("Dam",), 0, 3, 20)
    before = case([30, 30, 30], unit("Dam", 0, 20, 0), GRID, budgets=(limit,))
    now = replace(before, demand_mw=np.array([30.0, 35, 30]))
    standing = schedule(before, {"Dam": [12, 0, 8], "Grid": [18, 30, 22]})
    found = audited(now, schedule(now, {"Dam": [1, 18, 1], "Grid": [29, 17, 29]}))
    near = nearest(now, found, standing, "cbc", recommit=False).schedule
    assert near.output[0] == approx([12, 0, 8])
    assert abs(near.dispatched - standing.dispatched).sum() == approx(5)


def test_twin_units_do_not_change_places():
    twins = [unit(name, 10, 50, 1000) for name in "AB"]
    problem = case([15, 15], *twins)
    found = audited(problem, schedule(problem, {"A": [15, 15], "B": [0, 0]}))
    standing = schedule(case([12, 12], *twins), {"A": [0, 0], "B": [12, 12]})
    near = nearest(problem, found, standing, "cbc", recommit=True).schedule
    assert near.output == approx(np.array([[0, 0], [15, 15]]))


def test_a_contract_takes_its_energy_in_one_spell():
    # Any four of the eight hours are as good for the Dam's 40 MWh.
    dam, limit = contract("Dam", 10, 0, min_mw=10), EnergyBudget(("Dam",), 0, 8, 40)
    problem = case([20] * 8, dam, GRID, budgets=(limit,))
    found = audited(problem, schedule(problem, {"Dam": [10, 0] * 4, "Grid": [10, 20] * 4}))
    assert flaps(problem, found.schedule)
    calm = without_flaps(problem, found, "cbc")
    assert calm.objective == approx(120 * 3000)
    assert np.count_nonzero(np.diff(calm.schedule.drawn[0].round())) == 1
    assert not flaps(problem, exact(problem).schedule)
