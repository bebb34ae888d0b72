"""Folders of CSV files, however they were saved."""

import codecs

import pytest

from tests.inputs.books import JULY, plain
from ucp_xl.cells import csv_text
from ucp_xl.cells.csv_cells import read_csv
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.inputs.csv_folder import read_csv_folder
from ucp_xl.inputs.reader import read_book

UNITS = "Name,Min (MW),Max (MW),Energy charge (Rs/kWh)\nKöta 1,50,1200,3.25\n007,20,100,4.125\n"
DEMAND = "Time,Demand (MW)\n2015-07-01 00:00,1100\n2015-07-01 01:00,150\n"


def folder(path, **files):
    for name, data in ({"Generators": UNITS, "Demand": DEMAND} | files).items():
        (path / f"{name}.csv").write_bytes(data if isinstance(data, bytes) else data.encode())
    return path


def case_in(path):
    return read_book(MemoryBook(read_csv_folder(path))).case


def refusal(path):
    with pytest.raises(InputError) as raised:
        case_in(path)
    return str(raised.value)


def continental(text):
    return (
        text.replace(",", ";").replace(".", ",").replace("1200", "1.200").replace("1100", "1.100")
    )


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text,
        lambda text: text.replace(",", ";"),
        lambda text: text.replace(",", "\t"),
        lambda text: text.replace(",", " | "),
        lambda text: "sep=;\n" + text.replace(",", ";"),
        continental,
        lambda text: text.replace("1200", '"1,200"').replace("1100", '"1,100"'),
        lambda text: text.replace(",", ", ").replace("Name", '"Name"'),
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace("\n", "\r\r\n"),
        lambda text: text.replace("\n", ",,\n\n,,,\n"),
        lambda text: text.replace("\n", ",\n").replace(",\n", "\n", 1),
        lambda text: text.rstrip(),
        lambda text: f"Report; for the day, 1 July\n\n{text}\nTotal,70,1300\n\x1a",
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace(",", "\t").encode("utf-16"),
        lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
        lambda text: text.encode("utf-16-le"),
    ],
)
def test_any_way_of_saving_gives_the_same_case(tmp_path, saved):
    def fitted(text):
        data = saved(text)
        return (
            data.replace(",70,1300", ",1250") if text is DEMAND and isinstance(data, str) else data
        )

    case = case_in(folder(tmp_path, Generators=fitted(UNITS), Demand=fitted(DEMAND)))
    assert [(u.name, u.max_mw, u.curve_cost[-1]) for u in case.units] == [
        ("Köta 1", 1200, 3_900_000),
        ("007", 100, 412_500),
    ]
    assert (case.timeline.start, case.demand_mw.tolist()) == (JULY, [1100, 150])


def test_names_that_look_like_numbers_or_formulas_stay_text(tmp_path):
    units = UNITS.replace("Köta 1", "1.10").replace("007", "=1+1")
    profile = DEMAND.replace("Demand (MW)", "1.10")
    tables = read_csv_folder(folder(tmp_path, Generators=units, Availability=profile))
    assert [row[0] for row in tables["Generators"]] == ["Name", "1.10", "=1+1"]
    assert tables["Availability"][:2] == [["Time", "1.10"], [JULY, 1100]]


def test_files_are_found_in_any_case_or_usual_wording(tmp_path):
    clean = plain(case_in(folder(tmp_path)))
    (tmp_path / "Generators.csv").rename(tmp_path / "generator.CSV")
    (tmp_path / "Demand.csv").rename(tmp_path / "load.csv")
    (tmp_path / "._load.csv").write_bytes(b"\0\5")
    assert plain(case_in(tmp_path)) == clean


def test_a_file_with_a_longer_name_is_told_by_its_headers(tmp_path):
    outage = "Name,From,Back at\n007,01-07-2015,01-07-2015 01:00\n"
    case = case_in(folder(tmp_path, **{"July outages (2)": outage}))
    assert case.units[1].available_mw.tolist() == [0, 100]


@pytest.mark.parametrize(
    ("units", "words"),
    [
        (UNITS.replace("1200", "1,200"), "Generators.csv!E2: This row has 5 cells"),
        (UNITS.replace("Köta", '"Köta'), "Generators.csv!A2: A quotation mark"),
        ("Name;Min;Max;Rate\nA;0;1,200;3\n", "Generators.csv!C2: '1,200' could have a decimal"),
        (UNITS.replace("3.25", "#DIV/0!"), "D2: Energy charge (Rs/kWh) is #DIV/0!"),
        (b"PK\x03\x04", "a workbook or an archive"),
        (UNITS.encode("utf-16")[:-1], "damaged or is not text"),
        ("", "Generators.csv: The file is empty"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, units, words):
    assert words in refusal(folder(tmp_path, Generators=units))


def test_an_empty_folder_and_a_file_past_the_limit(tmp_path, monkeypatch):
    assert "has no Generators.csv" in refusal(tmp_path)
    monkeypatch.setattr(csv_text, "MAX_TEXT_BYTES", len(DEMAND))
    assert refusal(folder(tmp_path)).startswith("Generators.csv: The file is 0 MB; the most is")


def test_one_file_as_cells(tmp_path):
    (tmp_path / "a.csv").write_text("Block;MW\n1;471,25\n2;1.234\n")
    assert read_csv(tmp_path / "a.csv") == [["Block", "MW"], [1, 471.25], [2, 1234]]
