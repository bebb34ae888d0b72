"""Reading the open workbook, through xlwings' Windows engine."""

from datetime import datetime, time, timedelta
from types import SimpleNamespace
from unittest import mock

import numpy as np
import pytest
import xlsxwriter

from tests.addin.com import EXCEPTION, OVERFLOW, ComError
from tests.addin.emulated import Target
from ucp_xl.cells.book import BrokenName, ErrorCell, Region
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.live import book as live
from ucp_xl.hosts.live.book import LiveBook
from ucp_xl.hosts.live.cells import read_cells

SHEET = "Ram's data"


@pytest.fixture
def path(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as workbook:
        sheet = workbook.add_worksheet(SHEET)
        cells = [
            ("Head", "General"),
            (0.15, "0%"),
            (15, '0"%"'),
            (0.00048123, "$#,##0.00"),
            (42186 + 1 / 24 - 3e-9, "dd-mmm-yyyy hh:mm"),
            (True, "General"),
        ]
        for row, (value, shown) in enumerate(cells):
            sheet.write(row, 0, value, workbook.add_format({"num_format": shown}))
        sheet.write_formula("A7", "=1/0", None, "#DIV/0!")
        sheet.write_string("A8", "#N/A")
        sheet.write_column("B1", [0.25, 6.25 / 24, 1], workbook.add_format({"num_format": "hh:mm"}))
        sheet.write("B4", 0.5)
        other = workbook.add_worksheet("Other")
        other.add_table("B2:C5", {"name": "Fleet", "total_row": True, "data": [[1, 2], [3, 4]]})
        workbook.add_worksheet("Empty")
        for name, target in {
            "Block": "='Ram''s data'!$A$1:$B$3",
            "Whole": "=Other!$B:$C",
            "Other!Local": "=Other!$B$2",
            "Gone": "=Other!#REF!",
            "Rate": "=0.05",
            "Pieces": "=Other!$A$1,Other!$C$3",
            "Alias": "=Fleet[]",
        }.items():
            workbook.define_name(name, target)
    return tmp_path / "book.xlsx"


@pytest.fixture
def excel(open_in_excel, path):
    return open_in_excel(path)


def test_cells_are_read_as_they_are_shown(excel):
    first, second = zip(*LiveBook(excel.link()).rows(SHEET), strict=True)
    assert first == (
        *("Head", 0.15, 15, 0.00048123, datetime(2015, 7, 1, 1), True),
        *(ErrorCell("#DIV/0!"), "#N/A"),
    )
    assert second[:5] == (time(6), time(6, 15), timedelta(days=1), 0.5, None)


def test_only_a_real_percent_format_counts(excel):
    shown = LiveBook(excel.link()).shown_as_percent(SHEET, 0, 0, 9)
    assert shown == [False, True, *[False] * 8]


def test_names_and_tables(excel, path):
    found = {region.name: region for region in LiveBook(excel.link()).regions()}
    assert found["Block"] == Region("Block", SHEET, 0, 0, 2, 1)
    assert found["Whole"] == Region("Whole", "Other", 0, 1, 1_048_575, 2)
    assert found["Local"] == Region("Local", "Other", 1, 1, 1, 1)
    assert found["Fleet"] == Region("Fleet", "Other", 1, 1, 3, 2)
    assert found["Alias"] == Region("Alias", "Other", 1, 1, 3, 2)
    assert all(isinstance(found[name], BrokenName) for name in ("Gone", "Rate", "Pieces"))
    assert set(found.values()) == set(FileBook(path).regions())


def test_unsaved_changes_are_read(excel):
    excel.do('Worksheets("Empty").Range("B2").Value = 7')
    assert LiveBook(excel.link()).rows("Empty") == [[None, None], [None, 7]]


def test_an_empty_sheet_has_no_rows(excel):
    assert LiveBook(excel.link()).rows("Empty") == []


def test_formulas_are_told_from_values(excel):
    book = LiveBook(excel.link())
    assert [book.has_formula(SHEET, row, 0) for row in (0, 1, 6, 50)] == [False, False, True, False]


def test_a_stray_format_far_away_is_not_read_out_to(excel, monkeypatch):
    whole = LiveBook(excel.link()).rows(SHEET)
    excel.do(f'Worksheets("{SHEET}").Range("ZZ90000").Font.Bold = True')
    monkeypatch.setattr(live, "CELLS_A_CALL", 6)
    excel.wire.calls.clear()
    assert LiveBook(excel.link()).rows(SHEET) == whole
    assert excel.wire.calls["Value"] == 3


def test_on_mac_an_error_has_no_value_and_one_row_comes_flat():
    missing_value = object()
    api = mock.Mock()
    api.string_value.get.return_value = ["1", "#SPILL!", ""]
    cells = SimpleNamespace(raw_value=[1.0, missing_value, ""], api=api)
    assert read_cells(cells) == [[1, ErrorCell("#SPILL!"), None]]


def test_a_number_too_large_for_its_date_format_does_not_spoil_the_sheet(excel, monkeypatch):
    whole = LiveBook(excel.link()).rows(SHEET)
    excel.do(f'Worksheets("{SHEET}").Range("A3").Value = 3000000')
    get = Target.get

    def overflowing(target, member, *args):
        if member == "Value" and 3_000_000 in np.array(get(target, "Value2"), object):
            raise ComError(EXCEPTION, code=OVERFLOW)
        return get(target, member, *args)

    monkeypatch.setattr(Target, "get", overflowing)
    whole[2][0] = 3_000_000
    assert LiveBook(excel.link()).rows(SHEET) == whole
