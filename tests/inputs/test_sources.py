"""What the cells of each table mean, with values worked by hand."""

import math

import pytest

from tests.inputs.books import (
    CONTRACT_HEADERS,
    UNIT_HEADERS,
    at,
    demand,
    error,
    generators,
    plain,
    read,
    series,
    settings,
    tables,
    warnings,
)
from ucp_xl.case import EnergyBudget, StartStep
from ucp_xl.cells import limits
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.inputs.reader import read_book


def kota(extra, **changes):
    return read(Generators=generators(extra), **changes).case.units[0]


def test_a_quadratic_cost_becomes_chords():
    extra = {"Energy charge (Rs/kWh)": None, "a": 100, "b": 10, "c": 0.1}
    unit = kota(extra, Settings=settings({"Segments": 3}))
    assert unit.curve_mw == (50, 100, 150, 200)
    assert unit.curve_cost == (850, 2100, 3850, 6100)


def test_min_equal_to_max_is_one_point():
    assert kota({"Min (MW)": 200}).curve_cost == (600_000,)


def test_cost_points_are_sorted_and_cut_to_min_and_max():
    headers = ["Name", "Output (MW)", "Cost (Rs/h)"]
    points = [["Kota 1", 300, 5000], ["Kota 1", 0, 0], ["Kota 1", 100, 1000]]
    unit = kota({}, CostCurves=[headers, *points])
    assert (unit.curve_mw, unit.curve_cost) == ((50, 100, 200), (500, 1000, 3000))
    assert "runs from 0 to 100 MW" in error(CostCurves=[headers, *points[1:]])
    assert "CostCurves!C4" in error(CostCurves=[headers, *points, ["Kota 1", 100, 7]])


def test_start_costs():
    extra = {"Min down (h)": 4, "Cold after (h)": 2, "Hot start (Rs)": 10, "Cold start (Rs)": 5}
    assert kota(extra).start_steps == (StartStep(0, 10), StartStep(6, 5, beyond=True))
    assert kota({"Cold start (Rs)": 5}).start_steps == (StartStep(0, 5),)
    steps = [["Name", "Off for (h)", "Cost (Rs)"], ["Kota 1", 8, 30], ["Kota 1", 2, 20]]
    assert kota(extra, StartCosts=steps).start_steps == (StartStep(2, 20), StartStep(8, 30))


@pytest.mark.parametrize(
    ("ramp", "period", "limit"), [(None, 60, 200), (20, 60, 50), (240, 15, 60), (900, 60, 200)]
)
def test_the_default_start_limit(ramp, period, limit):
    unit = kota({"Ramp (MW/h)": ramp}, Settings=settings({"Period (min)": period}))
    assert unit.start_limit == unit.stop_limit == limit


def test_a_start_limit_below_min_counts_as_min():
    reading = read(Generators=generators({"Start limit (MW)": 10}))
    assert reading.case.units[0].start_limit == 50
    assert warnings(reading)[0].startswith("Generators!E2")


@pytest.mark.parametrize(
    ("typed", "state"),
    [
        ((None, None), (None, None)),
        ((3, None), (3, None)),
        ((None, 80), (math.inf, 80)),
        ((None, 0), (-math.inf, 0)),
        ((3, 10), (3, 50)),
    ],
)
def test_the_initial_state(typed, state):
    unit = kota({"Initial state (h)": typed[0], "Initial output (MW)": typed[1]})
    assert (unit.initial_hours, unit.initial_output) == state


def test_an_output_from_a_unit_that_is_off_names_both_cells():
    message = error(Generators=generators({"Initial state (h)": -2, "Initial output (MW)": 80}))
    assert message.startswith("Generators!F2") and "Generators!E2" in message


def test_an_outage_caps_each_period_that_it_touches():
    rows = [
        ["Name", "From", "Back at", "Available (MW)"],
        ["Kota 1", at(-5), at(1), 120],
        ["Kota 1", "01:30", "02:15", None],
    ]
    unit = kota({}, Outages=rows)
    assert (unit.available_mw.tolist(), unit.initial_available_mw) == ([120, 0, 0, 200], 120)


def test_a_contract_takes_the_settings_only_where_it_is_blank():
    rows = [[*CONTRACT_HEADERS, "ISTS loss (%)"], ["A", 400, 25, 2.87, 0], ["B", 400, 25, 3, None]]
    a, b = read(
        Contracts=rows,
        Availability=series(["B"], [130, None, 0, 90]),
        Settings=settings({"ISTS loss (%)": 4, "ISTS charge (paise/kWh)": 40}),
    ).case.contracts
    assert (a.energy_charge, a.ists_loss, a.ists_charge, b.ists_loss) == (2870, 0, 400, 0.04)
    assert b.entitlement_mw.tolist() == [130, 100, 0, 90]


@pytest.mark.parametrize(("scenario", "mw"), [("A", [10, 80, 30, 40]), ("b", [5, 40, 15, 20])])
def test_must_take_by_scenario_and_a_blank_in_its_profile(scenario, mw):
    reading = read(
        {"scenario": scenario},
        MustTake=[["Name", "Capacity (MW)", "Utilisation (%)"], ["Wind", 80, 50]],
        Availability=series(["Wind"], [10, None, 30, 40]),
    )
    assert reading.case.must_take[0].offered_mw.tolist() == mw
    assert warnings(reading)[0].startswith("Availability!B3")


def test_reserve_in_mw_replaces_the_percentage_where_given():
    rows = series(["Demand (MW)", "Reserve (MW)"], [100, 200, 300], [7, None, 0])
    assert read(Demand=rows).case.reserve_mw.tolist() == [7, 10, 0]


def test_daily_limits_are_pro_rata_and_the_lowest_holds():
    rows = [
        ["Name", "From", "To", "Max (MU/day)"],
        ["Kota 1", None, None, 2.4],
        ["Kota 1", "02-07-2015", "02-07-2015", 1],
    ]
    case = read({"start": at(18)}, Demand=demand([100] * 60), EnergyLimits=rows).case
    assert [(b.first, b.stop, b.mwh) for b in case.budgets] == [
        (0, 6, 600),
        (6, 30, 1000),
        (30, 42, 1200),
    ]


def test_monthly_and_fuel_limits_on_a_station_and_a_fuel():
    units = [[*UNIT_HEADERS, "Station", "Fuel"], ["A", 0, 9, 1, "Kota", "Coal"]]
    units += [["B", 0, 9, 1, "KOTA", "Gas"], ["C", 0, 9, 1, None, "coal"]]
    rows = [
        ["Name", "Max (MWh/month)", "Max (t/day)", "Fuel use (kg/kWh)"],
        ["kota", 930, None, None],
        ["Coal", None, 70, 0.7],
    ]
    days = [["Date", "Load"], [at(-24), 5], [at(0), 5], [at(24), 5]]
    budgets = read(Generators=units, Demand=days, EnergyLimits=rows).case.budgets
    assert plain(budgets) == plain(
        (
            EnergyBudget(("A", "B"), 0, 1, 31),
            EnergyBudget(("A", "B"), 1, 3, 60),
            *(EnergyBudget(("A", "C"), day, day + 1, 100) for day in range(3)),
        )
    )


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["Name", "Max (t/day)"], ["Kota 1", 5]], "needs Fuel use"),
        ([["Name", "Max (MWh/day)"], ["Kota 1", None]], "has no cap"),
        ([["Name", "Max (MWh/day)"], ["Kotah", 5]], "The nearest is"),
        ([["Name", "To", "From", "Max"], ["Kota 1", at(0), at(24), 5]], "or later"),
    ],
)
def test_an_unusable_energy_limit(rows, words):
    assert words in error(EnergyLimits=rows)


def test_too_many_sources_or_periods():
    many = [UNIT_HEADERS, *([f"U{n}", 0, 1, 1] for n in range(limits.MAX_SOURCES + 1))]
    assert error(Generators=many) == "There are 2,001 sources; the most is 2,000."
    days = [["Date", "Load"], *([at(24 * day), 5] for day in range(100))]
    assert "144,000 periods; the most is 120,000" in error({"period": 1}, Demand=days)
    assert "multiplied together" in error({"period": 5}, Generators=many[:-1], Demand=days)


def test_a_year_of_blocks_with_300_sources_loads():
    names, periods = [f"S{n}" for n in range(300)], 366 * 96
    profile = [float(n) for n in range(300)]
    given = tables(
        MustTake=[["Name", "Capacity (MW)"], *([name, 300] for name in names)],
        Demand=demand([100] * periods, 15),
        Availability=[["Time", *names], *([at(n / 4), *profile] for n in range(periods))],
    )
    assert read_book(MemoryBook(given)).case.must_take[299].offered_mw.sum() == 299 * periods


def test_solar_with_no_profile_is_flat_with_a_warning():
    rows = [["Name", "Fuel", "Capacity (MW)"], ["Bhadla", "Solar", 80], ["RAPS", "Nuclear", 90]]
    reading = read(MustTake=rows)
    assert reading.case.must_take[0].offered_mw.tolist() == [80] * 4
    assert [warning.split(":")[0] for warning in warnings(reading)] == ["MustTake!C2"]
