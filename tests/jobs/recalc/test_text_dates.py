"""Dates held as text, which the engine would read month first."""

from datetime import datetime

import pytest

from tests.hosts.file.books import written
from tests.jobs.recalc.books import saved
from ucp_xl.api.files import open_workbook
from ucp_xl.jobs.recalc import Recalc
from ucp_xl.jobs.recalc.recalculation import Recalculation

APRIL_1 = 45748


def recalc(tmp_path, formula, texts=("01-04-2025", "13-04-2025")):
    """D1 holds the formula, saved as 7, and D2 and D3 follow from it."""
    path = tmp_path / "book.xlsx"
    with written(path) as (workbook, sheet):
        day = workbook.add_format({"num_format": "dd-mm-yyyy"})
        sheet.write_column("A1", texts)
        sheet.write_column("B1", [datetime(2025, 3, 31), datetime(2025, 4, 1)], day)
        sheet.write_column("C1", [10, 20])
        sheet.write_formula("D1", formula, None, 7)
        sheet.write_column("D2", ["=D1*2", "=UCP_LANDED(D1,1,0)"])
    warnings = Recalculation(open_workbook(path), Recalc(ignore_saved=True)).save([], None).warnings
    return [saved(path, "Data")[cell] for cell in ("D1", "D2", "D3")], warnings


def assert_kept(values, warnings):
    assert values == [7, 14, 8]
    assert len(warnings) == 1
    assert "The formula in Data!D1 was not evaluated, because it turns text into" in warnings[0]


@pytest.mark.parametrize(
    "formula",
    [
        "=DATEVALUE(A1)",
        "=IFERROR(DATEVALUE(A2),0)",
        "=A1+TIME(6,15,0)",
        "=--Data!$A$1",
        "=MONTH(INDEX(A1:A2,1))",
        "=SUMPRODUCT((A1:A2*1>B1)*C1:C2)",
        '=SUMIFS(C1:C2,B1:B2,">="&A1)',
        "=SUMIF(B1:B2,A1,C1:C2)",
        "=UCP_LANDED(DAY(A1),0,0)",
    ],
)
def test_a_formula_that_converts_a_cells_text_keeps_its_value(tmp_path, formula):
    assert_kept(*recalc(tmp_path, formula))


@pytest.mark.parametrize(
    "formula",
    [
        '=SUMIFS(C1:C2,B1:B2,">=01-04-2025")',
        '=COUNTIFS(C1:C2,">0",B1:B2,">=1-Apr-2025")',
        '=COUNTIF(B1:B2,">="&TEXT(B2,"dd-mm-yyyy"))',
        '=(DAY(B2)&"/"&MONTH(B2)&"/"&YEAR(B2))+0',
        "=DATEVALUE(LEFT(A1,10))",
    ],
)
def test_so_does_one_that_makes_the_text_itself(tmp_path, formula):
    assert_kept(*recalc(tmp_path, formula, texts=["01-04-2025 block 1"]))


@pytest.mark.parametrize(
    "formula, value",
    [
        ("=DATE(RIGHT(A1,4),MID(A1,4,2),LEFT(A1,2))", APRIL_1),
        ('=DATEVALUE("2025-04-01")+1E-1*10', APRIL_1 + 1),
        ('=SUMIFS(C1:C2,B1:B2,">="&B2)/2', 10),
        ("=SUMIF(A1:A2,A2,C1:C2)", 20),
        ('=IF(A1="01-04-2025",1,2)+LEN(A1)', 11),
    ],
)
def test_what_means_the_same_in_every_region_is_evaluated(tmp_path, formula, value):
    assert recalc(tmp_path, formula) == ([value, value * 2, value + 1], ())
