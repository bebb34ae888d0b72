"""Light-up, revision numbers and what a revision says, on the day worked by hand in books.py."""

import pytest
from pytest import approx

from tests.jobs.desk.books import COAL, GAS, UNIT, Desk, at, settings
from ucp_xl.case import Timeline
from ucp_xl.cells.errors import InputError
from ucp_xl.jobs.desk.blocks import period_in_effect

MARKET = ["Time", "Price (Rs/kWh)", "Max buy (MW)", "Max sell (MW)"]


def demand(*mw):
    return [["Time", "Demand (MW)"], *([at(h), x] for h, x in enumerate(mw))]


def with_light_up(folder, hours_off=240, **tables):
    """Gas needs 1 h when hot, which it is for 8 h after a stop, and 2 h when cold."""
    header = [*UNIT, "Initial state (h)", "Cold after (h)", "Light-up hot (h)", "Light-up cold (h)"]
    desk = Desk(folder, Generators=[header, [*COAL, 10], [*GAS, -hours_off, 8, 1, 2]], **tables)
    desk.solve()
    return desk


@pytest.mark.parametrize(("hours_off", "gas"), [(240, [0, 0, 0, 20]), (3, [0, 0, 20, 20])])
def test_a_new_start_waits_for_its_light_up(tmp_path, hours_off, gas):
    desk = with_light_up(tmp_path, hours_off, Demand=demand(100, 100, 100, 100))
    desk.type("Outages", 1, 0, ["Coal", at(1), at(9)])
    outcome = desk.run("revise", block="01:00")
    assert desk.column("Result_Dispatch", "Gas") == approx(gas)
    assert any("Gas cannot be lit up in time" in text for text in outcome.warnings)
    assert "too late to light it up" in desk.run("why", name="Gas", block="01:00").lines[0]
    desk.run("send")
    assert desk.column("Result_UnitOrders", "Light up at") == [None, at(1)]


def test_a_start_already_ordered_stands_but_comes_no_sooner(tmp_path):
    desk = with_light_up(tmp_path)
    desk.type("Demand", 2, 1, [220])
    desk.run("revise", block="01:00")
    assert desk.column("Result_Dispatch", "Gas") == approx([0, 0, 20, 0])
    assert desk.column("Result_Dispatch", "Shortage (MW)") == approx([0, 20, 0, 0])


def test_a_past_block_keeps_its_causes_through_later_revisions(tmp_path):
    desk = with_light_up(tmp_path, Demand=demand(100, 100, 100, 100))
    desk.type("Outages", 1, 0, ["Coal", at(0), at(9)])
    desk.run("revise", block="01:00")
    told = desk.column("Result_Shortfalls", "Why")
    assert "did not run as planned" in told[0]
    assert "Gas cannot be lit up in time" in told[1]
    assert desk.run("revise", block="03:00").figures["revision"] == 2
    assert desk.column("Result_Shortfalls", "Why") == told


@pytest.mark.parametrize(
    ("minutes", "asked_in", "first"),
    [(15, "41", 47), (15, "42", 49), (15, "10:20", 49), (60, "41", 13), (60, "43", 13)],
)
def test_the_seventh_or_eighth_block(minutes, asked_in, first):
    timeline = Timeline(at(0), minutes, 1440 // minutes)
    assert period_in_effect(timeline, asked_in, 7, 8) + 1 == first


def test_the_notice_is_a_setting(tmp_path):
    desk = Desk(tmp_path, Settings=settings(["Revision notice odd", 3]))
    desk.solve()
    assert desk.run("revise", asked_in="3").figures["revised_from"] == "2016-01-04T01:00"
    with pytest.raises(InputError, match="takes effect after the span"):
        desk.run("revise", asked_in="12")
    for arguments in ({}, {"block": "2", "asked_in": "2"}):
        with pytest.raises(InputError, match="Give either"):
            desk.run("revise", **arguments)


@pytest.mark.parametrize("market", [None, [MARKET, *([at(h), 9, 0, 0] for h in range(4))]])
def test_less_wind_is_told_whether_or_not_the_solve_kept_its_inputs(tmp_path, market):
    desk = Desk(tmp_path, MustTake=[["Name", "Capacity (MW)"], ["Wind", 30]], Market=market)
    desk.solve()
    desk.type("Outages", 1, 0, ["Wind", at(1), at(3), 10])
    assert desk.run("revise", block="01:00").figures["input_changes"] == [
        "The availability of Wind is lower by 20 MW from 01:00 to 03:00: 40 MWh less."
    ]
    desk.type("Contracts", 1, 3, [3.5])
    assert desk.run("revise", block="02:00").figures["input_changes"] == [
        "The energy charge of Grid is higher by Rs 0.50/kWh from 00:00 to the end of the span."
    ]


def test_the_headline_is_the_shortage_and_the_cost_of_covering_it(tmp_path):
    desk = Desk(tmp_path, Market=[MARKET, *([at(h), 9, 0, 0] for h in range(4))])
    desk.solve()
    desk.type("Outages", 1, 0, ["Gas", at(2), at(9)])
    # 20 MWh at Rs 9, less the Rs 1.1 lakh that Gas would have cost.
    assert desk.run("revise", block="02:00").lines[2:4] == [
        "Shortage rises by 20 MWh. The costs leave it out.",
        "Covering it at the exchange's price in those blocks would cost Rs 1.8 lakh. "
        "With that, the total cost rises by Rs 70,000.",
    ]


def test_less_sold_is_called_that(tmp_path):
    market = [MARKET, *([at(h), 2.5, 0, 20] for h in range(4))]
    desk = Desk(tmp_path, Demand=demand(100, 100, 100, 100), Market=market)
    desk.solve()
    desk.type("Demand", 4, 1, [115])
    assert desk.run("revise", block="03:00").lines[-1] == "Less is sold on the exchange (15 MWh)."


def test_the_plain_requisition_is_in_blocks_and_carries_its_revision(tmp_path):
    desk = Desk(tmp_path)
    desk.solve()
    desk.run("revise", block="01:00")
    (file,) = [f for f in desk.run("send").files if f.label.startswith("requisition")]
    assert file.label == "requisition 2016-01-04 R1"
    assert file.rows[5] == [1, "2016-01-04", 5, "01:00", "01:15", 30, 30]
    grid = desk.column("Result_StationRequisition", "Grid")
    assert grid == approx([0] * 4 + [30] * 4 + [80] * 4 + [0] * 4)
    assert desk.column("Result_Requisition", "Block") == [1, 5, 9, 13]
    desk.solve()
    assert desk.run("send").figures["revision"] == 0


def test_a_cleared_sale_stands_through_a_trip_and_is_on_the_requisition(tmp_path):
    trades = [["Name", "From", "To", "MW", "Price (Rs/kWh)"], ["DAM", at(2), at(4), -20, 2.5]]
    desk = Desk(tmp_path, Demand=demand(100, 100, 100, 100), Trades=trades)
    desk.solve()
    desk.type("Outages", 1, 0, ["Coal", at(2), at(9)])
    assert desk.run("revise", block="02:00").figures["changed"] == ["Coal", "Grid", "Gas"]
    assert desk.column("Result_Dispatch", "Gas") == approx([0, 0, 40, 40])
    desk.run("send")
    assert desk.column("Result_StationRequisition", "DAM") == approx([0] * 8 + [-20] * 8)
    assert desk.column("Result_StationRequisition", "Net at the boundary")[-1] == approx(60)


def test_orders_are_in_blocks_of_15_minutes_and_past_ones_are_not_given_again(tmp_path):
    desk = Desk(tmp_path, Settings=settings(start=[["Start", at(4)]]))
    desk.solve()
    desk.run("revise", block="07:00")
    desk.run("send")
    assert desk.column("Result_UnitOrders", "Time") == [at(6), at(7)]
    assert desk.column("Result_UnitOrders", "Block") == [25, 29]
    assert desk.column("Result_UnitOrders", "Instruction") == [
        "Past: nothing to do.",
        "Go off bar from 20 MW. Stay off until further orders.",
    ]


def test_a_change_in_water_is_told(tmp_path):
    header = ["Name", "Power (MW)", "Energy (MWh)", "Charge power (MW)", "Inflow (MW)"]
    limits = [["Name", "Min (MWh/day)"], ["Grid", 60]]
    desk = Desk(tmp_path, Storage=[header, ["Dam", 30, 100, 0, 5]], EnergyLimits=limits)
    desk.solve()
    desk.run("revise", block="01:00")
    desk.type("Storage", 1, 4, [8])
    desk.type("EnergyLimits", 1, 1, [120])
    assert desk.run("revise", block="02:00").figures["input_changes"] == [
        "The inflow to Dam is higher by 3 MW from 00:00 to the end of the span: 12 MWh more.",
        "The least release of Grid is higher by 10 MWh from 00:00 to the end of the span.",
    ]


@pytest.mark.parametrize(("stations", "across"), [(5, 1), (15, 1), (25, 2), (40, 3)])
def test_many_stations_go_on_more_pages_and_not_into_smaller_print(tmp_path, stations, across):
    contracts = [["Name", "Share (MW)", "Energy charge (Rs/kWh)"]]
    desk = Desk(tmp_path, Contracts=contracts + [[f"Grid {n}", 2, 3] for n in range(stations)])
    desk.solve()
    (sheet,) = (s for s in desk.run("send").sheets if s.title == "Requisition to send")
    assert (sheet.landscape, sheet.pages_wide) == (False, across)
    assert sheet.blocks[0].rows == [["Requisition" if across > 1 else "Requisition: revision 0"]]
    assert desk.column("Result_StationRequisition", "Grid 0")[8] == approx(2)
