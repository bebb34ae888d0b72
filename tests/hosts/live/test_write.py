"""Writing into the open workbook: xlwings for the values, and the add-in's VBA for the rest."""

from dataclasses import replace
from datetime import datetime, time

import pytest
import xlsxwriter

from tests.addin.com import CALL_REJECTED, EXCEPTION, IGNORED_WHILE_EDITING, ComError
from ucp_xl.cells.book import Region
from ucp_xl.cells.edits import AddSheet, SetCells, SetRegion
from ucp_xl.cells.sheet import Area, Block, Chart, Formula, Series, Shading, Sheet, Style
from ucp_xl.hosts.live import retry
from ucp_xl.hosts.live.book import LiveBook
from ucp_xl.hosts.live.cells import to_excel
from ucp_xl.hosts.live.retry import ExcelError, refusal_ignored
from ucp_xl.hosts.live.write import write

TEXTS = ["=1+1", "007", "A&B <1>", "कोटा 1", "'quoted", "TRUE", "1-Jul", "#N/A", "15%"]
HEAD = Style(bold=True, colour="#FFFFFF", fill="#1F3864", upright=True, align="center")
CHART = Chart(
    kind="stacked area",
    title="Mix",
    series=[
        Series(
            name=name,
            sheet="costs",
            values=Area(1, 1, 2, 1),
            categories=Area(1, 0, 2, 0),
            colour="#0000FF",
            line=line,
        )
        for name, line in (("Demand", True), ('="Coal"', False))
    ],
    top=5,
    left=0,
    width_px=400,
    height_px=200,
    y_title="MW",
    label_every=4,
)


def costs(*numbers, **changes):
    rows = [[datetime(2015, 7, 1, hour), number] for hour, number in enumerate(numbers)]
    styles = [Style(number_format="dd-mmm-yyyy hh:mm"), Style(number_format="0.00")]
    blocks = [
        Block(top=0, left=0, rows=[["Time", "Cost"]], styles=[HEAD, HEAD]),
        Block(top=1, left=0, rows=rows, styles=styles),
    ]
    names = {"Result_Costs": Area(0, 0, len(rows), 1)}
    return replace(Sheet(key="costs", title="Costs", blocks=blocks, names=names), **changes)


@pytest.fixture
def excel(open_in_excel, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as workbook:
        workbook.add_worksheet("Costs").write_row("A1", ["mine", 1])
        data = workbook.add_worksheet("Data")
        data.add_table("A1:B4", {"name": "Fleet", "total_row": True, "data": [[1, 2], [3, 4]]})
        workbook.define_name("Data!Local", "=Data!$E$1")
    excel = open_in_excel(tmp_path / "book.xlsx")
    excel.do('Worksheets("Data").Activate: Range("D7:E8").Select')
    excel.write = lambda *sheets, edits=(): write(LiveBook(excel.link()), sheets, edits)
    excel.rows = lambda title: LiveBook(excel.link()).rows(title)
    return excel


def state(excel):
    names = (
        "ScreenUpdating",
        "Calculation",
        "EnableEvents",
        "Interactive",
        "DisplayAlerts",
        "ActiveSheet.Name",
    )
    return [excel[f"Application.{name}"] for name in (*names, "Selection.Address")]


def test_a_users_sheet_of_the_same_name_is_untouched(excel):
    assert excel.write(costs(5, 6)) == []
    assert excel.rows("Costs") == [["mine", 1]]
    assert excel.rows("Costs (UCP)") == [
        ["Time", "Cost"],
        [datetime(2015, 7, 1, 0), 5],
        [datetime(2015, 7, 1, 1), 6],
    ]
    assert LiveBook(excel.link()).sheet_names() == ["Costs", "Data"]
    assert excel['Names("UCP_Sheet_costs").Visible'] is False


def test_a_renamed_sheet_is_replaced_in_place_and_formulas_on_it_survive(excel):
    excel.write(costs(5, 6, 7))
    excel.do(
        'Worksheets("Costs (UCP)").Names("UCP_Drawn_costs").Delete\n'
        'Worksheets("Costs (UCP)").Name = "Today\'s"\n'
        # Excel moves the names itself; the emulator does not.
        "Names(\"UCP_Sheet_costs\").RefersTo = \"='Today''s'!$A$1\"\n"
        "Names.Add \"'Today''s'!UCP_Drawn_costs\", \"=TRUE\"\n"
        'Range("G1").Formula = "=SUM(INDEX(Result_Costs,0,2))"\n'
        "Range(\"G2\").Formula = \"='Today''s'!B2\""
    )
    excel.write(costs(10, 20))
    assert (excel['Range("G1").Value'], excel['Range("G2").Value']) == (30, 10)
    assert len(excel.rows("Today's")) == 3
    assert excel["Worksheets.Count"] == 3


@pytest.mark.parametrize("deleted", ["", ".Rows(1)"])
def test_a_deleted_sheet_or_first_row_is_made_good(excel, deleted):
    excel.write(costs(5))
    excel.do(f'Worksheets("Costs (UCP)"){deleted}.Delete')
    excel.write(costs(8))
    assert excel['Range("Result_Costs").Cells(2, 2).Value'] == 8
    assert excel["Worksheets.Count"] == 3


@pytest.mark.parametrize(
    "then",
    [
        "",
        'Worksheets("Costs (UCP)").Names("UCP_Drawn_costs").Delete\n'
        'Worksheets("Costs (UCP)").Delete',
        'Names.Add "Costs!UCP_Drawn_costs", "=TRUE"\n'
        'Names.Add "Costs!UCP_Sheet_costs", "=Costs!$A$1"',
    ],
    ids=["ours is kept", "ours is deleted", "theirs began as a copy of ours"],
)
def test_a_sheet_that_our_first_cell_was_moved_to_is_still_the_users(excel, then):
    excel.write(costs(5))
    excel.do('Worksheets("Costs (UCP)").Range("A1").Cut Worksheets("Costs").Range("C1")')
    assert "Costs!" in LiveBook(excel.link()).names["UCP_Sheet_costs"]
    excel.do(then)
    assert excel.write(costs(8)) == []
    assert excel.rows("Costs") == [["mine", 1, "Time"]]


def test_a_name_for_a_table_that_is_gone_goes_too(excel):
    excel.write(costs(5))
    excel.write(costs(5, names={}))
    assert "Result_Costs" not in LiveBook(excel.link()).names


def test_text_stays_text_and_only_a_formula_is_one(excel):
    block = Block(top=0, left=0, rows=[[*TEXTS, Formula("=1+1", 2)]], styles=[Style()] * 10)
    excel.write(Sheet(key="t", title="T", blocks=[block]))
    assert excel.rows("T") == [[*TEXTS, 2]]


def test_the_look(excel):
    note = Block(
        top=4, left=0, rows=[["x"]], styles=[Style(wrap=True, rule_above=True)], merge_to=3
    )
    sheet = costs(5, 6, widths=(18, 12, 12), heights={0: 45}, freeze=(1, 1), gridlines=False)
    shading = Shading(Area(1, 1, 2, 1), 0.5, "#00FF00")
    assert excel.write(replace(sheet, blocks=[*sheet.blocks, note], shadings=[shading])) == []
    excel.do('Worksheets("Costs (UCP)").Activate')
    expected = {
        'Range("B1").Interior.Color': 0x64381F,
        'Range("B1").Font.Bold': True,
        'Range("B1").Orientation': -4171,
        'Range("B2:B3").NumberFormat': "0.00",
        'Range("C1").ColumnWidth': 12,
        'Range("A1").RowHeight': 45,
        'Range("A5").MergeArea.Address': "$A$5:$D$5",
        'Range("A5").Borders(xlEdgeTop).LineStyle': 1,
        "ActiveSheet.UsedRange.Rows.Count": 5,
        "ActiveWindow.FreezePanes And ActiveWindow.SplitRow = 1": True,
        "ActiveWindow.DisplayGridlines": False,
    }
    assert {what: excel[what] for what in expected} == expected
    drawn = excel.drawn["Costs (UCP)"]
    (rule,) = drawn["FormatConditions $B$2:$B$3"].items
    assert (rule.arguments, rule["Interior"]["Color"]) == ([1, 5, "=0.5"], 0x00FF00)
    assert drawn["PageSetup"]["PrintTitleRows"] == "$1:$1"


def test_a_chart_is_drawn_once_with_its_line_over_its_areas(excel):
    for _ in range(2):
        assert excel.write(costs(5, 6, charts=[CHART])) == []
    (chart,) = excel.charts("Costs (UCP)")
    area, line = chart["SeriesCollection"].items
    assert (area["Name"], area["ChartType"]) == ('="=""Coal"""', 76)
    assert (line["Name"], line["ChartType"]) == ('="Demand"', 4)
    assert area["Format"]["Fill"]["ForeColor"]["RGB"] == 0xFF0000
    assert (chart["Axes1"]["TickLabelSpacing"], chart["Axes2"]["AxisTitle"]["Text"]) == (4, "MW")
    assert chart["ChartTitle"]["Text"] == "Mix"


def test_a_refused_step_is_a_warning_and_the_rest_is_done(excel):
    (warning,) = excel.write(costs(5, heights={0: 5000}, freeze=(1, 0)))
    assert "Costs (UCP) has its numbers" in warning and "height" in warning
    assert "PageSetup" in excel.drawn["Costs (UCP)"]


def test_edits(excel):
    excel.write(
        edits=[
            AddSheet("New"),
            SetCells("New", 1, 1, [["007", time(6)], [None, 0.5]], {1: "hh:mm"}),
            SetRegion(Region("Fresh", "New", 1, 1, 2, 2)),
            SetCells("Data", 2, 0, [[None], [5, 6]]),
            SetRegion(Region("Fleet", "Data", 0, 0, 3, 1)),
            SetRegion(Region("Local", "Data", 0, 4, 1, 4)),
        ]
    )
    assert excel.rows("New")[1:] == [[None, "007", time(6)], [None, None, time(12)]]
    assert excel['Worksheets("New").Range("B1").ColumnWidth'] == 19
    assert excel.rows("Data")[1:4] == [[1, 2], [None, 4], [5, 6]]
    assert set(LiveBook(excel.link()).regions()) == {
        Region("Fresh", "New", 1, 1, 2, 2),
        Region("Fleet", "Data", 0, 0, 3, 1),
        Region("Local", "Data", 0, 4, 1, 4),
    }
    assert excel["ActiveSheet.ListObjects(1).ShowTotals"] is True


def test_text_stays_the_same_in_a_cell_formatted_as_text(excel):
    excel.do('Worksheets("Costs").Range("A1:B1").NumberFormat = "@"')
    excel.write(edits=[SetCells("Costs", 0, 0, [["007", "Kota"]])])
    assert excel.rows("Costs") == [["007", "Kota"]]


def test_cells_that_the_user_changed_meanwhile_are_not_overwritten(excel):
    book = LiveBook(excel.link())
    book.rows("Costs")
    excel.do('Worksheets("Costs").Rows(1).Insert')
    with pytest.raises(ExcelError, match="Costs changed while this ran"):
        write(book, [costs(5)], [SetCells("Costs", 0, 1, [[2]])])
    assert excel.rows("Costs") == [[None, None], ["mine", 1]]


@pytest.mark.parametrize(
    "protect, words",
    [
        ('Worksheets("Costs (UCP)").Protect', "Unprotect Sheet"),
        ("ActiveWorkbook.Protect , True", "structure"),
    ],
)
def test_protection_is_named_and_the_old_results_stay(excel, protect, words):
    excel.write(costs(5))
    excel.do(protect)
    before = state(excel)
    with pytest.raises(ExcelError, match=words):
        excel.write(costs(6), Sheet(key="more", title="More", blocks=[]))
    assert excel.rows("Costs (UCP)")[1][1] == 5
    assert state(excel) == before


@pytest.mark.parametrize("calculation", ["xlCalculationAutomatic", "xlCalculationManual"])
@pytest.mark.parametrize("failing", [None, "Value=", "Run"])
def test_excel_is_left_as_it_was_on_every_path(excel, calculation, failing):
    def hook(member):
        if member == failing:
            assert state(excel)[:4] == [False, -4135, False, False]
            raise ComError(EXCEPTION, "Out of memory")

    excel.do(f"Application.Calculation = {calculation}")
    before, excel.wire.hook = state(excel), hook
    if failing:
        with pytest.raises(ComError):
            excel.write(costs(5))
    else:
        excel.write(costs(5))
    assert state(excel) == before
    assert before[-2:] == ["Data", "$D$7:$E$8"]


@pytest.mark.parametrize(
    "refusal", [ComError(CALL_REJECTED), ComError(EXCEPTION, code=IGNORED_WHILE_EDITING)]
)
def test_each_kind_of_call_may_be_refused_and_is_tried_again(excel, refusal):
    def hook(member):
        if excel.wire.calls[member] in (1, 2, 3, 4, 5, 9, 10, 11):
            raise refusal

    before, excel.wire.hook = state(excel), hook
    assert excel.write(costs(5, 6)) == []
    assert [row[1] for row in excel.rows("Costs (UCP)")] == ["Cost", 5, 6]
    assert (excel["Worksheets.Count"], state(excel)) == (3, before)


def test_a_setting_that_excel_will_not_give_does_not_cost_the_results(excel):
    def hook(member):
        if member in ("Calculation", "Interactive="):
            raise ComError(EXCEPTION, "Not in Protected View")

    before, excel.wire.hook = state(excel), hook
    assert excel.write(costs(5)) == []
    assert (excel.rows("Costs (UCP)")[1][1], state(excel)) == (5, before)


def test_an_excel_that_never_answers_is_given_up_on(excel, monkeypatch):
    def hook(member):
        raise ComError(CALL_REJECTED)

    monkeypatch.setattr(retry, "LONGEST_WAIT_SECONDS", 0)
    excel.wire.hook = hook
    with pytest.raises(ExcelError, match="stayed busy"):
        excel.write(costs(5))


def test_a_step_that_may_be_refused_does_not_hide_a_fault_of_ours():
    with refusal_ignored():
        raise NotImplementedError("as xlwings does on a Mac")
    with pytest.raises(ValueError, match="cannot hold"), refusal_ignored():
        to_excel(float("inf"))
