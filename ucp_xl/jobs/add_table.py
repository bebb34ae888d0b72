"""The job that adds an empty input table, with its notes, on a sheet of its own."""

from contextlib import suppress

from ucp_xl.cells.addresses import absolute, address
from ucp_xl.cells.book import Book, BrokenName, Region
from ucp_xl.cells.edits import AddSheet
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.sheet import Area
from ucp_xl.inputs.merge.fresh import free_sheet_name
from ucp_xl.inputs.reader import read_book
from ucp_xl.inputs.tables.table_reader import TableReader
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.template.table_sheet import SPARE_NAMES
from ucp_xl.template.tables import DECLARED
from ucp_xl.template.workbook import NAMES_FROM, table_workbook


def add_table(request: Request) -> Outcome:
    book, name = request.book, request.arguments["table"]
    if (there := _find(book, name)) is not None:
        where = f", at {address(there)}" if isinstance(there, Region) else ""
        text = f"This workbook already has {name}{where}. Use that one, or delete it and its name."
        raise InputError([Problem(text)])
    title = free_sheet_name(book, name)
    names = _names_to_offer(book, NAMES_FROM[name]) if name in NAMES_FROM else None
    said = f"{name} is on the new sheet '{title}'. Point at a header to see what it takes."
    return Outcome(
        edits=[AddSheet(title, table_workbook(name, title, names))],
        lines=[said],
        status=said,
        figures={"table": name, "sheet": title},
    )


def _find(book: Book, name: str) -> Region | BrokenName | None:
    """With or without a name: an empty named table would hide one that is found by its headers."""
    if named := _named(book, name):
        return named
    reader = TableReader(book, Findings())
    reader.block(DECLARED[name])
    if name in reader.failed:
        return BrokenName(name, "")
    found = list(reader.regions.values())
    # Some tables are known only by the sources that head their columns.
    with suppress(InputError):
        found += read_book(book, areas=True).regions
    return next((region for region in found if region.name == name), None)


def _named(book: Book, name: str) -> Region | BrokenName | None:
    return next((each for each in book.regions() if each.name.casefold() == name.casefold()), None)


def _names_to_offer(book: Book, table: str) -> str | None:
    """As text for INDIRECT: a reference would become a link when Excel copies the sheet."""
    region = _named(book, table)
    if not isinstance(region, Region) or region.top >= len(rows := book.rows(region.sheet)):
        return None
    headers = list(rows[region.top][region.left : region.right + 1])
    if "Name" not in headers:
        return None
    column, bottom = region.left + headers.index("Name"), min(region.bottom, len(rows))
    cells = absolute(region.sheet, Area(region.top + 1, column, bottom + SPARE_NAMES, column))
    return '=INDIRECT("{}")'.format(cells.replace('"', '""'))
