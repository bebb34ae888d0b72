"""Dates and figures that stand beside a report's own."""

from datetime import timedelta

import pytest

from tests.jobs.downloads.reports import DAY, Imported, at, contracts, load, write

HOURS = range(24)
LOAD = {at(hour): load(hour) for hour in HOURS}


@pytest.mark.parametrize(
    "headers",
    [("Trade Date", "Date"), ("Date", "Delivery Date"), ("Issue date", "Forecast for date")],
)
def test_the_day_before_in_a_column(tmp_path, headers):
    rows = [["06-08-2025", "07-08-2025", hour + 1, load(hour)] for hour in HOURS]
    assert Imported(write(tmp_path / "r.csv", [[*headers, "Hour", "Load"], *rows])).values == LOAD


@pytest.mark.parametrize("line", ["Trade Date: 06-08-2025", "Revision No: 12 Dated 06-08-2025"])
def test_the_day_before_in_a_title(tmp_path, line):
    rows = [[line], ["Date: 07-08-2025"], ["Hour", "Load"], *([n + 1, load(n)] for n in HOURS)]
    assert Imported(write(tmp_path / "r.csv", rows)).values == LOAD


@pytest.mark.parametrize(("header", "hours"), [("Updated at", 24), ("Time (UTC)", 5.5)])
def test_another_timestamp_comes_first(tmp_path, header, hours):
    rows = [[at(n) - timedelta(hours=hours), at(n), load(n)] for n in HOURS]
    assert Imported(write(tmp_path / "r.csv", [[header, "Time", "Load"], *rows])).values == LOAD


@pytest.mark.parametrize(
    "figures", [[None, "15.2%", "10%"], [None, "(15.2%)", "(10%)"], ["Capacity", 2100, 1000]]
)
def test_shares_or_capacities_under_the_stations(tmp_path, figures):
    rows = [["Block", "Korba", "Mouda"], figures, *([n + 1, 300, 100] for n in range(96))]
    path = write(tmp_path / "r.csv", rows)
    columns = Imported(path, "availability", contracts("Korba", "Mouda"), date=str(DAY)).columns
    assert [sum(values.values()) / 4 for values in columns.values()] == [7200, 2400]
