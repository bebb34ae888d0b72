"""Values, headers and names as people type them."""

from datetime import time, timedelta

import pytest

from tests.inputs.books import (
    CONTRACT_HEADERS,
    JULY,
    UNIT_HEADERS,
    Percent,
    at,
    demand,
    error,
    errors,
    generators,
    notes,
    read,
    series,
    settings,
    tables,
    warnings,
)
from ucp_xl.cells.book import ErrorCell
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.inputs.reader import read_book


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("1,23,456.7", 123456.7),
        ("123,456", 123456),
        ("1 234", 1234),
        ("1\u00a0234.5", 1234.5),
        ("\u00a0 325\u00a0", 325),
        ("₹ 3.25", 3.25),
        ("Rs. 4,500/-", 4500),
        ("INR 12", 12),
        ("2.5 lakh", 250_000),
        ("Rs 1 crore", 1e7),
        ("1.2E+03", 1200),
        ("१२३", 123),
        ("'40", 40),
        ("Nil", 0),
        *[(blank, 0) for blank in ("-", "\u2014", "NA", "n/a", "", "  ")],
    ],
)
def test_a_number_typed_as_text(typed, value):
    unit = read(Generators=generators({"Shutdown (Rs)": typed})).case.units[0]
    assert unit.shutdown_cost == value


@pytest.mark.parametrize("typed", ["-8", "\u22128", "(8)", "- 8", "8-"])
def test_a_negative_number_typed_as_text(typed):
    unit = read(Generators=generators({"Initial state (h)": typed})).case.units[0]
    assert unit.initial_hours == -8


@pytest.mark.parametrize(
    "typed",
    [
        *("3,25", "1,2,3", "12 34", "1.2.3", "abc", "20-30", "15%", "5 MW", "nan", "inf", "1e999"),
        *("#N/A", ErrorCell("#REF!"), ErrorCell("#DIV/0!"), True, JULY, -1, 1e15, 10**400),
        *(float("nan"), float("inf")),
    ],
    ids=lambda typed: str(typed)[:12],
)
def test_what_is_not_a_number_is_an_error_at_its_cell(typed):
    message = error(Generators=generators({"Shutdown (Rs)": typed}))
    assert message.startswith("Generators!E2: Shutdown (Rs) is ")
    assert "expected a number" in message


def test_an_error_value_is_named_wherever_it_is():
    bad = ErrorCell("#N/A")
    found = errors(
        Generators=generators({"Name": bad, "Fuel": bad, "Must run": bad, bad: 1}),
        Demand=[*demand([100, bad]), [bad, 100]],
        Settings=settings({"Scenario": bad, "Start": bad}),
    )
    cells = {message.split(":")[0] for message in found if "#N/A" in message}
    assert cells == {
        *("Generators!A2", "Generators!E2", "Generators!F2", "Generators!G1"),
        *("Demand!B3", "Demand!A4", "Settings!B2", "Settings!B3"),
    }


def test_all_errors_are_listed_at_once_and_each_only_once():
    found = errors(
        Generators=[UNIT_HEADERS, ["A", 300, 200, 3], ["B", 0, None, 3], ["C", 0, 10, None]],
        Demand=demand([100, "x", None]),
        Outages=[["Name", "From", "Back at"], ["Zed", at(0), at(1)], ["B", at(2), at(1)]],
        Settings=settings({"Reserve (%)": 500}),
    )
    assert sorted(message.split(":")[0] for message in found) == [
        *("Demand!B3", "Demand!B4", "Generators!B2", "Generators!C3", "Generators!D4"),
        *("Outages!A2", "Outages!C3", "Settings!B2"),
    ]


@pytest.mark.parametrize(
    ("typed", "mw"), [(15, 150), (Percent(0.15), 150), ("15%", 150), ("15 %", 150), (0.15, 1.5)]
)
def test_percentages(typed, mw):
    reading = read(Contracts=[CONTRACT_HEADERS, ["Anta", 1000, typed, 3]])
    assert reading.case.contracts[0].entitlement_mw[0] == mw
    assert any("fraction" in warning for warning in warnings(reading)) == (mw == 1.5)


def test_a_small_share_among_ordinary_ones_draws_no_warning():
    rows = [CONTRACT_HEADERS, ["Anta", 1000, 0.7, 3], ["Dadri", 1000, 9, 3]]
    assert not warnings(read(Contracts=rows))


def test_a_worksheet_function_passes_fractions():
    given = tables(
        Contracts=[CONTRACT_HEADERS, ["Anta", 1000, 0.15, 3]],
        Settings=settings({"Reserve (%)": 10, "ISTS loss (%)": 0.04, "Gap (%)": 0.1}),
    )
    reading = read_book(MemoryBook(given, fractions=True))
    (contract,) = reading.case.contracts
    assert (contract.entitlement_mw[0], contract.ists_loss) == (150, 0.04)
    assert (reading.case.reserve_mw[0], reading.options.gap) == (10, 0.001)


def test_a_percentage_under_mw_is_an_error():
    assert "shown as a percentage" in error(Generators=generators({"Min (MW)": Percent(0.55)}))


def test_a_rate_that_looks_like_paise_is_used_with_a_warning():
    reading = read(Contracts=[CONTRACT_HEADERS, ["Anta", 1000, 10, 325]])
    assert reading.case.contracts[0].energy_charge == 325_000
    (warning,) = warnings(reading)
    assert warning.startswith("Contracts!D2") and "paise" in warning


@pytest.mark.parametrize(
    ("unit", "typed", "rs_per_mwh", "warned"),
    [("Rs/MWh", 3, 3, 1), ("paise/kWh", 3, 30, 1), ("Rs/MWh", 3000, 3000, 0), ("Rs/MWh", 0, 0, 0)],
)
def test_rupees_under_a_smaller_unit_are_used_with_a_warning(unit, typed, rs_per_mwh, warned):
    headers = [*CONTRACT_HEADERS[:3], f"Energy charge ({unit})"]
    reading = read(Contracts=[headers, ["Anta", 1000, 10, typed]])
    assert reading.case.contracts[0].energy_charge == pytest.approx(rs_per_mwh)
    assert [text[:12] for text in warnings(reading)] == ["Contracts!D2"] * warned


@pytest.mark.parametrize(
    ("header", "typed", "attribute", "value"),
    [
        ("Shutdown (Rs lakh)", 1.5, "shutdown_cost", 150_000),
        ("SHUT-DOWN COST [₹ '000]", 2, "shutdown_cost", 2000),
        ("Shutdown (Rs) (lakh)", 2, "shutdown_cost", 200_000),
        ("Shutdown cost in lakhs", 2, "shutdown_cost", 200_000),
        ("Ramp up (MW/min)", 2, "ramp_up", 120),
        ("Ramp\nup (MW per block)", 10, "ramp_up", 40),
        ("Ramp up (MW/15 min)", 10, "ramp_up", 40),
        ("ramp_up_mw_per_h", 70, "ramp_up", 70),
        ("Ramp (down) (MW/hr)", 70, "ramp_down", 70),
        ("Ramp rate (%/min)", 1, "ramp_down", 120),
        ("Minimum up time (min)", 90, "min_up", 1.5),
        ("Min up (blocks)", 6, "min_up", 1.5),
        ("Min up (h)", time(1, 30), "min_up", 1.5),
        ("Min up (h)", timedelta(hours=36), "min_up", 36),
        ("Min up (h)", "2 days", "min_up", 48),
        ("Initial state (h) (+ on, \u2212 off)", -3, "initial_hours", -3),
        ("Fixed charge (Rs lakh/month)", 10, "fixed_charge", 1.2e7),
        ("Fixed cost (Rs. Cr.)", 2, "fixed_charge", 2e7),
        ("CO₂ (kg/MWh)", 950, "co2", 0.95),
        ("Must-run?", "Y", "must_run", True),
        ("Must run", 0.0, "must_run", False),
    ],
)
def test_the_unit_in_a_header_is_read(header, typed, attribute, value):
    reading = read(Generators=generators({header: typed}))
    assert getattr(reading.case.units[0], attribute) == pytest.approx(value)


@pytest.mark.parametrize(
    ("headers", "row"),
    [
        (["Unit", "Pmin", "Pmax", "Variable cost"], ["A", 50, 200, 3]),
        (["NAME", " min(mw) ", "Capacity MW", "Energy charge (paise/kWh)"], ["A", 50, 200, 300]),
        (["Station", "Technical minimum (%)", "Max (GW)", "ECR Rs./Unit"], ["A", 25, 0.2, 3]),
        ([*UNIT_HEADERS[:3], "Energy Charge (Rs/K Wh)"], ["A", 50, 200, 3]),
        (["Name", "P min (kW)", "MaxMW", "Energy charge (Rs/MWh)"], ["A", 5e4, 200, 3000]),
        ([*UNIT_HEADERS, "Installed capacity (MW)", "Unit"], ["A", 50, 200, 3, 210, 1]),
    ],
)
def test_usual_wordings_are_recognised_and_the_checks_say_how(headers, row):
    reading = read(Generators=[headers, row])
    (unit,) = reading.case.units
    assert (unit.name, unit.min_mw, unit.max_mw, unit.curve_cost[-1]) == ("A", 50, 200, 600_000)
    assert all(f"'{h.strip()}' is " in notes(reading) for h in headers if h not in UNIT_HEADERS)


@pytest.mark.parametrize("header", ["Ramp up (MW)", "Ramp up (furlongs)", "Hot start ($)"])
def test_a_unit_that_does_not_convert_is_an_error(header):
    assert error(Generators=generators({header: 5})).startswith("Generators!E1: The unit in")


def test_a_fixed_charge_per_kwh_does_not_stop_the_solve():
    reading = read(Generators=generators({"Fixed cost (Rs/kWh)": 1.2}))
    assert reading.case.units[0].fixed_charge == 0
    assert "is not used" in warnings(reading)[0]


def test_two_columns_for_one_field_name_both():
    message = error(Generators=generators({"MAX (kW)": 5}))
    assert "Generators!E1" in message and "Generators!C1" in message


def test_an_unknown_column_is_listed_and_a_near_miss_is_a_warning():
    reading = read(Generators=generators({"Owner": "State", "Min donw (h)": 8}))
    assert "Generators!E1: 'Owner' is not recognised" in notes(reading)
    (warning,) = warnings(reading)
    assert warning.startswith("Generators!F1") and "Min down (h)?" in warning


@pytest.mark.parametrize("spelling", ["KOTA  1 ", "kota\u00a01", "Kota-1", "Kota1", "\u200bKota 1"])
def test_a_name_in_another_spelling_is_the_same_unit(spelling):
    case = read(
        Outages=[["Name", "From", "Back at"], [spelling, at(0), at(1)]],
        Availability=series([f"{spelling} (MW)"], [200, 90, None, 200]),
    ).case
    assert case.units[0].available_mw.tolist() == [0, 90, 200, 200]


def test_an_unknown_name_offers_the_nearest():
    found = errors(
        Outages=[["Name", "From", "Back at"], ["Kotta 2", at(0), at(1)]],
        Availability=series(["Kotah 1"], [1, 2, 3, 4]),
    )
    assert found == [
        "Availability!B1: 'Kotah 1' is not the name of a source. The nearest is 'Kota 1'.",
        "Outages!A2: 'Kotta 2' is not in Generators, Contracts, MustTake or Storage. "
        "The nearest is 'Kota 2'.",
    ]


def test_an_unrelated_column_in_availability_is_left_alone_with_a_warning():
    reading = read(Availability=series(["Kota 1", "Frequency"], [90] * 4, [50] * 4))
    assert [warning.split(":")[0] for warning in warnings(reading)] == ["Availability!C1"]


def test_two_rows_with_one_name_name_both():
    message = error(Contracts=[CONTRACT_HEADERS, ["kota  2", 100, 10, 3]])
    assert message.startswith("Contracts!A2") and "Generators!A3" in message


@pytest.mark.parametrize(
    "name",
    ["=1+1", "007", "A&B <1>", "कोटा १", "NA", "Peak", "G", "Total Energies", "Time", "#1 GT"],
)
def test_an_odd_name_is_kept_as_typed(name):
    rows = [UNIT_HEADERS, ["A", 0, 70, 3], ["B", 0, 80, 3], [name, 0, 100, 3]]
    case = read(Generators=rows, Availability=series([name], [10, 20, 30, 40])).case
    assert (case.units[2].name, case.units[2].available_mw[1]) == (name, 20)


def test_a_number_as_a_name():
    case = read(Generators=generators({"Name": 7.0}), Availability=series([7.0], [60] * 4)).case
    assert (case.units[0].name, case.units[0].available_mw[0]) == ("7", 60)


def test_units_numbered_within_their_stations():
    rows = [[station, n, 0, 100, 3] for station, n in (("Kota", 1), ("Kota", 2), ("Kawai", 1))]
    units = read(Generators=[["Station", "Unit", *UNIT_HEADERS[1:]], *rows]).case.units
    assert [unit.name for unit in units] == ["Kota 1", "Kota 2", "Kawai 1"]


def test_an_availability_that_looks_like_a_fraction_is_a_warning():
    (warning,) = warnings(read(Availability=series(["Kota 1"], [1, 1, 0.5, 0])))
    assert warning.startswith("Availability!B2") and "fraction" in warning
