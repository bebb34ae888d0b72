"""A contract's Min on and Min off, worked by hand.

Cheap is 10 MW or nothing at Rs 1,000/MWh, and Dear costs Rs 3,000. A surplus is ruinous, so an
hour of 10 MW costs Rs 10,000 if Cheap may be scheduled, and Rs 30,000 if not.
"""

import pytest
from pytest import approx

from tests.cases import case, contract, exact
from tests.jobs.desk.books import CONTRACT, Desk, at
from ucp_xl.case import EnergyBudget
from ucp_xl.case.reachable import with_reachable_limits
from ucp_xl.case.window import after, part
from ucp_xl.cells.errors import InputError

DEAR = contract("Dear", 20, 3000)


def cheap(entitlement=10, **fields):
    return contract("Cheap", entitlement, 1000, min_mw=10, **fields)


@pytest.mark.parametrize(
    ("demand", "terms", "cost"),
    [
        ([0, 10, 0, 10, 10, 0], {}, 30_000),
        ([0, 10, 0, 10, 10, 0], {"min_on": 2}, 50_000),
        ([0, 10, 0, 10, 10, 0], {"min_off": 2}, 50_000),
        ([10, 10, 10], {"min_off": 3, "initial_hours": -1}, 70_000),
        ([0, 10, 0], {"min_on": 2, "entitlement": [10, 10, 0]}, 10_000),
    ],
)
def test_the_least_cost(demand, terms, cost):
    assert exact(case(demand, cheap(**terms), DEAR)).objective == approx(cost)


def test_the_next_window_knows_how_long_it_has_been_scheduled():
    problem = case([0, 10, 10, 10], cheap(min_on=3), DEAR)
    rest = after(problem, part(exact(problem).schedule, 0, 3))
    assert rest.contracts[0].initial_hours == 2


def test_an_energy_limit_gives_way_to_the_rest_of_a_min_on():
    limit = EnergyBudget(("Cheap",), 0, 4, 5)
    problem = case([10] * 4, cheap(min_on=3, initial_hours=1), DEAR, budgets=(limit,))
    assert with_reachable_limits(problem)[0].budgets[0].mwh == approx(20)


def desk(folder, header, *cells):
    return Desk(
        folder,
        Generators=None,
        Outages=None,
        Orders=None,
        Contracts=[[*CONTRACT, *header], ["Cheap", 10, 100, 1, *cells], ["Dear", 20, 100, 3]],
        Demand=[
            ["Time", "Demand (MW)"],
            *([at(h), mw] for h, mw in enumerate([10, 10, 10, 0, 10, 10, 10, 10])),
        ],
    )


def test_next_day_carries_the_hours_surrendered(tmp_path):
    day = desk(tmp_path, ["Min drawal (MW)", "Min off (h)"], 10, 3)
    assert day.solve().objective == approx(30_000)
    day.run("next-day")
    assert day.solve().objective == approx(2 * 30_000 + 2 * 10_000)


def test_the_times_need_a_min_drawal(tmp_path):
    warnings = desk(tmp_path, ["Min on (h)"], 2).solve().warnings
    assert any("Cheap has no Min drawal" in text for text in warnings)


def test_a_surrendered_contract_has_no_initial_drawal(tmp_path):
    with pytest.raises(InputError, match=r"F2.*is surrendered"):
        desk(tmp_path, ["Initial state (h)", "Initial drawal (MW)"], -2, 10).solve()
