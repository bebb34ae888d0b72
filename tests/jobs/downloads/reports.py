"""Made-up reports, and the workbooks that they go into."""

import csv
from datetime import datetime, timedelta

import openpyxl

from ucp_xl.cells.memory import MemoryBook
from ucp_xl.inputs.merge.edited import EditedBook
from ucp_xl.jobs import JOBS
from ucp_xl.jobs.job import Request

DAY = datetime(2025, 8, 7)
UNITS = [["Name", "Min (MW)", "Max (MW)", "Cost b (Rs/MWh)"], ["Kota", 0, 20_000, 3000]]


def at(period, minutes=60):
    return DAY + timedelta(minutes=period * minutes)


def load(period):
    """No two periods of a few days are alike, so a shift or a swap shows."""
    return 5000 + period * 37 % 1009 + 0.5


def clock(minutes):
    return f"{minutes // 60:02}:{minutes % 60:02}"


def slot(period, minutes=15, dash="-"):
    start = period * minutes % 1440
    return f"{clock(start)}{dash}{clock(start + minutes)}"


def write(path, rows):
    """`rows` may be a dict of sheets."""
    if path.suffix == ".csv":
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
        return path
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, cells in (rows if isinstance(rows, dict) else {"Sheet1": rows}).items():
        sheet = book.create_sheet(title)
        for row in cells:
            sheet.append(row)
    book.save(path)
    return path


def contracts(*names, share=100):
    header = ["Name", "Capacity (MW)", "Share (%)", "Energy charge (Rs/kWh)"]
    return {"Contracts": [header, *([name, 9000, share, 2] for name in names)]}


class Imported:
    """Runs the job. `columns` is the table afterwards: {header: {time: value}}."""

    def __init__(self, path, as_="demand", tables=None, **arguments):
        book = MemoryBook({"Generators": UNITS} | (tables or {}))
        given = {"file": str(path), "as_": as_} | arguments
        self.outcome = JOBS["import"].run(Request(book=book, arguments=given))
        self.book = EditedBook(book, self.outcome.edits)
        region = next(r for r in self.book.regions() if r.name == as_.title())
        header, *rows = self.book.rows(region.sheet)
        self.columns = {
            name: {row[0]: row[index] for row in rows if row[index:] and row[index] is not None}
            for index, name in enumerate(header[1:], 1)
        }
        self.values = next(iter(self.columns.values()))
        self.said = "\n".join(self.outcome.lines)
        self.warned = "\n".join(self.outcome.warnings)
