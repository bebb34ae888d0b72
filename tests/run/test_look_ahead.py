from dataclasses import replace

import pytest

from tests.cases import case, contract, storage, unit
from tests.jobs.desk.books import Desk
from tests.jobs.desk.solving import solved
from tests.report.test_sheets import words
from ucp_xl.case import EnergyBudget, Solution
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.run.horizon import Watch

COAL = unit("Coal", 50, 100, 2000, no_load=100_000, start=500_000, initial_hours=9)
GRID = contract("Grid", 100, 3500)


def test_a_unit_needed_tomorrow_is_not_stopped_tonight():
    # At 50 MW coal costs 200,000 and the contract 175,000. At 100 MW: 300,000 and 350,000.
    today = case([100, 50], COAL, GRID)
    assert solved(today).schedule.on.tolist() == [[True, False]]
    result = solved(today, ahead=case([100, 50, 100], COAL, GRID))
    assert result.schedule.on.tolist() == [[True, True]]
    assert result.case.timeline.periods == 2
    # The span alone can be had for 475,000, so nothing near 500,000 is a bound on it.
    assert (result.objective, result.bound, result.gap) == (
        pytest.approx(500_000),
        None,
        pytest.approx(0, abs=1e-8),  # What a gap of 0 proves.
    )
    assert "Planned with 1 h of look-ahead" in words(result, "checks")
    assert result.status == "optimal"
    assert result.marginal_price[1] == pytest.approx(2000)
    assert result.summary()["look_ahead"] == pytest.approx(
        {"hours": 1, "objective": 800_000, "bound": 800_000}
    )


def test_the_gap_and_the_status_are_those_of_the_longer_search(monkeypatch):
    solve = Watch.solve

    def stopped_early(watch, searched, options):
        found = solve(watch, searched, options)
        return Solution(schedule=found.schedule, bound=760_000, ending="time limit", seconds=1)

    monkeypatch.setattr(Watch, "solve", stopped_early)
    result = solved(case([100, 50], COAL, GRID), ahead=case([100, 50, 100], COAL, GRID))
    assert result.summary()["bound"] is None
    assert result.summary()["gap_percent"] == pytest.approx(5)
    assert "within 5% of the least with the look-ahead" in result.warnings[0]
    assert result.status == "feasible"


def test_a_store_may_close_full_for_tomorrow():
    sources = contract("Cheap", 100, 1000), contract("Dear", 100, 9000), storage("Cell", 40, 40)
    result = solved(case([60], *sources), ahead=case([60, 140], *sources))
    assert result.schedule.discharged.tolist() == [[pytest.approx(-40)]]
    assert result.objective == pytest.approx(100_000)
    assert "ends with Cell at 40 MWh" in result.remarks[0]


def test_the_span_does_not_borrow_the_look_aheads_energy():
    sources = contract("Dam", 100, 0), contract("Cheap", 50, 1000), contract("Dear", 100, 9000)
    today = case([150], *sources, budgets=(EnergyBudget(("Dam",), 0, 1, 30),))
    ahead = case([150, 50], *sources)
    result = solved(today, replace(ahead, budgets=(EnergyBudget(("Dam",), 0, 2, 60),)))
    assert result.schedule.drawn[:, 0] == pytest.approx([30, 50, 70])


@pytest.mark.parametrize("hours", [0, 2])
def test_the_sheets_say_what_the_gap_is_of(tmp_path, hours):
    desk = Desk(tmp_path)
    desk.solve(look_ahead=hours)
    book = FileBook(desk.path)
    summary, checks = (str(list(book.rows(title))) for title in ("Summary", "Checks"))
    said = [
        "Gap with look-ahead" in summary,
        "Planned with 2 h of look-ahead" in checks,
        "None proven" in checks,
        "the gap cover the look-ahead too" in checks,
    ]
    assert said == [bool(hours)] * 4
