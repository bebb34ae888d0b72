"""Adequacy by convolution: published, by hand, and by listing every state."""

import random

import numpy as np
import pytest
from pytest import approx

from tests.cases import outside_data
from tests.inputs.books import CONTRACT_HEADERS, at, demand, series, settings
from tests.jobs.studies.adequacy.fleets import adequacy, enumerated, run, units
from ucp_xl.cells.errors import InputError
from ucp_xl.inputs.csv_folder import read_csv_folder

# Both run 81% of the time, one 18% and none 1%.
PAIR = units(("A", 100, 10), ("B", 100, 10))


def rts79():
    tables = read_csv_folder(outside_data("adequacy/rts79"))
    return tables["Generators"], [list(row) for row in tables["Demand"]]


def test_the_reliability_test_system_gives_its_published_figures():
    found = adequacy(*rts79())
    assert (found["method"], round(found["lole_hours"], 6)) == ("convolution", 9.394175)
    assert round(found["eens_mwh"], 2) == 1176.30


def test_sampling_it_with_repair_times_agrees_within_its_own_interval():
    (header, *rows), load = rts79()
    generators = [[*header, "Repair (h)"], *([*row, 40 + float(row[2]) / 4] for row in rows)]
    found = adequacy(generators, load, {"samples": "300"})
    low, high = found["lole_hours_interval"]
    assert 6 < low < 9.394175 < high < 14
    low, high = found["eens_mwh_interval"]
    assert low < 1176.30 < high


@pytest.mark.parametrize("minutes", [15, 60])
def test_capacity_equal_to_the_load_is_not_short(minutes):
    found, hours = adequacy(PAIR, demand([100, 150], minutes)), minutes / 60
    assert found["lole_hours"] == approx((0.01 + 0.19) * hours)
    assert found["lolp_percent"] == approx(10)
    assert found["eens_mwh"] == approx((1 + 0.18 * 50 + 0.01 * 150) * hours)
    assert found["nens_percent"] == approx(100 * 11.5 / 250)


@pytest.mark.parametrize(("target", "needed", "spare"), [(0.2, 150, 0), (1, 50, 0), (19, 0, 50)])
def test_the_firm_mw_that_just_meets_the_target(target, needed, spare):
    found = adequacy(PAIR, [150, 150], Settings=settings({"LOLP target (%)": target}))
    assert (found["firm_mw_needed"], found["spare_mw"]) == (needed, spare)


def test_the_credit_of_a_source_is_the_firm_mw_that_would_replace_it():
    # At 1%, the pair is good for 100 MW and one alone for none. Sun lowers the peak by 30.
    found = adequacy(
        PAIR,
        [200, 170],
        {"source": ["a", "Sun"]},
        MustTake=[["Name", "Capacity (MW)"], ["Sun", 80]],
        Availability=series(["Sun"], [80, 0]),
        Settings=settings({"LOLP target (%)": 1}),
    )
    assert found["firm_mw_needed"] == 70
    assert found["capacity_credit_mw"] == {"A": 100, "Sun": 30}


def test_a_candidate_is_left_out_of_the_risk_and_has_a_credit_all_the_same():
    rows = ("A", 100, 10, "Yes"), ("B", 100, 10, "No"), ("C", 900, 0, "No")
    found = adequacy(
        units(*rows, more=["In service"]),
        [150, 150],
        {"source": ["B"]},
        Settings=settings({"LOLP target (%)": 1}),
    )
    assert (found["lolp_percent"], found["firm_mw_needed"]) == (100, 150)
    assert found["capacity_credit_mw"] == {"B": 100}


@pytest.mark.parametrize("seed", range(12))
def test_outages_profiles_and_an_import_limit_match_every_state_listed(seed):
    draw, hours = random.Random(seed), 12
    sizes = [round(draw.uniform(20, 100), 2) for _ in range(3)]
    outs = [draw.randint(1, 30) for _ in range(5)]
    load = [draw.uniform(50, 330) for _ in range(hours)]
    profile = [draw.uniform(0, sizes[0]) for _ in range(hours)]
    limit = draw.choice([30, 70, 500])
    found = adequacy(
        units(*zip("ABC", sizes, outs, strict=False)),
        load,
        Contracts=[
            [*CONTRACT_HEADERS, "ISTS loss (%)", "Forced outage (%)"],
            ["D", 500, 10, 3, 4, outs[3]],
            ["E", 400, 10, 3, 0, outs[4]],
        ],
        Availability=series(["A"], profile),
        Outages=[["Name", "From", "Back at"], ["B", at(3), at(7)]],
        Settings=settings({"Import limit (MW)": limit, "Intra-state loss (%)": 0}),
    )
    expected = np.zeros(2)
    for hour in range(hours):
        own = [profile[hour], sizes[1] * (not 3 <= hour < 7), sizes[2]]
        for d, d_odds in ((48, 100 - outs[3]), (0, outs[3])):
            for e, e_odds in ((40, 100 - outs[4]), (0, outs[4])):
                risk = enumerated(own, outs[:3], load[hour] - min(d + e, limit))
                expected += np.array(risk) * d_odds * e_odds / 1e4
    assert [found["lole_hours"], found["eens_mwh"]] == approx(expected)


def test_firm_trades_count_and_the_exchange_does_not():
    trades = [["Name", "From", "To", "MW"], ["In", at(0), at(1), 50], ["Out", at(1), at(2), -50]]
    market = series(["Price (Rs/kWh)", "Max buy (MW)"], [5, 5], [500, 500])
    found = adequacy(PAIR, [150, 100], Trades=trades, Market=market)
    assert (found["lole_hours"], found["eens_mwh"]) == approx((0.2, 11.5))
    assert any("exchange" in sentence for sentence in found["assumptions"])


def test_all_of_demand_is_covered_whatever_the_span_in_settings():
    found = adequacy(PAIR, [100] * 48, Settings=settings({"Days": 1}))
    assert found["lole_hours"] == approx(0.48)


def test_a_blank_forced_outage_is_warned_of_but_a_zero_is_not():
    generators = units(("A", 100, 10), ("B", 70, None), ("C", 50, 0))
    (warning,) = run("adequacy", generators, [150, 150]).warnings
    assert warning.startswith("Generators!E3: There is no Forced outage (%) for B. So 70 MW")


def test_an_assumed_repair_time_is_warned_of_only_where_it_is_used():
    generators = [row[:5] for row in PAIR]
    assert not run("adequacy", generators, [150, 150]).warnings
    sampled = run("adequacy", generators, [150, 150], {"samples": "500"})
    assert "no Repair (h) for A and B, so 48 h" in sampled.warnings[-1]


@pytest.mark.parametrize(
    ("out", "arguments", "said"),
    [
        (120, {}, "Generators!E2"),
        ("often", {}, "Generators!E2"),
        (5, {"source": ["Z"]}, "'Z' is not a source"),
        (5, {"samples": "1"}, "Samples is '1'"),
    ],
)
def test_bad_input_is_refused(out, arguments, said):
    with pytest.raises(InputError, match=said):
        adequacy(units(("A", 100, out)), [50, 50], arguments)
