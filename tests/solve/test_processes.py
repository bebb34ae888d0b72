"""The solver's processes: limits, cancelling, crashes and repeatability."""

import sys

import numpy as np
import psutil
import pytest

from tests.cases import ROOT, case, contract
from ucp_xl.case import EnergyBudget, Options
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.inputs.csv_folder import read_csv_folder
from ucp_xl.inputs.reader import read_book
from ucp_xl.results.result import make_result
from ucp_xl.solve import solve_case, workers

ENDLESS = Options(gap=0, time_limit=600)


def rajasthan(start, days):
    tables = read_csv_folder(ROOT / "workbook" / "source" / "rajasthan")
    return read_book(MemoryBook(tables), {"start": start, "days": days}).case


@pytest.fixture(scope="module")
def week():
    return rajasthan("2015-08-08", 7)


def solver_processes():
    spare = {worker.process.pid for worker in workers._spare}
    children = [child for child in psutil.Process().children() if child.pid not in spare]
    running = [child for child in children if child.status() != psutil.STATUS_ZOMBIE]
    return [child for child in running if "solve.child" in " ".join(child.cmdline())]


@pytest.mark.parametrize("days", [7, 31])
def test_no_time_at_all_still_gives_an_audited_schedule(days):
    span, options = rajasthan("2015-08-01", days), Options(time_limit=1e-3)
    result = make_result(span, solve_case(span, options), options)
    assert (result.ending, result.status, result.bound) == ("time limit", "feasible", None)
    assert not result.schedule.shortage.any()
    assert not solver_processes()


def test_cancelling_keeps_the_best_schedule_and_its_true_gap(week):
    seen = []
    solution = solve_case(week, ENDLESS, progress=seen.append, cancelled=lambda: seen[-1].objective)
    result = make_result(week, solution, ENDLESS)
    assert result.ending == "cancelled"
    assert result.bound < result.objective <= seen[-1].objective + 1
    assert not solver_processes()


def test_cancelling_a_long_span_keeps_the_windows_that_are_done():
    month, seen = rajasthan("2015-11-01", 30), []
    options = Options(gap=0.01, time_limit=600)
    solution = solve_case(month, options, progress=seen.append, cancelled=lambda: seen[-1].done)
    merit = solve_case(month, Options(method="merit", time_limit=1e-3))
    cost, merit_cost = (make_result(month, s, options).objective for s in (solution, merit))
    assert solution.ending == "cancelled"
    assert cost != pytest.approx(merit_cost, rel=1e-9)
    assert not solver_processes()


@pytest.mark.parametrize("after_a_schedule", [False, True])
def test_a_crash_keeps_a_schedule(week, after_a_schedule):
    costs = [np.inf]

    def crash(progress):
        if progress.objective or not after_a_schedule:
            costs.append(progress.objective or np.inf)
            for process in solver_processes():
                process.kill()

    result = make_result(week, solve_case(week, ENDLESS, progress=crash), ENDLESS)
    assert result.ending == "crash"
    assert result.objective <= costs[-1] + 1
    assert any("stopped unexpectedly" in warning for warning in result.warnings)


def test_the_same_input_gives_the_same_schedule():
    day = rajasthan("2016-01-01", 1)
    first, second = (solve_case(day, Options(time_limit=600)).schedule for _ in range(2))
    for name, values in vars(first).items():
        assert np.array_equal(values, getattr(second, name)), name


def test_equal_costs_give_a_steady_drawal():
    sources = contract("hydro", 100, 0), contract("coal", 100, 10)
    day = case([100] * 4, *sources, budgets=(EnergyBudget(("hydro",), 0, 4, 120),))
    assert solve_case(day, Options()).schedule.drawn[0].tolist() == pytest.approx([30] * 4)


def test_missing_highs_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    with pytest.raises(InputError, match="pip install"):
        solve_case(case([1], contract("a", 1, 1)), Options(solver="highs"))
