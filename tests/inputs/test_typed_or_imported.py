"""A table over time reads the same whether it is typed in a sheet or imported."""

import random
from datetime import time, timedelta

import pytest
from pytest import approx

from tests.inputs.books import error, read, warnings
from tests.jobs.downloads.reports import DAY, Imported, at, clock, load, slot, write
from tests.jobs.downloads.shapes import SHAPES, TITLE, day_of, dmy, inserted
from ucp_xl.cells.errors import InputError

DATES = ["%d-%m-%Y", "%d.%m.%y", "%d %b %Y", "%Y-%m-%d", "%Y%m%d", "%d%m%Y"]
UNITS = {"MW": 1, "kW": 1000, "GW": 0.001}


def typed(rows):
    case = read(Demand=rows).case
    return {case.timeline.time(n): mw for n, mw in enumerate(case.demand_mw.tolist())}


def ways_to_tell_the_time(minutes):
    """Headers, and the cells for a period of the day."""
    per_hour = 60 // minutes
    ways = [
        (["Time"], lambda n: [clock(n * minutes)]),
        (["Time"], lambda n: [clock((n + 1) * minutes)]),
        (["Time"], lambda n: [clock((n + 1) * minutes % 1440)]),
        (["Time"], lambda n: [time(*divmod(n * minutes, 60))]),
        (["Time (Hrs)"], lambda n: [clock(n * minutes).replace(":", "")]),
        (["Time slot"], lambda n: [slot(n, minutes)]),
        (["From", "To"], lambda n: slot(n, minutes).split("-")),
        (["Hour", "Minute"], lambda n: [n // per_hour, n % per_hour * minutes]),
        ([f"Block ({minutes} min)"], lambda n: [n + 1]),
        (["Block", "Time"], lambda n: [n + 1, clock((n + 1) * minutes)]),
    ]
    if minutes == 60:
        return [*ways, (["Hour"], lambda n: [n]), (["Hour"], lambda n: [n + 1])]
    return [*ways, (["Hour", "Block"], lambda n: [n // per_hour + 1, n % per_hour + 1])]


def some_table(chance):
    minutes, days = chance.choice([15, 30, 60]), chance.choice([1, 2])
    per_day, spelling = 1440 // minutes, chance.choice(DATES)
    headers, of_day = chance.choice(ways_to_tell_the_time(minutes))
    dating = chance.choice(["column", "merged", "parts", "stamps", "end stamps", "title"])
    unit, unit_in_title = chance.choice(list(UNITS)), chance.random() < 0.3

    def times(n):
        day = DAY + timedelta(n // per_day)
        if dating.endswith("stamps"):
            return [at(n + 1 if dating == "end stamps" else n, minutes)]
        date = {
            "column": [f"{day:{spelling}}"],
            "merged": [None if n % per_day else day],
            "parts": [day.year, day.month, day.day],
            "title": [],
        }
        return [*date[dating], *of_day(n % per_day)]

    dates = {"parts": ["Year", "Month", "Day"], "title": []}.get(dating, ["Date"])
    header = ["Time"] if dating.endswith("stamps") else [*dates, *headers]
    rows = [[f"Load from {DAY:%d-%m-%Y}"]] if dating == "title" else []
    rows += [[f"All figures in {unit}"]] if unit_in_title else []
    rows.append([*header, "Demand" if unit_in_title else f"Demand ({unit})"])
    rows += [[*times(n), load(n) * UNITS[unit]] for n in range(days * per_day)]
    return rows, {at(n, minutes): load(n) for n in range(days * per_day)}


@pytest.mark.parametrize("seed", range(80))
def test_any_table_reads_the_same_both_ways(tmp_path, seed):
    rows, right = some_table(random.Random(seed))
    assert typed(rows) == approx(right)
    assert Imported(write(tmp_path / "r.csv", rows)).values == approx(right)


@pytest.mark.parametrize(
    "name", [name for name in SHAPES if name not in ("Hindi", "peak times after")]
)
@pytest.mark.parametrize("margin", [0, 2])
def test_every_shape_of_download_reads_the_same_when_typed(name, margin):
    minutes, count, rows = SHAPES[name]
    rows = [*[["State Load Despatch Centre"]] * margin, *([None] * margin + row for row in rows)]
    assert typed(rows) == approx({at(n, minutes): load(n) for n in range(count)})


def test_a_time_off_the_step_is_skipped_in_a_download_but_is_an_error_when_typed():
    assert error(Demand=SHAPES["peak times after"][2]).startswith("Demand!A28: '19:32' is off")


@pytest.mark.parametrize("row", [2, 10, 25])
@pytest.mark.parametrize("cell", ["x", None])
def test_a_bad_time_in_a_typed_report_is_named(row, cell):
    rows = [list(cells) for cells in SHAPES["a second table"][2]]
    rows[row][0] = cell
    with pytest.raises(InputError, match=f"Demand!A{row + 1}: Hour is"):
        typed(rows)


@pytest.mark.parametrize(
    ("name", "row", "column"), [("remarks", 25, 1), ("a table a day", 2, 0), ("a line a day", 2, 0)]
)
def test_a_bad_time_does_not_cut_a_typed_report_short(name, row, column):
    rows = [list(cells) for cells in SHAPES[name][2]]
    rows[row][column] = "#N/A"
    with pytest.raises(InputError, match=f"{row + 1}: Hour is #N/A"):
        typed(rows)


def test_a_bad_figure_on_a_later_page_is_named():
    rows = [list(cells) for cells in SHAPES["page headers"][2]]
    rows[60][1] = "trip"
    assert error(Demand=rows).startswith("Demand!B61: Demand (MW) is 'trip'")


def test_figures_that_a_typed_report_leaves_out_are_said():
    (warning,) = warnings(read(Demand=SHAPES["hourly summary"][2]))
    assert warning.startswith("Demand!A101: From here the figures are not periods of Demand")


def test_two_typed_tables_for_one_day_are_not_read_as_two_days():
    with pytest.raises(InputError, match="Demand!A27"):
        typed([TITLE, *day_of(1), ["Actual"], *day_of(0)])


def test_a_typed_report_of_availability():
    days = [[[dmy(24 * day)], *([h + 1, 60 + day] for h in range(24))] for day in (0, 1)]
    rows = [["Hour", "Kota 1"], TITLE, *days[0][1:], *days[1]]
    case = read(Demand=SHAPES["a line a day"][2], Availability=rows).case
    assert case.units[0].available_mw.tolist() == [60] * 24 + [61] * 24


def test_a_title_gives_its_unit_across_a_line_of_figures():
    rows = inserted(SHAPES["GW in the title"], 1, ["Revision No", 12])[2]
    assert typed(rows) == approx({at(h): load(h) for h in range(24)})


def test_another_table_above_gives_neither_its_date_nor_its_unit():
    above = [["Feeder", "MU"], ["North", 6], [dmy(48), 5]]
    rows = [*above, *day_of(0, ("Hour", "Load"))]
    assert read(Demand=rows).case.timeline.start.year == 2000
    assert list(typed(rows[:2] + rows[3:]).values()) == [load(h) for h in range(24)]


@pytest.mark.parametrize("dated", [False, True])
def test_a_typed_closing_reading_is_no_period_and_is_said(dated):
    rows = [["Date", "Hour", "Load"], *([DAY, h, 100] for h in range(25))]
    reading = read(Demand=rows if dated else [row[1:] for row in rows])
    assert reading.case.timeline.periods == 24
    assert "26: This is the reading at 24:00" in warnings(reading)[0]


@pytest.mark.parametrize(
    ("header", "count", "minutes"),
    [("Block", 48, 15), ("Block", 24, 60), ("Block", 288, 5), ("Period", 48, 30), ("Hour", 96, 15)],
)
def test_counts_of_one_day(tmp_path, header, count, minutes):
    rows = [["Date", header, "Load"], *([DAY, n + 1, load(n)] for n in range(count))]
    right = {at(n, minutes): load(n) for n in range(count)}
    assert typed(rows) == Imported(write(tmp_path / "r.csv", rows)).values == right


def test_snapshots_at_uneven_times_are_averaged_into_hours(tmp_path):
    rows = [[at(h) + timedelta(minutes=40 + h * 7 % 17), 400 + h] for h in range(24)]
    rows = [["Time", "Load"], [at(0.1), 300], *rows]
    right = {at(h): 400 + h for h in range(24)} | {at(0): 350}
    imported = Imported(write(tmp_path / "r.csv", rows))
    assert typed(rows) == imported.values == right
    assert "not evenly spaced" in imported.warned


@pytest.mark.parametrize("row", [0, 2, 5])
@pytest.mark.parametrize("year", [2052, 2024])
def test_a_mistyped_year_is_named(tmp_path, row, year):
    rows = [["Time", "Load"], *([at(h), 100] for h in range(6))]
    rows[row + 1][0] = at(row).replace(year=year)
    assert error(Demand=rows).startswith(f"Demand!A{row + 2}: 07 Aug {year}")
    with pytest.raises(InputError, match=f"r.csv!A{row + 2}: 07 Aug {year}"):
        Imported(write(tmp_path / "r.csv", rows))


def test_a_mistyped_year_in_a_merged_date_is_named():
    days = [DAY, at(24).replace(year=2052), at(48)]
    rows = [[None if h else day, h + 1, 100] for day in days for h in range(24)]
    assert error(Demand=[["Date", "Hour", "Load"], *rows]).startswith("Demand!A26: 08 Aug 2052")


@pytest.mark.parametrize(
    ("above", "below", "mw"),
    [
        ("Load in kW", "", 5),
        ("Total load in kW", "", 5),
        ("", "Note: load in kW", 5),
        ("", "Note: all figures in kW", 5),
        ("Energy met: 120 MU", "", 5000),
        ("Installed capacity in GW", "", 5000),
        ("", "Note: energy over the feeders in MU", 5000),
    ],
)
def test_a_unit_comes_only_from_text_about_the_column(tmp_path, above, below, mw):
    body = [[at(h), 5000] for h in range(24)]
    rows = [[above], ["Time", "Demand"], *body, [], [below]]
    assert set(typed(rows).values()) == {mw}
    assert set(Imported(write(tmp_path / "r.csv", rows)).values.values()) == {mw}


def test_the_title_of_a_table_that_runs_across(tmp_path):
    rows = [["Load for 07-08-2025 in GW"], ["Hour", *range(1, 25)], ["Demand", *[5] * 24]]
    right = {at(h): 5000 for h in range(24)}
    assert typed(rows) == Imported(write(tmp_path / "r.csv", rows)).values == right


@pytest.mark.parametrize(("date", "doubted"), [("7/8/2025", True), ("07/08/2025", False)])
def test_a_lone_date_that_could_be_month_first(tmp_path, date, doubted):
    rows = [["Date", "Hour", "Load"], *([date, h, 100] for h in range(24))]
    imported = Imported(write(tmp_path / "r.csv", rows))
    assert min(imported.values) == min(typed(rows)) == DAY
    assert ("is read day first, as 07 Aug 2025" in imported.warned) == doubted


def test_a_title_about_capacity_gives_its_unit_to_min_and_max():
    units = [["Name", "Min", "Max", "Energy charge"], ["Kota", 50_000, 200_000, 3]]
    case = read(Generators=[["Installed capacity in kW"], *units]).case
    assert case.units[0].available_mw.tolist() == [200] * 4
