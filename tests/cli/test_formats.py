"""A workbook saved by each format version still opens whole. Never rebuild a fixture."""

import shutil
from pathlib import Path

import openpyxl
from pytest import approx

from tests.ooxml import assert_consistent
from tests.small_example import OBJECTIVE, TOTAL_COST
from ucp_xl.cells.sheet import FORMAT_VERSION

FIXTURES = Path(__file__).parent / "fixtures"


def test_there_is_a_fixture_for_every_version():
    names = {path.name for path in FIXTURES.glob("*.xlsx")}
    assert names == {f"format-{version}.xlsx" for version in range(1, FORMAT_VERSION + 1)}


def test_version_1_is_read_whole_and_solved_again_in_place(ucp_xl, tmp_path):
    path = shutil.copy(FIXTURES / "format-1.xlsx", tmp_path)
    before = openpyxl.load_workbook(path)
    assert before.defined_names["UCP_Format"].value == "1"
    assert "not " not in ucp_xl("check", path).out
    assert ucp_xl("why", path, "--name", "Gas 1", "--block", "19:00").out.startswith("Gas 1 ")

    report = ucp_xl("solve", path, "--gap", "0", "--json").json
    assert (report["objective"], report["total_cost"]) == approx((OBJECTIVE, TOTAL_COST))
    # At 23:00, 5% of 720 MW is wanted. Coal 1 has 20 MW to spare, and the water is all used.
    (warning,) = report["warnings"]
    assert warning.startswith("Up to 16 MW of the reserve is held only by Central hydro")
    assert_consistent(path)
    after = openpyxl.load_workbook(path)
    assert after.sheetnames[: len(before.sheetnames)] == before.sheetnames
    assert not [name for name in after.sheetnames if "(UCP" in name]
    assert after.defined_names.keys() >= before.defined_names.keys()
    for sheet in before:
        if sheet.tables:
            assert list(after[sheet.title].values) == list(sheet.values)
    for name in ("Commitment", "Dispatch", "Segments", "Costs"):
        assert set(header(after, name)) >= set(header(before, name))


def test_version_2_is_read_whole_and_solved_again_in_place(ucp_xl, tmp_path):
    path = shutil.copy(FIXTURES / "format-2.xlsx", tmp_path)
    before = openpyxl.load_workbook(path)
    assert before.defined_names["UCP_Format"].value == "2"

    # For 4 h, North makes its own 100 MW and the line's 50 MW at Rs 2. South has bought 20 MW at
    # Rs 4, its lake gets 5 MW, and the last 25 MW cost Rs 5.
    report = ucp_xl("solve", path, "--gap", "0", "--json").json
    objective = 4 * (150 * 2000 + 25 * 5000)
    assert report["objective"] == approx(objective)
    assert report["total_cost"] == approx(objective + 4 * 20 * 4000)
    assert_consistent(path)
    after = openpyxl.load_workbook(path)
    assert after.sheetnames[: len(before.sheetnames)] == before.sheetnames
    assert after.defined_names.keys() >= before.defined_names.keys()
    assert header(after, "Flows") == header(before, "Flows") == ["Time", "Tie"]


def test_a_new_workbook_says_which_version_it_is(small):
    assert openpyxl.load_workbook(small).defined_names["UCP_Format"].value == str(FORMAT_VERSION)


def header(book, name):
    ((sheet, cells),) = book.defined_names[f"Result_{name}"].destinations
    return [cell.value for cell in book[sheet][cells][0]]
