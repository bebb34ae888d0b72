from datetime import datetime, timedelta

import pytest

from tests.jobs.recalc.books import planner, saved
from tests.office import convert
from ucp_xl.cli import main

FORMULAS = [
    '=VLOOKUP("Dear",Generators,4,FALSE)',
    '=VLOOKUP("Nobody",Generators,4,FALSE)',
    '=HLOOKUP("Dear",Result_Dispatch,4,FALSE)',
    "=INDEX(Bills[Station],MATCH(MAX(Bills[MWh]),Bills[MWh],0))",
    "=LOOKUP(DATE(2015,7,4),Bills[Day],Bills[MWh])",
    '=SUMIFS(Bills[MWh],Bills[Station],"kota*",Bills[Day],">="&DATE(2015,7,3))',
    '=COUNTIFS(Bills[Station],"<>Anta",Bills[MWh],">20")',
    '=AVERAGEIF(Bills[Station],"Anta",Bills[Rs])',
    "=SUMPRODUCT((WEEKDAY(Bills[Day],2)>5)*Bills[MWh])",
    "=SUM(Bills[[MWh]:[Rs]])",
    "=EOMONTH(MIN(Bills[Day]),7)-EDATE(MAX(Bills[Day]),-1)",
    "=NETWORKDAYS(MIN(Bills[Day]),MAX(Bills[Day]))",
    '=TEXT(INDEX(Demand,3,1),"dd-mm-yyyy hh:mm")',
    "=HOUR(INDEX(Result_Dispatch,4,1))+YEAR(INDEX(Demand,2,1))",
    "=ROUND(SUM(Dispatch!B:B)/Growth,-1)",
    '=SUM(INDEX(Result_Costs,0,MATCH("Total cost (Rs)",INDEX(Result_Costs,1,0),0)))/10^5',
    '=IFERROR(1/0,"none")&LEFT(UPPER(A4),3)&TEXT(Growth,"0.0%")',
    "=SUM(OFFSET(Demand,1,1,2,1))+INDIRECT(\"'My inputs'!H8\")",
    "=AND(A1>2,NOT(ISNUMBER(A2)))",
    "=PERCENTILE(Bills[MWh],0.9)+PMT(8%,25,-1000)+MOD(-7,3)-2^2",
]


def test_recalc_agrees_with_libreoffice(tmp_path):
    path = tmp_path / "plan.xlsx"
    with planner(path) as (workbook, report):
        report.write_column("A1", FORMULAS)
        columns = [
            {"header": "Day", "format": workbook.add_format({"num_format": "dd-mm-yyyy"})},
            {"header": "Station"},
            {"header": "MWh", "total_function": "sum"},
            {"header": "Rs", "formula": "=Bills[[#This Row],[MWh]]*Growth*3000"},
        ]
        stations = ["Kota 1", "Anta", "Kota 2"] * 2
        data = [
            [datetime(2015, 7, 1) + timedelta(n), s, 7 * n + 10] for n, s in enumerate(stations)
        ]
        table = {"name": "Bills", "columns": columns, "data": data, "total_row": True}
        report.add_table("D1:G8", table)
        # LibreOffice cannot read the bare [MWh] that XlsxWriter puts in a totals row.
        report.write_formula("F8", "=SUBTOTAL(109,Bills[MWh])")
    assert main(["recalc", str(path), "--set", "Growth=1.05"]) == 0
    theirs = convert(path, "xlsx", tmp_path / "office")
    assert saved(path)["A3"] == pytest.approx(60)
    for sheet in ("My inputs", "Report"):
        ours, expected = saved(path, sheet), saved(theirs, sheet)
        assert ours.keys() == expected.keys()
        for cell, value in expected.items():
            assert ours[cell] == (pytest.approx(value) if type(value) in (int, float) else value), (
                cell
            )
