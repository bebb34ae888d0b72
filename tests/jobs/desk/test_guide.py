"""Follows docs/guides/desk.md: its commands as written, and the typing that it asks for."""

import csv
import re
import shlex
from datetime import timedelta
from pathlib import Path

import openpyxl
from pytest import approx

from tests.cases import ROOT
from tests.jobs.desk.books import at
from tests.ooxml import assert_consistent
from ucp_xl.cells.edits import SetCells
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.file.save import save_sheets
from ucp_xl.jobs.desk.stored import named_rows

PAGE = (ROOT / "docs" / "guides" / "desk.md").read_text(encoding="utf-8")
TODAY, TOMORROW = "4-jan.xlsx", "5-jan.xlsx"
STEPS = re.compile(r"^(ucp-xl .*|> .*|\| Kawai 1 .*|`Market` is the market .*)$", re.MULTILINE)
BOUGHT = [200] * 24 + [0] * 72
OVERDRAWN = [0] * 72 + [40] * 8 + [0] * 16


def columns(book, name):
    header, *rows = named_rows(FileBook(book), name)
    return dict(zip(header, map(list, zip(*rows, strict=True)), strict=True))


def paste(path, name, across, cells):
    book = FileBook(path)
    (region,) = (region for region in book.regions() if region.name == name)
    edit = SetCells(region.sheet, region.top + 1, region.left + across, cells)
    save_sheets(book, [], edits=[edit])


def download(path, day, figures):
    Path(path).parent.mkdir(exist_ok=True)
    times = [at(24 * day) + timedelta(minutes=15 * block) for block in range(96)]
    with Path(path).open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(
            [["Time", *figures], *zip(times, *figures.values(), strict=True)]
        )


def forecasts(folder, day):
    blocks = slice(96 * day, 96 * day + 96)
    load = columns(TODAY, "Demand")["Demand (MW)"][blocks]
    prices = columns(TODAY, "Market")["Price (Rs/kWh)"][blocks]
    download(f"{folder}/load.csv", day, {"Forecast (MW)": [mw + 10 for mw in load]})
    download(f"{folder}/entitlement.csv", day, {"Anta": [70] * 96})
    download(f"{folder}/prices.csv", day, {"MCP (Rs/MWh)": [1000 * price for price in prices]})


def meters(folder):
    """Every station ran as scheduled, and the state overdrew by 40 MW for two hours."""
    dispatch = columns(TODAY, "Result_Dispatch")
    own = [*columns(TODAY, "Generators")["Name"], "Battery"]
    download(f"{folder}/SEM.csv", 0, {name: dispatch[name] for name in own})
    schedule = columns(TODAY, "Result_StationRequisition")["Net at the boundary"]
    grid = {
        "Actual drawal (MW)": [mw + over for mw, over in zip(schedule, OVERDRAWN, strict=True)],
        "Frequency (Hz)": [50] * 96,
        "Normal rate (Rs/kWh)": [4] * 96,
    }
    download(f"{folder}/grid.csv", 0, grid)


DOWNLOADS = {
    "forecasts-4-jan": lambda folder: forecasts(folder, 0),
    "forecasts-5-jan": lambda folder: forecasts(folder, 1),
    "cleared-4-jan.csv": lambda file: download(
        file, 0, {"DAM buy (MW)": BOUGHT, "Price (Rs/kWh)": [2] * 96}
    ),
    "meters-4-jan": meters,
}


def follow(ucp_xl):
    """What each command last said of each workbook, and the dispatch that it left."""
    said, dispatch = {}, {}
    for step in STEPS.findall(PAGE):
        if step.startswith("ucp-xl"):
            command, book, *arguments = shlex.split(step)[1:]
            for name in DOWNLOADS.keys() & {book, *arguments}:
                DOWNLOADS[name](name)
            if command in ("solve", "revise", "actual"):
                arguments += ["--gap", "2"]  # Proving the last 1% would take minutes in all.
            ran = ucp_xl(command, book, *arguments)
            said[command, book] = last = ran.out + ran.err
            assert ran.status == 0, last
            assert "is left out" not in last
            if command in ("solve", "revise"):
                dispatch[command, book] = columns(book, "Result_Dispatch")
        elif step.startswith(">"):
            # A marginal price may differ between schedules that are within the gap.
            for part in re.split(r"price of Rs [\d.]+", step[2:]):
                assert part in "".join(said.values())
        elif step.startswith("|"):
            for book in (TODAY, TOMORROW):
                paste(book, "Outages", 0, [[cell.strip() for cell in step.strip("|").split("|")]])
        else:
            paste(TODAY, "Market", 2, [[0, 0]] * 96)
    return said, dispatch


def test_two_days_go_as_the_guide_says(tmp_path, monkeypatch, ucp_xl):
    monkeypatch.chdir(tmp_path)
    said, dispatch = follow(ucp_xl)
    for book in (TODAY, TOMORROW):
        assert_consistent(tmp_path / book)
    titles = set(re.findall(r"^\| ([A-Z][a-z ]+) \|", PAGE, re.MULTILINE)) - {"Sheet", "Name"}
    assert titles <= set(openpyxl.load_workbook(TODAY).sheetnames)

    planned, revised = dispatch["solve", TODAY], dispatch["revise", TODAY]
    for name in columns(TODAY, "Generators")["Name"]:
        kept = 57 if name == "Kawai 1" else 64
        assert revised[name][:kept] == approx(planned[name][:kept])
    assert set(revised["Kawai 1"][57:]) == set(dispatch["solve", TOMORROW]["Kawai 1"][:72]) == {0}
    assert revised["Shortage (MW)"][57:64] == approx(planned["Kawai 1"][57:64])
    assert columns(TODAY, "Result_StationRequisition")["DAM"] == BOUGHT
    sent = {path.name for path in tmp_path.glob("*requisition* R?.csv")}
    assert sent == {
        "4-jan requisition 2016-01-04 R0.csv",
        "4-jan requisition 2016-01-04 R1.csv",
        "5-jan requisition 2016-01-05 R0.csv",
    }
    opening = columns(TOMORROW, "Generators")
    assert opening["Initial state (h)"][opening["Name"].index("Kawai 1")] == -9.75

    assert "nothing is traded" not in said["solve", TODAY]
    assert "It broke no rule." in said["actual", TODAY]
    assert "differ" not in said["report", TOMORROW]
    days = columns(TOMORROW, "Result_ReportDays")
    assert days["Basis"] == ["Actual", "Schedule"]
    assert days["Revisions"] == [1, 0]
    assert days["Overdrawal (MWh)"][0] == approx(80, abs=0.2)
