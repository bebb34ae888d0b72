"""A figure merged down several units draws the same warning from a file and from Excel."""

import openpyxl
import pytest

from tests.inputs.books import UNIT_HEADERS, demand
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.live.book import LiveBook
from ucp_xl.inputs.reader import read_book


@pytest.mark.parametrize(("merged", "cells"), [("E2:E3", ["Generators!E2"]), ("E3:F3", [])])
def test_a_start_cost_merged_over_two_units(merged, cells, tmp_path, open_in_excel):
    book = openpyxl.Workbook()
    units = [[*UNIT_HEADERS, "Hot start (Rs)"], ["A", 0, 200, 3, 900], ["B", 0, 200, 3]]
    for title, rows in {"Generators": units, "Demand": demand([90, 90])}.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book["Generators"].merge_cells(merged)
    book.save(path := tmp_path / "plan.xlsx")
    for host in (FileBook(path), LiveBook(open_in_excel(path).link())):
        said = [note for note in read_book(host).notes if "merged over" in note.text]
        assert [str(note).partition(":")[0] for note in said] == cells
