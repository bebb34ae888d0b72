"""A failure is loud."""

import os
import subprocess
import sys
from dataclasses import replace

import pytest

from tests.cases import ROOT, case, contract, unit
from ucp_xl.case import Options
from ucp_xl.solve import SolverError, solve_case, workers

GRID = case([1], contract("Grid", 1, 1))


@pytest.fixture(autouse=True)
def no_warm_worker(monkeypatch):
    monkeypatch.setattr(workers, "_spare", [])


@pytest.mark.parametrize(
    ("variable", "cause"), [("PMIP_CBC_LIBRARY", "missing-here"), ("PYTHONHOME", "encodings")]
)
def test_a_solver_that_cannot_start_is_an_error_with_its_cause(
    monkeypatch, tmp_path, variable, cause
):
    monkeypatch.setenv(variable, str(tmp_path / "missing-here"))
    with pytest.raises(SolverError, match=f"The solver could not start: .*{cause}"):
        solve_case(GRID, Options())


def test_a_fault_in_the_model_is_raised_with_where_it_happened():
    broken = replace(unit("Coal", 0, 10), curve_cost=(1.0, 2.0, 3.0, 4.0), curve_mw=(0, 5, 10))
    with pytest.raises(ValueError, match="shapes") as raised:
        solve_case(case([5], broken), Options())
    assert "model" in raised.value.__notes__[0]


def test_workers_ignore_the_environment_if_we_do(tmp_path):
    code = "from tests.solve.test_failures import *; print(solve_case(GRID, Options()).ending)"
    wrong = os.environ | {"PYTHONHOME": str(tmp_path)}
    command = [sys.executable, "-E", "-c", code]
    assert subprocess.check_output(command, cwd=ROOT, env=wrong, text=True).strip() == "gap"
