from datetime import datetime

import openpyxl
import pytest

from tests.hosts.file.books import SHEET, repack, swap, with_cells, written
from tests.jobs.recalc.books import COST, planner, saved
from tests.ooxml import assert_consistent, assert_valid
from ucp_xl.api.files import open_workbook
from ucp_xl.cells.book import BrokenName, Region
from ucp_xl.jobs.recalc import Recalc
from ucp_xl.jobs.recalc.recalculation import Recalculation


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.xlsx"


def recalc(path):
    warnings = Recalculation(open_workbook(path), Recalc()).save([], None).warnings
    assert_consistent(path)
    return warnings


@pytest.mark.parametrize(
    "prefix", ["", "[1]!", "_xll.", "_xludf.", "'C:\\Add-ins (new)\\ucp_xl.xlam'!", "ucp_xl.xlam!"]
)
def test_a_call_is_known_however_excel_saved_it(path, prefix):
    with written(path) as (_, sheet):
        sheet.write_formula("A1", f"={prefix}UCP_LANDED(3, 0.4, 4%)")
    assert recalc(path) == ()
    assert saved(path, "Data") == {"A1": pytest.approx(3.525)}


def test_arguments_mean_what_they_would_in_their_own_cell(path):
    with written(path) as (workbook, sheet):
        landed = "=UCP_LANDED(Rates[[#This Row],[Rate]],ROW(),0)"
        columns = [{"header": "Rate"}, {"header": "Landed", "formula": landed}]
        sheet.add_table("A1:B3", {"name": "Rates", "columns": columns, "data": [[10], [20]]})
        workbook.define_name("Data!Half", "=0.5")
        sheet.write_formula("D1", "=UCP_LANDED(B2+B3,MAX(0,1),Half)")
        sheet.write_formula("D2", "=1+ucp_landed(UCP_LANDED(D1,0,0.5),Z99,)*-UCP_LANDED(1,1,0)")
        sheet.write_formula("D3", '="UCP_LANDED(1,"&UCP_LANDED(SUM({1,2}),0,0)&")"')
        sheet.write_formula("D4", '=UCP_LANDED("a ""b"", c",0,0)')
    assert recalc(path) == ()
    cells = saved(path, "Data")
    assert [cells[c] for c in ("B2", "B3", "D1", "D2")] == [12, 23, 71, -283]
    assert cells["D3"] == "UCP_LANDED(1,3)"
    assert cells["D4"].startswith("#UCP: ")


def test_names_that_are_relative_or_local_to_another_sheet(path):
    with written(path) as (workbook, sheet):
        workbook.add_worksheet("Old rates").write("A1", 3)
        workbook.define_name("'Old rates'!Rate", "='Old rates'!$A$1")
        workbook.define_name("Rate", "=100")
        workbook.define_name("Beside", "=Data!$A1")
        sheet.write_row(
            "A2", [7, "='Old rates'!Rate+Rate+[0]!Rate", "=UCP_LANDED(Beside,Beside*2,0)"]
        )
    assert recalc(path) == ()
    assert saved(path, "Data") == {"A2": 7, "B2": 203, "C2": 21}


@pytest.mark.parametrize("table", ["Rates", "rates", "Rates[]"])
def test_a_tables_name_alone_means_its_data(path, table):
    with written(path) as (_, sheet):
        sheet.add_table("A1:B3", {"name": "Rates", "data": [["Kota", 3], ["Anta", 5]]})
        sheet.write_formula("D1", f'=VLOOKUP("Anta",{table},2,FALSE)*ROWS({table})&" Rates"')
        sheet.write_formula("D2", f"=UCP_LANDED(SUM({table}),0,0)")
    assert recalc(path) == ()
    assert [saved(path, "Data")[cell] for cell in ("D1", "D2")] == ["10 Rates", 8]


def test_a_tables_totals_row(path):
    with written(path) as (_, sheet):
        columns = [{"header": "MWh", "total_function": "sum"}]
        table = {"name": "Bills", "columns": columns, "data": [[10], [20]], "total_row": True}
        sheet.add_table("A1:A4", table)
        sheet.write_formula("C1", "=Bills[[#Totals],[MWh]]+ROWS(Bills[#All])")
    assert recalc(path) == ()
    assert saved(path, "Data")["C1"] == 34


def test_calls_filled_down_as_a_shared_formula(path):
    with_cells(
        path,
        '<row r="1"><c r="A1"><v>1</v></c></row>'
        '<row r="2"><c r="A2"><f t="shared" ref="A2:A3" si="0">UCP_LANDED(A1,0,0.5)</f></c></row>'
        '<row r="3"><c r="A3"><f t="shared" si="0"/></c></row>',
    )
    recalc(path)
    assert saved(path, "Data") == {"A1": 1, "A2": 2, "A3": 4}


def test_a_table_spills_and_later_formulas_see_all_of_it(path):
    with planner(path) as (_, report):
        report.write_dynamic_array_formula("A1", '=UCP_SOLVE("dispatch",Generators,Demand)')
        report.write_formula("A7", "=SUM(B2:B4)*2000+UCP_LANDED(C4,0,0)*5000")
        report.write_formula("A8", '=INDEX(UCP_SOLVE("dispatch",Generators,Demand),4,3)')
        report.write_array_formula("A9:B10", "{=UCP_LANDED({1;2},0,0.5)}")
    assert recalc(path) == ()
    cells = saved(path)
    assert [cells[c] for c in ("B1", "B2", "B3", "B4")] == pytest.approx(["Cheap", 100, 150, 150])
    assert [cells["A7"], cells["A8"]] == pytest.approx([COST, 50])
    assert [cells[c] for c in ("A9", "B9", "A10", "B10")] == [2, 2, 4, 4]
    assert_valid(path)


@pytest.mark.parametrize("size", [2, 5])
def test_a_spill_shrinks_and_grows(path, size):
    with written(path) as (_, sheet):
        sheet.write_dynamic_array_formula("A1:A3", f"=_xlfn.SEQUENCE({size})")
    recalc(path)
    assert saved(path, "Data") == {f"A{n}": n for n in range(1, size + 1)}
    assert saved(path, "Data", formulas=True)["A1"].ref == f"A1:A{size}"


def test_a_spill_never_overwrites_a_cell(path):
    with written(path) as (_, sheet):
        sheet.write_dynamic_array_formula("A1:A2", "=_xlfn.SEQUENCE(4)")
        sheet.write("A4", "mine")
    recalc(path)
    assert saved(path, "Data") == {"A1": "#VALUE!", "A4": "mine"}


def test_what_cannot_be_evaluated_keeps_its_value_and_is_named(path):
    formulas = ["=MyMacro(1)", "=[1]Rates!A1", "=A3+1", "=UCP_NEW(1)", "=UCP_LANDED(Other(),0,0)"]
    with written(path) as (_, sheet):
        for row, formula in enumerate(formulas):
            sheet.write_formula(row, 0, formula, None, 10**row)
        sheet.write_formula("B1", "=SUM(A1:A5)+UCP_LANDED(A2,0,0.5)+UCP_LANDED(A5,0,0)")
        sheet.write_formula("B2", "=1/0")
    warnings = recalc(path)
    assert saved(path, "Data") == {f"A{n + 1}": 10**n for n in range(5)} | {
        "B1": 21131,
        "B2": "#DIV/0!",
    }
    reasons = ["MYMACRO", "another workbook", "circular", "UCP_NEW", "OTHER"]
    assert len(warnings) == 5
    for row, reason in enumerate(reasons, 1):
        assert any(f"Data!A{row} " in w and reason in w for w in warnings), warnings


def test_with_no_saved_value_either_it_is_an_error_never_a_blank(path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["=MyMacro(1)", "=IFERROR(A1,0)", "=DATE(2015,7,1)", "=15%", '=""'])
    workbook.active["C1"].number_format = "dd-mm-yyyy"
    workbook.active["D1"].number_format = "0%"
    workbook.save(path)
    book = open_workbook(path)
    macro, dependent, *rest = book.rows("Sheet")[0]
    assert "MYMACRO" in macro.text
    assert "no saved value" in dependent.text
    assert rest == [datetime(2015, 7, 1), 0.15, None]
    assert book.shown_as_percent("Sheet", 3, 0, 0) == [True]


def test_a_value_that_excel_saved_is_trusted(path):
    with written(path) as (_, sheet):
        sheet.write_formula("A1", "=1+1")
    repack(path, {"xl/workbook.xml": swap(b' fullCalcOnLoad="1"', b"")})
    assert open_workbook(path).rows("Data") == [[0]]


def test_dates_of_the_1904_system(path):
    with written(path, date_1904=True) as (workbook, sheet):
        sheet.write_formula("A1", "=DATE(2015,7,1)", workbook.add_format({"num_format": 14}))
    assert open_workbook(path).rows("Data") == [[datetime(2015, 7, 1)]]
    recalc(path)
    assert saved(path, "Data") == {"A1": datetime(2015, 7, 1)}


def test_names_that_grow_with_their_data(path):
    with written(path, "My data") as (workbook, sheet):
        sheet.write_column("B2", ["Time", 1, 2, 3])
        count = "COUNTA('My data'!$B:$B)"
        workbook.define_name("Demand", f"=OFFSET('My data'!$B$2,0,0,{count},2)")
        workbook.define_name("Market", f"='My data'!$B$2:INDEX('My data'!$D:$D,{count}+1)")
        workbook.define_name("Gone", "=OFFSET(#REF!,0,0,1,1)")
    assert open_workbook(path).regions() == [
        Region("Demand", "My data", 1, 1, 4, 2),
        BrokenName("Gone", "OFFSET(#REF!,0,0,1,1)"),
        Region("Market", "My data", 1, 1, 4, 3),
    ]


def test_a_workbook_that_the_engine_refuses_keeps_its_values(path):
    with written(path) as (_, sheet):
        sheet.write_formula("A1", "=1+1", None, 7)
        sheet.write("A2", "text")
    repack(path, {SHEET: swap(b't="s"><v>0<', b't="s"><v>9<')})
    (warning,) = Recalculation(open_workbook(path), Recalc()).save([], None).warnings
    assert "Data!A1" in warning
    assert open_workbook(path).rows("Data")[0] == [7]


def test_a_formula_that_is_not_an_array_shows_a_tables_first_cell(path):
    with written(path) as (_, sheet):
        sheet.write_formula("C5", "=UCP_LANDED({1;2},0,0.5)")
    assert recalc(path) == ()
    assert saved(path, "Data") == {"C5": 2}


def test_let_variables_and_what_if_tables_keep_their_values(path):
    let = "_xlfn.LET(_xlpm.x,2,UCP_LANDED(_xlpm.x,0,0))"
    table = '<f t="dataTable" ref="B2:B3" dt2D="0" dtr="0" r1="D1"/>'
    with_cells(
        path,
        f'<row r="1"><c r="A1"><f>{let}</f><v>7</v></c><c r="B1"><f>B2+B3</f></c></row>'
        f'<row r="2"><c r="B2">{table}<v>10</v></c></row><row r="3"><c r="B3"><v>20</v></c></row>',
    )
    warnings = " ".join(recalc(path))
    assert "Data!A1" in warnings
    assert "Data!B2" in warnings
    assert saved(path, "Data") == {"A1": 7, "B1": 30, "B2": 10, "B3": 20}


def test_indirect_in_an_argument_looks_on_the_sheet_of_its_formula(path):
    with written(path) as (workbook, sheet):
        workbook.add_worksheet("Ram's").write_row("A1", [7, '=UCP_LANDED(INDIRECT("A1"),0,0)'])
        workbook.define_name("Rate", "=Data!$A$2")
        sheet.write_column("A1", [3, 4, "A1"])
        addresses = ['"A"&MAX(1,2)', 'INDIRECT("A3"),TRUE', "\"'Ram''s'!A1\"", '"Rate"']
        sheet.write_column("B1", [f"=UCP_LANDED(INDIRECT({text}),0,0)" for text in addresses])
    assert recalc(path) == ()
    assert [saved(path, "Data")[f"B{row}"] for row in (1, 2, 3, 4)] == [4, 3, 7, 4]
    assert saved(path, "Ram's")["B1"] == 7
