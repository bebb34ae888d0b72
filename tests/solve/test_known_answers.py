"""Published and independently computed optima, and the relaxation's bound."""

import pytest

from tests.cases import ROOT, outside_data
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.inputs.csv_folder import read_csv_folder
from ucp_xl.inputs.pglib import read_pglib
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs.solve import solve_reading
from ucp_xl.model.build import build_model
from ucp_xl.model.groups import like_units
from ucp_xl.solve.program import Program

SOURCE = ROOT / "workbook" / "source"


def solved(tables, **settings):
    result = solve_reading(read_book(MemoryBook(tables), {"time_limit": 600, **settings}))
    assert result.status == "optimal"
    return result


@pytest.mark.parametrize("solver", ["cbc", "highs"])
def test_kazarlis(solver):
    result = solved(read_csv_folder(SOURCE / "kazarlis"), gap=0, solver=solver)
    assert result.objective == pytest.approx(563_948.84, abs=0.01)


@pytest.mark.parametrize(
    ("number", "known"), [(1, 4_201_915.02), (2, 5_454_367.77), (3, 5_999_272.36)]
)
def test_egret(number, known):
    result = solved(read_csv_folder(outside_data(f"egret/case_{number}")), gap=0)
    assert result.objective == pytest.approx(known, abs=0.02)


@pytest.mark.parametrize(
    ("start", "bound", "best"),
    [("2015-07-01", 122_382_831.06, 122_382_831.06), ("2016-01-01", 378_258_436, 378_261_890)],
)
def test_a_rajasthan_day(start, bound, best):
    result = solved(read_csv_folder(SOURCE / "rajasthan"), start=start, days=1, gap=0)
    assert bound - 1 <= result.objective <= best + 1


@pytest.mark.parametrize(
    ("start", "bound"), [("2015-10-05", 2_725_069_519), ("2016-01-04", 3_111_933_143)]
)
def test_a_rajasthan_week(start, bound):
    result = solved(read_csv_folder(SOURCE / "rajasthan"), start=start, days=7, gap=0.25)
    assert bound <= result.objective <= bound * 1.003


@pytest.mark.parametrize(
    ("day", "gap", "bound", "best"),
    [("07-06", 0.5, 3_728_559, 3_733_755), ("01-27", 1.0, 1_228_166, 1_232_904)],
)
def test_rts_gmlc(day, gap, bound, best):
    result = solved(read_pglib(outside_data(f"pglib/rts_gmlc_2020-{day}.json")), gap=gap)
    assert bound <= result.objective <= best * (1 + gap / 100)
    assert result.bound <= best


@pytest.mark.parametrize(
    ("name", "settings", "optimum", "widest_gap"),
    [
        ("kazarlis", {}, 563_948.84, 0.0081),
        ("rajasthan", {"start": "2016-01-01", "days": 1}, 378_261_890, 0.0013),
    ],
)
def test_the_relaxation_stays_tight(name, settings, optimum, widest_gap):
    case = read_book(MemoryBook(read_csv_folder(SOURCE / name)), settings).case
    relaxed = Program("cbc", build_model(case, like_units(case)).matrix).relax()
    assert optimum * (1 - widest_gap) <= relaxed.objective <= optimum
