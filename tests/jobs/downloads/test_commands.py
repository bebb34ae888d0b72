"""From a download to a saved workbook that passes `check`."""

import json

import openpyxl
import pytest

from tests.jobs.downloads.reports import UNITS, at, load, slot, write
from tests.jobs.downloads.shapes import B, H, day_of
from ucp_xl.cli import main
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.inputs.reader import read_book


def run(*words):
    return main([str(word) for word in words])


@pytest.fixture
def book(tmp_path):
    return write(tmp_path / "book.xlsx", {"Generators": UNITS})


def test_three_downloads_make_a_day(tmp_path, book, capsys):
    downloads = {
        "market": [["Time", "MCP (Rs/MWh)"], *([slot(b), 4000 + b // 4] for b in B)],
        "availability": [["Block", "KOTA"], *([b + 1, 9000 + b] for b in B)],
        "demand": day_of(0),
    }
    for kind, rows in downloads.items():
        path = write(tmp_path / f"{kind}.xlsx", rows)
        assert run("import", path, "--into", book, "--as", kind, "--date", "7.8.25", "--json") == 0
        assert json.loads(capsys.readouterr().out)["ready"] == (kind == "demand")
    assert run("check", book) == 0
    case = read_book(FileBook(book)).case
    assert case.timeline.start == at(0)
    assert list(case.demand_mw) == [load(h) for h in H]
    assert list(case.units[0].available_mw) == [9001.5 + 4 * h for h in H]
    assert list(case.market.price) == [4000 + h for h in H]


def test_a_refusal_leaves_the_workbook_alone(tmp_path, book, capsys):
    before = book.read_bytes()
    path = write(tmp_path / "r.csv", day_of(0))
    assert run("import", path, "--into", book, "--as", "demand") == 2
    assert "Give --date" in capsys.readouterr().err
    assert book.read_bytes() == before


def test_add_names_names_what_was_found_and_only_once(tmp_path, capsys):
    book = write(tmp_path / "b.xlsx", {"Our units": [["Fleet"], [], *UNITS], "Load": day_of(0)})
    assert run("add-names", book) == 0
    names = openpyxl.load_workbook(book).defined_names
    assert names["Generators"].attr_text == "'Our units'!$A$3:$D$4"
    assert names["Demand"].attr_text.replace("'", "") == "Load!$A$1:$B$25"
    assert read_book(FileBook(book)).unnamed == ()
    before = book.read_bytes()
    assert run("add-names", book) == 0
    assert "already has its name" in capsys.readouterr().out
    assert book.read_bytes() == before
