"""The exchange, storage, contract terms, orders and the look-ahead."""

import math

import pytest

from tests.inputs.books import (
    CONTRACT_HEADERS,
    Percent,
    at,
    demand,
    error,
    generators,
    read,
    series,
    settings,
    warnings,
)
from ucp_xl.case import Order

STORAGE = ["Name", "Power (MW)", "Energy (MWh)", "Efficiency (%)", "Initial (MWh)", "Final (MWh)"]


def orders(*rows):
    timed = ([name, at(start), at(end), *rest] for name, start, end, *rest in rows)
    return [["Name", "From", "To", "Order", "MW"], *timed]


def test_a_workbook_without_the_desks_inputs_has_none_of_its_rules():
    reading = read(Contracts=[CONTRACT_HEADERS, ["Anta", 400, 25, 3]])
    case, (anta,) = reading.case, reading.case.contracts
    assert case.market is case.import_limit_mw is case.down_reserve_mw is reading.ahead is None
    assert (case.storage, case.orders, case.carbon_price) == ((), (), 0)
    assert (anta.min_share, anta.min_mw, anta.ramp, anta.initial_mw) == (0, 0, math.inf, None)


def test_the_market():
    headers = ["MCP (Rs/MWh)", "Max buy (MW)", "Buy fee (paise/kWh)", "Sell loss (%)"]
    rows = series(headers, [4000, -500, 1, 2], [100, None, 0, 5], [2] * 4, [Percent(0.03)] * 4)
    market = read(Market=rows).case.market
    assert market.price.tolist() == [4000, -500, 1, 2]
    assert (market.max_buy_mw.tolist(), market.max_sell_mw.max()) == ([100, 0, 0, 5], 0)
    assert (market.buy_fee[0], market.sell_fee[0], market.sell_loss[0]) == (20, 0, 0.03)


def test_a_market_that_ends_early_is_closed_but_a_hole_in_it_is_an_error():
    rows = series(["Price (Rs/kWh)", "Max buy (MW)"], [4, 4, None, 4], [100] * 4)
    reading = read(Market=rows[:3])
    assert reading.case.market.max_buy_mw.tolist() == [100, 100, 0, 0]
    assert "2 of the 4 periods" in warnings(reading)[0]
    assert error(Market=rows).startswith("Market!B4: Price is blank")
    assert "no row for 01 Jul 2015 02:00" in error(Market=[*rows[:3], rows[4]])


def test_storage_ends_where_it_began_by_default():
    (store,) = read(Storage=[STORAGE, ["BESS", 10, 100, 80, 45]]).case.storage
    assert (store.efficiency, store.initial_mwh, store.final_mwh) == (0.8, 45, 45)


@pytest.mark.parametrize("final", [4, 78])
def test_a_final_level_out_of_reach(final):
    message = error(Storage=[STORAGE, ["BESS", 10, 100, 80, 45, final]])
    assert message.startswith("Storage!F2") and "expected 5 to 77 MWh" in message


def test_contract_terms():
    terms = ["Min drawal (MW)", "Min drawal (%)", "Ramp (MW/min)", "Initial drawal (MW)", "CO2"]
    rows = [[*CONTRACT_HEADERS, *terms], ["Anta", 400, 25, 3, 20, 55, 2, 60, 0.4]]
    (c,) = read(Contracts=rows).case.contracts
    assert (c.min_mw, c.min_share, c.ramp, c.initial_mw, c.co2) == (20, 0.55, 120, 60, 0.4)
    rows[0][4:6] = ["Min drawal", None]
    assert "Min drawal (%) or Min drawal (MW)" in error(Contracts=rows)


def test_system_terms_come_from_demand_and_then_from_the_settings():
    rows = series(
        ["Load", "Down reserve (MW)", "Import limit (MW)"], [100, 200], [3, None], [None, 0]
    )
    given = {"Down reserve (%)": 10, "Import limit (MW)": 70, "Carbon price (Rs/t)": 500}
    reading = read(Demand=rows, Settings=settings(given))
    case = reading.case
    assert (case.down_reserve_mw.tolist(), case.import_limit_mw.tolist()) == ([3, 20], [70, 0])
    assert case.carbon_price == 500
    assert "no source has a CO2" in warnings(reading)[0]
    open_limit = read(Demand=rows, Contracts=[CONTRACT_HEADERS, ["Anta", 400, 25, 3]]).case
    assert open_limit.import_limit_mw[0] > 100


@pytest.mark.parametrize("factor", [None, 0])
def test_a_carbon_price_warns_of_a_contract_with_no_factor(factor):
    reading = read(
        Generators=[["Name", "Min", "Max", "Energy charge", "CO2"], ["Coal", 0, 500, 3, 1]],
        Contracts=[[*CONTRACT_HEADERS, "CO2"], ["Anta", 400, 25, 3, factor]],
        Settings=settings({"Carbon price (Rs/t)": 500}),
    )
    assert any("no CO2 factor for Anta." in text for text in warnings(reading)) == (factor is None)


def test_orders_become_periods():
    rows = orders(("Kota 1", -9, 1.5, "on"), ("kota 1", 1.5, 9, "OFF"), ("Kota 2", 1, 2, None, 60))
    assert read(Orders=[*rows, ["Kota 2", at(30), at(40), "Off"]]).case.orders == (
        Order("Kota 1", 0, 2, True, None, "Orders!A2"),
        Order("Kota 1", 2, 4, False, None, "Orders!A3"),
        Order("Kota 2", 1, 2, True, 60, "Orders!A4"),
    )


@pytest.mark.parametrize("second", [("Off", None), ("On", 90)])
def test_orders_that_conflict_name_both_cells(second):
    message = error(Orders=orders(("Kota 1", 0, 3, "On", 80), ("Kota 1", 2, 4, *second)))
    assert message.startswith("Orders!A3") and "Orders!A2" in message


@pytest.mark.parametrize("row", [("On", 20), ("Off", 80), (None, None), ("Maybe", None)])
def test_an_order_that_makes_no_sense(row):
    assert error(Orders=orders(("Kota 1", 0, 1, *row)))[:9] in ("Orders!D2", "Orders!E2")


@pytest.mark.parametrize(
    ("unit", "given", "cells"),
    [
        ({"Must run": "Yes"}, [(0, 1, "Off")], ["Generators!E2"]),
        ({"Min up": 5, "Initial state": 2}, [(2, 3, "Off")], ["Generators!E2", "Generators!F2"]),
        ({"Min down": 5, "Initial state": -2}, [(2, 3, "On")], ["Generators!E2", "Generators!F2"]),
        ({"Start limit": 60, "Initial state": -9}, [(0, 1, "On", 90)], ["Generators!E2"]),
        ({"Stop limit": 60, "Initial output": 90}, [(0, 1, "Off")], ["Generators!E2"]),
        ({"Ramp up": 10}, [(0, 1, "On", 50), (1, 2, "On", 90)], ["Orders!A3", "Generators!E2"]),
    ],
)
def test_an_impossible_order_names_the_cells_in_its_way(unit, given, cells):
    message = error(Generators=generators(unit), Orders=orders(*(("Kota 1", *g) for g in given)))
    assert message.startswith("Orders!A2")
    assert all(cell in message for cell in cells)


def test_an_order_during_an_outage_names_the_outage():
    on = orders(("Kota 1", 0, 4, "On"))
    outages = [["Name", "From", "Back at"], ["Kota 1", at(9), at(10)], ["Kota 1", at(2), at(3)]]
    assert error(Orders=on, Outages=outages).endswith("See also Outages!A3.")
    profile = series(["Kota 1"], [200, 150, 10, 200])
    assert error(Orders=on, Availability=profile).endswith("See also Availability!B4.")


@pytest.mark.parametrize(("hours", "periods", "warned"), [(5.5, 30, False), (24, 34, True)])
def test_the_look_ahead_runs_as_far_as_the_data(hours, periods, warned):
    reading = read(
        {"days": 1, "look_ahead": hours},
        Demand=demand([*range(100, 134), None, 7]),
        EnergyLimits=[["Name", "Max (MWh/day)"], ["Kota 1", 2400]],
    )
    assert reading.case.timeline.periods == 24
    assert reading.ahead.demand_mw.tolist() == list(range(100, 100 + periods))
    assert [budget.mwh for budget in reading.ahead.budgets] == [2400, 100 * (periods - 24)]
    assert bool(warnings(reading)) == warned


def test_a_look_ahead_with_no_data_is_a_warning():
    reading = read(Settings=settings({"Look-ahead (h)": 12}))
    assert reading.ahead is None
    assert warnings(reading)[0].startswith("Settings!B2")
