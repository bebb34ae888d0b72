"""Each job's button leaves the workbook as its command does."""

import shutil
from datetime import datetime
from pathlib import Path

import pytest

from tests.addin.sheets import flat_workbook, headless, result_cells
from tests.jobs.desk.books import Desk
from tests.jobs.weather.files import JULY, hours, weather_file
from ucp_xl.cli import main
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.live.book import LiveBook
from ucp_xl.jobs import JOBS

NO = 7
TIMES = hours(JULY, 4)
TABLES = {
    "Contracts": [
        ["Name", "Capacity (MW)", "Share (%)", "Energy charge (Rs/kWh)"],
        ["Grid", 80, 100, 2],
    ],
    "MustTake": [["Name", "Fuel", "Capacity (MW)"], ["Wind", "Wind", 10]],
    "Availability": [["Time", "Wind"], *([time, 5] for time in TIMES)],
    "Market": [
        ["Time", "Price (Rs/kWh)", "Max buy (MW)", "Max sell (MW)"],
        *([time, 4, 20, 20] for time in TIMES),
    ],
    "Sweeps": [["Case", "Demand change (%)"], ["Growth", 5]],
    "Offers": [["Name", "Up to (MW)", "Price (Rs/kWh)"], ["007", 200, 3.5]],
    "Sites": [["Source", "File", "Capacity (MW)"], ["Wind", "wind.csv", 10]],
    "Actual": [["Time", "007", "Grid"], *([time, 145, 0] for time in TIMES)],
}
AREAS = {
    "Generators": [
        ["Name", "Area", "Min (MW)", "Max (MW)", "Energy charge (Rs/kWh)"],
        ["007", "North", 0, 200, 3],
        ["Gas", "South", 0, 90, 6],
    ],
    "Demand": [["Time", "North", "South"], *([time, 50, 80] for time in TIMES)],
    "Lines": [["Name", "From", "To", "Max (MW)"], ["Tie", "North", "South", 60]],
    "Shares": [["Name", "Area", "Share (%)"], ["007", "North", 80], ["007", "South", 20]],
}
TRIPS = {
    "Generators": [
        ["Name", "Min (MW)", "Max (MW)", "Energy charge (Rs/kWh)", "Forced outage (%)"],
        *([name, 0, 200, 3, 10] for name in ("007", "Gas")),
    ],
    "Maintenance": [["Name", "Days"], ["Gas", 1]],
    "Demand": [["Time", "Demand (MW)"], *([t, 100 + n] for n, t in enumerate(hours(JULY, 48)))],
}
OWN_TABLES = {"pool": AREAS, "adequacy": TRIPS, "maintain": TRIPS}
# The commands that must come first, what is typed at the button, and the same as flags.
NEEDS = {
    "send": (["solve"], [], []),
    "revise": (["solve"], ["3", ""], ["--block", "3"]),
    "why": (["solve"], ["007", ""], ["--name", "007"]),
    "next-day": (["solve"], [], []),
    "undo-next-day": (["solve", "next-day"], [], []),
    "refresh-opening": ([], ["desk.xlsx"], ["--from", "desk.xlsx"]),
    "report": (["solve"], ["", "", ""], []),
    "import-folder": ([], ["load.csv"], ["--folder", "load.csv"]),
    "add-table": ([], ["Outages"], ["--table", "Outages"]),
    "adequacy": ([], ["Gas"], ["--source", "Gas"]),
    "worth": ([], ["Grid"], ["--source", "Grid"]),
    "import": ([], ["load.csv", "demand", "", ""], ["load.csv", "--as", "demand"]),
}


def the_day_after_a_revision(today):
    today.solve()
    tomorrow = headless(today.path, "next-day").path
    today.type("Demand", 4, 1, [220])
    today.run("revise", block="03:00")
    return tomorrow


def shown(book):
    titles = [title for title in book.sheet_names() if title not in ("Summary", "Changes")]
    return {
        place: pytest.approx(cell) if isinstance(cell, float) else cell
        for place, cell in result_cells(book, titles).items()
    }


@pytest.mark.parametrize("name", [name for name in JOBS if name != "solve"])
def test_the_button_does_what_the_command_does(name, open_in_excel, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("UCP_XL_CACHE", str(tmp_path / "cache"))
    weather_file(tmp_path / "wind.csv", hours(datetime(2015, 7, 1, 0, 30), 4), Wind_Speed=8)
    load = "".join(f"{time:%Y-%m-%d %H:%M},160\n" for time in TIMES)
    (tmp_path / "load.csv").write_text(f"Time,Demand (MW)\n{load}")
    earlier, answers, flags = NEEDS.get(name, ([], [], []))
    path = flat_workbook(tmp_path / "flat.xlsx", **OWN_TABLES.get(name, TABLES))
    if name == "refresh-opening":
        path = the_day_after_a_revision(Desk(tmp_path))
    for command in earlier:
        path = headless(path, command).path
    capsys.readouterr()
    out = Path(shutil.copy(path, tmp_path / "by-command.xlsx"))
    assert (
        main([name, *flags, "--into", str(out)] if name == "import" else [name, str(out), *flags])
        == 0
    )
    expected = FileBook(out)
    printed = capsys.readouterr().out

    excel = open_in_excel(path)
    excel.answers = list(answers)
    excel.emulator.answer_dialogs(NO)
    assert excel.press(f"UcpJob{name.title().replace('-', '')}") == 0, excel.wire.boxes
    live = LiveBook(excel.link())
    assert shown(live) == shown(expected)
    assert set(live.regions()) == set(expected.regions())
    said = excel.wire.boxes or [excel["Application.StatusBar"].partition(": ")[2]]
    assert said[-1].splitlines()[0] in printed
    if name == "weather":
        assert {chart["Axes2"]["MinimumScale"] for chart in excel.charts("Weather")} == {0}
