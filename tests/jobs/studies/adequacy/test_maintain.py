"""Placing overhauls: against every possible plan, and in a workbook."""

import itertools
import random
from datetime import datetime
from functools import cache

import openpyxl
import pytest
from pytest import approx

from tests.inputs.books import at, demand, settings
from tests.jobs.studies.adequacy.fleets import enumerated, run, units
from tests.ooxml import assert_consistent
from ucp_xl.cells.errors import InputError
from ucp_xl.inputs.csv_folder import read_csv_folder

HEADER = ["Name", "Days", "Earliest", "Latest"]
STATION = units(
    ("A", 100, 10, "Kota"), ("B", 100, 10, "Kota"), ("C", 100, 10, ""), more=["Station"]
)


def day(number):
    return at(24 * number)


def by_day(loads):
    return demand([mw for mw in loads for _ in range(24)])


def starts(outcome):
    placed = outcome.figures["overhauls"]
    return [(datetime.fromisoformat(each["from"]) - day(0)).days for each in placed]


@pytest.mark.parametrize("seed", range(12))
def test_the_plan_is_within_one_percent_of_the_best_of_all(seed):
    draw, days = random.Random(seed), 9
    sizes, outs = ([draw.randint(*ends) for _ in range(5)] for ends in ((40, 200), (2, 15)))
    loads = [sum(sizes) * draw.uniform(0.35, 0.8) for _ in range(days)]
    lengths = [draw.randint(1, 4) for _ in range(4)]
    windows = [(draw.randint(0, 1), draw.randint(7, 8)) for _ in lengths]
    at_once = draw.choice([1, 2])

    @cache
    def unserved(today, out):
        left = [0 if n in out else mw for n, mw in enumerate(sizes)]
        return 24 * enumerated(left, outs, loads[today])[1]

    plans = {}
    choices = [range(a, b + 2 - n) for (a, b), n in zip(windows, lengths, strict=True)]
    for plan in itertools.product(*choices):
        out = [
            frozenset(n for n, first in enumerate(plan) if first <= today < first + lengths[n])
            for today in range(days)
        ]
        if all(len(each & {0, 1}) <= at_once for each in out):
            plans[plan] = sum(itertools.starmap(unserved, enumerate(out)))

    rows = [[n, d, *map(day, ends)] for n, d, ends in zip("ABCD", lengths, windows, strict=False)]
    found = run(
        "maintain",
        units(*zip("ABCDE", sizes, outs, "PPQRS", strict=True), more=["Station"]),
        by_day(loads),
        Maintenance=[HEADER, *rows],
        Settings=settings({"Overhauls at once": at_once}),
    )
    chosen = plans[tuple(starts(found))]
    assert chosen <= 1.01 * min(plans.values())
    assert found.figures["after"]["eens_mwh"] == approx(chosen)
    before = sum(unserved(today, frozenset()) for today in range(days))
    assert found.figures["before"]["eens_mwh"] == approx(before)


def test_a_station_means_each_of_its_units():
    load, rows = by_day([250, 50, 250, 60]), [HEADER, ["Kota", 1]]
    assert sorted(starts(run("maintain", STATION, load, Maintenance=rows))) == [1, 3]


def test_a_source_that_is_not_in_service_is_not_overhauled():
    generators = units(("A", 100, 5, "Yes"), ("B", 100, 5, "No"), more=["In service"])
    found = run("maintain", generators, by_day([9, 5]), Maintenance=[HEADER, ["A", 1], ["B", 1]])
    assert starts(found) == [1]
    assert found.warnings[0] == "Maintenance!A3: B is not in service, so its overhaul is left out."


def test_an_overhaul_falls_within_the_life_of_its_source():
    rows = ("A", 100, 5, day(1), day(3)), ("B", 100, 5, None, None), ("C", 9, 5, day(9), None)
    generators = units(*rows, more=["Commissioned", "Retired"])
    load = by_day([5, 90, 80, 5])
    found = run("maintain", generators, load, Maintenance=[HEADER, ["A", 1], ["C", 1]])
    assert starts(found) == [2]
    assert found.warnings[0].startswith("Maintenance!A3: C is not in service for 1 day")


def test_an_overhaul_that_is_already_in_outages_is_not_added_again():
    found = run(
        "maintain",
        units(("A", 100, 0), ("B", 100, 0)),
        by_day([90, 20, 70]),
        {"apply": True},
        Maintenance=[HEADER, ["A", 1]],
        Outages=[["Name", "From", "Back at"], ["A", day(2), day(3)]],
    )
    assert (starts(found), list(found.edits)) == ([2], [])
    assert "out anyway" in found.warnings[0]


@pytest.mark.parametrize(
    ("header", "table"),
    [("Name,Days,Earliest,Latest", "Maintenance"), ("Name,Days,From,Back at", "Outages")],
)
def test_a_file_called_maintenance_is_known_by_its_columns(tmp_path, header, table):
    (tmp_path / "Demand.csv").write_text("Time,Demand (MW)\n2030-07-13,5\n")
    (tmp_path / "Maintenance.csv").write_text(f"{header}\nA,2,2030-07-13,2030-07-15\n")
    assert read_csv_folder(tmp_path).keys() == {"Demand", table}


def test_with_no_risk_at_all_the_day_with_most_margin_is_taken():
    sure = units(("A", 100, 0), ("B", 100, 0))
    found = run("maintain", sure, by_day([90, 80, 20, 70]), Maintenance=[HEADER, ["A", 1]])
    assert starts(found) == [2]


def test_hydro_is_overhauled_on_the_day_that_it_has_least_water():
    limits = [["Name", "From", "To", "Max (MWh/day)"], ["C", day(1), day(1), 10]]
    rows, few = [HEADER, ["C", 1]], {"samples": "50"}
    load = by_day([150, 160, 150])
    assert starts(run("maintain", STATION, load, few, Maintenance=rows, EnergyLimits=limits)) == [1]


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ([["Z", 1]], "Maintenance!A2: 'Z' is not a source"),
        ([["A", 1.5]], "Maintenance!B2"),
        ([["A", 4]], "Maintenance!B2: Days is 4, but its dates leave only 3 days"),
        ([["A", 1, "soon"]], "Maintenance!C2"),
        ([["A", 1, day(5)]], "Maintenance!C2: Earliest is 6 Jul 2015"),
        ([["A", 1, day(2), day(1)]], "Maintenance!D2: Latest is 2 Jul 2015"),
        ([["A", 2], ["B", 2]], "Maintenance!A2: No dates were found for A with at most 1 of Kota"),
        ([["C", 2], ["C", 2]], "keep the overhauls of C apart"),
        ([], "no overhauls to place"),
    ],
)
def test_a_bad_row_is_refused_by_its_cell(rows, said):
    one = settings({"Overhauls at once": 1})
    with pytest.raises(InputError, match=said):
        run("maintain", STATION, by_day([50] * 3), Maintenance=[HEADER, *rows], Settings=one)


@pytest.mark.parametrize("outages", [[], [["Name", "From", "Back at"], ["C", day(0), day(1)]]])
def test_applied_overhauls_are_in_outages_once_and_adequacy_counts_them(ucp_xl, tmp_path, outages):
    path, book = tmp_path / "state.xlsx", openpyxl.Workbook()
    tables = {"Generators": STATION, "Demand": by_day([150, 50, 150]), "Outages": outages}
    for name, rows in (tables | {"Maintenance": [HEADER, ["A", 1]]}).items():
        for row in rows:
            (book[name] if name in book else book.create_sheet(name)).append(row)
    book.save(path)

    placed = ucp_xl("maintain", path, "--apply", "--json").json
    ucp_xl("maintain", path, "--apply")
    assert ucp_xl("adequacy", path, "--json").json["eens_mwh"] == placed["after"]["eens_mwh"]
    assert_consistent(path)
    book, row = openpyxl.load_workbook(path), ("A", day(1), day(2))
    assert [each[:3] for each in book["Outages"].values if each[0] in ("A", "C")] == [
        *map(tuple, outages[1:]),
        row,
    ]
    ((sheet, cells),) = book.defined_names["Study_Maintenance"].destinations
    shown = [tuple(cell.value for cell in each) for each in book[sheet][cells]]
    assert shown == [("Name", "From", "Back at"), row]


def test_name_and_days_are_all_that_maintenance_needs():
    rows = [["Name", "Days"], ["A", 1]]
    generators = units(("A", 100, 5), ("B", 100, 5))
    assert starts(run("maintain", generators, by_day([9, 5]), Maintenance=rows)) == [1]
