"""Saying where the data is, once."""

import pytest

from tests.jobs.downloads.reports import Imported, at, contracts, load, write
from tests.jobs.downloads.shapes import TITLE, H, day_of
from ucp_xl.cells.errors import InputError
from ucp_xl.inputs.declared.downloads import DOWNLOADS
from ucp_xl.jobs.downloads.memory import file_pattern

LOAD = {at(h): load(h) for h in H}


def feeders(path, day=7):
    rows = ([h + 1, 7, 1000 * load(h)] for h in H)
    return write(path, [[f"Date: {day}-08-2025"], ["Hour", "Own", "Grid"], *rows])


def remembered(imported):
    return {"Downloads": imported.book.rows("Downloads")}


def test_tomorrows_file_is_read_as_todays_was(tmp_path):
    today = Imported(feeders(tmp_path / "sldc_07-08-2025.csv"), column="Grid", unit="kW")
    assert today.values == pytest.approx(LOAD)
    row = ["demand", "sldc*.csv", None, None, "Grid", None, "kW", None]
    assert today.book.rows("Downloads") == [DOWNLOADS.headers, row]

    tomorrow = Imported(feeders(tmp_path / "sldc_8Aug25 (1).csv", 8), tables=remembered(today))
    assert tomorrow.values == pytest.approx({at(24 + h): load(h) for h in H})
    assert "Downloads gives column 'Grid' and figures in kW" in tomorrow.said
    assert "Downloads" not in tomorrow.warned


def test_a_file_with_another_name_follows_the_row_only_if_it_has_those_headers(tmp_path):
    tables = remembered(Imported(feeders(tmp_path / "today.csv"), column="Grid", unit="kW"))
    alike = Imported(feeders(tmp_path / "tomorrow.csv"), tables=tables)
    assert alike.values == pytest.approx(LOAD)
    assert "which has the same headers" in alike.warned
    assert (
        Imported(write(tmp_path / "other.csv", [TITLE, *day_of(0)]), tables=tables).values == LOAD
    )


def test_new_directions_replace_their_row_and_other_files_get_their_own(tmp_path):
    path = feeders(tmp_path / "a1.csv")
    tables = remembered(Imported(path, column="Grid", unit="kW"))
    tables = remembered(Imported(path, tables=tables, column="Own", unit="MW"))
    tables = remembered(Imported(feeders(tmp_path / "b1.csv"), tables=tables, column="B"))
    assert [(row[1], row[4], row[6]) for row in tables["Downloads"][1:]] == [
        ("a*.csv", "Own", "MW"),
        ("b*.csv", "B", None),
    ]


def test_a_row_that_no_longer_holds_is_named(tmp_path):
    tables = remembered(Imported(feeders(tmp_path / "r.csv"), column="Own"))
    with pytest.raises(InputError, match=r"(?s)No column is headed 'Own'.*Downloads!A2"):
        Imported(write(tmp_path / "r.csv", [TITLE, *day_of(0)]), tables=tables)
    tables["Downloads"][1][6] = "Hz"
    with pytest.raises(InputError, match="Downloads!G2: Figures in is 'Hz'"):
        Imported(tmp_path / "r.csv", tables=tables)


def test_which_column_is_which_source(tmp_path):
    rows = [TITLE, ["Hour", "WTG", "PV", "Korba"], *([h + 1, 30, 10, 5] for h in H)]
    path, book = write(tmp_path / "r.csv", rows), contracts("Wind", "Solar", "Korba")
    told = Imported(path, "availability", book, source=["Wind=WTG", "solar = C"])
    again = Imported(path, "availability", book | remembered(told))
    for imported in (told, again):
        assert {name: column[at(0)] for name, column in imported.columns.items()} == {
            "Wind": 30,
            "Solar": 10,
            "Korba": 5,
        }
        assert imported.outcome.figures["unmatched"] == []


def test_a_sheet_and_a_range(tmp_path):
    both = [TITLE, *([*a, None, *b] for a, b in zip(day_of(1), day_of(0), strict=True))]
    path = write(tmp_path / "r.xlsx", {"Plan": [TITLE, *day_of(2)], "Met": both})
    assert Imported(path, sheet="met", range="D2:E26").values == LOAD
    assert Imported(path, range="Met!E2:E26").values == LOAD
    assert "D26: The table seems to go on" in Imported(path, range="Met!D2:E25").warned
    with pytest.raises(InputError, match="The file has 'Plan' and 'Met'"):
        Imported(path, sheet="Actual")


@pytest.mark.parametrize(("period", "minutes"), [(None, 60), ("15", 15)])
def test_the_period_of_numbered_rows(tmp_path, period, minutes):
    rows = [["Time_index", "Load_MW"], *([n + 1, load(n)] for n in range(744))]
    imported = Imported(write(tmp_path / "r.csv", rows), date="7-8-25", period=period)
    assert imported.values == {at(n, minutes): load(n) for n in range(744)}
    assert ("--period" in imported.warned) == (period is None)


@pytest.mark.parametrize(
    "given", [{"period": "7"}, {"period": "x"}, {"unit": "Hz"}, {"range": "top"}, {"source": ["W"]}]
)
def test_a_direction_that_cannot_be_followed(tmp_path, given):
    with pytest.raises(InputError, match=f"^--{next(iter(given))} is"):
        Imported(feeders(tmp_path / "r.csv"), **given)


@pytest.mark.parametrize(
    ("file", "pattern"),
    [("DAM_2025-08-07.xlsx", "DAM*.xlsx"), ("market 7 Aug 2025 (2).csv", "market*.csv")],
)
def test_a_files_name_without_its_date(file, pattern):
    assert file_pattern(file) == pattern
