"""A planner's workbook whose demand is a formula, with an answer that can be worked by hand."""

from contextlib import contextmanager
from datetime import datetime

import openpyxl

from tests.hosts.file.books import written

BASE = (100, 150, 200)
UNITS = [
    ["Name", "Min (MW)", "Max (MW)", "Energy charge (Rs/kWh)"],
    ["Cheap", 0, 150, 2],
    ["Dear", 0, 500, 5],
]
# Cheap runs first, up to 150 MW, at Rs 2,000/MWh; Dear makes the rest at Rs 5,000.
COST = 400 * 2000 + 50 * 5000
COST_AT_DOUBLE = 450 * 2000 + 450 * 5000


@contextmanager
def planner(path, **options):
    """Yields the workbook and its empty sheet Report. Its formulas have no true saved values."""
    with written(path, "My inputs", **options) as (workbook, sheet):
        for row, values in enumerate(UNITS):
            sheet.write_row(row, 0, values)
        sheet.write_row("A6", ["Time", "Demand (MW)"])
        times = workbook.add_format({"num_format": "dd-mm-yyyy hh:mm"})
        sheet.write_datetime("A7", datetime(2015, 7, 1), times)
        for row, megawatts in enumerate(BASE, 7):
            if row > 7:
                sheet.write_formula(f"A{row}", f"=A{row - 1}+1/24", times)
            sheet.write_formula(f"B{row}", f"=H{row}*Growth")
            sheet.write_number(f"H{row}", megawatts)
        sheet.write_number("H1", 1)
        sheet.write_row("A12", ["Setting", "Value"])
        sheet.write_row("A13", ["Reserve (%)", 5])
        names = {"Generators": "$A$1:$D$3", "Demand": "$A$6:$B$9", "Growth": "$H$1"}
        for name, cells in (names | {"Settings": "$A$12:$B$13"}).items():
            workbook.define_name(name, f"='My inputs'!{cells}")
        yield workbook, workbook.add_worksheet("Report")


def saved(path, sheet="Report", *, formulas=False):
    """As a reader that evaluates nothing sees the sheet."""
    cells = openpyxl.load_workbook(path, data_only=not formulas)[sheet].iter_rows()
    return {cell.coordinate: cell.value for row in cells for cell in row if cell.value is not None}
