from datetime import datetime, time

import pytest

from tests.cases import case, contract, storage, unit
from tests.jobs.desk.books import CONTRACT, Desk, at
from tests.jobs.desk.solving import solved
from tests.ooxml import assert_consistent
from ucp_xl.case import EnergyBudget, Timeline
from ucp_xl.cells.errors import InputError
from ucp_xl.jobs.desk.blocks import block_numbers, period_of
from ucp_xl.jobs.desk.sheets.outlook import outlook

approx = pytest.approx
MARKET = [["Time", "Price (Rs/kWh)", "Max buy (MW)"], *([at(hour), 4, 30] for hour in range(12))]


def test_an_hourly_solve_writes_them_only_on_request_and_then_keeps_them_current(tmp_path):
    desk = Desk(tmp_path)
    desk.solve()
    assert desk.rows("Result_Requisition") == []
    assert desk.run("send").figures["sheets"] == [
        "Requisition",
        "Requisition to send",
        "Unit orders",
        "Outlook",
    ]
    assert desk.column("Result_UnitOrders", "Instruction") == [
        "Be on bar at 20 MW. Stay on until 03:00.",
        "Go off bar from 20 MW. Stay off until further orders.",
    ]
    assert desk.column("Result_UnitOrders", "Block") == [9, 13]
    desk.type("Demand", 2, 1, [160])
    with pytest.raises(InputError, match="no longer fits"):
        desk.run("send")
    desk.solve()
    assert desk.column("Result_Requisition", "Grid requisition (MW)") == approx([0, 40, 80, 0])


def test_a_requisition_is_at_the_station_and_at_the_boundary(tmp_path):
    desk = Desk(tmp_path, Contracts=[[*CONTRACT, "ISTS loss (%)"], ["Grid", 80, 100, 3, 25]])
    desk.solve(period=30)
    assert desk.rows("Result_Requisition")[3][:6] == [at(1), 5, *map(approx, (80, 40, 40, 30))]


def test_a_market_brings_bids_which_are_emptied_when_it_goes(tmp_path):
    desk = Desk(tmp_path, Market=MARKET)
    desk.solve()
    assert_consistent(desk.path)
    # Gas's start is spared only if all its MW are bought, so that is in a block bid.
    assert desk.column("Result_Bids", "Buy 1 price (Rs/kWh)") == approx([2, 3, 5, 2])
    desk.type("Market", 1, 0, *[[None] * 3] * 12)
    desk.solve()
    assert desk.rows("Result_Bids")[0][0].startswith("Emptied")


def test_why_refuses_a_schedule_whose_prices_are_out_of_date(tmp_path):
    desk = Desk(tmp_path)
    desk.solve()
    desk.run("why", block="2")
    assert desk.column("Result_Why", "Decided by") == ["Maximum output", "Cost", "Cost"]
    desk.type("Contracts", 1, 3, [3.5])
    with pytest.raises(InputError, match="cost at 4 Jan 2016 01:00"):
        desk.run("why", name="Grid", block="2")


def test_the_outlook_is_what_is_on_bar_less_demand_and_reserve():
    sources = unit("On", 10, 100, 1000, initial_hours=9), unit("Idle", 10, 70, 9e6, start=9e9)
    found = outlook(
        solved(case([90, 170], *sources, contract("Grid", 50, 3000, ists_loss=0.2), reserve=10))
    )
    assert (found["Surplus"], found["Deficit"]) == (approx([40, 0]), approx([0, 40]))
    assert found["Units that could start"] == approx([70, 70])


def test_reserve_held_on_a_spent_dam_or_a_store_is_not_a_deficit():
    sources = (
        contract("Dam", 50, 0),
        contract("Grid", 90, 3000),
        storage("Cell", 5, 9, initial_mwh=9, final_mwh=9),
    )
    found = outlook(
        solved(case([100], *sources, reserve=40, budgets=(EnergyBudget(("Dam",), 0, 1, 20),)))
    )
    assert (found["Reserve to keep"], found["Surplus"]) == (approx([5]), approx([5]))


@pytest.mark.parametrize(
    "when",
    [
        41,
        41.0,
        "41",
        "Block 41",
        "10:00",
        "10:14",
        time(10),
        10 / 24 - 1e-9,
        "4-1-2016 10:00",
        at(10),
        42373 + 10 / 24,
    ],
)
def test_ways_to_name_a_block(when):
    assert period_of(Timeline(at(0), 15, 96), when) == 40


def test_blocks_count_from_midnight_whenever_the_span_begins():
    timeline = Timeline(datetime(2016, 1, 4, 23, 30), 15, 4)
    assert block_numbers(timeline) == [95, 96, 1, 2]
    assert [period_of(timeline, block) for block in (95, 1, 98)] == [0, 2, 3]
