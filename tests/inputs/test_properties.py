"""Restyling never changes a case, and damage never gives anything but a case or an InputError."""

import contextlib
import json
import random
from datetime import datetime, time, timedelta

import numpy as np
import pytest

from tests.inputs.books import JULY, Sheets, errors_of, named, plain
from tests.inputs.pglib_case import pglib_case
from tests.inputs.restyle import CLEAN, restyled
from ucp_xl.case import Options
from ucp_xl.cells.addresses import cell_name
from ucp_xl.cells.book import ErrorCell
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.inputs.csv_folder import read_csv_folder
from ucp_xl.inputs.pglib import read_pglib
from ucp_xl.inputs.reader import read_book
from ucp_xl.results.costs import cost_schedule
from ucp_xl.solve import solve_case

JUNK = [
    *(None, "", " ", "x", "-", "Total", "Time", "Name", "Date", "Hour", "Kota 1", "=A1", "\0"),
    *("24:00", "31-02-2015", "1,2", "9" * 400, "(", "²", "1e400", "00:00-00:15", "MW", "Off"),
    *(0, 1, -1, 0.5, 25, 1e-300, 1e11, 1e300, 10**400, float("nan"), float("inf"), True),
    *(JULY, datetime.min, datetime.max, time(6), timedelta(days=-1), timedelta.max),
    ErrorCell("#REF!"),
]


def case_of(book):
    return read_book(book).case


def assert_finite(case):
    for sources, key in ((case.units, "available_mw"), (case.contracts, "entitlement_mw")):
        assert all(np.isfinite(getattr(source, key)).all() for source in sources)
    assert all(np.isfinite(unit.curve_cost).all() for unit in case.units)
    assert np.isfinite(case.demand_mw + case.reserve_mw).all()


def test_restyling_never_changes_the_case():
    clean = plain(case_of(named(CLEAN)))
    for seed in range(150):
        assert plain(case_of(restyled(random.Random(seed)))) == clean, seed


def test_restyling_never_changes_the_objective():
    def objective(book):
        case = case_of(book)
        return cost_schedule(
            case, solve_case(case, Options(gap=0), isolate=False).schedule
        ).objective

    clean = objective(named(CLEAN))
    for seed in range(3):
        assert objective(restyled(random.Random(seed))) == pytest.approx(clean, rel=1e-7)


@pytest.mark.parametrize("name", CLEAN)
def test_an_error_value_in_any_cell_is_named(name):
    rows = CLEAN[name]
    # Settings needs no header.
    for row in {int(name == "Settings"), 1, min(2, len(rows) - 1), len(rows) - 1}:
        for column in range(len(rows[0])):
            damaged = [list(cells) for cells in rows]
            damaged[row][column] = ErrorCell("#N/A")
            found = errors_of(named(CLEAN | {name: damaged}))
            assert any(message.startswith(f"{name}!{cell_name(row, column)}:") for message in found)


def damaged_cells(rng):
    book = restyled(rng)
    for _ in range(rng.randint(1, 4)):
        rows = rng.choice(list(book.sheets.values()))
        index = rng.choice([0, rng.randrange(len(rows))])
        row, kind = rows[index], rng.random()
        if kind < 0.7 and row:
            row[rng.randrange(len(row))] = rng.choice(JUNK)
        elif kind < 0.8:
            rows[index] = row[: rng.randrange(len(row) + 1)]
        elif kind < 0.9:
            column, junk = rng.randrange(3), rng.choice(JUNK)
            for cells in rows[1:]:
                cells[column : column + 1] = [junk]
        else:
            rows[index + 1 :] = rng.choice([[], rows[index:]])
    return book


def test_damaged_cells():
    for seed in range(400):
        with contextlib.suppress(InputError):
            assert_finite(case_of(damaged_cells(random.Random(seed))))


def damaged_bytes(data, rng):
    at = rng.randrange(len(data))
    marks = [b'"', b",", b";", b"\n", b"\0", b"\xff", b"-", b"9", b"[", b"e9", b"null", b""]
    return rng.choice([data[:at], data[:at] + rng.choice(marks) + data[at + rng.randrange(4) :]])


def test_damaged_csv(tmp_path):
    files = {
        tmp_path / f"{name}.csv": "\n".join(
            ",".join("" if cell is None else str(cell) for cell in row) for row in rows
        ).encode()
        for name, rows in CLEAN.items()
    }
    for path, data in files.items():
        path.write_bytes(data)
    assert plain(case_of(MemoryBook(read_csv_folder(tmp_path)))) == plain(case_of(named(CLEAN)))
    for seed in range(150):
        rng = random.Random(seed)
        path = rng.choice(list(files))
        path.write_bytes(damaged_bytes(files[path], rng))
        with contextlib.suppress(InputError):
            assert_finite(case_of(MemoryBook(read_csv_folder(tmp_path))))
        path.write_bytes(files[path])


def test_damaged_json(tmp_path):
    path = tmp_path / "case.json"
    for seed in range(300):
        rng, case = random.Random(seed), pglib_case()
        node = case
        while True:
            key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
            if not isinstance(node[key], dict | list) or rng.random() < 0.3:
                break
            node = node[key]
        node[key] = rng.choice([None, "x", [], {}, [[]], -1, 0, 1e308, True, node[key]])
        data = json.dumps(case).encode()
        path.write_bytes(damaged_bytes(data, rng) if seed % 3 == 0 else data)
        with contextlib.suppress(InputError):
            assert_finite(case_of(MemoryBook(read_pglib(path))))


PIECES = [
    *("Min", "Max", "Cost", "Rate", "Share", "Status", "Date", "Time", "Block", "Total", "Kota 1"),
    *("MW", "Rs", "lakh", "kWh", "MU", "h", "to", "for", "per", "Jul", "pm", "x", "e", "Note"),
    *"$€₹%()[]/-:.,#*'_ ²½٣",
    *("0", "1", "07", "24", "96", "2015", "45678901", "2,50,00,000", "9" * 20),
]


def test_no_cell_or_header_gives_anything_but_a_case_or_an_input_error():
    for seed in range(300):
        rng = random.Random(seed)
        name = rng.choice(list(CLEAN))
        given = {key: list(map(list, CLEAN[key])) for key in ("Generators", "Demand", name)}
        given["Side sheet"] = [["Name", "Capacity", "Date"], ["Bhadla", 1, JULY]]
        for rows in (given[name], given["Side sheet"]):
            row = rng.choice([rows[0], rng.choice(rows)])
            text = rng.choice(["", " "]).join(rng.choices(PIECES, k=rng.randint(1, 5)))
            number = rng.randrange(10 ** rng.randint(1, 12))
            row[rng.randrange(len(row))] = rng.choice([text, text, text, number])
        with contextlib.suppress(InputError):
            assert_finite(case_of(rng.choice([Sheets, named])(given)))
