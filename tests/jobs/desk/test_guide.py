"""Follows docs/guides/desk.md: its commands as written, and the typing that it asks for."""

import re
import shlex

import pytest

from tests.cases import ROOT
from tests.ooxml import assert_consistent
from ucp_xl.cells.edits import SetCells
from ucp_xl.cli import main
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.file.save import save_sheets
from ucp_xl.jobs.desk.stored import named_rows

PAGE = (ROOT / "docs" / "guides" / "desk.md").read_text(encoding="utf-8")
BOOK = "day.xlsx"
STEPS = re.compile(r"^(ucp-xl .*|> .*|\| Kawai 1 .*|a copy of the Dispatch table.*)$", re.MULTILINE)


def rows(name):
    return named_rows(FileBook(BOOK), name)


def paste(name, down, cells):
    book = FileBook(BOOK)
    (region,) = (region for region in book.regions() if region.name == name)
    save_sheets(book, [], edits=[SetCells(region.sheet, region.top + down, region.left, cells)])


def test_the_day_goes_as_the_guide_says(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    said, dispatch, units = {}, {}, {}
    for step in STEPS.findall(PAGE):
        if step.startswith("ucp-xl"):
            command, *arguments = shlex.split(step)[1:]
            assert main([command, *arguments]) == 0, step
            said[command] = "".join(capsys.readouterr())
            dispatch[command], units[command] = rows("Result_Dispatch"), rows("Generators")
        elif step.startswith(">"):
            # The hour at which it leaves its minimum may differ between equally cheap schedules.
            assert step.partition(": ")[2] in said["why"]
        elif step.startswith("|"):
            paste("Outages", 1, [[cell.strip() for cell in step.strip("|").split("|")]])
        else:
            paste("Actual", 0, rows("Result_Dispatch"))
    assert_consistent(tmp_path / BOOK)

    planned, (header, *revised) = dispatch["solve"][1:], dispatch["revise"]
    kawai, short = header.index("Kawai 1"), header.index("Shortage (MW)")
    sources = slice(1, header.index("Battery") + 1)
    assert len(revised) == 96
    for before, after in zip(planned[:37], revised, strict=False):
        assert after[sources] == pytest.approx(before[sources])
    assert {row[kawai] for row in revised[37:]} == {0}
    assert [row[short] for row in revised[37:40]] == pytest.approx(
        [r[kawai] for r in planned[37:40]]
    )
    for name in ("Outlook", "Requisition", "Bids"):
        assert len(rows(f"Result_{name}")) == 97
    assert "It broke no rule." in said["actual"]
    assert "5 Jan 2016" in said["next-day"]
    assert units["next-day"] != units["undo-next-day"] == units["solve"]
