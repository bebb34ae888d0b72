"""Each study from typed tables to its sheets, with the portfolio's answers worked by hand."""

import json
from datetime import datetime, timedelta

import pytest
from pytest import approx

from ucp_xl.api.frames import named_frames
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.inputs.declared.studies import OFFERS, SWEEPS
from ucp_xl.jobs import JOBS
from ucp_xl.jobs.job import Request
from ucp_xl.jobs.studies.shared import batch
from ucp_xl.jobs.studies.shared.batch import Batch, Failure

START = datetime(2015, 6, 30, 23)
# Rs crore a year that come to Rs 1 an hour in 2015-16.
HOURLY = 8784 / 1e7


def hours(header, *values):
    return [["Time", header], *([START + timedelta(hours=n), v] for n, v in enumerate(values))]


# For one hour: Wind gives 10 MW for 50,000, Cheap 60 for 120,000 and Mid 40 for 120,000.
# With 150,000 of fixed charges, that is 440,000.
STATE = {
    "Generators": [
        ["Name", "Fuel", "Min (MW)", "Max (MW)", "Energy charge (Rs/kWh)", "Fixed charge"],
        ["Dear", "Gas", 0, 30, 6, 10_000 * HOURLY],
    ],
    "Contracts": [
        ["Name", "Fuel", "Capacity (MW)", "Share (%)", "Energy charge (Rs/kWh)", "Fixed charge"],
        ["Cheap", "Coal", 600, 10, 2, 50_000 * HOURLY],
        ["Mid", "Coal", 1000, 10, 3, 90_000 * HOURLY],
    ],
    "MustTake": [
        ["Name", "Fuel", "Capacity (MW)", "Energy charge (Rs/kWh)", "Utilisation (%)"],
        ["Wind", "Wind", 10, 5, 50],
    ],
    "Demand": hours("Demand (MW)", 110),
    "Settings": [["Setting", "Value"], ["Reserve (%)", 0], ["Gap (%)", 0]],
}


def run(job, overrides=None, arguments=None, **tables):
    book = MemoryBook({name: rows for name, rows in (STATE | tables).items() if rows})
    outcome = JOBS[job].run(
        Request(book=book, overrides=overrides or {}, arguments=arguments or {})
    )
    return outcome, json.loads(json.dumps(outcome.figures, allow_nan=False))


def problems(job, **settings):
    with pytest.raises(InputError) as raised:
        run(job, **settings)
    return {f"{p.sheet}!{p.cell}" if p.cell else p.text: p.text for p in raised.value.problems}


def test_each_source_is_weighed_against_its_fixed_charge():
    # Without Cheap, Mid gives 100. Without Mid, Dear gives 30 and 10 MW go unmet.
    outcome, figures = run("worth")
    assert [(s["name"], s["saves"], s["net_worth"], s["verdict"]) for s in figures["sources"]] == [
        ("Mid", approx(60_000), approx(-30_000), "needed for demand"),
        ("Cheap", approx(60_000), approx(10_000), "pays"),
        ("Dear", approx(0), approx(-10_000), "does not pay"),
    ]
    table = named_frames(outcome.sheets)["Study_Worth"]
    assert list(table["More demand not met (MWh)"]) == approx([10, 0, 0])
    # Mid's row is drawn only by its shortage, and the other two only by their money.
    short, money = (chart.series[0] for chart in outcome.sheets[0].charts)
    top = outcome.sheets[0].names["Study_Worth"].top
    assert (short.name, short.values.top - top, short.values.bottom - top) == (
        "More demand not met",
        1,
        1,
    )
    assert (money.name, money.values.top - top, money.values.bottom - top) == ("Saves", 2, 3)


def test_a_store_that_saves_less_than_its_fixed_charge_does_not_pay():
    # It moves 10 MWh of Cheap at 2,000 into an hour of Mid at 3,000, for 2 x 8,000.
    store = [
        ["Name", "Power (MW)", "Energy (MWh)", "Fixed charge"],
        ["BESS", 10, 10, 8000 * HOURLY],
    ]
    demand = hours("Demand (MW)", 50, 110)
    outcome, figures = run("worth", arguments={"source": ["BESS"]}, Storage=store, Demand=demand)
    (bess,) = figures["sources"]
    assert (bess["saves"], bess["fixed_charge"]) == approx((10_000, 16_000))
    assert outcome.lines == [
        "Does not pay: BESS. It saves Rs 10,000 against a fixed charge of Rs 16,000."
    ]


@pytest.mark.parametrize("job", ["compare", "study"])
def test_a_case_that_merit_order_declines_keeps_its_least_cost(job, monkeypatch):
    def solve(solver, task, *rest):
        if task.options.method == "merit":
            raise InputError([Problem("Merit order does not cover this rule.")])
        return real(solver, task, *rest)

    real = batch._solve
    monkeypatch.setattr(batch, "_solve", solve)
    outcome, _ = run(job)
    assert "does not cover this rule" in outcome.warnings[0]
    assert "costs Rs 4.4 lakh" in " ".join(outcome.lines)
    assert "saving over merit order is not known" in " ".join(outcome.lines)


@pytest.mark.parametrize("job", ["compare", "study", "worth", "sweep", "genco", "clear"])
def test_every_study_passes_on_the_readers_warnings(job):
    outcome, _ = run(
        job,
        Settings=[*STATE["Settings"], ["Colour", 3]],
        Market=hours("Price (Rs/kWh)", 5),
        Sweeps=[SWEEPS.headers, ["Growth", 10]],
    )
    assert sum("'Colour'" in warning for warning in outcome.warnings) == 1


def test_worth_shows_curtailment_and_what_is_unmet_with_every_source():
    # The store takes 4 of Wind's 6 spare MWh, and cuts the next hour's shortage from 10 to 6.
    store = [["Name", "Power (MW)", "Energy (MWh)"], ["Battery", 4, 4]]
    demand = hours("Demand (MW)", 4, 210)
    outcome, _ = run("worth", arguments={"source": ["Battery"]}, Storage=store, Demand=demand)
    row = named_frames(outcome.sheets)["Study_Worth"].loc["Battery"]
    assert [row["More curtailed (MWh)"], row["More surplus (MWh)"]] == approx([4, 0])
    assert outcome.warnings == [
        "Even with every source, shortage is 6 MWh.",
        "Even with every source, curtailment is 2 MWh.",
    ]


def test_down_reserve_that_goes_short_stands_beside_a_difference():
    # 11 MW of it are wanted. With 110 MW of wind, nothing runs that could back down.
    settings = [*STATE["Settings"], ["Down reserve (%)", 10], ["Reserve penalty (Rs/MWh)", 1]]
    sweeps = [["Case", "Applies to", "Capacity change (%)"], ["Windy", "Wind", 1000]]
    outcome, figures = run("sweep", Settings=settings, Sweeps=sweeps)
    assert figures["cases"][1]["against_base"]["down_reserve_shortfall_mwh"] == approx(11)
    assert "Down reserve shortfall rises by 11 MWh." in outcome.lines[1]


def test_a_fuel_goes_out_whole_and_a_wrong_name_is_refused():
    (coal,) = run("worth", arguments={"source": ["COAL"]})[1]["sources"]
    assert (coal["fixed_charge"], coal["extra_without"]["shortage_mwh"]) == approx((140_000, 70))
    assert "The nearest is 'Cheap'" in str(problems("worth", arguments={"source": ["Chep"]}))


def test_a_sweep_changes_one_thing_or_several():
    sweeps = [
        SWEEPS.headers,
        ["Growth", 10],  # 11 MW more of Mid.
        ["Dear coal", None, None, "coal", 10],  # A tenth of 240,000.
        ["Share", None, None, "Cheap", None, None, 15],  # 30 MW at 1,000 less, for 25,000 fixed.
        ["Wind", None, None, "Wind", None, 100],  # 10 MW at 5,000 in place of 3,000.
        ["wind", None, 100],  # Of 110 MW of reserve, Mid has 70 and Dear 30.
    ]
    _, figures = run("sweep", Sweeps=sweeps)
    base, *cases = figures["cases"]
    assert base["total_cost"] == approx(440_000)
    changes = {case["name"]: case["against_base"]["total_cost"] for case in cases}
    assert changes == approx(
        {"Growth": 33_000, "Dear coal": 24_000, "Share": -5000, "Wind": 20_000}
    )
    assert cases[-1]["reserve_shortfall_mwh"] == approx(10)
    assert cases[-1]["mwh_by_fuel"] == approx({"Coal": 90, "Gas": 0, "Wind": 20})


def test_a_share_takes_its_energy_limit_with_it():
    # 240 MWh a day is 10 in this hour; twice the share is 20, and doubles the fixed charge.
    limits = [["Name", "Max (MWh/day)"], ["Cheap", 240]]
    sweeps = [["Case", "Applies to", "Share (%)"], ["Double", "Cheap", 20]]
    _, figures = run("sweep", Sweeps=sweeps, EnergyLimits=limits)
    assert figures["cases"][1]["against_base"]["total_cost"] == approx(50_000 - 10 * 1000)


def test_every_fault_in_a_sweep_is_listed_by_its_cell():
    sweeps = [
        SWEEPS.headers,
        ["Nothing"],
        ["Text", "much"],
        ["No target", None, None, None, 5],
        ["Unknown", None, None, "Wnd", 5],
        ["A unit", None, None, "Dear", None, 5, 5],
    ]
    cells = ("A2", "B3", "E4", "D5", "F6", "G6")
    assert set(problems("sweep", Sweeps=sweeps)) == {f"Sweeps!{cell}" for cell in cells}
    assert "table named Sweeps" in str(problems("sweep"))


def test_offers_are_read_in_rupees_a_kwh_and_faults_name_their_cells():
    # Dear now undercuts Mid with 20 MW, and Mid still sets the price.
    _, figures = run("clear", Offers=[OFFERS.headers, ["dear", 20, 1], ["Dear", 30, 9]])
    assert figures["prices"] == approx([3000])
    assert figures["sellers"]["Dear"] == approx(
        {"mwh": 20, "revenue": 60_000, "offered_cost": 20_000, "make_whole": 0}
    )
    offers = [OFFERS.headers, ["Dear", 20, 1], ["Dear", 10, 2], ["Dear", 31, 3], ["Mid", 5, 1]]
    assert set(problems("clear", Offers=offers)) == {"Offers!B3", "Offers!B4", "Offers!A5"}


@pytest.mark.parametrize(("mw", "reserve", "price"), [(200, 0, 100_000), (160, 25, 53_000)])
def test_a_penalty_in_the_price_is_told_though_nothing_is_short(mw, reserve, price):
    # There are 200 MW in all. One more MWh is shed, or comes from Mid and out of the reserve.
    settings = [["Setting", "Value"], ["Reserve (%)", reserve], ["Gap (%)", 0]]
    outcome, figures = run("clear", Demand=hours("Demand (MW)", 110, mw), Settings=settings)
    assert figures["prices"] == approx([3000, price])
    assert figures["shortage_mwh"] == 0
    assert "In 1 period, first at 1 Jul 2015 00:00" in outcome.warnings[-1]
    assert "penalty" not in " ".join(run("clear")[0].warnings)


def test_a_company_needs_prices_for_its_span_but_no_demand():
    outcome, figures = run("genco", Demand=None, Market=hours("Price (Rs/kWh)", 5, 8))
    assert figures["profit"] == approx(30 * 2000)
    assert not outcome.warnings
    assert "no prices" in str(problems("genco"))
    short = {"Demand": hours("Demand (MW)", 1, 1, 1), "Market": hours("Price (Rs/kWh)", 5, 8)}
    assert "no row for 01 Jul 2015 01:00" in str(problems("genco", **short))


TWO_MONTHS = {
    "Demand": hours("Demand (MW)", 110, 120),
    "Settings": [*STATE["Settings"], ["Start", datetime(2015, 7, 1)], ["Days", 9]],
}


def test_the_study_covers_all_of_demand_in_both_scenarios_and_resumes():
    # July needs 10 MW more of Mid. B swaps 5 MW of Wind at 5,000 for Mid at 3,000.
    outcome, figures = run("study", **TWO_MONTHS)
    months = {k: [m["total_cost"] for m in s["months"]] for k, s in figures["scenarios"].items()}
    assert months == {"A": approx([440_000, 470_000]), "B": approx([430_000, 460_000])}
    tables = named_frames(outcome.sheets)
    assert list(tables["Study_Days"]["Weighted cost (Rs/kWh)"]) == approx([470 / 120, 460 / 120])
    assert list(tables["Study_Stations_A"]["Load factor"]) == approx([0, 1, 0.45, 1])
    total = tables["Study_Scenarios"].reset_index().set_index("Figure").loc["Total cost (Rs lakh)"]
    assert total["B less A"] == approx(-0.2)
    assert {k: s["untaken_mwh"] for k, s in figures["scenarios"].items()} == {"A": 0, "B": 10}
    assert "leaves 10 MWh of must-take energy untaken" in outcome.lines[1]
    assert list(tables["Study_Months_A"].index) == ["Jun 2015 (part)", "Jul 2015 (part)"]
    assert run("study", **TWO_MONTHS)[1]["solves"] == {"solved": 0, "reused": 8, "failed": 0}


@pytest.mark.parametrize(
    ("job", "lost", "tables"),
    [
        ("study", "Jul 2015 of scenario A", TWO_MONTHS),
        ("study", "Merit order of scenario A", TWO_MONTHS),
        ("study", "The least-cost schedule of scenario A", TWO_MONTHS),
        ("worth", "Without Mid", {}),
        ("sweep", "Growth", {"Sweeps": [SWEEPS.headers, ["Growth", 10]]}),
    ],
)
def test_a_failed_solve_is_named_and_the_rest_is_written(job, lost, tables, monkeypatch):
    collect = Batch._collect
    monkeypatch.setattr(
        Batch,
        "_collect",
        lambda self, task, *rest: (
            Failure(lost, "No memory.") if task.label == lost else collect(self, task, *rest)
        ),
    )
    outcome, figures = run(job, **tables)
    assert outcome.warnings == [f"{lost} could not be solved: No memory."]
    assert figures["solves"]["failed"] == 1
    frames, may_be_empty = named_frames(outcome.sheets), ("Sources", "Curtailment", "Starts")
    assert all(len(frames[name]) for name in frames if not any(w in name for w in may_be_empty))


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ({"chart_day": ["2-7-2015"]}, "expected a date from 30 Jun 2015"),
        ({"unit": "Deer"}, "The nearest is 'Dear'"),
        ({"workers": "0"}, "a whole number"),
    ],
)
def test_a_bad_argument_is_refused_before_solving(arguments, said, cache_folder):
    assert said in str(problems("study", arguments=arguments))
    assert not cache_folder.exists()
