"""The installed copy's commands, on Windows Python."""

import json
import re

import openpyxl
import pytest
from pytest import approx

from tests.ooxml import assert_consistent
from tests.small_example import OBJECTIVE

pytestmark = pytest.mark.xdist_group("wine")


@pytest.mark.parametrize("solver", ["cbc", "highs"])
def test_a_solve_is_proven_optimal(windows, example, solver):
    book = example("small")
    report = windows.ucp_xl("solve", book, "--gap", "0", "--solver", solver, "--json").json
    assert report["status"] == "optimal"
    assert (report["objective"], report["bound"]) == approx((OBJECTIVE, OBJECTIVE))
    assert_consistent(book)


def test_another_pythons_variables_do_no_harm(windows, example):
    other = {"PYTHONHOME": r"C:\Python27", "PYTHONPATH": r"C:\Python27\Lib"}
    assert windows.ucp_xl("solve", example("small"), "--json", **other).json["status"] == "optimal"


def test_dropping_a_workbook_on_solve_cmd_solves_it(windows, example):
    book = example("small")
    ran = windows.double_click(windows.installed / "Solve.cmd", book)
    assert ran.status == 0, ran.out + ran.err
    assert "Summary" in openpyxl.load_workbook(book).sheetnames


def test_recalc_sets_a_cell_and_evaluates_our_functions(windows, example):
    path = example("small")
    book = openpyxl.load_workbook(path)
    book.create_sheet("Mine").append([1, "=UCP_LANDED(A1,0.4,0.04)"])
    book.save(path)
    report = windows.ucp_xl("recalc", path, "--set", "Mine!A1=3", "--gap", "0", "--json").json
    assert report["objective"] == approx(OBJECTIVE)
    landed = openpyxl.load_workbook(path, data_only=True)["Mine"]["B1"].value
    assert landed == approx(3 / 0.96 + 0.4)


def test_a_study_on_two_workers_agrees_with_linux(windows, example, ucp_xl):
    book, flags = example("small"), ("--workers", "2", "--gap", "0", "--fresh", "--json")
    there = windows.ucp_xl("compare", book, *flags).json
    here = ucp_xl("compare", book, *flags).json
    figures = {key: value for key, value in here.items() if isinstance(value, float)}
    assert figures
    assert {key: there[key] for key in figures} == approx(figures, abs=1)
    assert there["warnings"] == here["warnings"]


def test_ctrl_c_keeps_the_best_schedule(windows, example):
    book = example("rajasthan")
    slow = ("--start", "2016-01-04", "--days", "3", "--gap", "0", "--time-limit", "600")
    ran = windows.inside("ctrl_c", "solve", book, *slow, "--json")
    assert (ran["pressed"], ran["status"]) == (True, 0), ran["err"]
    report = json.loads(ran["out"])
    assert report["status"] == "feasible"
    assert any(re.search("stopped|cancelled", warning) for warning in report["warnings"])
    assert "Summary" in openpyxl.load_workbook(book, read_only=True).sheetnames


def test_a_workbook_that_excel_holds_is_solved_into_a_copy(windows, example):
    book = example("small")
    before = book.read_bytes()
    ran = windows.inside("locked", book)
    assert ran["status"] == 0
    assert "is open in another program" in ran["err"]
    assert book.read_bytes() == before
    assert "Summary" in openpyxl.load_workbook(book.with_stem(f"{book.stem} (solved)")).sheetnames
