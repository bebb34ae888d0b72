"""What is short, when and why, as a planner reads it."""

import pytest

from tests.brute_force.search import optimum
from tests.cases import case, contract, market, must_take, storage, unit
from tests.random_cases import random_case
from tests.results.schedules import result
from ucp_xl.case import EnergyBudget, Order
from ucp_xl.results.costs import cost_schedule
from ucp_xl.results.shortfalls import find_shortfalls
from ucp_xl.results.wording import listed, number

SHORT, SPILT, SURPLUS = "Demand not met", "Must-take curtailed", "Surplus that cannot be shed"


def warnings(*args, **fields):
    return result(*args, ending="merit", **fields).warnings


def test_a_spell_is_told_with_its_times_size_and_cause():
    problem = case([90, 120, 150, 90], unit("Kota 1", 10, 100), minutes=30)
    assert warnings(problem, {"Kota 1": [90, 100, 100, 90]}) == [
        "Demand not met: 35 MWh, up to 50 MW, from 1 Jul 2015 00:30 to 01:30. "
        "Demand exceeds the capacity of all sources by up to 50 MW."
    ]


def test_many_spells_are_summed_after_the_three_largest():
    told = warnings(case([1, 0, 5, 0, 2, 0, 4, 0, 3], contract("C", 0, 1)))
    assert [text.split(", ")[1] for text in told[:3]] == [f"up to {n} MW" for n in (5, 4, 3)]
    assert told[3].startswith("Demand not met: 3 MWh, up to 2 MW, in 2 more spells.")


def test_curtailment_is_one_total_with_its_percentage():
    problem = case([50, 50, 50], must_take("Wind", [80, 50, 70]))
    (told,) = warnings(problem, {"Wind": [30, 0, 20]})
    assert told.startswith("Must-take curtailed: 50 MWh, or 25% of what was available.")


def one(*sources, demand=100, **terms):
    return case([demand], *sources, **terms)


@pytest.mark.parametrize(
    ("problem", "mw", "what", "why"),
    [
        (one(unit("A", 10, 100, available_mw=70)), 70, SHORT, "outages take up to 30 MW from A"),
        (
            one(unit("A", 10, 100, min_down=4, initial_hours=-1)),
            0,
            SHORT,
            "minimum down time keeps A off (up to 100 MW)",
        ),
        (
            one(unit("A", 10, 100, start_limit=60)),
            60,
            SHORT,
            "ramp, start or stop limits hold back up to 40 MW of A",
        ),
        (
            one(contract("A", 100, 1, ramp=10, initial_mw=50)),
            60,
            SHORT,
            "ramp, start or stop limits hold back up to 40 MW of A",
        ),
        (
            one(contract("A", 100, 1), budgets=(EnergyBudget(("A",), 0, 1, 80),)),
            80,
            SHORT,
            "the energy limit of A is used up",
        ),
        (one(contract("A", 100, 1), import_limit_mw=80), 80, SHORT, "imports are at their limit"),
        (
            one(unit("A", 10, 100), orders=(Order("A", 0, 1, True, 75),)),
            75,
            SHORT,
            "orders hold back up to 25 MW of A",
        ),
        (
            one(storage("A", 100, 200, initial_mwh=30)),
            30,
            SHORT,
            "too little is stored in A for full power",
        ),
        (
            one(contract("A", 100, 150_000)),
            0,
            SHORT,
            "more from A would cost at least the penalty",
        ),
        (
            one(unit("A", 1, 100, start=900_000), demand=5),
            0,
            SHORT,
            "running A would cost at least the penalty",
        ),
        (
            one(unit("A", 1, 100, start=900), demand=5),
            0,
            SHORT,
            "the schedule leaves A off, though available (up to 100 MW)",
        ),
        (
            one(unit("A", 10, 105), reserve=15),
            100,
            "Reserve short",
            "demand and reserve exceed the capacity of all sources by up to 10 MW",
        ),
        (
            one(contract("A", 150, 1), reserve=15, import_limit_mw=110),
            100,
            "Reserve short",
            "the import limit keeps up to 40 MW of undrawn contracts from counting",
        ),
        (
            one(unit("A", 100, 150, must_run=True), down_reserve_mw=5),
            100,
            "Down reserve short",
            "must-run keeps A on (up to 100 MW at Min)",
        ),
        (
            one(must_take("A", 130)),
            30,
            SPILT,
            "must-take energy alone exceeds demand by up to 30 MW",
        ),
        (
            one(unit("A", 120, 150, min_up=5, initial_hours=1)),
            120,
            SURPLUS,
            "minimum up time keeps A on (up to 120 MW at Min)",
        ),
        (
            one(must_take("A", 130, curtailment_penalty=200_000)),
            0,
            SURPLUS,
            "curtailing A (up to 130 MW) would cost at least the penalty",
        ),
    ],
)
def test_the_one_true_cause_is_given_and_no_other(problem, mw, what, why):
    (spell,) = result(problem, {"A": mw}).shortfalls
    assert (spell.what, spell.causes) == (what, (why,))


@pytest.mark.parametrize(
    ("terms", "what"),
    [
        ({"must_run": True}, "must-run"),
        ({"min_up": 12}, "minimum up time"),
        ({"stop_limit": 159}, "the stop limit"),
        ({"stop_limit": 160}, "the schedule"),
    ],
)
def test_the_causes_of_a_surplus_add_up_to_the_output(terms, what):
    slow = unit("A", 120, 200, ramp_down=30, initial_hours=9, initial_output=160, **terms)
    surplus, spilt = result(one(slow, must_take("W", 105)), {"A": 130, "W": 105}).shortfalls
    assert surplus.causes == (
        f"{what} keeps A on (up to 120 MW at Min)",
        "ramp limits hold A above Min (by up to 10 MW)",
    )
    assert spilt.causes == ("must-take energy alone exceeds demand by up to 5 MW", *surplus.causes)


@pytest.mark.parametrize(
    ("demand", "beyond"),
    [(90, ()), (100, ("demand exceeds the capacity of all sources by up to 4 MW",))],
)
def test_a_contract_on_outage_is_named(demand, beyond):
    problem = case([50, demand], contract("Rihand", [100, 25], 1, ists_loss=0.04))
    (spell,) = result(problem, {"Rihand": [50 / 0.96, 25]}).shortfalls
    assert spell.causes == (*beyond, "the entitlement of Rihand is down by up to 72 MW")


def test_a_full_exchange_is_named():
    problem = one(must_take("W", 130), market(1000, sell=20))
    (spell,) = result(problem, {"W": 10}, traded=-20).shortfalls
    assert spell.why.endswith("by up to 30 MW; sales are at Max sell.")


@pytest.fixture(scope="module")
def spells():
    spells = []
    for seed in range(80):
        problem = random_case(seed, without=["orders"])
        schedule = optimum(problem).schedule()
        spells += find_shortfalls(problem, schedule, cost_schedule(problem, schedule))
    return spells


@pytest.mark.parametrize("what", [SHORT, SPILT, SURPLUS])
def test_energy_short_or_spilt_in_a_least_cost_schedule_always_has_a_cause(spells, what):
    found = [spell for spell in spells if spell.what == what]
    assert len(found) > 10
    assert all(spell.causes for spell in found)


def test_figures_and_lists_read_as_they_do_in_india():
    figures = [number(n) for n in (12_345_678.94, 100, -1500, 0.004, 0, 99.96)]
    assert figures == ["1,23,45,678.9", "100", "-1,500", "0.004", "0", "100"]
    assert listed(list("ABC")) == "A, B and C"
    assert listed(list("ABCDE")) == "A, B, C and 2 others"


def test_a_half_is_rounded_up_as_a_cell_shows_it():
    assert [number(33.25), number(2.5, 0), number(1.005, 2)] == ["33.3", "3", "1.01"]
