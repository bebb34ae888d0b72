import pytest

from tests.jobs.downloads.reports import UNITS, Imported, at, contracts, slot, write
from tests.jobs.downloads.shapes import TITLE, B
from ucp_xl.cells.errors import InputError

BOOK = contracts("Sipat 1", "Rihand Stage-II", "Tehri")
TIME = ["Time Block", "Time Desc"]
PARTS = ["OnBarEnt", "OffBarEnt", "Total Ent"]
NAMES = ["SIPAT I", "RIHAND2", "TEHRI PSP"]
ROWS = [[b + 1, slot(b), b, 100, b + 100, b, 200, b + 200, b, 300, b + 300] for b in B]
TOTALS = [[*row[:2], *row[4::3]] for row in ROWS]
FOOTERS = [[None, word, *[7] * 9] for word in ("Average", "Minimum", "Maximum", "MWHR")]


def stacked(over):
    upper = [*TIME, *(cell for name in NAMES for cell in over(name)), "Grand Total"]
    return [upper, [None, None, *PARTS * 3], *([*row, 9] for row in ROWS), *FOOTERS]


SHAPES = {
    "repeated": (stacked(lambda name: [name] * 3), "Total Ent"),
    "merged": (stacked(lambda name: [name, None, None]), "total"),
    "centred": (stacked(lambda name: [None, name, None]), "Total Ent"),
    "names above": (
        [["Station", None, *(c for n in NAMES for c in (n, "", ""))], TIME + PARTS * 3, *ROWS],
        "Total Ent",
    ),
    "joined": ([TIME + [f"{n} {p} (MW)" for n in NAMES for p in PARTS], *ROWS], "Total Ent"),
    "plain": ([TIME + NAMES, *TOTALS], None),
    "under a group": ([[*TIME, "ISGS"], [None, None, *NAMES], *TOTALS], None),
    "one measure": ([TIME + NAMES, [None, None, *["Share"] * 3], *TOTALS], None),
    "across": (
        [
            ["Sl No", "Station", *range(1, 97), "MWh"],
            *([i + 1, n, *(row[2 + i] for row in TOTALS), 5] for i, n in enumerate(NAMES)),
        ],
        None,
    ),
    "a row each": (
        [
            ["Block", "Seller", "MW"],
            *([row[0], n, row[2 + i]] for row in TOTALS for i, n in enumerate(NAMES)),
        ],
        None,
    ),
    "a table each": (
        [
            line
            for i, n in enumerate(NAMES)
            for line in ([n], ["Block", "Entitlement"], *([r[0], r[2 + i]] for r in TOTALS), [])
        ],
        None,
    ),
}


def imported(tmp_path, rows, tables=BOOK, **arguments):
    return Imported(write(tmp_path / "r.csv", [TITLE, *rows]), "availability", tables, **arguments)


@pytest.mark.parametrize("name", SHAPES)
def test_stations_are_matched_and_a_near_miss_is_left_over(tmp_path, name):
    rows, column = SHAPES[name]
    done = imported(tmp_path, rows, column=column)
    assert done.columns == {
        "Sipat 1": {at(b, 15): b + 100 for b in B},
        "Rihand Stage-II": {at(b, 15): b + 200 for b in B},
    }
    assert done.outcome.figures["unmatched"] == ["TEHRI PSP"]
    assert "left out: TEHRI PSP (the nearest is Tehri)" in done.warned
    assert "does not have: Tehri" in done.said


def test_measures_that_differ_are_listed_once(tmp_path):
    with pytest.raises(InputError, match=r'these:\n  "OnBarEnt"\n  "Total Ent"$'):
        imported(tmp_path, SHAPES["merged"][0])


def test_one_station_may_be_named_in_the_title(tmp_path):
    rows = [["Declared capacity of Tehri"], ["Block", "DC (MW)"], *([b + 1, 800] for b in B)]
    done = imported(tmp_path, rows, contracts("Tehri", share=5))
    assert done.columns == {"Tehri": {at(b, 15): 800 for b in B}}
    assert "the state's share is 450 MW" in done.warned


def test_units_under_a_station_match_but_the_station_is_not_split(tmp_path):
    units = [[*UNITS[0], "Station"], *([f"Kota {n}", 0, 210, 3000, "Kota"] for n in (1, 2))]
    rows = [["Block", "KOTA TPS"], [None, "Unit 1", "Unit 2"], *([b + 1, 200, 90] for b in B)]
    done = imported(tmp_path, rows, {"Generators": units})
    assert {name: c[at(0)] for name, c in done.columns.items()} == {"Kota 1": 200, "Kota 2": 90}
    with pytest.raises(InputError, match="a station of 2 units"):
        imported(tmp_path, [["Block", "Kota"], *([b + 1, 290] for b in B)], {"Generators": units})


@pytest.mark.parametrize("header", ["Sipat II", "Sipat", "Sipat 11", "Sipat 1&2"])
def test_another_stage_is_not_taken_for_the_workbooks(tmp_path, header):
    with pytest.raises(InputError, match="No column is headed by the name"):
        imported(tmp_path, [["Block", header], *([b + 1, 9] for b in B)])


def test_a_plant_that_draws_power_at_night_gives_none(tmp_path):
    done = imported(tmp_path, [["Block", "Tehri"], *([b + 1, b - 0.5] for b in B)])
    assert (done.values[at(0)], done.values[at(1)]) == (0, 3.5)
    assert "taken as 0" in done.warned


def test_one_stations_measures_may_have_any_wording(tmp_path):
    rows = [["Block", "Tehri"], [None, "Firm", "Peaking"], *([b + 1, 8, 9] for b in B)]
    assert set(imported(tmp_path, rows, column="firm").columns["Tehri"].values()) == {8}


def test_hundreds_of_stations_may_each_have_a_row(tmp_path):
    rows = [[h + 1, f"Plant {n}", n + h] for h in range(6) for n in range(350)]
    done = imported(tmp_path, [["Hour", "Station", "MW"], *rows], contracts("Plant 340"))
    assert done.columns == {"Plant 340": {at(h): 340 + h for h in range(6)}}
