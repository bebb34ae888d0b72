import re
from datetime import datetime, time, timedelta

import openpyxl
import pytest

from tests.hosts.file.books import MAIN, SHEET, plain, repack, swap, with_cells, written
from tests.office import convert
from ucp_xl.cells.book import BrokenName, ErrorCell, Region
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.file.serials import shown_as

VALUES = [
    ["Name", " A&B <1> ", "कोटा", "007", "a\nb", "_x0041_", "=1+1"],
    [1.5, -2e-9, True, None, datetime(2015, 7, 1, 0, 15), time(6, 15), timedelta(hours=24)],
    [],
    [0.15, ErrorCell("#N/A"), 4, "text"],
]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.xlsx"


def mixed(path, **options):
    with written(path, **options) as (workbook, sheet):
        for column, text in enumerate(VALUES[0]):
            sheet.write_string(0, column, text)
        codes = [None, None, None, "0.0", "dd-mm-yyyy hh:mm", "hh:mm", "[h]:mm"]
        for column, (value, code) in enumerate(zip(VALUES[1], codes, strict=True)):
            sheet.write(1, column, value, workbook.add_format({"num_format": code or 0}))
        sheet.write("A4", 0.15, workbook.add_format({"num_format": "0.0%"}))
        for column, (formula, value) in enumerate(
            [("=NA()", "#N/A"), ("=2+2", 4), ('="text"', "text")]
        ):
            sheet.write_formula(3, column + 1, formula, None, value)
        sheet.write_blank("C9", None, workbook.add_format({"bold": True}))
    return path


def assert_mixed(path):
    book = FileBook(path)
    assert book.rows("Data") == VALUES
    assert book.shown_as_percent("Data", 0, 1, 5) == [False, False, True, False, False]
    assert [book.has_formula("Data", 3, column) for column in (0, 2)] == [False, True]


@pytest.mark.parametrize("options", [{}, {"date_1904": True}, {"constant_memory": True}], ids=str)
def test_every_kind_of_value(path, options):
    assert_mixed(mixed(path, **options))


def test_as_saved_by_libreoffice(path):
    assert_mixed(convert(mixed(path), "xlsx", path.parent / "office"))


@pytest.mark.parametrize("iso_dates", [False, True])
def test_as_saved_by_openpyxl(path, iso_dates):
    workbook = openpyxl.Workbook(iso_dates=iso_dates)
    workbook.active.append(VALUES[1][:6])
    workbook.save(path)
    assert FileBook(path).rows("Sheet") == [VALUES[1][:6]]


RESPELLINGS = {
    "prefixed": lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
    "indented": lambda xml: xml.replace(b"><", b">\n  <"),
    "single quotes": lambda xml: re.sub(rb'="([^"]*)"', rb"='\1'", xml),
    "address last": lambda xml: re.sub(rb'<c (r="\w+")([^>/]*)', rb"<c\2 \1", xml),
    "few addresses": lambda xml: re.sub(rb' r="([A-G]1|[12])"', b"", xml),
    "comments": swap(b'<row r="4"', b'<!-- <c r="A3"><v>9</v></c> --><row r="4"'),
    "CDATA": swap(b"<v>1.5</v>", b"<v><![CDATA[1.5]]></v>"),
    "UTF-16": lambda xml: xml.decode().replace("UTF-8", "UTF-16").encode("utf-16"),
    "wrong dimension": lambda xml: re.sub(rb'<dimension ref="[^"]*', b'<dimension ref="A1', xml),
}


@pytest.mark.parametrize("respell", RESPELLINGS.values(), ids=RESPELLINGS)
def test_any_spelling_of_the_xml(path, respell):
    assert_mixed(repack(mixed(path), {SHEET: respell}))


def test_rich_text_is_joined_without_its_phonetic_guide(path):
    runs = '<r><rPr><b/></rPr><t>Ko</t></r><r><t>ta</t></r><rPh sb="0" eb="1"><t>x</t></rPh>'
    with_cells(
        path,
        f'<row r="1"><c r="B1" t="inlineStr"><is>{runs}</is></c><c r="A1" t="s"><v>0</v></c></row>',
    )
    repack(path, {"xl/sharedStrings.xml": f'<sst xmlns="{MAIN}"><si>{runs}</si></sst>'.encode()})
    assert FileBook(path).rows("Data") == [["Kota", "Kota"]]


@pytest.mark.parametrize("cell", ["><v>NaN", "><v>1e999", "><v>x", ' t="s"><v>99', ' t="s"><v>-1'])
def test_a_damaged_value_is_an_error_cell(path, cell):
    with_cells(path, f'<row r="1"><c r="A1"{cell}</v></c></row>')
    assert "damaged" in FileBook(path).rows("Data")[0][0].text


def test_a_sheet_of_many_megabytes_loses_no_row(path):
    rows = (f'<row r="{n}"><c r="A{n}"><v>{n}</v></c></row>' for n in range(1, 60_001))
    assert FileBook(with_cells(path, "".join(rows))).rows("Data") == [[n] for n in range(1, 60_001)]


def test_formatting_to_the_last_row_adds_no_rows(path):
    blank = "".join(f'<row r="{n}" s="0"><c r="A{n}" s="0"/></row>' for n in (2, 500, 1_048_576))
    with_cells(path, f'<row r="1"><c r="A1"><v>1</v></c><c r="XFD1" s="0"/></row>{blank}')
    assert FileBook(path).rows("Data") == [[1]]


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        ("0.0%", "percent"),
        ('0.0"%"', "number"),
        ("0\\%", "number"),
        ('#,##0 "days"', "number"),
        ("0.00 MW", "number"),
        ("[Red]0.00E+00", "number"),
        (r"[>=10000000]##\,##\,##\,##0;[>=100000]##\,##\,##0;##,##0", "number"),
        ("General", "number"),
        ("@", "number"),
        ("[$-4009]d mmmm yyyy;@", "date"),
        ("mmm", "date"),
        ("h:mm AM/PM", "time"),
        ("mm:ss.0", "time"),
        ("[hh]:mm", "duration"),
    ],
)
def test_what_a_number_format_shows(code, shown):
    assert shown_as(164, code) == shown


def test_names_and_tables(path):
    with written(path, "It's, (mine)") as (workbook, sheet):
        sheet.add_table("B2:C6", {"name": "Units", "total_row": True})
        sheet.print_area("A1:C9")
        on = "'It''s, (mine)'!"
        names = {"Whole": f"{on}$A:$B", f"{on}Local": f"{on}$B$3", "Alias": "Units[#All]"}
        broken = {"Gone": "#REF!", "Two": f"{on}$A$1,{on}$C$1", "Far": "[1]Data!$A$1", "Sum": "1+1"}
        for name, refers_to in (names | broken).items():
            workbook.define_name(name, "=" + refers_to)
    title = "It's, (mine)"
    assert set(FileBook(path).regions()) == {
        Region("Units", title, 1, 1, 4, 2),
        Region("Alias", title, 1, 1, 4, 2),
        Region("Whole", title, 0, 0, 1_048_575, 1),
        Region("Local", title, 2, 1, 2, 1),
        *(BrokenName(*pair) for pair in broken.items()),
    }


def test_a_sheet_is_not_read_until_it_is_asked_for(path):
    book = FileBook(repack(plain(path), {SHEET: b"not XML"}))
    assert book.sheet_names() == ["Data"]
    with pytest.raises(ValueError, match="damaged"):
        book.rows("Data")
