from datetime import datetime, time

import openpyxl
import pytest

from tests.hosts.file.books import SHEET, costs, plain, with_cells, written
from tests.ooxml import assert_consistent, assert_valid, parts
from ucp_xl.cells.book import Region
from ucp_xl.cells.edits import AddSheet, SetCells, SetRegion
from ucp_xl.cells.errors import InputError
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.file.formula_text import shifted
from ucp_xl.hosts.file.save import save_sheets


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.xlsx"


def edited(path, *edits):
    save_sheets(FileBook(path), [], edits=edits)
    assert_consistent(path)
    return FileBook(path)


def refused(path, *edits):
    before = path.read_bytes()
    with pytest.raises(InputError) as caught:
        edited(path, *edits)
    assert path.read_bytes() == before
    return str(caught.value)


def with_table(path, extra=lambda workbook, sheet: None, **options):
    with written(path) as (workbook, sheet):
        columns = [{"header": "Name"}, {"header": "MW"}]
        table = {"name": "Units", "columns": columns, "data": [["A", 1], ["B", 2]]}
        sheet.add_table(options.pop("cells", "A1:B3"), table | options)
        extra(workbook, sheet)
    return path


def table(path):
    found = openpyxl.load_workbook(path)["Data"].tables["Units"]
    return found.ref, found.autoFilter.ref, [column.name for column in found.tableColumns]


def test_a_new_sheet_takes_values_and_a_name_alongside_results(path):
    rows = [["Time", "=1+1"], [datetime(2015, 7, 1, 6), 0.15], [time(6, 15), True]]
    region = Region("Demand", "It's new", 1, 1, 3, 2)
    edits = [AddSheet("It's new"), SetCells("It's new", 1, 1, rows, {1: "0%"}), SetRegion(region)]
    save_sheets(FileBook(plain(path)), [costs()], edits=edits)
    book = FileBook(path)
    assert book.sheet_names() == ["Data", "It's new"]
    assert [row[1:] for row in book.rows("It's new")[1:]] == rows
    assert book.shown_as_percent("It's new", 2, 1, 2) == [False, True]
    assert region in book.regions()
    assert not book.has_formula("It's new", 1, 2)
    assert_valid(path)


def test_styles_and_everything_else_on_the_sheet_stay(path):
    with written(path) as (workbook, sheet):
        sheet.set_column(2, 2, 20, workbook.add_format({"italic": True}))
        sheet.write_row(0, 0, [1, 2], workbook.add_format({"bold": True}))
        sheet.write(4, 0, "below")
        sheet.write_comment("A1", "mine")
        sheet.add_sparkline("E1", {"range": "A1:B1"})
    before = parts(path)
    book = edited(path, SetCells("Data", 0, 0, [[5, None, 7], [], ["x"]], {0: "0.00"}))
    assert book.rows("Data") == [[5, None, 7], [], ["x"], [], ["below"]]
    sheet = openpyxl.load_workbook(path)["Data"]
    assert [sheet["A1"].font.b, sheet["B1"].font.b, sheet["C1"].font.i] == [True] * 3
    assert sheet["A1"].number_format == "0.00"
    after = parts(path)
    assert after[SHEET].split(b'<row r="5"')[1] == before[SHEET].split(b'<row r="5"')[1]
    assert after["xl/comments1.xml"] == before["xl/comments1.xml"]


def test_cells_that_shared_an_overwritten_formula_keep_theirs(path):
    with_cells(
        path,
        '<row r="1"><c r="B1"><f t="shared" ref="B1:B3" si="0">A1&amp;$A$1</f><v>1</v></c></row>'
        '<row r="2"><c r="B2"><f t="shared" si="0"/><v>1</v></c></row>'
        '<row r="3"><c r="B3"><f t="shared" si="0"/><v>1</v></c></row>',
    )
    edited(path, SetCells("Data", 0, 1, [[9]]))
    column = openpyxl.load_workbook(path)["Data"]["B"]
    assert [cell.value for cell in column] == [9, "=A2&$A$1", "=A3&$A$1"]


def test_copying_a_formula_moves_only_its_relative_references():
    formula = """LOG10(A1)+SUM($B2:C$3,D:D,4:4)&"A1"&'Q1 A1'!A1&Q1!A1&T1[A1]&Rate1x+1E5"""
    moved = """LOG10(B3)+SUM($B4:D$3,E:E,6:6)&"A1"&'Q1 A1'!B3&Q1!B3&T1[A1]&Rate1x+1E5"""
    assert shifted(formula, 2, 1) == moved


def test_part_of_an_array_formula_is_refused(path):
    with written(path) as (_, sheet):
        sheet.write_array_formula("A1:A2", "{={1;2}}", None, 1)
    assert "Data!A1:A2" in refused(path, SetCells("Data", 1, 0, [[5]]))
    assert edited(path, SetCells("Data", 0, 0, [[4], [5]])).rows("Data") == [[4], [5]]


def test_a_table_grows_and_shrinks_with_its_headers(path):
    rows = [["Name", "Max\n(MW)", "Fuel"], ["A", 1, "Coal"], ["B", 2, "Gas"], ["C", 3, "Gas"]]
    grown = SetRegion(Region("units", "Data", 0, 0, 3, 2))
    edited(with_table(path), SetCells("Data", 0, 0, rows), grown)
    assert table(path) == ("A1:C4", "A1:C4", ["Name", "Max\n(MW)", "Fuel"])
    assert_valid(path)
    book = edited(path, SetRegion(Region("Units", "Data", 0, 0, 0, 0)))
    assert table(path) == ("A1:A2", "A1:A2", ["Name"])
    assert book.regions() == [Region("Units", "Data", 0, 0, 1, 0)]


def test_a_tables_headers_become_distinct_text(path):
    wider = SetRegion(Region("Units", "Data", 0, 0, 2, 3))
    book = edited(with_table(path), SetCells("Data", 0, 1, [["name", 7, None]]), wider)
    assert table(path)[2] == book.rows("Data")[0] == ["Name", "name ", "7", "Column4"]


def test_the_totals_row_moves_down_and_a_calculated_column_fills(path):
    columns = [
        {"header": "Name", "total_string": "Total"},
        {"header": "MW", "total_function": "sum"},
        {"header": "Twice", "formula": "=2*Units[[#This Row],[MW]]"},
    ]
    with_table(path, cells="A1:C4", columns=columns, total_row=True)
    grown = SetRegion(Region("Units", "Data", 0, 0, 3, 2))
    book = edited(path, SetCells("Data", 3, 0, [["C", 4]]), grown)
    assert table(path)[:2] == ("A1:C5", "A1:C4")
    assert book.rows("Data")[3:] == [["C", 4, 8], ["Total", 7]]
    assert_valid(path)


@pytest.mark.parametrize("refers_to", ["=Data!$A$1:$B$3", "=Units[#All]"])
def test_a_table_follows_a_name_on_the_same_cells(path, refers_to):
    with_table(path, lambda workbook, _: workbook.define_name("Demand", refers_to))
    book = edited(path, SetRegion(Region("Demand", "Data", 0, 0, 5, 1)))
    assert [(r.name, r.bottom) for r in book.regions()] == [("Units", 5), ("Demand", 5)]


def test_a_name_local_to_a_sheet_is_moved_not_doubled(path):
    with written(path) as (workbook, _):
        workbook.define_name("Data!Demand", "=Data!$A$1:$B$2")
    region = Region("Demand", "Data", 0, 0, 9, 1)
    assert edited(path, SetRegion(region)).regions() == [region]


def test_edits_that_would_spoil_the_workbook_are_refused(path):
    def extra(_, sheet):
        sheet.add_table("A5:B6", {"name": "Other"})
        sheet.write_formula("E1", "=SUM(Units[MW])", None, 3)

    with_table(path, extra)
    assert "grow into Other" in refused(path, SetRegion(Region("Units", "Data", 0, 0, 4, 1)))
    assert "Data!E1" in refused(path, SetCells("Data", 0, 1, [["Max"]]))
    assert "already" in refused(path, AddSheet("DATA"))
    assert "31 characters" in refused(path, AddSheet("a/b"))
    assert "no such sheet" in refused(path, SetCells("Gone", 0, 0, [[1]]))
    assert "edge" in refused(path, SetCells("Data", 1_048_575, 0, [[1], [2]]))


def test_formulas_that_depend_on_an_edit_are_not_left_stale(path):
    with written(path) as (_, sheet):
        sheet.write("A1", 100)
        sheet.write_formula("B1", "=A1*5%", None, 5)
        sheet.write_formula("C1", "=1+1", None, 3)
    edited(path, SetCells("Data", 0, 0, [[200]]))
    row = openpyxl.load_workbook(path, data_only=True)["Data"][1]
    assert [cell.value for cell in row] == [200, 10, 3]
