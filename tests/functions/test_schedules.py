"""Functions of a whole case."""

from dataclasses import replace
from datetime import datetime, timedelta

import pytest
from pytest import approx

from tests import small_example
from tests.windows_xlwings import error
from ucp_xl.functions import memo
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.inputs.fields import TABLES
from ucp_xl.template.examples import example_path

HOURS = [datetime(2015, 7, 1, hour) for hour in range(3)]
UNITS = [
    ["Name", "Min", "Max", "Energy charge", "Hot start", "Min up", "Initial state"],
    ["Coal", 50, 100, 2, None, None, 10],
    ["Gas", 20, 100, 5, 1000, 2, -10],
]
DEMAND = [["Time", "Demand (MW)"], *map(list, zip(HOURS, [60, 150, 90], strict=True))]
SOLAR = [["Name", "Capacity (MW)", "Energy charge", "Utilisation (%)"], ["Sun", 10, 1, 0.5]]
SETTINGS = [["Setting", "Value"], ["Reserve (%)", 0], ["Gap (%)", 0], ["Segments", 1]]
CASE = (UNITS, DEMAND, SOLAR, SETTINGS)
# Gas is needed in the second hour. The first has no room for it, so Min up holds it in the third.
BEST = [["Time", "Coal", "Gas"], [HOURS[0], 50, 0], [HOURS[1], 100, 40], [HOURS[2], 60, 20]]
OBJECTIVE = 210 * 2000 + 60 * 5000 + 1000
TOTAL_COST = OBJECTIVE + 30 * 1000


@pytest.fixture
def solves(monkeypatch):
    """The options of each real solve, from an empty memory."""
    seen, real = [], memo.solve_reading

    def watched(reading, **callbacks):
        seen.append(reading.options)
        return real(reading, **callbacks)

    monkeypatch.setattr(memo, "solve_reading", watched)
    memo.solved.cache_clear()
    yield seen
    memo.solved.cache_clear()


def naive(rows):
    return [[c.replace(tzinfo=None) if isinstance(c, datetime) else c for c in r] for r in rows]


def test_ten_cells_about_one_case_cost_one_solve(formula, solves):
    assert formula("SOLVE", "objective", *CASE) == approx(OBJECTIVE)
    assert formula("SOLVE", " Total  Cost", *reversed(CASE)) == approx(TOTAL_COST)
    assert formula("SOLVE", [["status"], ["gap"]], *CASE) == [["optimal"], [approx(0, abs=1e-6)]]
    assert formula("SOLVE", "warnings", *CASE) == "None."
    assert naive(formula("SOLVE", "commitment", *CASE)) == [
        ["Time", "Coal", "Gas"],
        *([hour, 1, gas] for hour, gas in zip(HOURS, [0, 1, 1], strict=True)),
    ]
    dispatch = formula("SOLVE", "dispatch", *CASE)
    assert [row[1:3] for row in dispatch[1:]] == [approx(row[1:]) for row in BEST[1:]]
    segments = formula("SOLVE", "segments", *CASE)
    assert [row[1] for row in segments] == ["Coal seg 1", approx(0), approx(50), approx(10)]
    header, *costs = formula("SOLVE", "costs", *CASE)
    assert sum(row[header.index("Total cost (Rs)")] for row in costs) == approx(TOTAL_COST)
    assert [row[1:3] for row in formula("SOLVE", "starts", *CASE)[1:]] == [["Gas", "Start"]]
    assert [row[0] for row in formula("SOLVE", "sources", *CASE)] == ["Name", "Coal", "Gas", "Sun"]
    assert len(solves) == 1


def test_a_changed_cell_is_solved_afresh_and_percentages_are_fractions(formula, solves):
    formula("SOLVE", "objective", *CASE)
    scenario_b = [*SETTINGS, ["Scenario", "B"]]
    # Half the sun is lost: coal makes up 5 MW in two hours, and gas in the peak.
    expected = OBJECTIVE + 10 * 2000 + 5 * 5000
    assert formula("SOLVE", "objective", UNITS, DEMAND, SOLAR, scenario_b) == approx(expected)
    assert len(solves) == 2


def test_a_single_row_of_demand_is_one_hour(formula):
    assert formula("SOLVE", "objective", UNITS, DEMAND[:2]) == approx(60 * 2000)


def test_times_a_hair_off_or_typed_as_text_are_the_same_hours(formula):
    times = ["01-07-2015 00:00", HOURS[1] - timedelta(microseconds=300), "1.7.15 02:00"]
    demand = [["Time", "Load"], *([t, row[1]] for t, row in zip(times, DEMAND[1:], strict=True))]
    assert formula("SOLVE", "objective", UNITS, demand, SOLAR, SETTINGS) == approx(OBJECTIVE)


@pytest.mark.parametrize(("typed", "used"), [(None, 20), (600, 20), (5, 5)])
def test_the_search_is_capped(formula, solves, typed, used):
    formula("SOLVE", "status", UNITS, DEMAND, [*SETTINGS, ["Time limit (s)", typed]])
    assert solves[0].time_limit == used


@pytest.mark.parametrize("typed", [0.001, 0.1, "0.1%"])
def test_a_plain_gap_of_a_tenth_is_never_ten_percent(formula, solves, typed):
    formula("SOLVE", "status", UNITS, DEMAND, [["Setting", "Value"], ["Gap (%)", typed]])
    assert solves[0].gap == approx(0.001)


def test_an_answer_that_the_cap_cut_short_says_so(formula, solves, monkeypatch):
    real = memo.solve_reading

    def timed_out(reading, **callbacks):
        return replace(real(reading, **callbacks), ending="time limit", bound=0.99 * OBJECTIVE)

    monkeypatch.setattr(memo, "solve_reading", timed_out)
    note = "Cut short at 20 s, with a gap of 1.00%. The Solve button can search for longer."
    assert formula("SOLVE", "objective", *CASE) == [[approx(OBJECTIVE), note]]
    assert formula("SOLVE", "commitment", *CASE)[-1] == [note, "", ""]
    assert formula("SOLVE", "status", *CASE) == "feasible"
    assert formula("WHY", "Gas", 3, *CASE).endswith(note)


@pytest.mark.parametrize("when", [3, "02:00", [[HOURS[2]]], [[2 / 24]]])
def test_why_names_the_rule_that_binds(formula, when):
    sentence = formula("WHY", "gas", when, *CASE)
    assert sentence.startswith("Gas ")
    assert "minimum up" in sentence.lower() or "min up" in sentence.lower()


def test_a_typed_schedule_is_costed_and_passes_its_audit(formula):
    assert formula("AUDIT", BEST, *CASE) == "No rule is broken."
    assert formula("COST", BEST, *CASE) == approx(TOTAL_COST)


def test_the_dispatch_that_a_solve_spills_can_be_audited(formula):
    dispatch = formula("SOLVE", "dispatch", *CASE)
    assert formula("AUDIT", dispatch, *CASE) == "No rule is broken."
    assert formula("COST", dispatch, *CASE) == approx(TOTAL_COST)


def test_a_dispatch_with_curtailment_trade_and_storage_costs_what_the_solve_said(formula):
    sun = [["Name", "Capacity (MW)", "Energy charge"], ["Sun", 100, 1]]
    market = [["Time", "Price", "Max buy", "Max sell"], *([hour, 1, 20, 5] for hour in HOURS)]
    store = [["Name", "Power (MW)", "Energy (MWh)"], ["Battery", 10, 10]]
    case = (UNITS, DEMAND, sun, market, store, SETTINGS)
    dispatch = formula("SOLVE", "dispatch", *case)
    assert formula("COST", dispatch, *case) == approx(formula("SOLVE", "total cost", *case))
    assert {row[2] for row in formula("AUDIT", dispatch, *case)[1:]} == {"must-take curtailed"}


def test_audit_lists_a_broken_rule_and_unmet_demand(formula):
    early_stop = [*BEST[:3], [HOURS[2], 70, None]]
    header, *faults = naive(formula("AUDIT", early_stop, *CASE))
    assert header == ["Time", "Source", "Rule", "What is wrong"]
    assert [row[:3] for row in faults] == [
        [HOURS[2], "Gas", "minimum up"],
        [HOURS[2], "", "demand not met"],
    ]
    assert "10 MW" in faults[1][3]
    assert formula("COST", early_stop, *CASE) == approx(TOTAL_COST + 10 * 2000 - 20 * 5000)


@pytest.mark.parametrize(
    ("name", "args", "words"),
    [
        ("SOLVE", ("profit", *CASE), "what is 'profit'; expected one of objective, total cost"),
        ("SOLVE", ([[None]], *CASE), "what is blank"),
        ("SOLVE", ("objective", UNITS), "Demand"),
        ("SOLVE", ("objective", UNITS, [*DEMAND[:2], [HOURS[1], error(2042)]]), "#N/A"),
        ("WHY", ("Gaz", 1, *CASE), "Gas"),
        ("WHY", ("Gas", [[None]], *CASE), "at_time is blank"),
        ("WHY", ("Gas", [[error(2042)]], *CASE), "at_time is #N/A"),
        ("WHY", ("Gas", [[datetime(2020, 1, 1)]], *CASE), "2015"),
        ("AUDIT", ([*BEST[:3], [HOURS[2], error(2023), 0]], *CASE), "#REF!"),
        ("AUDIT", ([[None]], *CASE), "schedule"),
        ("COST", ([["Time", "Coal", "Gaz (MW)"], *BEST[1:]], *CASE), "The nearest is 'Gas'"),
        ("COST", (BEST[:3], *CASE), "02:00"),
        ("COST", (BEST[:1], *CASE), "schedule"),
        ("COST", ([*BEST[:3], [HOURS[2], "lots", 0]], *CASE), "lots"),
    ],
)
def test_a_bad_argument_gives_a_message(formula, name, args, words):
    answer = formula(name, *args)
    assert answer.startswith("#UCP: ")
    assert words in answer


def test_a_shipped_workbook_gives_a_function_what_it_gives_a_solve(formula):
    book = FileBook(example_path("small"))
    tables = [
        [[*row, *[None] * 30][: table.right + 1] for row in book.rows(table.sheet)[table.top :]]
        for table in book.regions()
        if table.name in TABLES
    ]
    assert formula("SOLVE", "total cost", *tables) == approx(small_example.TOTAL_COST, rel=1e-3)


def test_areas_are_solved_with_their_lines_but_a_typed_schedule_is_refused(formula):
    units = [[*row, area] for row, area in zip(UNITS, ("Area", "North", "South"), strict=True)]
    demand = [["Time", "North", "South"], *([hour, 20, 90] for hour in HOURS)]
    case = (
        units,
        demand,
        [["Name", "From", "To", "Max (MW)"], ["Tie", "North", "South", 60]],
        SETTINGS,
    )
    assert formula("SOLVE", "objective", *case) == approx(3 * (80 * 2000 + 30 * 5000) + 1000)
    assert formula("SOLVE", "area prices", *case)[1][1:] == approx([2, 5])
    assert formula("SOLVE", "flows", *case)[1][1] == approx(60)
    assert "one area only" in str(formula("COST", BEST[:2], *case))
