import random

import pytest
from pytest import approx

from tests.jobs.downloads.reports import Imported, at, load, write
from tests.jobs.downloads.shapes import SHAPES, day_of
from ucp_xl.cells.errors import InputError


def expected(minutes, count):
    return approx({at(period, minutes): load(period) for period in range(count)})


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("name", SHAPES)
def test_every_shape_gives_the_same_demand(tmp_path, name, suffix):
    minutes, count, rows = SHAPES[name]
    imported = Imported(write(tmp_path / f"report{suffix}", rows))
    assert imported.values == expected(minutes, count)
    assert imported.outcome.figures["ready"]


@pytest.mark.parametrize("name", SHAPES)
def test_margins_and_empty_rows_change_nothing(tmp_path, name):
    minutes, count, rows = SHAPES[name]
    rows = [["State Load Despatch Centre"], [], *([None, None, *row] for row in rows), [], ["-"]]
    assert Imported(write(tmp_path / "report.csv", rows)).values == expected(minutes, count)


def test_a_sheet_a_day_is_one_series(tmp_path):
    sheets = {"Notes": [["Provisional"]], "08-08-2025": day_of(1), "07.08.2025": day_of(0)}
    assert Imported(write(tmp_path / "r.xlsx", sheets)).values == expected(60, 48)


def test_tables_with_the_same_header_and_times_are_told_apart_by_title(tmp_path):
    path = write(tmp_path / "r.csv", [["Forecast"], *day_of(1), [], ["Actual"], *day_of(0)])
    with pytest.raises(InputError, match=r'"Forecast Load \(MW\)"\n  "Actual Load \(MW\)"'):
        Imported(path, date="7-8-25")
    assert Imported(path, date="7-8-25", column="actual").values == expected(60, 24)


JUNK = [None, "", "x", "#N/A", -1, 0, 0.5, 25, 97, 1e18, "24:00", "31-02-2025", "Total", "Hour"]
JUNK += ["01-01-2190", "07-08-2025 03:07", "00:00-00:00", "=1+1", "²", "Date | Time", "MW", 17999]


@pytest.mark.parametrize("seed", range(5))
def test_damage_gives_a_result_or_a_clear_error(tmp_path, seed):
    chance, endings = random.Random(seed), set()
    for name, (_, _, rows) in SHAPES.items():
        rows = [list(row) for row in rows]
        for _ in range(chance.choice([1, 2, 12])):
            row = chance.choice(rows[: chance.choice([4, 999])]) or [None]
            row[chance.randrange(len(row))] = chance.choice(JUNK)
        cut = chance.randrange(len(rows))
        del rows[cut : cut + chance.choice([0, 1, 999])]
        try:
            imported = Imported(write(tmp_path / "r.csv", rows), fill_gaps=chance.random() < 0.3)
            endings.add("read")
            assert imported.values, name
        except InputError as error:
            endings.add("refused")
            assert error.problems[0].sheet == "r.csv", name
    assert endings == {"read", "refused"}
