from dataclasses import replace

import pytest

from tests.brute_force.search import optimum
from tests.cases import case, contract, must_take, unit
from tests.jobs.desk.books import COAL, GAS, UNIT, Desk, at, settings
from tests.jobs.desk.solving import EXACT, solved
from tests.random_cases import random_case
from ucp_xl.case import EnergyBudget, Order
from ucp_xl.cells.errors import InputError
from ucp_xl.jobs.desk.why import explain, explained_rows, reason
from ucp_xl.jobs.desk.why.otherwise import cost_of_otherwise
from ucp_xl.run.horizon import Horizon, Watch

GRID, PEAK = contract("Grid", 100, 2000), contract("Peak", 100, 9000)


def kota(rate=3000, **fields):
    return unit("Kota", 40, 100, rate, **{"initial_hours": 99} | fields)


def off(rate=1000, **fields):
    return kota(rate, **{"initial_hours": -99} | fields)


KOTA = {
    "outage": (
        case([50, 50], kota(available_mw=[0, 100]), GRID), 1,
        "is off until the end of the span: it is unavailable until 01:00",
    ),
    "order": (
        case([50], kota(), GRID, orders=(Order("Kota", 0, 1, True, 45, "Orders!A2"),)), 1,
        "runs at 45 MW: the order in Orders!A2 fixes it there",
    ),
    "must run": (
        case([50], kota(must_run=True), GRID), 1,
        "stays on at minimum until the end of the span: it must run",
    ),
    "minimum up": (
        case([50] * 4, kota(initial_hours=2, min_up=5), GRID), 1,
        "stays on at minimum until 03:00: its Min up of 5 h holds until 03:00",
    ),
    "minimum down": (
        case([50] * 3, off(initial_hours=-1, min_down=3), GRID), 1,
        "is off until 02:00: its Min down of 3 h holds until 02:00",
    ),
    "minimum down, through the peak": (
        case([50, 50, 170], kota(min_down=4), GRID), 1,
        "stays on at minimum until 02:00: stopping would keep it off until the end of the span, "
        "and at 02:00 the other running sources would be 70 MW short of demand and reserve",
    ),
    # It loses 40 x 1,000 in the first hour, and saves 100 x 6,000 in the second.
    "minimum down, through dear hours": (
        case([50, 210, 50], kota(min_down=2), GRID, contract("Peak", 200, 9000)), 1,
        "stays on at minimum until 01:00: stopping would keep it off until 02:00, and by then it "
        "saves Rs 5.6 lakh at the marginal prices",
    ),
    "start cost, to stay on": (
        case([50, 210], kota(start=50_000), GRID, PEAK), 1,
        "stays on at minimum until 01:00: at the marginal prices, no stop through this block saves "
        "what it would cost (a stop and a restart are Rs 50,000)",
    ),
    "start cost, to stay off": (
        case([90], off(start=150_000), GRID), 1,
        "is off until the end of the span: at the marginal prices, no run through this block pays "
        "for a start (Rs 1.5 lakh)",
    ),
    "none, since its Min is too much for the demand": (
        case([10], off(), GRID), 1,
        "is off until the end of the span: no rule keeps it off, and only a re-solve can say what "
        "running it would cost",
    ),
    "reserve": (
        case([50], kota(), GRID, reserve=80), 1,
        "stays on at minimum until the end of the span: without it the other running sources would "
        "be 30 MW short of demand and reserve",
    ),
    "cost, too dear": (
        case([50], off(3000), GRID), 1,
        "is off until the end of the span: at its most efficient it costs Rs 3.00/kWh, above the "
        "marginal price of Rs 2.00/kWh",
    ),
    "cost, at the margin": (
        case([170], kota(), GRID), 1,
        "runs at 70 MW: its cost there equals the marginal price of Rs 3.00/kWh",
    ),
    "cost, between steps": (
        case([120], kota(points=[(40, 0), (70, 30_000), (100, 120_000)]), GRID), 1,
        "runs at 70 MW: its last MW costs Rs 1.00/kWh and the next Rs 3.00/kWh, either side of the "
        "marginal price of Rs 2.00/kWh",
    ),
    "maximum output": (
        case([150], kota(1000), GRID, intra_state_loss=0.1), 1,
        "runs at 100 MW: it costs Rs 1.00/kWh, below the marginal price of Rs 2.00/kWh before "
        "intra-state loss, but it has no more available",
    ),
    "ramp up": (
        case([120], kota(1000, initial_output=50, ramp_up=10), GRID), 1,
        "runs at 60 MW: it costs Rs 1.00/kWh, below the marginal price of Rs 2.00/kWh, but it is "
        "rising as fast as its ramp allows",
    ),
    "ramp up, for later": (
        case([120, 200], kota(ramp_up=10), GRID), 1,
        "runs at 90 MW: it costs Rs 3.00/kWh, above the marginal price of Rs 2.00/kWh, but it must "
        "climb at its full ramp to reach its schedule for the next block",
    ),
    "start limit": (
        case([120], off(start_limit=55), GRID), 1,
        "runs at 55 MW: it costs Rs 1.00/kWh, below the marginal price of Rs 2.00/kWh, but it has "
        "just started, and is at its start limit",
    ),
    "stop limit": (
        case([90, 90], kota(initial_output=60, stop_limit=40), GRID), 1,
        "stays on at minimum until 01:00: it gave 60 MW in the block before, and can stop only "
        "from 40 MW",
    ),
    "reserve, though a contract could have ramped sooner": (
        # Grid is at 20 MW and could reach 30, but with notice it could give all 100.
        case([60, 60], kota(initial_output=40), replace(GRID, ramp=10), reserve=[0, 65]), 2,
        "stays on at minimum until the end of the span: without it the other running sources would "
        "be 25 MW short of demand and reserve",
    ),
    "energy limit, under its Min": (
        case([50], off(), GRID, budgets=(EnergyBudget(("Kota",), 0, 1, 30),)), 1,
        "is off until the end of the span: its energy limit has too little left to run it at its "
        "Min",
    ),
    "energy limit": (
        case([120], kota(1000), GRID, budgets=(EnergyBudget(("Kota",), 0, 1, 65),)), 1,
        "runs at 65 MW: it costs Rs 1.00/kWh, below the marginal price of Rs 2.00/kWh, but its "
        "energy limit is used up",
    ),
}  # fmt: skip


@pytest.mark.parametrize("title", KOTA)
def test_a_units_reason(title):
    system, block, text = KOTA[title]
    found = reason(solved(system), 0, block - 1)
    assert (found.rule, found.text) == (title.partition(",")[0], f"Kota {text}.")


@pytest.mark.parametrize(
    ("system", "text"),
    [
        (
            case([150], GRID, PEAK),
            "is drawn in full, at 100 MW: it costs Rs 2.00/kWh, below the marginal price of "
            "Rs 9.00/kWh, but it has no more entitlement",
        ),
        (
            case([50], replace(GRID, ists_loss=0.2, ists_charge=400), contract("Pit", 99, 1000)),
            "is not drawn: its landed cost is Rs 2.90/kWh, above the marginal price of Rs 1.00/kWh",
        ),
        (
            case([50, 50], replace(GRID, entitlement_mw=[0, 9]), PEAK),
            "is not drawn: it has no entitlement until 01:00",
        ),
        (
            case([5], replace(GRID, min_mw=60), PEAK),
            "is not drawn: it can give nothing between zero and its minimum drawal of 60 MW",
        ),
        (
            case([120], GRID, kota(), import_limit_mw=70),
            "is drawn at 70 MW of 100 MW: it costs Rs 2.00/kWh, below the marginal price of "
            "Rs 3.00/kWh, but the import limit is reached",
        ),
    ],
)
def test_a_contracts_reason(system, text):
    assert explain(solved(system), " GRID", "00:00") == f"Grid {text}."


def test_an_unknown_name_offers_the_nearest():
    with pytest.raises(InputError, match="Kota"):
        explain(solved(case([50], kota(), GRID)), "Kotta", 1)


def otherwise(system, row, period=0):
    return cost_of_otherwise(
        Horizon(span=system, searched=system), solved(system), row, period, Watch()
    )


def test_the_cost_of_stopping_is_a_restart_less_what_it_saves():
    found = otherwise(case([50, 210], kota(start=50_000), GRID, PEAK), 0)
    assert found.cost == pytest.approx(50_000 - 40 * 1000)
    assert found.text == "Keeping Kota off in this block would cost Rs 10,000."


def test_what_a_rule_forbids_is_not_costed():
    found = otherwise(case([50] * 2, kota(initial_hours=2, min_up=5), GRID), 0)
    assert found.cost is None
    assert found.text == "Keeping Kota off in this block is not possible, because of its Min up."


def test_the_cost_of_surrendering_or_drawing_a_contract():
    system = case([80, 80], GRID, contract("Spot", 100, 2500), contract("Dear", 30, 9000))
    assert otherwise(system, 0).cost == pytest.approx(80 * 500)
    assert otherwise(system, 2).cost == pytest.approx(30 * 7000)


@pytest.mark.parametrize("seed", range(12))
def test_a_rule_is_blamed_only_if_brute_force_cannot_get_round_it(seed):
    system = random_case(seed, without=["orders"])
    result = solved(system, options=EXACT)
    for row in explained_rows(system).values():
        for period in range(system.timeline.periods):
            found = reason(result, row, period)
            assert "nan" not in found.text
            assert "inf" not in found.text
            if found.rule in ("outage", "must run") and row < len(system.units):
                on = result.schedule.on[row, period]
                order = Order(system.units[row].name, period, period + 1, not on)
                other = optimum(replace(system, orders=(order,)))
                assert other is None


def test_a_unit_kept_on_for_tomorrow_is_not_said_to_be_free_to_stop(tmp_path):
    # Gas idles through the span: stopped, it would miss the 220 MW peak at 02:00.
    desk = Desk(
        tmp_path,
        Generators=[[*UNIT, "Min down (h)", "Initial state (h)"], [*COAL, 0, 9], [*GAS, 6, 9]],
        Settings=[*settings()[:3], ["Days", 2 / 24], ["Look-ahead (h)", 1]],
    )
    solve = desk.solve()
    said, cost = desk.run("why", name="Gas", block="2", cost=True).lines
    assert "its Min down of 6 h would keep it off into the look-ahead" in said
    assert said == explain(solve, "Gas", 2)
    # Its 10 MW go to Coal, then Grid, saving Rs 3 and 2/kWh. Then 20 MW at Rs 5 is not supplied.
    assert cost.endswith(
        "save Rs 1.5 lakh. Shortage rises by 20 MWh. The cost leaves this out. "
        "The look-ahead is counted too."
    )


def test_a_fixed_past_is_given_as_the_reason_where_it_is_the_only_one(tmp_path):
    desk = Desk(tmp_path)
    desk.solve()
    desk.type("Outages", 1, 0, ["Coal", at(1), at(2)])
    desk.run("revise", block="3")
    assert desk.run("why", name="Gas", block="2").lines == [
        "Gas is off until 02:00: that block was already past when the day was revised."
    ]


def test_must_take_is_not_taken_for_a_misspelt_unit():
    system = case([50], kota(), GRID, must_take("Wind", [5]))
    with pytest.raises(InputError, match="does not explain must-take"):
        explain(solved(system), "wind", 1)
