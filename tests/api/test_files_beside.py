"""The files that a job gives beside its workbook."""

from datetime import datetime

from ucp_xl.api.files import with_files_written
from ucp_xl.cells.csv_file import CsvFile
from ucp_xl.jobs.job import Outcome


def giving(*rows):
    return Outcome(files=[CsvFile("bids", rows)])


def test_text_is_never_a_formula_and_numbers_are_plain(tmp_path):
    row = ["=1+1", " @a", "-b", "a,b", -5.0, 0.1 + 0.2, -1e-9, 100, None, datetime(2024, 7, 1, 6)]
    outcome = with_files_written(giving(row), tmp_path / "day.xlsx")
    path = tmp_path / "day bids.csv"
    assert path.read_text("utf-8-sig") == "'=1+1,' @a,'-b,\"a,b\",-5,0.3,0,100,,2024-07-01 06:00\n"
    assert (outcome.lines, outcome.figures) == ([f"Wrote {path}"], {"files": [str(path)]})


def test_a_file_that_differs_is_kept_and_that_is_said(tmp_path):
    (tmp_path / "day bids.csv").write_text("mine")
    (warning,) = with_files_written(giving([1]), tmp_path / "day.xlsx").warnings
    assert "day bids (earlier).csv" in warning
    assert (tmp_path / "day bids (earlier).csv").read_text() == "mine"
    assert not with_files_written(giving([1]), tmp_path / "day.xlsx").warnings
    assert len(list(tmp_path.iterdir())) == 2


def test_with_nowhere_to_write_there_is_a_warning(tmp_path):
    assert "No CSV file was written" in with_files_written(giving([1]), None).warnings[0]
    assert "was not saved" in with_files_written(giving([1]), tmp_path / "no/day.xlsx").warnings[0]
