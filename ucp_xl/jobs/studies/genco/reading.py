"""A generating company's workbook, which has prices and may have no demand."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import timedelta

from ucp_xl.cells.book import Book, Cell, Region
from ucp_xl.cells.edits import AddSheet, SetCells, SetRegion
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.times import DAY, to_datetime
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.merge.edited import EditedBook
from ucp_xl.inputs.reader import read_book, read_series
from ucp_xl.inputs.reading import Reading
from ucp_xl.inputs.tables.series import Series
from ucp_xl.inputs.tables.table_reader import TableReader

# No real sheet can have a colon in its name.
_STAND_IN = "Market: its times"


def read_company(book: Book, overrides: Mapping[str, object]) -> Reading:
    """With no Demand, the span is the Market's. Raises InputError."""
    log, market = Findings(), TABLES["Market"]
    reader = TableReader(book, log)
    prices = reader.series(market)
    if prices is None and not log.problems:
        text = "There are no prices to sell at. Use Add table for Market, and fill in its prices."
        log.error(Place(), text)
    log.raise_problems()
    if prices and reader.series(TABLES["Demand"]) is None and not log.problems:
        book = _with_no_demand(book, prices)
    reading = read_book(book, overrides)
    # A solve lets the market be shut at either end. Here that would read as a price of zero.
    read_series(book, market, reading.case.timeline)
    if not reading.case.units:
        log.error(Place(), "A generating company needs at least one unit in Generators.")
    log.raise_problems()
    notes = tuple(note for note in reading.notes if "nothing is traded" not in note.text)
    return replace(reading, notes=notes)


def _with_no_demand(book: Book, prices: Series) -> Book:
    starts = range(int(prices.starts[0]), prices.end, prices.step)
    times: list[Cell] = [
        to_datetime(m) if prices.dated else timedelta(minutes=m % DAY) for m in starts
    ]
    rows: list[list[Cell]] = [["Time", "Demand (MW)"], *([time, 0] for time in times)]
    name = SetRegion(Region("Demand", _STAND_IN, 0, 0, len(times), 1))
    return EditedBook(book, [AddSheet(_STAND_IN), SetCells(_STAND_IN, 0, 0, rows), name])
