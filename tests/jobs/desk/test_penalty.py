"""Solar leaves 20 MW of room at 01:00, and Coal's Min is 50.

With the penalty, Coal stops for its 2 h Min down and Gas gives 20 + 100 MWh at Rs 6: 720,000.
Without it, Coal gives 50 + 100 MWh at Rs 2: 300,000, and 30 MWh is curtailed.
"""

import pytest

from tests.cases import case, contract, market, must_take, unit
from tests.jobs.desk.books import CONTRACT, Desk, at, settings
from tests.jobs.desk.solving import solved


def day(solar_mw=80, gas_rate=6000, **terms):
    coal = unit("Coal", 50, 100, 2000, min_down=2, initial_hours=9)
    solar = must_take("Solar", [0, solar_mw, 0, 0], **terms)
    return case([100] * 4, coal, contract("Gas", 200, gas_rate), solar)


def test_a_stop_that_only_avoids_curtailment_is_pointed_out():
    result = solved(day())
    assert not result.warnings
    assert "it keeps Coal off to make room" in result.remarks[0]


@pytest.mark.parametrize(
    "system",
    [day(50), day(curtailment_penalty=0), day(curtailment_penalty=3000), day(gas_rate=1500)],
)
def test_nothing_is_said_where_the_penalty_changes_nothing(system):
    assert solved(system).remarks == ()


def test_paying_to_sell_is_pointed_out():
    system = case([50], must_take("Wind", [80]), market([-1000], 0, 100))
    assert "marginal price is below zero" in solved(system).remarks[0]


def test_the_job_gives_the_cost(tmp_path):
    head = ["Name", "Min (MW)", "Max (MW)", "Energy charge (Rs/kWh)", "Min down (h)"]
    desk = Desk(
        tmp_path,
        Generators=[[*head, "Initial state (h)"], ["Coal", 50, 100, 2, 2, 9]],
        Contracts=[CONTRACT, ["Gas", 200, 100, 6]],
        MustTake=[["Name", "Capacity (MW)", "Energy charge (Rs/kWh)"], ["Solar", 80, 3]],
        Demand=[["Time", "Demand (MW)"], *([at(h), 100] for h in range(4))],
        Availability=[["Time", "Solar"], *([at(h), mw] for h, mw in enumerate([0, 80, 0, 0]))],
        Settings=settings(),
    )
    outcome = desk.run("penalty")
    assert outcome.figures["total_cost"] == pytest.approx(420_000)
    assert outcome.figures["curtailed_mwh"] == pytest.approx(-30)
    assert outcome.lines[0].startswith("The curtailment penalty costs Rs 4.2 lakh.")
    assert "Rs 14.00/kWh" in outcome.lines[1]
