import math
from dataclasses import replace
from datetime import datetime

import numpy as np
import openpyxl
import pytest

from tests.hosts.file.books import SHEET, costs, plain, repack, swap, written
from tests.office import convert
from tests.ooxml import assert_consistent, assert_valid, parts
from ucp_xl.cells.book import Region
from ucp_xl.cells.edits import SetCells
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.sheet import Block, Formula, Sheet, Style
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.file.save import save_sheets

REWRITTEN = {
    "[Content_Types].xml",
    "xl/workbook.xml",
    "xl/_rels/workbook.xml.rels",
    "xl/styles.xml",
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.xlsx"


def save(path, *sheets, **options):
    saved = save_sheets(FileBook(path), sheets, **options)
    assert_consistent(saved.path)
    return saved


def values(path, title):
    return [list(row) for row in openpyxl.load_workbook(path, data_only=True)[title].values]


def rich(path):
    """With the things that spreadsheet libraries lose, and a sheet of the user's called Costs."""
    with written(path, "costs") as (workbook, sheet):
        sheet.write_column("A1", [1, 2, 3], workbook.add_format({"num_format": "0.000", "bold": 1}))
        sheet.write_formula("B1", "=SUM(INDEX(Result_Costs,0,2))", None, 42)
        sheet.write_comment("A1", "a note")
        sheet.insert_textbox("D1", "a shape")
        sheet.add_sparkline("C1", {"range": "A1:A3"})
        red = workbook.add_format({"font_color": "red"})
        sheet.conditional_format(
            "A1:A3", {"type": "cell", "criteria": ">", "value": 1, "format": red}
        )
        chart = workbook.add_chart({"type": "line"})
        chart.add_series({"values": "=costs!$A$1:$A$3"})
        sheet.insert_chart("D9", chart)
        if path.suffix == ".xlsm":
            path.with_name("macros.bin").write_bytes(b"stands for a macro project")
            workbook.add_vba_project(path.with_name("macros.bin"))
    return path


@pytest.mark.parametrize("ending", [".xlsx", ".xlsm"])
def test_the_users_parts_stay_byte_for_byte(path, ending):
    path = rich(path.with_suffix(ending))
    before = parts(path)
    save(path, costs())
    save(path, costs([1.0, 2.0, 4.0]))
    after = parts(path)
    assert {name for name in before if after[name] != before[name]} == REWRITTEN
    assert_valid(path)


@pytest.mark.filterwarnings("ignore:Sparkline")
def test_our_styles_join_the_users(path):
    save(rich(path), costs())
    workbook = openpyxl.load_workbook(path)
    theirs, ours = workbook["costs"], workbook["Costs (UCP)"]
    assert (theirs["A1"].number_format, theirs["A1"].font.b) == ("0.000", True)
    assert (ours["B2"].number_format, ours["B2"].font.b) == ("#,##0.0", False)
    assert (ours["A1"].fill.fgColor.rgb, ours["A1"].font.color.rgb) == ("FF1F3864", "FFFFFFFF")
    (shading,) = ours.conditional_formatting
    assert shading.rules[0].dxf.fill.bgColor.rgb == "FFFFEEDD"
    assert (ours.freeze_panes, ours.print_title_rows) == ("A2", "$1:$1")
    assert not ours.sheet_view.tabSelected
    assert workbook.calculation.fullCalcOnLoad


def test_a_second_run_piles_nothing_up(path):
    save(rich(path), costs())
    once = parts(path)
    save(path, costs([5.0] * 9))
    save(path, costs())
    twice = parts(path)
    for lists in ("[Content_Types].xml", "xl/workbook.xml"):
        assert sorted(once.pop(lists).split(b"<")) == sorted(twice.pop(lists).split(b"<"))
    assert twice == once


def test_after_libreoffice_has_saved_it_our_sheet_is_still_ours(path):
    save(rich(path), costs())
    resaved = convert(path, "xlsx", path.parent / "office")
    assert FileBook(resaved).rows("costs")[0][1] == 30
    save(resaved, costs([1.0, 2.0, 4.0]))
    assert [tab.title for tab in FileBook(resaved).structure.tabs] == ["costs", "Costs (UCP)"]
    assert sum("charts/chart" in name for name in parts(resaved)) == 2
    again = convert(resaved, "xlsx", path.parent / "again")
    assert FileBook(again).rows("costs")[0][1] == 7


def test_our_sheet_is_followed_when_renamed_and_others_of_ours_stay(path):
    save(plain(path), costs(), costs(key="other", title="Other"))
    repack(
        path,
        {
            "xl/workbook.xml": lambda x: (
                x.replace(b'"Costs"', b'"Bill"')
                .replace(b"Costs'!", b"Bill'!")
                .replace(b"Costs!", b"Bill!")
            )
        },
    )
    save(path, costs([7.0]))
    book = FileBook(path)
    assert [tab.title for tab in book.structure.tabs] == ["Data", "Bill", "Other"]
    assert book.sheet_names() == ["Data"]
    assert Region("Result_Costs", "Bill", 0, 0, 1, 1) in book.regions()
    assert [book.rows(title)[1] for title in ("Bill", "Other")] == [[1, 7], [1, 10]]


def test_a_sheet_that_took_the_name_of_a_deleted_one_is_the_users(path):
    with written(path, "Costs") as (workbook, sheet):
        sheet.write("A1", "mine")
        workbook.define_name("UCP_Sheet_costs", "=#REF!$A$1")
        workbook.define_name("Result_Costs", "=#REF!$A$1:$B$3")
    save(path, costs())
    assert values(path, "Costs") == [["mine"]]
    assert Region("Result_Costs", "Costs (UCP)", 0, 0, 2, 1) in FileBook(path).regions()


def test_a_sheet_that_our_cells_were_cut_and_pasted_to_is_the_users(path):
    save(plain(path), costs())
    repack(path, {"xl/workbook.xml": swap(b"'Costs'!$A$1", b"Data!$A$1")})
    before = parts(path)[SHEET]
    save(path, costs())
    save(path, costs())
    assert parts(path)[SHEET] == before
    assert [tab.title for tab in FileBook(path).structure.tabs] == ["Data", "Costs", "Costs (UCP)"]


@pytest.mark.parametrize("local", [(), ("UCP_Drawn_costs", "UCP_Sheet_costs")])
def test_nor_is_it_ours_once_ours_is_deleted_or_if_it_began_as_a_copy(path, local):
    with written(path) as (workbook, sheet):
        sheet.write("A1", "mine")
        for name in ["UCP_Sheet_costs", *(f"Data!{name}" for name in local)]:
            workbook.define_name(name, "=Data!$A$1")
    save(path, costs())
    assert values(path, "Data") == [["mine"]]


@pytest.mark.parametrize("kind", ["line", "scatter", "stacked area", "stacked column"])
def test_a_chart_leaves_nothing_to_the_program_that_last_saved_the_workbook(path, kind):
    plain(path)
    (chart,) = costs().charts
    series = [*chart.series, replace(chart.series[0], line=True)]
    save(path, replace(costs(), charts=[replace(chart, kind=kind, series=series, y_title="Rs")]))
    assert_valid(path)
    drawn = parts(path)["xl/charts/chart1.xml"].decode()
    for option in ("smooth", "varyColors", "roundedCorners"):
        assert f'<c:{option} val="0"/>' in drawn
    assert '<c:dispBlanksAs val="gap"/>' in drawn
    assert drawn.count('<c:delete val="0"/>') == 2
    assert drawn.count('<c:overlay val="0"/>') == 3


def test_notes_lost_with_our_sheet_are_reported(path):
    save(plain(path), costs())
    workbook = openpyxl.load_workbook(path)
    workbook["Costs"]["A1"].comment = openpyxl.comments.Comment("why?", "")
    workbook.save(path)
    (warning,) = save(path, costs()).warnings
    assert "notes added to the sheet Costs" in warning
    assert not any("comment" in name for name in parts(path))


def one_block(rows, **more):
    block = Block(top=0, left=0, rows=rows, styles=[Style()] * len(rows[0]))
    return Sheet(key="k", title="K", blocks=[block], **more)


@pytest.mark.parametrize("date_1904", [False, True])
def test_text_stays_text_and_numbers_keep_every_digit(path, date_1904):
    with written(path, date_1904=date_1904):
        pass
    texts = ["=1+1", "007", "A&B <1>", "कोटा", " x ", "{0}", "_x0041_", "a\x01b", "nan"]
    others = [0.1 + 0.2, np.float64(1e-300), np.int64(3), True, Formula('=IF(1<2,"a&b")', "a&b")]
    sheet = one_block([[*texts, *others]])
    when = Block(
        top=1, left=0, rows=[[datetime(2015, 7, 1, 6)]], styles=[Style(number_format="d-m")]
    )
    save(path, replace(sheet, blocks=[*sheet.blocks, when]))
    book = FileBook(path)
    assert book.rows("K")[0] == [*texts, 0.30000000000000004, 1e-300, 3, True, "a&b"]
    assert not any(book.has_formula("K", 0, column) for column in range(len(texts)))
    assert values(path, "K")[0][:6] == texts[:6]
    assert values(path, "K")[1][0] == datetime(2015, 7, 1, 6)


def test_a_later_block_covers_an_earlier_one(path):
    sheet = one_block([[1, 2, 3]], heights={4: 30})
    over = Block(top=0, left=1, rows=[["x", None]], styles=[Style()] * 2)
    wide = Block(top=1, left=0, rows=[["long"]], styles=[Style(fill="#EEEEEE")], merge_to=2)
    save(plain(path), replace(sheet, blocks=[*sheet.blocks, over, wide]))
    assert FileBook(path).rows("K") == [[1, "x", 3], ["long"]]
    drawn = openpyxl.load_workbook(path)["K"]
    assert (str(drawn.merged_cells), drawn.row_dimensions[5].height) == ("A2:C2", 30)


@pytest.mark.parametrize("number", [math.nan, math.inf, -np.float64("inf")])
def test_a_number_that_excel_cannot_hold_is_refused(path, number):
    before = plain(path).read_bytes()
    with pytest.raises(ValueError, match="K!B1"):
        save(path, one_block([[1.0, number]]))
    assert path.read_bytes() == before


def test_excels_list_of_formula_cells_is_dropped(path):
    link = b'<Relationship Id="c" Type="x/calcChain" Target="calcChain.xml"/></Rel'
    changes = {
        "xl/calcChain.xml": b"<calcChain/>",
        "xl/_rels/workbook.xml.rels": swap(b"</Rel", link),
    }
    save(repack(plain(path), changes), costs())
    assert "xl/calcChain.xml" not in parts(path)


def test_the_active_tab_and_its_macro_module_stay(path):
    save(plain(path), costs())
    ours = "xl/worksheets/sheet2.xml"
    active = swap(b"<workbookView ", b'<workbookView activeTab="1" ')
    repack(
        path, {"xl/workbook.xml": active, ours: swap(b"<sheetPr", b'<sheetPr codeName="Sheet7"')}
    )
    save(path, costs())
    sheet = openpyxl.load_workbook(path)["Costs"]
    assert (sheet.sheet_view.tabSelected, sheet.sheet_properties.codeName) == (True, "Sheet7")


def test_a_workbook_with_no_styles_or_views(path):
    def without(tag):
        return lambda xml: b"<".join(p for p in xml.split(b"<") if not any(t in p for t in tag))

    lists = dict.fromkeys(
        ("[Content_Types].xml", "xl/_rels/workbook.xml.rels"), without([b"styles"])
    )
    views = {"xl/workbook.xml": without([b"bookView"]), "xl/styles.xml": None}
    save(repack(plain(path), lists | views), costs())
    assert_valid(path)


def test_strict_open_xml_stays_strict(path):
    def strict(xml):
        for area in (b"spreadsheetml", b"drawingml", b"officeDocument"):
            old = b"schemas.openxmlformats.org/%s/2006" % area
            xml = xml.replace(old, b"purl.oclc.org/ooxml/" + area)
        return xml

    repack(plain(path), dict.fromkeys(parts(path), strict))
    repack(path, {SHEET: swap(b"<v>110</v>", b"<f>B3*2</f>")})
    save(path, costs(), edits=[SetCells("Data", 2, 1, [[4]])])
    assert all(strict(xml) == xml for xml in parts(path).values())
    book = FileBook(path)
    assert (book.rows("Data")[1], book.rows("Costs")[2]) == (["Kota", 8], [2, 20])


def test_out_leaves_the_original_and_takes_its_type_from_its_ending(path):
    before = plain(path).read_bytes()
    out = save(path, costs(), out=path.with_name("copy.xlsm")).path
    assert path.read_bytes() == before
    assert b"macroEnabled" in parts(out)["[Content_Types].xml"]


@pytest.mark.parametrize(
    ("book", "out", "hint"),
    [
        ("a.xlsm", "b.xlsx", "has macros"),
        ("a.xlsx", "b.csv", "must end"),
        ("a.xlsx", "x/b.xlsx", "no folder"),
    ],
)
def test_an_out_that_excel_could_not_open_is_refused(tmp_path, book, out, hint):
    with pytest.raises(InputError, match=hint):
        save(rich(tmp_path / book), costs(), out=tmp_path / out)
