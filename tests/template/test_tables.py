"""A new workbook's core tables, and those that Add table adds."""

import openpyxl
import pytest
import xlsxwriter

import ucp_xl as package
from tests.ooxml import assert_valid, parts
from tests.small_example import TOTAL_COST
from ucp_xl.cells.errors import InputError
from ucp_xl.inputs.fields import JOB_TABLES, TABLES
from ucp_xl.inputs.settings import SETTINGS
from ucp_xl.template.sources import read_example
from ucp_xl.template.workbook import input_workbook

CORE = {"Settings", "Generators", "Contracts", "Demand", "MustTake", "Availability"}
DECLARED = TABLES | JOB_TABLES


def built(name, folder):
    path = folder / f"{name}.xlsx"
    path.write_bytes(input_workbook(*read_example(name)))
    return path


def add_the_rest(path):
    there = openpyxl.load_workbook(path, read_only=True).sheetnames
    for name in DECLARED.keys() - set(there):
        package.run_add_table(path, table=name.lower(), out=path)
    return path


def test_a_new_workbook_has_only_the_core_tables(tmp_path):
    assert set(openpyxl.load_workbook(built("template", tmp_path)).sheetnames) == {"About", *CORE}


def test_every_column_and_setting_is_guided_whether_its_table_was_there_or_added(tmp_path):
    path = add_the_rest(built("template", tmp_path))
    assert_valid(path)
    book = openpyxl.load_workbook(path)
    for name, table in DECLARED.items():
        sheet = book[name]
        headers = {cell.value: cell for cell in sheet[sheet.tables[name].ref][0]}
        for field in table.fields:
            cell = headers[field.header]
            assert field.help in cell.comment.text
            assert cell.fill.fgColor.rgb == ("FF1F3864" if field.required else "FFD9E1F2")
            if field.kind not in ("name", "text"):
                below = cell.offset(row=1).coordinate
                assert any(below in rule.sqref for rule in sheet.data_validations.dataValidation)
    typed = [row[0].value for row in book["Settings"].iter_rows(min_row=5)]
    assert typed == [setting.header for setting in SETTINGS.values()]
    assert len({book[name].tables[name].id for name in DECLARED}) == len(DECLARED)
    offered = [rule.formula1 for rule in book["Outages"].data_validations.dataValidation]
    assert any(text.startswith("INDIRECT(") and "Generators" in text for text in offered)


def test_empty_tables_change_neither_the_answer_nor_the_users_sheets(tmp_path):
    path = built("small", tmp_path)
    before, warnings = parts(path), package.solve_workbook(path).warnings
    after = parts(add_the_rest(path))
    assert all(after[name] == part for name, part in before.items() if "worksheets/" in name)
    solved = package.solve_workbook(path)
    assert (solved.total_cost, solved.warnings) == (pytest.approx(TOTAL_COST), warnings)


def test_a_table_that_is_there_is_not_hidden_behind_an_empty_one(ucp_xl, tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "own.xlsx") as workbook:
        sheet = workbook.add_worksheet("Outages")
        sheet.write_row("A1", ["Name", "From", "Back at"])
        sheet.write_row("A2", ["Kota 1", "2015-07-01", "2015-07-02"])
        workbook.add_worksheet("Storage").write("A1", "Coal stock, by yard")
    with pytest.raises(InputError, match="already has Outages, at Outages!A1"):
        package.run_add_table(path, table="Outages")
    assert ucp_xl("add-table", path, "--table", "storage", "--json").json["sheet"] == "Storage 2"
    assert ucp_xl("add-table", path, "--table", "Storage").status == 2
