import json
from datetime import datetime, timedelta

import openpyxl
import pytest

from tests.jobs.recalc.books import COST, COST_AT_DOUBLE, planner, saved
from tests.ooxml import assert_valid
from ucp_xl.cells.errors import InputError
from ucp_xl.cli import main
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs.recalc.assignments import Assignment, assigned, parse_assignments

TOTAL = '=SUM(INDEX(Result_Costs,0,MATCH("Total cost (Rs)",INDEX(Result_Costs,1,0),0)))'


@pytest.fixture
def path(tmp_path):
    with planner(tmp_path / "plan.xlsx") as (workbook, report):
        report.write_formula("A1", TOTAL)
        report.write_formula("A2", '=[1]!UCP_SOLVE("objective",Generators,Demand)')
        report.write_formula("A3", "=A1/Lakh")
        workbook.define_name("Lakh", "=100000")
    return tmp_path / "plan.xlsx"


def run(capsys, *words):
    status = main([*map(str, words), "--json"])
    return status, json.loads(capsys.readouterr().out)


def test_a_change_flows_through_inputs_the_solve_and_the_report(path, capsys):
    formulas = saved(path, formulas=True)
    status, outcome = run(capsys, "recalc", path, "--set", "Growth=2", "--set", "Lakh=1,000")
    assert (status, outcome["warnings"]) == (0, [])
    assert outcome["objective"] == pytest.approx(COST_AT_DOUBLE)
    expected = {"A1": COST_AT_DOUBLE, "A2": COST_AT_DOUBLE, "A3": COST_AT_DOUBLE / 1000}
    assert saved(path) == pytest.approx(expected)
    assert saved(path, "My inputs")["B9"] == 400
    assert saved(path, formulas=True) == formulas
    assert_valid(path)
    assert run(capsys, "recalc", path, "--set", "'My inputs'!H1=1")[0] == 0
    assert saved(path)["A1"] == pytest.approx(COST)


@pytest.mark.parametrize("resaved", [False, True], ids=["saved as 0", "no saved value"])
def test_solve_evaluates_inputs_that_a_library_left_without_values(path, capsys, resaved):
    if resaved:
        openpyxl.load_workbook(path).save(path)
    status, outcome = run(capsys, "solve", path)
    assert outcome["warnings"] == []
    assert (status, outcome["objective"]) == (0, pytest.approx(COST))


def test_one_bad_workbook_does_not_stop_the_rest(path, capsys):
    broken = path.with_name("broken.xlsx")
    broken.write_bytes(path.read_bytes()[:2000])
    status, outcome = run(capsys, "recalc", broken, path, "--set", "Growth=2")
    assert status == 2
    assert [book["status"] for book in outcome["books"]] == ["error", "optimal"]


def test_a_change_that_makes_bad_input_leaves_the_file_alone(path, capsys):
    before = path.read_bytes()
    status, outcome = run(capsys, "recalc", path, "--set", "Growth=high")
    assert (status, outcome["errors"][0]["cell"]) == (2, "B7")
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1.05", 1.05),
        ("-1,23,456", -123456),
        ("true", True),
        ("", None),
        ("01-07-2015", datetime(2015, 7, 1)),
        ("2015-07-01 06:15", datetime(2015, 7, 1, 6, 15)),
        ("06:15", timedelta(hours=6.25)),
        ("2015", 2015),
        ("'007", "007"),
        ("Kota 1", "Kota 1"),
        ("=1+1", "=1+1"),
    ],
)
def test_values_are_taken_as_typed(text, value):
    assert parse_assignments([f"'a=b'!A1={text}"]) == [Assignment("'a=b'!A1", value)]


def changed(path, *words):
    book = FileBook(path)
    changes = assigned(book, parse_assignments(words))
    book.load(changes.package.copy())
    return book, changes.warnings


@pytest.mark.parametrize(
    "word", ["Reserve (%)=10", "reserve=10%", "My inputs!B13=10%", "my inputs!$B$13=10"]
)
def test_a_percentage_means_the_same_however_it_is_set(path, word):
    book, _ = changed(path, word)
    assert list(read_book(book).case.reserve_mw) == pytest.approx([10, 15, 20])


def test_replacing_a_formula_is_said(path):
    assert changed(path, "Report!A3=1")[1] == ["--set replaced the formula in Report!A3."]


def test_every_bad_target_is_listed(path):
    with pytest.raises(InputError) as caught:
        changed(path, "Grwth=1", "Demand=1", "B2=1", "Gone!A1=1", "Segments=2")
    hints = ["Did you mean Growth?", "more than one", "Sheet!B2", "no sheet Gone", "no row"]
    assert all(h in p.text for h, p in zip(hints, caught.value.problems, strict=True))
    with pytest.raises(InputError, match="NAME_OR_CELL=VALUE"):
        parse_assignments(["Growth"])
