"""Cells as a real .xlsx file stores them."""

from datetime import time, timedelta

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table

from tests.inputs.books import CONTRACT_HEADERS, JULY, errors_of, generators
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.inputs.reader import read_book


@pytest.fixture
def workbook():
    book = openpyxl.Workbook()
    book.active.title = "Our units"
    for row in generators({"Max (MW)": "=B2*4"}):
        book.active.append(row)
    book.active.add_table(Table(displayName="Generators", ref="A1:D2"))
    shares, load = book.create_sheet("Shares"), book.create_sheet("Tomorrow")
    for row in (CONTRACT_HEADERS, ["Anta", 1000, 0.15, "₹ 3.25"], ["Dadri", 1000, 15, 3]):
        shares.append(row)
    shares["C2"].number_format = "0%"
    load.append(["Date", "Time", "Load"])
    for hour in range(1, 25):
        load.append([JULY, time(hour) if hour < 24 else timedelta(days=1), 100 + hour])
    for name, cells in (("Contracts", "Shares!$A$1:$D$3"), ("Demand", "Tomorrow!$A:$C")):
        book.defined_names[name] = DefinedName(name, attr_text=cells)
    return book


def test_formulas_formats_and_times(workbook, tmp_path):
    workbook.save(tmp_path / "book.xlsx")
    case = read_book(FileBook(tmp_path / "book.xlsx")).case
    assert [unit.max_mw for unit in case.units] == [200, 100]
    assert [(c.entitlement_mw[0], c.energy_charge) for c in case.contracts] == [
        (150, 3250),
        (150, 3000),
    ]
    assert (case.timeline.start, case.demand_mw.tolist()) == (JULY, list(range(101, 125)))


def test_error_values_saved_or_computed(workbook, tmp_path):
    workbook["Our units"]["B3"] = "=1/0"
    workbook["Tomorrow"]["C5"] = "#N/A"
    workbook.save(tmp_path / "book.xlsx")
    computed, saved = errors_of(FileBook(tmp_path / "book.xlsx"))
    assert computed.startswith("Our units!B3: Min (MW) is #DIV/0!")
    assert saved.startswith("Tomorrow!C5: Demand (MW) is #N/A")
