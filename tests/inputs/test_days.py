"""A row is never moved to another day because its date is in an unusual column."""

from datetime import time

import pytest

from tests.inputs.books import JULY, at, demand, error, read, warnings

TWO_DAYS = demand([100] * 48)
DAY_2 = "02-07-2015"


def hours_out(rows):
    case = read(Demand=TWO_DAYS, Outages=rows).case
    return [hour for hour, mw in enumerate(case.units[0].available_mw) if not mw]


@pytest.mark.parametrize(
    "given",
    [
        {"Date": DAY_2, "From": "10:00", "To": "14:00"},
        {"From": time(10), "To": time(14), "Date": at(24)},
        {"Outage date": DAY_2, "From": "10:00", "To": "14:00"},
        {"Issued date": "01-07-2015", "Date": DAY_2, "From": "10:00", "To": "14:00"},
        {"Date": DAY_2, "From block": 41, "To block": 56},
        {"From date": DAY_2, "To date": DAY_2, "From time": "10:00", "To time": "14:00"},
        {"Date": "01-07-2015", "From": at(34), "To": at(38)},
    ],
)
def test_an_outage_from_10_to_14_on_the_second_day(given):
    assert hours_out([["Name", *given], ["Kota 1", *given.values()]]) == [34, 35, 36, 37]


def test_a_date_merged_down_its_outages():
    rows = [["Date", "Name", "From", "To"], [DAY_2, "Kota 1", "01:00", "02:00"]]
    assert hours_out([*rows, [None, "Kota 1", "23:00", "24:00"]]) == [25, 47]


def test_an_outage_on_another_day_is_not_in_a_one_day_span():
    rows = [["Name", "Date", "From", "To"], ["Kota 1", DAY_2, "01:00", "02:00"]]
    assert read(Outages=rows).case.units[0].available_mw.tolist() == [200] * 4


@pytest.mark.parametrize(
    ("given", "hours"),
    [
        ({"Date": DAY_2}, (24, 48)),
        ({"Date": DAY_2, "From": "10:00", "To": "14:00"}, (34, 38)),
        ({"Date": DAY_2, "From Block No.": 93, "To Block No.": 96}, (47, 48)),
        ({"From date": "01-07-2015", "To date": DAY_2}, (0, 24)),
    ],
)
def test_orders(given, hours):
    rows = [["Name", "Order", *given], ["Kota 1", "Off", *given.values()]]
    (order,) = read(Demand=TWO_DAYS, Orders=rows).case.orders
    assert (order.first, order.stop) == hours


@pytest.mark.parametrize("block", [0, 97, 1200])
def test_a_number_that_is_no_block(block):
    rows = [["Name", "Order", "From block"], ["Kota 1", "Off", block]]
    assert error(Orders=rows).startswith("Orders!C2")


def test_a_cap_for_each_date():
    rows = [["Name", "Date", "Energy (MU)"], ["Kota 1", JULY, 1.5], ["Kota 1", DAY_2, 0.5]]
    budgets = read(Demand=TWO_DAYS, EnergyLimits=rows).case.budgets
    assert [(b.first, b.stop, b.mwh) for b in budgets] == [(0, 24, 1500), (24, 48, 500)]


def test_caps_by_month_do_not_all_hold_at_once():
    rows = [["Name", "Month", "Max (MWh/day)"], ["Kota 1", "July", 900], ["Kota 1", "August", 5]]
    assert error(EnergyLimits=rows).startswith("EnergyLimits!B1: 'Month' does not say when")
    rows = [["Name", "Coal stock (days)", "Max (MWh/day)"], ["Kota 1", 12, 900]]
    assert read(EnergyLimits=rows).case.budgets[0].mwh == 150


@pytest.mark.parametrize(
    "dates",
    [
        {"Forecast date": DAY_2},
        {"Dt.": DAY_2},
        {"Date": "01-07-2015", "Delivery date": DAY_2},
        {"Trade date": "01-07-2015", "Date of delivery": DAY_2},
    ],
)
def test_the_date_of_a_series(dates):
    rows = [[*dates, "Hour", "Demand"], *([*dates.values(), hour, 100] for hour in (1, 2, 3))]
    assert read(Demand=rows).case.timeline.start == at(24)


def test_utc_is_not_local_time():
    rows = [["Time (UTC)", "Demand", "Time (IST)"], *([at(n - 5.5), 100, at(n)] for n in range(3))]
    assert read(Demand=rows).case.timeline.start == JULY
    assert "expected IST" in error(Demand=[row[:2] for row in rows])


def test_a_log_that_runs_past_midnight_under_one_date():
    rows = [["Date", "Time", "Demand"], *([JULY, time((6 + n) % 24), 100] for n in range(24))]
    (warning,) = warnings(read(Demand=rows))
    assert warning.startswith("Demand!B20: The times run past midnight")
