"""Spans in each study, worked by hand, and the picking of weeks."""

from datetime import datetime, timedelta

import pytest
from pytest import approx

from tests.inputs.books import Sheets, tables
from tests.jobs.studies.test_jobs import problems, run
from ucp_xl.api.frames import named_frames
from ucp_xl.cells.edits import SetCells
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs import JOBS
from ucp_xl.jobs.job import Request
from ucp_xl.jobs.studies.shared.study import read_study
from ucp_xl.jobs.studies.shared.weeks import pick_weeks

JUNE = datetime(2030, 6, 1)
HEADERS = ["From", "Days", "Stands for (days)"]
RATE = "Energy charge (Rs/kWh)"


def on(day):
    return JUNE + timedelta(days=day)


def days(header, values):
    return [["Time", *header.split(";")], *([on(n), *_row(v)] for n, v in enumerate(values))]


def _row(value):
    return value if isinstance(value, tuple) else (value,)


# A period is a day. Hydro's 7,200 MWh in June are 10 MW throughout. Coal gives the rest at
# Rs 2,000 a MWh: 30 MW for 300 days and 70 MW for 65, which is 325,200 MWh.
YEAR = {
    "Generators": [
        ["Name", "Min (MW)", "Max (MW)", RATE, "Fixed charge (Rs crore/year)"],
        ["Coal", 0, 100, 2, 3],
    ],
    "Contracts": [["Name", "Share (MW)", RATE], ["Hydro", 50, 0]],
    "MustTake": None,
    "EnergyLimits": [["Name", "Max (MWh/month)"], ["Hydro", 7200]],
    "Demand": days("Demand (MW)", [40] * 20 + [80] * 10),
    "Settings": [["Setting", "Value"], ["Reserve (%)", 0], ["Gap (%)", 0], ["Days", 1]],
    "Spans": [HEADERS, [on(3), 2, 300], [on(25), 1, 65]],
    "Sweeps": [["Case", "Applies to", "Price change (%)"], ["Dearer", "Coal", 50]],
}
COAL_MWH, FIXED = 325_200, 3e7
COST = 2000 * COAL_MWH + FIXED


def test_a_sweep_weights_energy_fixed_charges_and_monthly_limits():
    outcome, figures = run("sweep", **YEAR)
    base, dearer = figures["cases"]
    assert (base["total_cost"], base["cost_parts"]["Fixed charges"]) == approx((COST, FIXED))
    assert dearer["against_base"]["total_cost"] == approx(1000 * COAL_MWH)
    assert outcome.warnings == []
    # The spans' mean is 17,200 / 365 MW, and June's 160 / 3.
    assert figures["spans_error_percent"]["demand_energy"] == approx(-11.6438, abs=1e-4)
    assert "their energy is 11.64% lower and their peak is the same" in outcome.lines[-1]


@pytest.mark.parametrize("aside", [{"overrides": {"days": 1}}, {"arguments": {"no_spans": True}}])
def test_spans_can_be_set_aside(aside):
    _, figures = run("sweep", **aside, **YEAR)
    assert figures["cases"][0]["total_cost"] == approx(30 * 24 * 2000 + FIXED / 365)


def test_compare_weights_both_methods():
    outcome, figures = run("compare", **YEAR)
    assert (figures["optimal"]["total_cost"], figures["saving"]) == approx((COST, 0), abs=1)
    assert "one span, 2 days from 4 Jun 2030" in outcome.warnings[0]
    assert list(named_frames(outcome.sheets)["Study_Spans"]["Stands for (days)"]) == [300, 65]


def test_a_company_and_a_clearing_are_weighted():
    market = days("Price (Rs/kWh)", [1] * 20 + [5] * 10)
    _, figures = run("genco", **YEAR, Market=market)
    assert figures["profit_by_unit"] == approx({"Coal": 65 * 2400 * 3000})
    assert [span["profit"] for span in figures["by_span"]] == approx([0, 2400 * 3000])
    # Coal sets the price, and Hydro gives 240 MWh a day.
    assert run("clear", **YEAR)[1]["revenue"] == approx(2000 * (COAL_MWH + 365 * 240))


def test_the_years_study_sets_the_spans_beside_the_whole():
    spans = [HEADERS, [on(3), 1, 15], [on(25), 1, 15]]
    outcome, figures = run("study", **YEAR | {"Spans": spans})
    scenario = figures["scenarios"]["A"]
    assert scenario["variable_cost"] == approx((20 * 30 + 10 * 70) * 48_000)
    assert scenario["by_spans"]["variable_cost"] == approx((15 * 30 + 15 * 70) * 48_000)
    assert "The spans stand for 30 days, so the totals are not a year's." in outcome.warnings


def test_a_span_outside_demand_is_named():
    spans = [HEADERS, [on(40), 1, 100], [on(28), 7, 100]]
    assert list(problems("sweep", **YEAR | {"Spans": spans})) == ["Spans!A2", "Spans!B3"]


def test_a_case_cannot_set_the_days_of_the_spans():
    assert list(problems("sweep", **YEAR | {"Sweeps": [["Case", "Days"], ["Long", 2]]})) == [
        "Sweeps!B2"
    ]


def seasons(peak_day):
    """30 weeks at 40 MW and 22 at 80, and a day over. The sun hides the highest demand."""
    demand, solar = [40] * 210 + [80] * 155, [0] * 365
    demand[peak_day], demand[0], solar[0] = 95, 100, 60
    return YEAR | {
        "Demand": days("Demand (MW)", demand),
        "MustTake": [["Name", "Capacity (MW)"], ["Solar", 60]],
        "Availability": days("Solar", solar),
        "EnergyLimits": None,
        "Spans": None,
    }


def book(tables):
    return MemoryBook({name: rows for name, rows in tables.items() if rows})


@pytest.mark.parametrize(("peak_day", "first"), [(300, 294), (360, 357), (364, 358)])
def test_the_peak_week_stands_for_itself_and_others_for_their_like(peak_day, first):
    case = read_book(book(seasons(peak_day)), {"days": None}).case
    picked = {span.stands_for: span.start for span in pick_weeks(case, 3).spans}
    assert picked.keys() == {210, 148, 7}
    assert picked[7] == on(first) and picked[210] < on(210) <= picked[148]


@pytest.mark.parametrize(
    ("spans", "weeks", "rows"), [([HEADERS], None, 8), (YEAR["Spans"] + [[on(1), 1, 1]], "2", 3)]
)
def test_picked_weeks_fill_the_table_where_it_stands(spans, weeks, rows):
    request = Request(book=book(seasons(300) | {"Spans": spans}), arguments={"weeks": weeks})
    *cells, named = read_study(request).edits
    assert all(isinstance(edit, SetCells) and len(edit.rows) == rows for edit in cells)
    assert sum(value or 0 for (value,) in cells[2].rows) == 365
    assert (named.region.sheet, named.region.bottom) == ("Spans", rows)


def test_weeks_cannot_be_picked_from_too_few():
    (text,) = problems("sweep", arguments={"weeks": "5"}, **YEAR)
    assert text.startswith("Demand covers 4 whole weeks")


def test_a_sheet_of_tower_spans_is_passed_over():
    towers = [["Line", "From", "To", "Days"], ["L1", "Kota", "Jaipur", 4]]
    book = Sheets(tables(Spans=towers))
    outcome = JOBS["compare"].run(Request(book=book))
    assert any(text.startswith("Spans: This sheet is not read") for text in outcome.warnings)
