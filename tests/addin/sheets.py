"""Workbooks to press the buttons on, and their result sheets as a headless run writes them."""

import re
from datetime import datetime, timedelta

from ucp_xl.cli import main
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.template.sources import read_example
from ucp_xl.template.workbook import input_workbook


def flat_workbook(path, periods=4, demand=150, **tables):
    """One unit at Rs 3/kWh, so a period of 150 MW costs Rs 4.5 lakh."""
    times = [datetime(2015, 7, 1) + timedelta(hours=hour) for hour in range(periods)]
    head = ["Name", "Min (MW)", "Max (MW)", "Energy charge (Rs/kWh)", "Initial state (h)"]
    given = {
        "Generators": [head, ["007", 50, 200, 3, 10]],
        "Demand": [["Time", "Demand (MW)"], *([time, demand] for time in times)],
    }
    path.write_bytes(input_workbook(given | tables, read_example("small")[1]))
    return path


def headless(path, command="solve", *words):
    out = path.with_stem(f"{path.stem}-{command}")
    assert main([command, str(path), "--out", str(out), *words]) == 0
    return FileBook(out)


def result_cells(book, titles):
    """Every cell of those sheets that shows something, but for when and how long it was solved."""
    return {
        (title, down, across): re.sub(r"[\d.]+ s\b", "", cell) if isinstance(cell, str) else cell
        for title in titles
        for down, row in enumerate(book.rows(title))
        for across, cell in enumerate(row)
        if cell not in (None, "") and not any("(s)" in str(label) for label in row[:across])
        if not (isinstance(cell, datetime) and abs(cell - datetime.now()) < timedelta(hours=1))
    }


def result_names(book):
    return {region for region in book.regions() if region.name.startswith("Result_")}
