"""What is reported of areas, against figures worked by hand."""

import numpy as np
import pytest

from tests.cases import corridor, exact, line, must_take, network, unit
from ucp_xl.api.frames import named_frames
from ucp_xl.report.areas import area_findings
from ucp_xl.report.book import result_sheets
from ucp_xl.results.audit import audit
from ucp_xl.results.section import section

CHEAP, DEAR = unit("Cheap", 0, 300, 2000, area="A"), unit("Dear", 0, 100, 5000, area="B")


def tables(result):
    return named_frames(result_sheets(result))


def only_warning(*network_of, **fields):
    (warning,) = exact(network(*network_of, **fields)).warnings
    return warning


def test_flows_prices_and_each_areas_cost():
    # B imports 50 MW and then, with the line full at 80, makes the last 40 itself.
    result = exact(network({"A": 100, "B": [50, 120]}, CHEAP, DEAR, line("B", "A", 80)))
    found = tables(result)
    assert found["Result_Flows"]["B-A"].tolist() == pytest.approx([-50, -80])
    assert found["Result_AreaPrices"].to_numpy() == pytest.approx(np.array([[2, 2], [2, 5]]))
    assert found["Result_Areas"].to_numpy() == pytest.approx(
        np.array(
            [
                [200, 330, -130, 0, 0, 2.0, 660_000, -260_000, 400_000],
                [170, 40, 130, 0, 0, 3.5, 200_000, 500_000, 700_000],
            ]
        )
    )
    limit = found["Result_Limits"].loc["B-A"]
    assert limit.tolist()[2:] == pytest.approx([80, 80, 0, 130, 1, 3000])
    assert found["Result_Costs"]["Price set by"].tolist() == [
        "Cheap",
        "Differs by area: see Area prices",
    ]
    assert found["Result_Sources"]["Area"].tolist() == ["A", "B"]
    assert area_findings(result) == [
        "B-A is at its limit for 1 of the 2 hours. One more MW of it would save Rs 3,000.",
        "The areas' prices differ for 1 h.",
    ]


def test_a_loss_and_a_charge_are_accounted_for():
    lossy = line("A", "B", loss=0.1, charge=500)
    found = tables(exact(network({"A": 0, "B": 90}, CHEAP, DEAR, lossy)))
    assert found["Result_Areas"]["Net import (MWh)"].tolist() == pytest.approx([-100, 90])
    assert found["Result_Dispatch"]["Loss on lines (MW)"].tolist() == pytest.approx([10])
    # With no congestion, B pays what A earns and the line charges.
    assert found["Result_Areas"]["Value of net import (Rs)"].sum() == pytest.approx(45_000)


def test_a_penalty_is_not_counted_as_money():
    found = tables(exact(network({"A": 0, "B": [120, 200]}, CHEAP, DEAR, line("A", "B", 80))))
    assert found["Result_Areas"].loc["B", "Value of net import (Rs)"] == pytest.approx(400_000)
    assert found["Result_Limits"].loc["A-B"].tolist()[-2:] == pytest.approx([3000, 98_000])


def test_a_shortage_names_its_area_and_the_line_but_not_the_units_beyond_it():
    spare = unit("Spare", 10, 50, 9000, area="A")
    warning = only_warning({"A": 0, "B": 200}, CHEAP, DEAR, spare, line("A", "B", 80))
    assert warning.startswith("Demand not met in B: 20 MWh")
    assert "The flow on A-B (80 MW) is at the limit" in warning
    assert "Spare" not in warning


def test_the_full_line_may_be_further_off():
    lines = line("A", "M", 80), line("M", "B", 500)
    assert "A-M (80 MW)" in only_warning({"A": 0, "M": 0, "B": 200}, CHEAP, DEAR, *lines)


def test_a_corridor_is_named():
    parts = line("A", "B"), corridor("ATC", "B", 70)
    assert "ATC (70 MW)" in only_warning({"A": 0, "B": 200}, CHEAP, DEAR, *parts)


def test_a_full_line_in_a_loop_is_named_though_the_other_path_has_room():
    # Two thirds of what A sends takes the direct line, so B gets 90 MW.
    ends = (("A", "B", 60), ("A", "M", 500), ("M", "B", 500))
    lines = (line(*each, reactance=1.0) for each in ends)
    warning = only_warning({"A": 0, "M": 0, "B": 200}, CHEAP, DEAR, *lines)
    assert "10 MWh" in warning
    assert "A-B (60 MW) is at the limit, and the flow law" in warning


@pytest.mark.parametrize(
    ("lines", "said"),
    [((), "No line joins B to another area"), ((line("A", "B", 0),), "Nothing can flow on A-B")],
)
def test_an_island_balances_by_itself(lines, said):
    warning = only_warning({"A": 50, "B": 130}, CHEAP, DEAR, *lines)
    assert warning.startswith("Demand not met in B: 30 MWh")
    assert said in warning


def test_curtailment_behind_a_line_names_it():
    wind = must_take("Wind", 100, area="A", curtailment_penalty=1000)
    (spell,) = exact(network({"A": 0, "B": 100}, wind, DEAR, line("A", "B", 60))).shortfalls
    assert (spell.title, spell.mwh) == ("Must-take curtailed in A", pytest.approx(40))
    assert "A-B (60 MW)" in spell.why


def test_a_reserve_held_by_area_is_short_in_that_area():
    parts = CHEAP, DEAR, line("A", "B", 30)
    warning = only_warning({"A": 0, "B": 100}, *parts, reserves={"B": 50}, reserve_by_area=True)
    assert warning.startswith("Reserve short in B: 20 MWh")


@pytest.mark.parametrize("areas", [{0}, {1}, {0, 1}])
def test_a_section_keeps_every_rule_as_a_case_of_its_own(areas):
    result = exact(network({"A": 100, "B": [50, 250]}, CHEAP, DEAR, line("A", "B", 80, loss=0.05)))
    assert audit(*section(result.case, result.schedule, areas)) == []


def test_windows_join_up_with_their_flows_and_prices():
    case = network({"A": 100, "B": [50, 120] * 3}, CHEAP, DEAR, line("A", "B", 80))
    result = exact(case, window=2)
    assert result.schedule.flows[0] == pytest.approx([50, 80] * 3)
    assert result.area_prices[1] == pytest.approx([2000, 5000] * 3)
    assert result.limit_worth[0] == pytest.approx([0, 3000] * 3)
