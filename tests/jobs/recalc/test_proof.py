"""The engine is trusted only where it gets what Excel saved."""

import pytest

from tests.hosts.file.books import written
from tests.jobs.recalc.books import COST, COST_AT_DOUBLE, planner, saved
from ucp_xl.api.files import open_workbook
from ucp_xl.cells.edits import SetCells
from ucp_xl.hosts.file.save import save_sheets
from ucp_xl.hosts.formulas.engine import Engine
from ucp_xl.jobs.recalc import Recalc
from ucp_xl.jobs.recalc.recalculation import Recalculation


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.xlsx"


def recalc(path, *assignments, **options):
    recalculation = Recalculation(open_workbook(path), Recalc(assignments, **options))
    return " ".join(recalculation.save([], None).warnings)


@pytest.mark.parametrize("header", ["Price (Rs/kWh)", "Loss (%)", "A+B, or C-D", "Rs: 2.5 & up"])
def test_a_tables_column_may_have_any_header(path, header):
    with written(path) as (workbook, sheet):
        sheet.add_table("A1:A2", {"name": "Fuels", "columns": [{"header": header}], "data": [[2]]})
        workbook.define_name("Prices", f"=Fuels[{header}]")
        sheet.write_formula("C1", f"=SUM(Fuels[{header}])+SUM(Prices)", None, 4)
    assert recalc(path, "A2=4") == ""
    assert saved(path, "Data")["C1"] == 8


def test_a_named_list_can_be_indexed(path):
    with written(path) as (workbook, sheet):
        workbook.define_name("Rates", "={3.25,4.1,7.35}")
        sheet.write("A1", 2)
        sheet.write_formula("B1", "=IFERROR(INDEX(Rates,A1),0)", None, 4.1)
    assert recalc(path, "A1=3") == ""
    assert saved(path, "Data")["B1"] == 7.35


def test_a_macros_spill_can_still_be_referred_to(path):
    with written(path) as (_, sheet):
        sheet.write_dynamic_array_formula("C1:C2", "=MYMACRO()", None, 5)
        sheet.write("C2", 6)
        sheet.write_dynamic_array_formula("D1", "=SUM(_xlfn.ANCHORARRAY(C1))", None, 11)
    warnings = recalc(path)
    assert ("Data!C1" in warnings, "Data!D1" in warnings) == (True, False)
    assert saved(path, "Data") == {"C1": 5, "C2": 6, "D1": 11}


def disputed(path):
    """Excel is supposed to have made B1 7, where the engine makes it 2."""
    with written(path) as (_, sheet):
        sheet.write_column("A1", [1, 10])
        sheet.write_formula("B1", "=A1*2", None, 7)
        sheet.write_formula("C1", "=B1+A2", None, 17)
        sheet.write_formula("D1", "=A2*3", None, 30)
    return path


def test_only_the_formula_at_fault_is_distrusted(path):
    warnings = recalc(disputed(path), "A2=20")
    assert ("Data!B1" in warnings, "Data!C1" in warnings) == (True, False)
    assert [saved(path, "Data")[cell] for cell in ("B1", "C1", "D1")] == [7, 27, 60]


def test_values_known_to_be_out_of_date_can_be_ignored(path):
    assert recalc(disputed(path), ignore_saved=True) == ""
    assert saved(path, "Data")["C1"] == 12


def test_an_edit_never_leaves_a_value_that_is_out_of_date(path):
    book = open_workbook(disputed(path))
    assert save_sheets(book, [], edits=[SetCells("Data", 1, 0, [[20]])]).warnings == ()
    assert saved(path, "Data")["C1"] == 27
    (warning,) = save_sheets(book, [], edits=[SetCells("Data", 0, 0, [[5]])]).warnings
    assert "Data!B1" in warning
    assert [saved(path, "Data")[cell] for cell in ("B1", "C1", "D1")] == ["#N/A", "#N/A", 60]


def test_a_plain_reading_builds_on_what_excel_saved(path):
    with written(path) as (_, sheet):
        sheet.write_formula("A1", "=1+1", None, 7)
        sheet.write_formula("B1", "=A1*2")
    assert open_workbook(path).rows("Data") == [[7, 14]]


def test_todays_date_is_no_disagreement(path):
    with written(path) as (_, sheet):
        sheet.write_formula("A1", "=TODAY()", None, 40000)
        sheet.write_formula("B1", "=A1+1", None, 40001)
    assert recalc(path) == ""
    cells = saved(path, "Data")
    assert cells["B1"] == cells["A1"] + 1 > 45000


def test_results_that_a_later_solve_replaced_are_no_disagreement(path, ucp_xl):
    with planner(path) as (_, report):
        report.write_formula("A1", "=INDEX(Result_Dispatch,2,2)")
        report.write_formula("A2", "=A1*2")
    assert ucp_xl("recalc", path).status == 0
    assert ucp_xl("solve", path, "--start", "2015-07-01 01:00").status == 0
    assert ucp_xl("recalc", path, "--json").json["warnings"] == []
    assert saved(path) == pytest.approx({"A1": 100, "A2": 200})


@pytest.mark.parametrize(
    ("formula", "change"),
    [
        ("=MyMacro(B1)", "Report!B1=2"),
        ("=B1*5", "Report!B1=2"),
        ("=MyMacro(B2)", "Report!B1=2"),
        ("=MyMacro(Factor)", "Factor=2"),
        ("=MyMacro(Alias)", "Report!B1=2"),
        ("=MyMacro(Rates[Rate])", "Report!E2=2"),
        ('=MyMacro(INDIRECT("B1"))', "Report!B1=2"),
    ],
)
def test_a_change_that_cannot_be_carried_to_an_input_is_an_error(path, ucp_xl, formula, change):
    with planner(path) as (workbook, report):
        workbook.define_name("Factor", "=1")
        workbook.define_name("Alias", "=Report!$B$1")
        columns = [{"header": "Other"}, {"header": "Rate"}]
        report.add_table("D1:E2", {"name": "Rates", "columns": columns, "data": [[1, 1]]})
        report.write_column("B1", [1, "=B1"])
        report.write_formula("A1", formula, None, 1)
        workbook.get_worksheet_by_name("My inputs").write_formula("H1", "=Report!A1", None, 1)
    before = path.read_bytes()
    ran = ucp_xl("recalc", path, "--set", change, "--json")
    assert (ran.status, ran.json["errors"][0]["cell"]) == (2, "B7")
    assert "Report!A1 cannot be evaluated" in ran.json["errors"][0]["message"]
    assert path.read_bytes() == before
    if "INDIRECT" not in formula:
        elsewhere = ucp_xl("recalc", path, "--set", "Report!D2=2", "--json")
        assert elsewhere.json["objective"] == pytest.approx(COST)


def test_a_change_that_cannot_be_carried_to_a_report_is_a_warning(path, ucp_xl):
    with planner(path) as (_, report):
        report.write_formula("A1", "=MyMacro(Growth)", None, 1)
    outcome = ucp_xl("recalc", path, "--set", "Growth=2", "--json").json
    assert outcome["objective"] == pytest.approx(COST_AT_DOUBLE)
    assert "--set should change Report!A1" in outcome["warnings"][0]


@pytest.mark.parametrize("step", [1, -1], ids=["down", "up"])
def test_a_chain_of_calls_takes_a_few_calculations_however_long(path, monkeypatch, step):
    rows = range(1, 61)[::step]
    with written(path) as (_, sheet):
        sheet.write(f"B{rows[0]}", 0)
        for row in rows[1:]:
            sheet.write(f"A{row}", f"=UCP_LANDED(MAX(B{row - step},0)+1,UCP_LANDED(1,0,0),0)+1")
            sheet.write(f"B{row}", f"=A{row}+1")
    calls, calculate = [], Engine.calculate
    monkeypatch.setattr(Engine, "calculate", lambda engine: calls.append(calculate(engine)))
    assert recalc(path) == ""
    assert saved(path, "Data")[f"B{rows[-1]}"] == 4 * 59
    assert len(calls) < 10
