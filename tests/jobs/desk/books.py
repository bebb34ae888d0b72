"""A four-hour day in a real workbook, small enough to schedule by hand.

Coal (Rs 2/kWh) runs first, then Grid (Rs 3), then Gas (Rs 5, and Rs 10,000 to start):

    demand  100  150  220  120
    Coal    100  120  120  120      460 MWh   920,000
    Grid      0   30   80    0      110 MWh   330,000
    Gas       0    0   20    0       20 MWh   110,000 with its start
"""

from datetime import datetime, timedelta

import openpyxl
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName

from ucp_xl.cells.edits import SetCells
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.file.save import save_sheets
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs import JOBS
from ucp_xl.jobs.desk.stored import named_rows
from ucp_xl.jobs.job import Request
from ucp_xl.jobs.solve import sheets_for, solve_reading

COST = 1_360_000
UNIT = [
    "Name",
    "Min (MW)",
    "Max (MW)",
    "Energy charge (Rs/kWh)",
    "Hot start (Rs)",
    "Cold start (Rs)",
]
COAL, GAS = ["Coal", 40, 120, 2, 0, 0], ["Gas", 10, 150, 5, 10_000, 10_000]
CONTRACT = ["Name", "Capacity (MW)", "Share (%)", "Energy charge (Rs/kWh)"]


def at(hour):
    return datetime(2016, 1, 4) + timedelta(hours=hour)


START = (["Start", at(0)],)


def settings(*more, start=START):
    return [
        ["Setting", "Value"],
        ["Reserve (%)", 0],
        ["Gap (%)", 0],
        ["Days", 4 / 24],
        *start,
        *more,
    ]


def tables():
    return {
        "Generators": [
            [*UNIT, "Initial state (h)", "Initial output (MW)"],
            [*COAL, 10, 100],
            [*GAS, -3, 0],
        ],
        "Contracts": [CONTRACT, ["Grid", 80, 100, 3]],
        "Demand": [
            ["Time", "Demand (MW)"],
            *([at(h), mw] for h, mw in enumerate([100, 150, 220, 120] * 3)),
        ],
        "Outages": [["Name", "From", "Back at", "Available (MW)"]],
        "Orders": [["Name", "From", "To", "Order", "MW"]],
        "Settings": settings(),
    }


class Desk:
    def __init__(self, folder, **changed):
        self.path = folder / "desk.xlsx"
        workbook = openpyxl.Workbook()
        workbook.remove(workbook.active)
        for name, rows in (tables() | changed).items():
            if rows is None:
                continue
            sheet = workbook.create_sheet(name)
            for row in rows:
                sheet.append(row)
            cells = f"{name}!$A$1:${get_column_letter(len(rows[0]))}${max(len(rows), 2)}"
            workbook.defined_names[name] = DefinedName(name, attr_text=cells)
        workbook.save(self.path)

    def solve(self, **overrides):
        book = FileBook(self.path)
        result = solve_reading(read_book(book, overrides))
        save_sheets(book, sheets_for(result, book))
        return result

    def run(self, job, **arguments):
        book = FileBook(self.path)
        outcome = JOBS[job].run(Request(book=book, arguments=arguments))
        if outcome.sheets or outcome.edits:
            save_sheets(book, outcome.sheets, edits=outcome.edits)
        return outcome

    def type(self, sheet, row, column, *rows):
        save_sheets(FileBook(self.path), [], edits=[SetCells(sheet, row, column, rows)])

    def rows(self, name):
        return named_rows(FileBook(self.path), name)

    def column(self, name, header):
        head, *rows = self.rows(name)
        return [row[head.index(header)] for row in rows]

    def inputs(self):
        """Every filled cell of the user's, and every name for them."""
        book = FileBook(self.path)
        sheets = book.sheet_names()
        cells = {
            (sheet, down, across): cell
            for sheet in sheets
            for down, row in enumerate(book.rows(sheet))
            for across, cell in enumerate(row)
            if cell is not None
        }
        return cells, {region for region in book.regions() if region.sheet in sheets}
