"""Merit order, the months and the stations, worked by hand."""

from dataclasses import replace
from datetime import datetime

from pytest import approx

from tests.cases import case, contract, must_take, storage, unit
from ucp_xl.case import Options, Timeline
from ucp_xl.jobs.studies.compare.saving import Saving, compare_with_merit
from ucp_xl.jobs.studies.compare.sheets import saving_lines
from ucp_xl.jobs.studies.year.months_sheet import months_apart_text
from ucp_xl.jobs.studies.year.scenarios import long_span_options, study_year
from ucp_xl.jobs.studies.year.stations import station_totals
from ucp_xl.report.months import months_of

EXACT = Options(gap=0)
HOURS_IN_YEAR = 8784


def test_merit_order_starts_a_unit_that_is_cheap_only_at_full_load(batch):
    # Big averages 2,500 at Max and the contract lands at 2,600. At 60 MW Big costs 220,000 an
    # hour, and the contract 62.5 x 2,400 + 60 x 100 = 156,000.
    big = unit("Big", 50, 200, 2000, no_load=100_000, start=30_000)
    ppa = contract("PPA", 100, 2400, ists_loss=0.04, ists_charge=100)
    state = case([60, 60], replace(big, fixed_charge=HOURS_IN_YEAR * 160_000), ppa)
    saving = compare_with_merit(state, EXACT, batch)[0]
    figures = saving.figures()
    assert figures["saving"] == approx(158_000)
    assert figures["saving_percent"] == approx(20)
    assert figures["saving_percent_of_variable"] == approx(100 * 158 / 470)
    assert {part: rs for part, rs in figures["saving_parts"].items() if rs} == approx(
        {
            "Running cost": 440_000,
            "Start cost": 30_000,
            "Contract energy": -300_000,
            "ISTS charges": -12_000,
        }
    )
    assert saving.by_period == approx([94_000, 64_000])
    assert saving.only_merit.all() and not saving.only_optimal.any()
    assert figures["within_gap"] is False

    loose = Saving(replace(saving.optimal, bound=100_000), saving.merit)
    assert "within the solver's tolerance of Rs 2.12 lakh" in saving_lines(loose)[-1]


def test_a_saving_holds_no_penalty_and_unserved_energy_stands_beside_it(batch):
    served, short = (
        compare_with_merit(case([100], contract("PPA", mw, 2000)), EXACT, batch)[0].optimal
        for mw in (100, 90)
    )
    saving = Saving(served, short)
    assert saving.rupees == approx(-20_000)
    assert "In merit order, shortage rises by 10 MWh" in saving_lines(saving)[1]


def test_months_solved_apart_skip_a_minimum_down_time_and_a_start(batch):
    # Coal must stop for June's 10 MW, and then rests through July's two hours: 220 x 5,000.
    # July alone begins with Coal on: 20 x 5,000 + 200 x 1,000.
    coal = unit("Coal", 50, 100, 1000, start=50_000, min_down=4, initial_hours=10)
    state = case(
        [10, 10, 100, 100], coal, contract("PPA", 200, 5000), start=datetime(2015, 6, 30, 22)
    )
    (scenario,) = study_year([state], lambda _: EXACT, batch)
    figures = scenario.figures()
    assert [month["month"] for month in figures["months"]] == ["2015-06", "2015-07"]
    assert [month["total_cost"] for month in figures["months"]] == approx([100_000, 1_000_000])
    assert [month["alone"]["total_cost"] for month in figures["months"]] == approx(
        [100_000, 200_000]
    )
    against = figures["against_months"]
    assert against["continuous_less_apart"]["total_cost"] == approx(800_000)
    assert against["continuous_less_apart"]["within_gaps"] is False
    assert against["rules_broken_at_joins"] == {"minimum down": 1}
    assert against["starts_and_stops_unpaid"] == 50_000

    difference = scenario.months_apart.difference
    loose = replace(difference, other=replace(difference.other, bound=200_000))
    assert "not proven" in months_apart_text(replace(scenario.months_apart, difference=loose))


def test_a_month_solved_alone_gets_no_stored_energy_for_nothing(batch):
    # The store must gain 20 MWh, half in each month: each buys 100 + 10 MWh at 2,000.
    store = storage("Battery", 50, 100, initial_mwh=10, final_mwh=30)
    state = case([50] * 4, contract("PPA", 200, 2000), store, start=datetime(2015, 6, 30, 22))
    (scenario,) = study_year([state], lambda _: EXACT, batch)
    assert [month.total_cost for month in scenario.alone] == approx([220_000, 220_000])
    assert scenario.months_apart.difference.total_cost == approx(0, abs=0.01)
    assert scenario.months_apart.broken == {}


def test_a_station_adds_up_its_units(batch):
    kota = {"station": "Kota", "fuel": "Coal", "fixed_charge": HOURS_IN_YEAR * 1000}
    state = case(
        [246],
        unit("Kota 1", 0, 100, 2000, start=5000, **kota),
        unit("Kota 2", 0, 100, 4000, **kota),
        contract("PPA", 100, 3000, ists_loss=0.04, ists_charge=400),
        must_take("Wind", 20, energy_charge=5000),
    )
    result = compare_with_merit(state, EXACT, batch)[0].optimal
    rows = {
        s.name: (s.capacity_mw, s.scheduled_mwh, s.delivered_mwh, s.fixed, s.energy, s.transmission)
        for s in station_totals(result)
    }
    assert rows == {
        "Kota": approx((200, 130, 130, 2000, 325_000, 0)),
        "PPA": approx((100, 100, 96, 0, 300_000, 38_400)),
        "Wind": approx((20, 20, 20, 0, 100_000, 0)),
    }


def test_the_limits_of_two_years_and_their_months_fit_half_an_hour_on_two_cores():
    months = months_of(Timeline(datetime(2015, 4, 1), 60, HOURS_IN_YEAR))
    days = [(month.stop - month.first) // 24 for month in months]
    assert days == [30, 31, 30, 31, 31, 30, 31, 30, 31, 31, 29, 31]
    limits = [long_span_options(Options(), case([0] * 24 * n)).time_limit for n in [366, *days]]
    assert sum(limits) <= 30 * 60
