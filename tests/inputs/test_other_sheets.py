"""An unrelated sheet changes nothing, and a sheet of sources is read or named in a warning."""

import random

import openpyxl
import pytest

from tests.inputs.books import (
    CONTRACT_HEADERS,
    UNIT_HEADERS,
    Sheets,
    at,
    errors_of,
    named,
    plain,
    read,
    series,
    tables,
    warnings,
)
from tests.jobs.desk.books import Desk
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.inputs.csv_folder import read_csv_folder
from ucp_xl.inputs.reader import read_book

CLEAN = plain(read().case)
HYDRO = [["Station", "Capacity (MW)", "Min (MW)", "Rate (Rs/kWh)"], ["Varahi", 460, 0, 1.3]]
PLANTS = [["Project", "Capacity (MW)", "Expected COD"], ["Bhadla 5", 500, 2029]]
UNRELATED = [
    PLANTS,
    series(["Kota 1", "Kota 2"], [60] * 4, [0] * 4),
    series(["Price"], [3] * 4),
    series(["Frequency", "Load (MW)"], [50] * 4, [90] * 4),
    [["Name", "From", "To"], ["A. Sharma", at(0), at(48)]],
    [["Name", "From", "To"], ["Kota 1", at(0), at(48)]],
    [["Line", "Name", "Outage date", "Revival date"], [1, "Kota-Merta", at(0), at(48)]],
    [["Order", "Station", "Variable cost"], [1, "Kota 1", 3]],
    [["Unit", "Down time (h)", "Start cost"], ["Kota 1", 8, 90_000]],
    [["Station", "Min", "Max"], ["Jaipur", 28, 41]],
    [["Station", "Capacity (MW)", "Energy (MU)"], ["Kota 1", 200, 900]],
    [["Station", "Energy (MWh)"], ["Kota 1", 10]],
    [["Unit", "Generation (MW)", "Cost"], ["Kota 1", 100, 5]],
    [["Contract", "From", "To", "MW"], ["Banking", at(0), at(2), 50]],
    [["Item", "Value"], ["Date", at(-24)], ["Reserve", 40]],
    [["Consumer no", 45678901, "Date", at(0)], ["Amount", 1200]],
]
TITLES = ["Sheet3", "Yesterday", "Working", "Reservoir storage", "Renewables 2030", "Solar", "MIS"]


def test_an_unrelated_sheet_never_changes_the_case():
    for seed in range(150):
        rng = random.Random(seed)
        book = rng.choice([Sheets, named])(tables())
        for title in rng.sample(TITLES, rng.randint(1, 3)):
            indent, gap = [None] * rng.randrange(3), [[]] * rng.randrange(3)
            book.sheets[title] = [*gap, *([*indent, *row] for row in rng.choice(UNRELATED))]
        book.sheets = dict(rng.sample(list(book.sheets.items()), len(book.sheets)))
        assert plain(read_book(book).case) == CLEAN, seed


@pytest.mark.parametrize("make", [Sheets, named])
@pytest.mark.parametrize(
    ("title", "rows"),
    [
        ("Proposed plants", PLANTS),
        ("Proposed hydro", HYDRO),
        ("Hydro", [["Plants under construction"], *HYDRO]),
        ("Sheet3", HYDRO),
        ("Future PPAs", [CONTRACT_HEADERS, ["Anta", 400, 20, 2.9]]),
        ("PSP", [["Name", "Generation (MW)", "Pumping (MW)"], ["Sharavathy PSP", 1000, 1100]]),
        ("Bilateral", [["Contract", "From", "To", "MW"], ["Banking", at(0), at(2), 50]]),
    ],
)
def test_sources_that_are_not_read_are_named_in_one_warning(make, title, rows):
    book = make(tables())
    book.sheets[title] = rows
    reading = read_book(book)
    (warning,) = warnings(reading)
    assert plain(reading.case) == CLEAN
    assert warning.startswith(f"{title}!") and "is not read" in warning


def test_a_sheet_of_notes_draws_no_warning():
    assert not warnings(read_book(Sheets(tables(**{"Note - plants": PLANTS}))))


def test_profiles_with_nothing_to_show_what_they_are_are_offered():
    (warning,) = warnings(read_book(Sheets(tables(Sheet3=series(["Kota 1"], [60] * 4)))))
    assert warning.startswith("Sheet3!A1:B5: This looks like Availability, and is not read.")


def several():
    given = tables(
        Hydro=HYDRO,
        IPP=[CONTRACT_HEADERS, ["UPCL", 1200, 90, 4.6]],
        CGS=[["Station", "Share (MW)", "Variable cost"], ["Talcher", 372, 1.74]],
    )
    given["KPCL Thermal"] = given.pop("Generators")
    return Sheets(given)


def test_tables_of_one_kind_are_read_together_and_alike_once_named():
    book = several()
    reading = read_book(book)
    assert {unit.name for unit in reading.case.units} == {"Kota 1", "Kota 2", "Varahi"}
    assert [contract.entitlement_mw[0] for contract in reading.case.contracts] == [1080, 372]
    assert not warnings(reading)
    book.names = reading.unnamed
    again = read_book(book)
    assert plain(again.case) == plain(reading.case)
    assert not again.unnamed and not warnings(again)


def test_an_error_names_its_own_cell_and_what_the_sheet_was_taken_for():
    book = several()
    book.sheets["CGS"][1][2] = "soon"
    (message,) = errors_of(book)
    assert message.startswith("CGS!C2: Energy charge")
    assert "CGS!A1:C2 was taken for Contracts" in message


@pytest.mark.parametrize("name", ["Kota 1", "Kota"])
def test_a_sheet_that_repeats_the_units_is_not_added_to_them(name):
    book = Sheets(tables(Thermal=[UNIT_HEADERS, [name, 70, 300, 3], ["Giral", 0, 90, 3]]))
    reading = read_book(book)
    assert plain(reading.case) == CLEAN
    assert warnings(reading)[0].startswith("Thermal!A1:D3")


@pytest.mark.parametrize(
    ("name", "units"), [("Generators_Hydro", 3), ("Generators_old", 2), ("Generators2", 2)]
)
def test_a_further_table_by_its_name(name, units):
    assert len(read(**{name: HYDRO}).case.units) == units


def write_csv(folder, given):
    for name, rows in given.items():
        (folder / f"{name}.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))


def test_a_further_table_as_a_csv_file(tmp_path):
    write_csv(tmp_path, tables(Generators_Hydro=HYDRO))
    assert len(read_book(MemoryBook(read_csv_folder(tmp_path))).case.units) == 3


def test_a_long_side_sheet_in_a_file_is_only_glanced_at(tmp_path):
    desk = Desk(tmp_path)
    workbook = openpyxl.load_workbook(desk.path)
    sheet = workbook.create_sheet("Plans")
    for row in (*PLANTS, *([f"Site {n}", "=1+1"] for n in range(400))):
        sheet.append(row)
    workbook.save(desk.path)
    book = FileBook(desk.path)
    (warning,) = warnings(read_book(book))
    assert warning.startswith("Plans!A1:C300: This looks like a list of sources")
    assert not book.warnings


def test_a_file_that_a_failed_export_left_empty_draws_a_warning(tmp_path):
    write_csv(tmp_path, tables(Outages=[]))
    (warning,) = warnings(read_book(MemoryBook(read_csv_folder(tmp_path))))
    assert warning == "Outages: Outages is empty, without even a header."
