"""Candidates, unserved energy and the long run. The portfolio is that of test_jobs."""

import json

import pytest
from pytest import approx

from tests.jobs.studies.test_jobs import HOURLY, STATE, hours, problems, run
from tests.jobs.studies.test_spans import RATE, YEAR, days
from ucp_xl.api.frames import named_frames
from ucp_xl.template.examples import example_path

FIXED = "Fixed charge (Rs crore/year)"
PRICED = [*STATE["Settings"], ["Unserved energy price (Rs/kWh)", 50]]
# Without Mid, Dear gives 30 MW and 10 go unmet: 60,000 more to run, and 90,000 less fixed.
RETIRE = [["Case", "Applies to", "In service"], ["Drop Mid", "Mid", "No"]]


def test_a_case_that_sheds_load_is_not_called_the_cheapest():
    outcome, figures = run("sweep", Sweeps=RETIRE)
    assert figures["cases"][1]["total_cost"] == approx(410_000)
    assert outcome.lines[0].startswith("The cheapest is the workbook as it stands, at Rs 4.4 lakh.")
    assert "That sets aside Drop Mid" in outcome.lines[0]


def test_a_retirement_after_the_span_is_said_to_change_nothing():
    sweeps = [["Case", "Applies to", "Retired"], ["Late", "Mid", "1 Apr 2040"]]
    outcome, _ = run("sweep", Sweeps=sweeps)
    assert outcome.warnings == ["Late: Its values change nothing that a study uses."]


def test_a_price_on_unserved_energy_is_counted():
    outcome, figures = run("sweep", Sweeps=RETIRE, Settings=PRICED)
    assert [case["cost_with_unserved"] for case in figures["cases"]] == approx([440_000, 910_000])
    assert outcome.lines[1].startswith("Drop Mid costs Rs 4.7 lakh more")
    sweeps = [["Case", "Unserved energy price (Rs/kWh)"], ["Own", 5]]
    assert list(problems("sweep", Sweeps=sweeps)) == ["Sweeps!B2"]


def test_co2_renewables_curtailment_and_shortage_are_weighted():
    # 300 days: 40 MW of demand, and Wind curtailed by 20. 65 days: 150 MW of demand from Hydro's
    # 10 and Coal's 100, so 40 short.
    tables = YEAR | {
        "Generators": [
            ["Name", "Min (MW)", "Max (MW)", RATE, "CO2 (t/MWh)"],
            ["Coal", 0, 100, 2, 0.9],
        ],
        "MustTake": [["Name", "Capacity (MW)"], ["Wind", 60]],
        "Availability": days("Wind", [60] * 20 + [0] * 10),
        "Demand": days("Demand (MW)", [40] * 20 + [150] * 10),
        "Sweeps": [["Case", "Renewable obligation (%)"], ["Strict", 80]],
    }
    outcome, figures = run("sweep", **tables)
    base, strict = figures["cases"]
    green, served = 24 * (300 * 40 + 65 * 10), 24 * (300 * 40 + 65 * 110)
    assert base["co2_tonnes"] == approx(65 * 2400 * 0.9)
    assert base["renewable_percent"] == approx(100 * green / served)
    assert (base["renewable_short_mwh"], outcome.warnings) == (None, [])
    assert strict["renewable_short_mwh"] == approx(0.8 * served - green)
    assert (base["shortage_peak_mw"], base["shortage_hours"]) == approx((40, 65 * 24))
    assert base["curtailed_mwh_by_source"] == approx({"Wind": 300 * 24 * 20})
    # 65 days are 17.8% of the year.
    curve = named_frames(outcome.sheets)["Study_SweepDurations"]["As it stands: net load (MW)"]
    assert list(curve) == [150] * 18 + [-20] * 83


def test_starts_and_prices_are_pictured():
    unit = [["Name", "Min (MW)", "Max (MW)", RATE, "Initial state (h)"], ["Dear", 5, 30, 6, -9]]
    demand = hours("Demand (MW)", 180, 50, 180, 100)
    outcome, _ = run("sweep", Generators=unit, Demand=demand, Sweeps=RETIRE)
    frames = named_frames(outcome.sheets)
    assert list(frames["Study_SweepStarts"]["As it stands (starts)"]) == [2]
    prices = frames["Study_SweepDurations"]["As it stands: price (Rs/kWh)"]
    assert list(prices) == approx([6] * 51 + [3] * 25 + [2] * 25)


def test_the_quadratic_is_drawn_beside_its_segments():
    unit = [
        ["Name", "Min (MW)", "Max (MW)", "Cost a (Rs/h)", "Cost b (Rs/MWh)", "Cost c (Rs/MW2h)"],
        ["Dear", 20, 100, 500, 6000, 2],
    ]
    outcome, _ = run("study", {"segments": 2, "scenario": "A"}, Generators=unit)
    table = named_frames(outcome.sheets)["Study_Quadratic"].reset_index().set_index("Output (MW)")
    assert table.loc[40, "Quadratic (Rs/h)"] == approx(500 + 240_000 + 3200)
    assert table["Difference (Rs/h)"].max() == approx(2 * 20**2)
    assert table.loc[40, "Next kWh (Rs/kWh)"] == approx(6.16)


def test_a_candidate_breaks_even_at_what_it_saves_in_a_year():
    # It takes 20 MW from Coal all year, at Rs 500 a MWh less: Rs 8.76 crore.
    contracts = [
        ["Name", "Share (MW)", RATE, FIXED, "In service"],
        ["Hydro", 50, 0],
        ["PPA", 20, 1.5, 10, "No"],
        ["Other", 20, 1, 1, "No"],
    ]
    outcome, figures = run(
        "worth", arguments={"source": ["PPA"]}, **YEAR | {"Contracts": contracts}
    )
    (ppa,) = figures["sources"]
    assert (ppa["break_even_fixed_charge"], ppa["net_worth"]) == approx((8.76e7, -1.24e7))
    assert outcome.lines[0] == (
        "Does not pay: the candidate PPA. It would save Rs 8.76 crore a year, and breaks even at "
        "that fixed charge. Its fixed charge is Rs 10 crore a year."
    )


@pytest.mark.parametrize(
    ("settings", "peak", "saves", "verdict"),
    [
        (STATE["Settings"], 110, 10_000, "pays"),  # 10 MWh of Cheap in place of Mid.
        (STATE["Settings"], 210, -20_000, "needed for demand"),
        (PRICED, 210, 480_000, "pays"),
    ],
)
def test_a_candidate_store_is_judged_unasked(settings, peak, saves, verdict):
    store = [
        ["Name", "Power (MW)", "Energy (MWh)", FIXED, "In service"],
        ["BESS", 10, 10, 1000 * HOURLY, "No"],
    ]
    demand = hours("Demand (MW)", 50, peak)
    outcome, figures = run("worth", Storage=store, Demand=demand, Settings=settings)
    (bess,) = (source for source in figures["sources"] if source["candidate"])
    assert (bess["saves"], bess["fixed_charge"]) == approx((saves, 2000))
    assert (bess["verdict"], bess["break_even_fixed_charge"]) == (verdict, approx(saves * 8784 / 2))
    assert "scaled up from" in outcome.warnings[-1]


def test_the_example_answers_its_three_questions_in_short(ucp_xl, tmp_path):
    (book := tmp_path / "plan.xlsx").write_bytes(example_path("plan-2030").read_bytes())

    def figures(*words):
        done = ucp_xl(words[0], book, *words[1:], "--start", "2031-01-27", "--days", "2", "--json")
        assert done.status == 0, done.err
        return json.loads(done.out)

    base, ppa, battery, flexible = figures("sweep")["cases"]
    # A case that only adds a choice cannot be dearer to run.
    assert max(case["bound"] for case in (ppa, battery, flexible)) <= base["objective"] + 1
    assert ppa["cost_parts"]["Fixed charges"] - base["cost_parts"]["Fixed charges"] == approx(
        1500e7 * 2 / 365
    )
    worths = figures("worth", "--source", "New PPA", "Battery")["sources"]
    assert {w["name"]: w["yearly_fixed_charge"] for w in worths} == approx(
        {"New PPA": 1500e7, "Battery": 550e7}
    )
    assert 0 <= figures("adequacy", "--samples", "20")["lolp_percent"] < 100


def test_a_station_less_one_unit_releases_only_what_the_rest_can():
    # 4 hours of a 1,080 MWh day ask 180 MWh. H1 gives 120 free; Dear makes up the other 120.
    units = [["Name", "Station", "Min (MW)", "Max (MW)", RATE]]
    units += [["H1", "Dam", 0, 30, 0], ["H2", "Dam", 0, 30, 0], ["Dear", None, 0, 200, 9]]
    tables = {
        "Generators": units,
        "Contracts": [],
        "MustTake": [],
        "Demand": hours("Demand (MW)", 60, 60, 60, 60),
        "EnergyLimits": [["Name", "Min (MWh/day)"], ["Dam", 1080]],
    }
    outcome, figures = run("worth", arguments={"source": ["H2"]}, **tables)
    assert outcome.warnings == []
    assert figures["sources"][0]["saves"] == approx(120 * 9000)
