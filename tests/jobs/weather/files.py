"""Made-up weather files and the books that go with them."""

import math
from datetime import datetime, timedelta

from ucp_xl.cells.book import Region
from ucp_xl.cells.edits import AddSheet, SetCells
from ucp_xl.cells.memory import MemoryBook

LATITUDE, LONGITUDE = 26.65, 71.65
JULY = datetime(2015, 7, 1)


def hours(first, count, minutes=60):
    return [first + timedelta(minutes=minutes * n) for n in range(count)]


def sunshine(time, zone=5.5):
    """W/m2: a half sine around the site's solar noon."""
    solar = (time.hour + time.minute / 60 - zone + LONGITUDE / 15) % 24
    return round(max(0.0, 900 * math.sin(math.pi * (solar - 6) / 12)))


def weather_file(path, times, zone=5.5, **columns):
    """A column is a list, a number, or a function of the time; `_` in its name is a space."""
    lines = [
        "Source,Location ID,Latitude,Longitude,Time Zone,Elevation,Wind Speed Units",
        f"NSRDB,1,{LATITUDE},{LONGITUDE},{zone},200,m/s",
        ",".join(["Year,Month,Day,Hour,Minute", *(name.replace("_", " ") for name in columns)]),
    ]
    for index, t in enumerate(times):
        values = [
            c(t) if callable(c) else c[index] if isinstance(c, list) else c
            for c in columns.values()
        ]
        lines.append(",".join(map(str, [t.year, t.month, t.day, t.hour, t.minute, *values])))
    path.write_text("\n".join(lines) + "\n")
    return path


class EditedBook(MemoryBook):
    """A book that takes edits, as a host's does."""

    def __init__(self, tables, regions=(), formulas=(), percent=()):
        super().__init__({})
        self.sheets = {name: [list(row) for row in rows] for name, rows in tables.items()}
        self.named = {r.name: r for r in (*MemoryBook(tables).regions(), *regions)}
        self.formulas, self.percent = set(formulas), set(percent)

    def sheet_names(self):
        return list(self.sheets)

    def regions(self):
        return list(self.named.values())

    def rows(self, sheet):
        return self.sheets[sheet]

    def has_formula(self, sheet, row, column):
        return (sheet, row, column) in self.formulas

    def shown_as_percent(self, sheet, column, top, bottom):
        return [(sheet, row, column) in self.percent for row in range(top, bottom + 1)]

    def apply(self, edits):
        for edit in edits:
            if isinstance(edit, AddSheet):
                assert edit.name not in self.sheets
                self.sheets[edit.name] = []
            elif isinstance(edit, SetCells):
                rows = self.sheets[edit.sheet]
                rows += [[] for _ in range(len(rows), edit.top + len(edit.rows))]
                for row, cells in zip(rows[edit.top :], edit.rows, strict=False):
                    row += [None] * (edit.left + len(cells) - len(row))
                    row[edit.left : edit.left + len(cells)] = cells
            else:
                self.named[edit.region.name] = edit.region
        return self


def region(name, top, left, bottom, right, sheet=None):
    return Region(name, sheet or name, top, left, bottom, right)


def tables(times, **more):
    return {
        "Generators": [["Name", "Min (MW)", "Max (MW)", "Cost b (Rs/MWh)"], ["Kota", 0, 500, 3000]],
        "MustTake": [["Name", "Fuel", "Capacity (MW)"], ["Wind", "Wind", 100], ["PV", "Solar", 50]],
        "Demand": [["Time", "Demand (MW)"], *([time, 300] for time in times)],
    } | more
