"""Functions of the units' and contracts' costs."""

from datetime import datetime

import pytest
from pytest import approx

from tests.windows_xlwings import OMITTED, error

# Kota costs 1,000 + 2,000 p + 10 p²: 301,000 at 100 MW, 526,000 at 150 and 801,000 at 200.
UNITS = [
    ["Name", "Min (MW)", "Max (MW)", "Cost a", "Cost b", "Cost c", "Min down (h)"],
    ["Kota 1", 100, 200, 1000, 2000, 10, 4],
    ["007", 50, 50, None, 6000, None, None],
]
UNITS = [
    [*row, *starts]
    for row, starts in zip(
        UNITS,
        [["Cold after (h)", "Hot start (Rs lakh)", "Cold start (Rs lakh)"], [2, 1, 3], [None] * 3],
        strict=True,
    )
]
SETTINGS = [["Setting", "Value"], ["Segments", 2], ["Start", datetime(2015, 7, 1)], ["Days", 7]]
CONTRACTS = [
    ["Name", "Capacity (MW)", "Share (%)", "Energy charge", "ISTS loss (%)", "ISTS charge"],
    ["Anta", 1000, 0.1, 3, 0.04, 0.4],
]


@pytest.mark.parametrize(
    ("mw", "cost"), [(0, 0), (None, 0), (100, 301_000), (125, 413_500), (200, 801_000)]
)
def test_running_cost_lies_on_the_chords(formula, mw, cost):
    assert formula("RUNCOST", "Kota 1", [[mw]], UNITS, SETTINGS) == approx(cost)


def test_incremental_cost_is_of_the_next_mw(formula):
    answer = formula("INCREMENTAL", "Kota 1", [[100, 149, 150, 200]], SETTINGS, UNITS)
    assert answer[0] == approx([4.5, 4.5, 5.5, 5.5])


def test_segments_fill_in_order_even_where_the_later_is_cheaper(formula):
    unit = [["Name", "Min", "Max"], ["A", 50, 250]]
    points = [
        ["Name", "Output (MW)", "Cost (Rs/h)"],
        ["A", 50, 0],
        ["A", 150, 2e5],
        ["A", 250, 3e5],
    ]
    assert formula("RUNCOST", "A", 150, unit, points) == approx(200_000)
    answer = formula("SEGMENTS", "A", [[0], [120], [200]], unit, points)
    assert answer == [[0, 0], [70, 0], [100, 50]]


def test_a_start_is_hot_up_to_min_down_plus_cold_after(formula):
    assert formula("STARTCOST", "Kota 1", [[4, 6, 6.25]], UNITS) == [[1e5, 1e5, 3e5]]


def test_start_steps_replace_hot_and_cold(formula):
    steps = [["Name", "Off for (h)", "Cost (Rs)"], ["007", 2, 10], ["007", 8, 20]]
    assert formula("STARTCOST", "007", [[1, 7.9, 8]], UNITS, steps) == [[10, 10, 20]]


def test_merit_stack_ranks_units_and_contracts_together(formula):
    header, *rows = formula("MERIT", UNITS, OMITTED, CONTRACTS)
    assert header == ["Rank", "Name", "Kind", "Rate (Rs/kWh)", "Capacity (MW)", "Cumulative (MW)"]
    assert rows == [
        [1, "Anta", "Contract", approx(3.525), approx(96), approx(96)],
        [2, "Kota 1", "Unit", approx(4.005), 200, approx(296)],
        [3, "007", "Unit", 6, 50, approx(346)],
    ]


def test_a_carbon_price_counts_for_units_and_contracts_alike(formula):
    units = [["Name", "Min", "Max", "Energy charge", "CO2 (t/MWh)"], ["Coal", 0, 10, 3, 1]]
    carbon = [["Setting", "Value"], ["Carbon price (Rs/t)", 1000]]
    _, *rows = formula("MERIT", units, CONTRACTS, carbon)
    assert [(row[1], row[3]) for row in rows] == [("Anta", approx(3.525)), ("Coal", approx(4))]


def test_a_messy_table_reads_as_in_a_file(formula):
    messy = [
        ["Thermal units", None, None, None],
        [None] * 4,
        ["UNIT", "pmin", "Capacity MW", "Variable cost (paise/kWh)"],
        ["KOTA  1 ", "100", "1,200", "325\xa0"],
        [None] * 4,
        ["Total", 100, 1200, None],
        *[[None] * 4] * 50,
    ]
    assert formula("RUNCOST", "kota 1", 1000, messy) == approx(3_250_000)


def test_a_name_may_be_a_number(formula):
    assert formula("RUNCOST", 7, 10, [["Name", "Min", "Max", "Cost b"], [7, 0, 10, 5]]) == 50


@pytest.mark.parametrize(
    ("name", "args", "words"),
    [
        ("RUNCOST", ("Kota 1", 50, UNITS), "output_mw is 50; Kota 1 runs from 100 to 200 MW."),
        ("RUNCOST", ("Kota1x", 100, UNITS), "The nearest is 'Kota 1'."),
        ("RUNCOST", ([[None]], 100, UNITS), "unit_name is blank"),
        ("RUNCOST", ("Kota 1", 100, UNITS[1:]), "its header row"),
        ("RUNCOST", ("Kota 1", 100, UNITS, [["Notes"]]), "Table 2 is not one of the input tables"),
        ("RUNCOST", ("Kota 1", 100, UNITS, UNITS), "Tables 1 and 2 are both Generators"),
        ("RUNCOST", ("Kota 1", 100, [[None]]), "Give the input tables"),
        ("STARTCOST", ([[error(2042)]], 1, UNITS), "unit_name is #N/A"),
        ("STARTCOST", ("Anta", 1, CONTRACTS), "No unit is called 'Anta'"),
        ("INCREMENTAL", ("007", 50, UNITS), "007 has no segments"),
        ("INCREMENTAL", ("Kota 1", 0, UNITS), "runs from 100 to 200 MW"),
        ("SEGMENTS", ("Kota 1", [[100, 200]], UNITS), "ask for one at a time"),
        ("MERIT", (error(2023),), "Table 1 is #REF!"),
        ("MERIT", (UNITS[:1],), "Generators"),
    ],
)
def test_a_bad_argument_gives_a_message(formula, name, args, words):
    answer = formula(name, *args)
    assert answer.startswith("#UCP: ")
    assert words in answer


def test_an_error_cell_is_named_by_its_place_in_the_table(formula):
    broken = [UNITS[0], ["Kota 1", 100, error(2007), *UNITS[1][3:]]]
    for answer in (formula("MERIT", broken), formula("RUNCOST", "Kota 1", [[1], [2]], broken)):
        assert answer.startswith("#UCP: Generators, row 2, column 3: ")
        assert "#DIV/0!" in answer


def test_running_cost_follows_part_load(formula):
    unit = [["Name", "Min (MW)", "Max (MW)", "Energy charge (Rs/kWh)"], ["A", 100, 200, 3]]
    rises = [["Loading (%)", "Heat rate rise (%)"], [50, 10]]
    assert formula("RUNCOST", "A", 100, unit, rises) == approx(100 * 3300)


def test_a_contract_is_in_the_stack_whenever_it_was_commissioned(formula):
    contracts = [[*CONTRACTS[0], "Commissioned"], [*CONTRACTS[1], datetime(2012, 4, 1)]]
    assert formula("MERIT", contracts)[1][4] == approx(96)
