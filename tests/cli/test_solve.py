"""`solve` and `check`, from file to file."""

import subprocess
import sys

import openpyxl
import pytest
from pytest import approx

from tests.model.test_lp_file import by_highs
from tests.small_example import ENERGY, OBJECTIVE, TOTAL_COST, small_workbook


def edited(path, changes):
    book = openpyxl.load_workbook(path)
    for place, value in changes.items():
        sheet, cell = place.split("!")
        book[sheet][cell] = value
    book.save(path)
    return path


def named_rows(path, name):
    book = openpyxl.load_workbook(path, data_only=True)
    ((sheet, cells),) = book.defined_names[name].destinations
    return [[cell.value for cell in row] for row in book[sheet][cells]]


def test_the_small_example_solves_in_place_as_its_first_sheet_says(ucp_xl, small):
    ran = ucp_xl("solve", small, "--gap", "0")
    assert ran.status == 0
    assert "Rs 4.92 crore" in ran.out
    assert "Warning" not in ran.err
    header, *rows = named_rows(small, "Result_Dispatch")
    mw = dict(zip(header, zip(*rows, strict=True), strict=True))
    for name, (mwh, _) in ENERGY.items():
        assert sum(mw[name]) * (0.96 if "Central" in name else 1) == approx(mwh)
    hours = {name: [h for h in range(24) if mw[name][h] > 1e-6] for name in ("Coal 2", "Gas 1")}
    assert hours == {"Coal 2": [17, 18, 19, 20, 21, 22], "Gas 1": [18, 19, 20, 21]}


def test_penalties_in_the_objective_are_told_apart_from_money(ucp_xl, small):
    assert "not money" not in ucp_xl("solve", small).out
    assert "is penalties, not money" in ucp_xl("solve", edited(small, {"Demand!B5": 9000})).out


def test_a_merit_order_schedule_says_that_it_is_one(ucp_xl, small):
    assert "feasible, by merit order" in ucp_xl("solve", small, "--method", "merit").out


def test_json_is_all_that_is_printed_and_out_leaves_the_book_alone(ucp_xl, small, tmp_path):
    before = small.read_bytes()
    report = ucp_xl("solve", small, "--gap", "0", "--json", "--out", tmp_path / "o.xlsx").json
    assert report["status"] == "optimal"
    assert (report["objective"], report["total_cost"]) == approx((OBJECTIVE, TOTAL_COST))
    assert report["saved"] == str(tmp_path / "o.xlsx")
    assert small.read_bytes() == before


def test_flags_stand_in_for_settings(ucp_xl, small):
    flags = ["--start", "01-04-2025 06:00", "--days", "0.25", "--period", "15", "--scenario", "b"]
    report = ucp_xl("solve", small, *flags, "--method", "merit", "--json").json
    assert (report["start"], report["periods"]) == ("2025-04-01T06:00", 24)
    assert (report["status"], report["bound"]) == ("feasible", None)


@pytest.mark.parametrize("command", ["solve", "check"])
def test_bad_input_names_every_cell_and_leaves_the_file(ucp_xl, small, command):
    before = edited(small, {"Generators!C5": "plenty", "Demand!B7": "#N/A"}).read_bytes()
    ran = ucp_xl(command, small)
    assert (ran.status, ran.out) == (2, "")
    assert all(words in ran.err for words in ("Generators!C5", "plenty", "Demand!B7", "#N/A"))
    assert "Traceback" not in ran.err
    assert small.read_bytes() == before


def test_json_lists_the_errors(ucp_xl, small):
    report = ucp_xl("solve", edited(small, {"Demand!B7": "much"}), "--json").json
    assert report["status"] == "error"
    assert [(e["sheet"], e["cell"]) for e in report["errors"]] == [("Demand", "B7")]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--gap", "tiny"], "tiny"),
        (["--days", "-1"], "-1"),
        (["--start", "2030-01-01"], "2030"),
        (["--solver", "cplex"], "cplex"),
        (["--out", "nowhere/at/all.xlsx"], "no such folder"),
        (["--out", "results.csv"], ".xlsx"),
        (["--tim", "3"], "unrecognized"),
    ],
)
def test_a_bad_flag_is_bad_input(ucp_xl, small, flags, words, monkeypatch):
    monkeypatch.chdir(small.parent)
    ran = ucp_xl("solve", small, *flags)
    assert ran.status == 2
    assert words in ran.err
    assert list(small.parent.iterdir()) == [small]


def test_one_bad_workbook_does_not_stop_the_rest(ucp_xl, tmp_path):
    (tmp_path / "a.xlsx").write_text("not a workbook")
    (tmp_path / "~$b.xlsx").write_text("Excel's lock file")
    small_workbook(tmp_path, "c.xlsx")
    out = tmp_path / "solved"
    ran = ucp_xl("solve", tmp_path / "*.xlsx", tmp_path / "gone.xlsx", "--out", out, "--json")
    assert ran.status == 2
    assert [book["status"] for book in ran.json["books"]] == ["error", "optimal", "error"]
    assert [path.name for path in out.iterdir()] == ["c.xlsx"]


def test_several_workbooks_cannot_share_one_file(ucp_xl, small):
    other = small_workbook(small.parent, "other.xlsx")
    ran = ucp_xl("solve", small, other, "--out", small.parent / "both.xlsx")
    assert (ran.status, "must be a folder" in ran.err) == (2, True)
    assert set(small.parent.iterdir()) == {small, other}


def test_check_does_not_call_a_missing_solver_ready(ucp_xl, small, monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    ran = ucp_xl("check", small, "--solver", "highs")
    assert (ran.status, "pip install" in ran.err) == (2, True)


def test_a_fault_of_ours_exits_1_without_a_traceback(ucp_xl, small, monkeypatch):
    monkeypatch.setattr("ucp_xl.jobs.solve.solve_reading", lambda *_, **__: 1 / 0)
    ran = ucp_xl("solve", small)
    assert ran.status == 1
    assert "ZeroDivisionError" in ran.err
    assert "Traceback" not in ran.err


def test_check_describes_the_case_and_writes_nothing(ucp_xl, small):
    before = edited(small, {"Generators!E5": 325}).read_bytes()
    ran = ucp_xl("check", small)
    assert ran.status == 0
    assert "24 periods of 60 min from 1 Apr 2025 00:00; 3 units, 2 contracts" in ran.out
    assert "Warning: Generators!E5" in ran.out
    assert "add-names" not in ran.out
    assert small.read_bytes() == before


def test_check_offers_to_name_tables_that_it_had_to_find(ucp_xl, small):
    book = openpyxl.load_workbook(small)
    del book["Demand"].tables["Demand"]
    book.save(small)
    assert "(Demand): ucp-xl add-names" in ucp_xl("check", small).out


def test_a_solve_loads_no_heavy_library(small):
    code = (
        "import sys; from ucp_xl.cli import main; assert main(sys.argv[1:]) == 0;"
        "print(sorted({'pandas', 'openpyxl', 'xlwings', 'cellrune', 'mip'} & set(sys.modules)))"
    )
    printed = subprocess.check_output([sys.executable, "-c", code, "solve", small], text=True)
    assert printed.splitlines()[-1] == "[]"


def test_solving_a_day_that_next_day_has_left_behind_is_warned_of(ucp_xl, small):
    assert ucp_xl("solve", small, "--days", "0.5").status == 0
    assert ucp_xl("next-day", small, "--days", "0.5").status == 0
    again = ucp_xl("solve", small, "--start", "2025-04-01", "--days", "0.5")
    assert (again.status, "Undo next day first" in again.err) == (0, True)


def test_the_written_model_gives_another_solver_the_same_objective(ucp_xl, small, tmp_path):
    assert ucp_xl("solve", small, "--write-model", tmp_path / "day.lp").status == 0
    assert by_highs(tmp_path / "day.lp")[0] == approx(OBJECTIVE)


def test_the_model_is_never_written_over_a_workbook(ucp_xl, small):
    before = small.read_bytes()
    ran = ucp_xl("solve", small, "--write-model", small)
    assert ran.status != 0
    assert "expected a name with .lp" in ran.err
    assert small.read_bytes() == before
