"""What sample spans miss, and values in Sweeps that do less than they seem to. Worked by hand."""

import pytest
from pytest import approx

from tests.jobs.studies.test_jobs import STATE, problems, run
from tests.jobs.studies.test_spans import HEADERS, RATE, YEAR, book, days, on, seasons
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs.studies.shared.weeks import pick_weeks

FIXED = "Fixed charge (Rs crore/year)"
UNITS = ["Name", "Min (MW)", "Max (MW)", RATE, FIXED, "In service", "Commissioned", "Retired"]
COAL = ["Coal", 0, 100, 2, 0]
# Only the last day needs Gas, for 20 MW: 480 MWh, which the span misses. Gas's fixed charge is
# Rs 10,000 a day.
JUNE = YEAR | {
    "Generators": [UNITS, COAL, ["Gas", 0, 50, 8, 0.365]],
    "Contracts": None,
    "EnergyLimits": None,
    "Demand": days("Demand (MW)", [80] * 29 + [120]),
    "Spans": [HEADERS, [on(3), 1, 30]],
    "Sweeps": [["Case", "Applies to", "In service"], ["Close", "Gas", "No"]],
}


def priced(rate):
    return {"Settings": [*YEAR["Settings"], ["Unserved energy price (Rs/kWh)", rate]]}


def worth(name, **tables):
    outcome, figures = run("worth", arguments={"source": [name]}, **JUNE | tables)
    return outcome, figures["sources"][0]


@pytest.mark.parametrize(
    ("settings", "verdict"),
    # At Rs 0.5 a kWh, the 480 MWh are Rs 2.4 lakh, against a fixed charge of Rs 3 lakh.
    [({}, "spans cannot tell"), (priced(50), "spans cannot tell"), (priced(0.5), "does not pay")],
)
def test_a_verdict_allows_for_the_shortage_that_the_spans_miss(settings, verdict):
    outcome, gas = worth("Gas", **settings)
    assert (gas["net_worth"], gas["missed_shortage_mwh"]) == approx((-300_000, 480))
    assert gas["verdict"] == verdict
    assert any("it would rise by about 480 MWh" in warning for warning in outcome.warnings)


@pytest.mark.parametrize("job", ["sweep", "worth"])
def test_the_workbooks_own_shortage_is_set_beside_that_of_its_spans(job):
    outcome, _ = run(job, **JUNE | {"Generators": [UNITS, COAL, ["Gas", 0, 15, 8, 0]]})
    text = "the spans show 0 MWh of demand not met. Over all of Demand it is about 120 MWh."
    assert any(warning.endswith(text) for warning in outcome.warnings)


def test_the_exchange_and_a_store_lessen_what_is_missed():
    market = days("Price (Rs/kWh);Max buy (MW)", [(9, 5)] * 30)
    store = [["Name", "Power (MW)", "Energy (MWh)"], ["BESS", 50, 100]]
    _, gas = worth("Gas", Market=market, Storage=store)
    assert gas["missed_shortage_mwh"] == approx(480 - 5 * 24 - 100)


def test_a_case_that_sheds_load_outside_the_spans_is_not_the_cheapest():
    cheapest, close, *_ = run("sweep", **JUNE)[0].lines
    assert cheapest.startswith("The cheapest is the workbook") and "sets aside Close" in cheapest
    assert "it would rise by about 480 MWh" in close
    cheapest, close, *_ = run("sweep", **JUNE | priced(50))[0].lines
    assert "The spans cannot tell it from" in cheapest
    assert "not proven" in close and close.endswith("That would add about Rs 2.4 crore.")


@pytest.mark.parametrize(("fixed", "verdict"), [(8.5, "spans cannot tell"), (7, "pays")])
def test_a_narrow_verdict_is_not_taken_from_spans(fixed, verdict):
    # 10 MW at Rs 1,000 a MWh less than Coal save Rs 8.76 crore a year.
    units = [*JUNE["Generators"], ["New", 0, 10, 1, fixed, "No"]]
    _, new = worth("New", Generators=units, Demand=days("Demand (MW)", [80] * 30))
    assert (new["break_even_fixed_charge"], new["verdict"]) == (approx(8.76e7), verdict)


def test_a_life_that_the_spans_miss_is_not_judged():
    outcome, new = worth("New", Generators=[UNITS, COAL, ["New", 0, 10, 1, 1, "No", on(20)]])
    assert new["verdict"] == "not judged"
    assert any(
        "in service for 10 of the days, but the spans count it for 0" in w for w in outcome.warnings
    )


def test_a_case_whose_dates_the_spans_miss_is_not_proven():
    sweeps = [["Case", "Applies to", "Retired"], ["Close", "Gas", on(10)]]
    outcome, _ = run("sweep", **JUNE | {"Sweeps": sweeps})
    assert "within the error of the spans" in outcome.lines[1]
    assert any(w.startswith("Close: Gas is in service for 10 of the") for w in outcome.warnings)


def test_an_outage_that_the_spans_overweight_is_named():
    outages = [["Name", "From", "Back at"], ["Gas", on(3), on(6)]]
    outcome, _ = worth("Coal", Outages=outages)
    assert any("Gas (0 MW against 45 MW)" in warning for warning in outcome.warnings)


def test_weeks_are_picked_on_each_side_of_a_closure():
    tables = seasons(300) | {"Generators": [UNITS, [*COAL, None, None, on(70)]]}
    spans = pick_weeks(read_book(book(tables), {"days": None}).case, 4).spans
    assert [span.stands_for for span in spans if span.start < on(70)] == [70]


@pytest.mark.parametrize(
    ("name", "header", "value", "warning"),
    [
        ("BESS", "Power (MW)", 20, "Its values for BESS are not used, since In service is No."),
        ("Dear", "Forced outage (%)", 20, "A sweep does not use Forced outage."),
        ("Dear", "Max (MW)", 60, "It sets the size of Dear, but keeps the workbook's fixed"),
        ("Dear", "In service", "No", None),
    ],
)
def test_a_value_that_does_less_than_it_seems_is_named(name, header, value, warning):
    store = [["Name", "Power (MW)", "Energy (MWh)", "In service"], ["BESS", 10, 10, "No"]]
    sweeps = [
        ["Case", "Demand change (%)", "Applies to", header],
        ["X", 5],
        ["X", None, name, value],
    ]
    outcome, _ = run("sweep", Storage=store, Sweeps=sweeps)
    own = [w for w in outcome.warnings if w.startswith("X: ")]
    assert [w.startswith(f"X: {warning}") for w in own] == [True] * bool(warning)


def test_a_case_cannot_take_the_workbooks_name():
    sweeps = [["Case", "Demand change (%)"], ["as it stands", 5]]
    assert list(problems("sweep", Sweeps=sweeps)) == ["Sweeps!A2"]


def test_less_demand_is_not_the_cheapest_plan():
    outcome, _ = run("sweep", Sweeps=[["Case", "Demand change (%)"], ["Slump", -10]])
    assert outcome.lines[0] == (
        "The cheapest is the workbook as it stands, at Rs 4.4 lakh. That sets aside Slump, where "
        "demand is lower."
    )


def test_a_carbon_price_is_told_apart_from_what_it_changes():
    # Cheap then costs 4 and Mid 3, so 60 MW move to Mid for Rs 60,000, and Dear's 6 stays out.
    header, cheap, mid = STATE["Contracts"]
    contracts = [[*header, "CO2 (t/MWh)"], [*cheap, 1], [*mid, 0.1]]
    sweeps = [["Case", "Carbon price (Rs/t)"], ["Tax", 2000]]
    outcome, _ = run("sweep", Contracts=contracts, Sweeps=sweeps)
    assert outcome.lines[1].endswith("price itself adds Rs 20,000, and all else adds Rs 60,000.")


def test_adequacy_says_when_it_or_a_credit_is_for_part_of_a_year():
    units = [UNITS, COAL, ["New", 0, 10, 1, 1, "No", on(20)]]
    outcome, _ = run("adequacy", arguments={"source": ["New"]}, **JUNE | {"Generators": units})
    assert any("only 30 of a year's 365 days" in line for line in outcome.lines)
    assert outcome.warnings[-1].startswith("New is in service only from 21 Jun 2030")
