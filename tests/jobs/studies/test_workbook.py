"""Every study's command, one after another on one workbook."""

import json
import zipfile

import openpyxl
import pytest
from pytest import approx

from tests.ooxml import assert_consistent
from ucp_xl.cli import main

NAME = "=1+1 <A&B>"
TABLES = {
    "Generators": [["Name", "Min (MW)", "Max (MW)", "Energy charge (Rs/kWh)"], [NAME, 100, 100, 3]],
    "Storage": [["Name", "Power (MW)", "Energy (MWh)"], ["Battery", 10, 10]],
    "Demand": [["Time", "Demand (MW)"], ["2015-06-30 23:00", 70], ["2015-07-01 00:00", 130]],
    "Market": [
        ["Time", "Price (Rs/kWh)", "Max buy (MW)", "Max sell (MW)"],
        ["2015-06-30 23:00", 2, 50, 50],
        ["2015-07-01 00:00", 5, 50, 50],
    ],
    "Sweeps": [["Case", "Demand change (%)"], [NAME, 5]],
    "Settings": [["Setting", "Value"], ["Reserve (%)", 0], ["Gap (%)", 0]],
}


@pytest.fixture
def path(tmp_path):
    book = openpyxl.Workbook()
    for name, rows in TABLES.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
            sheet.cell(sheet.max_row, 1).data_type = "s"
    book.save(tmp_path / "state.xlsx")
    return tmp_path / "state.xlsx"


def test_the_studies_share_a_workbook_with_storage_and_the_exchange(path, capsys):
    figures = {}
    for job in ("compare", "study", "worth", "sweep", "genco", "clear"):
        assert main([job, str(path), "--json"]) == 0
        figures[job] = json.loads(capsys.readouterr().out)
    # The unit runs for 600,000. The store moves 10 MW; 20 are sold at 2,000 and bought at 5,000.
    stations = figures["study"]["scenarios"]["A"]["stations"]
    assert sum(station["energy"] for station in stations) == approx(660_000)
    assert figures["compare"]["optimal"]["total_cost"] == approx(660_000)
    assert figures["clear"]["prices"] == approx([2000, 5000])
    assert figures["genco"]["profit"] == approx(200_000)

    assert_consistent(path)
    book = openpyxl.load_workbook(path)
    firsts = {"Saving", "Study", "Worth", "Sweep", "Genco", "Clearing"}
    assert firsts <= set(book.sheetnames)
    assert all(book[name]._charts for name in firsts)
    assert book["Study months"]._charts[0].y_axis.scaling.min == 0
    with zipfile.ZipFile(path) as package:
        assert not any(b"<f>" in package.read(n) for n in package.namelist() if "worksheets/" in n)
