"""The pglib-uc importer."""

import gzip
import json

import pytest

from tests.cases import outside_data
from tests.inputs.pglib_case import pglib_case
from ucp_xl.case import StartStep
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.inputs import pglib
from ucp_xl.inputs.reader import read_book

TEXT = json.dumps(pglib_case())


@pytest.mark.parametrize(
    "data",
    [
        TEXT.replace("90", '"90"').encode(),
        TEXT.encode("utf-16"),
        gzip.compress(TEXT.encode(), mtime=0),
    ],
    ids="abc",
)
def test_the_formats_rules_are_kept(tmp_path, data):
    (tmp_path / "case.json").write_bytes(data)
    case = read_book(MemoryBook(pglib.read_pglib(tmp_path / "case.json"))).case
    (unit,) = case.units
    assert (unit.start_limit, unit.stop_limit, unit.initial_hours) == (50, 25, -7)
    assert unit.start_steps == (StartStep(2, 10), StartStep(5, 30))
    assert (unit.curve_cost, case.reserve_mw.tolist()) == ((500, 2100), [3, 0])
    assert [(s.name, s.offered_mw.tolist(), s.curtailment_penalty) for s in case.must_take] == [
        ("Wind", [5, 8], 0),
        ("Hydro", [1, 2], 20_000),
        ("Hydro above minimum", [3, 0], 0),
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TEXT[:-9], "not whole JSON"),
        ("[]", "The file is a list; expected an object"),
        ("[" * 100_000, "damaged"),
        (TEXT.replace("[60, 90]", "[60]"), "demand has 1 values; expected 2"),
        (TEXT.replace("[60, 90]", "[60, NaN]"), "demand[1] is NaN; expected a number"),
        (TEXT.replace('"lag": 5', '"lag": null'), "thermal_generators.CT.startup[1].lag is null"),
        (TEXT.replace('"Hydro"', '"Wind"'), "'Wind' is given twice"),
        (TEXT.replace('"time_periods": 2', '"time_periods": 1e9'), "from 1 to 120,000"),
        (TEXT.replace("ramp_up_limit", "ramp"), "CT has no 'ramp_up_limit'"),
    ],
    ids=range(9),
)
def test_a_bad_file_names_the_value(tmp_path, text, words):
    (tmp_path / "case.json").write_text(text)
    with pytest.raises(InputError) as raised:
        pglib.read_pglib(tmp_path / "case.json")
    assert words in str(raised.value)


def test_the_unpacked_size_is_limited(tmp_path, monkeypatch):
    monkeypatch.setattr(pglib, "MAX_TEXT_BYTES", 1000)
    (tmp_path / "case.json.gz").write_bytes(gzip.compress(b" " * 2000))
    with pytest.raises(InputError, match="unpacks to more than"):
        pglib.read_pglib(tmp_path / "case.json.gz")


@pytest.mark.parametrize(
    ("name", "units"), [("rts_gmlc_2020-07-06", 73), ("ca_2014-09-01_reserves_3", 610)]
)
def test_published_cases_load_without_warnings(name, units):
    reading = read_book(MemoryBook(pglib.read_pglib(outside_data(f"pglib/{name}.json"))))
    assert (len(reading.case.units), reading.case.timeline.periods) == (units, 48)
    assert not [note for note in reading.notes if note.warning]
