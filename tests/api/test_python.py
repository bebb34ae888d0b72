"""The Python API."""

from datetime import date

import openpyxl
import pandas as pd
import pytest
from pytest import approx

import ucp_xl
from tests.cases import ROOT
from tests.small_example import OBJECTIVE, TOTAL_COST

UNITS = pd.DataFrame(
    {"Min (MW)": [0, 0], "Max (MW)": [100, 100], "Energy charge": [2, 5], "Min up": [None, 1]},
    index=["Time", "007"],
)
HOURS = pd.date_range("2015-07-01", periods=2, freq="h")


def test_a_workbook_is_solved_and_saved_only_on_request(small, tmp_path):
    before = small.read_bytes()
    solved = ucp_xl.solve_workbook(str(small), gap=0, start=date(2025, 4, 1), days=None)
    assert (solved.objective, solved.total_cost) == approx((OBJECTIVE, TOTAL_COST))
    assert (solved.status, solved.saved, solved.warnings) == ("optimal", None, [])
    assert solved.dispatch.loc["2025-04-01 19:00", "Gas 1"] == approx(80)
    assert solved.commitment["Coal 2"].sum() == 6
    assert solved.costs["Total cost (Rs)"].sum() == approx(TOTAL_COST)
    saved = ucp_xl.solve_workbook(small, out=tmp_path / "out.xlsx").saved
    assert "Summary" in openpyxl.load_workbook(saved).sheetnames
    assert small.read_bytes() == before


def test_frames_read_from_csv_solve_alike():
    folder = ROOT / "workbook" / "source" / "small"
    tables = {path.stem: pd.read_csv(path) for path in folder.glob("*.csv")}
    assert ucp_xl.solve_tables(tables, gap=0).objective == approx(OBJECTIVE)


@pytest.mark.parametrize("hours", [HOURS, HOURS.tz_localize("Asia/Kolkata"), HOURS.to_period("h")])
def test_an_index_is_the_first_column(hours):
    demand = pd.DataFrame({"Demand (MW)": [50, 150]}, index=hours)
    solved = ucp_xl.solve_tables({"Generators": UNITS, "Demand": demand})
    assert solved.objective == approx(150 * 2000 + 50 * 5000)
    assert solved.dispatch["007"].to_dict() == approx(dict(zip(HOURS, [0, 50], strict=True)))


def test_bad_input_raises_with_every_problem():
    demand = pd.DataFrame({"Time": HOURS, "Demand (MW)": ["much", -1]})
    with pytest.raises(ucp_xl.InputError) as raised:
        ucp_xl.solve_tables({"Generators": UNITS, "Demand": demand})
    assert [(p.sheet, p.cell) for p in raised.value.problems] == [
        ("Demand", "B2"),
        ("Demand", "B3"),
    ]
    with pytest.raises(ucp_xl.InputError, match="No table is called 'Outage'"):
        ucp_xl.solve_tables({"Outage": demand})
    with pytest.raises(TypeError, match="timelimit"):
        ucp_xl.solve_tables({"Demand": demand}, timelimit=3)
    with pytest.raises(TypeError, match="expected a DataFrame"):
        ucp_xl.solve_tables({"Demand": [1, 2]})
