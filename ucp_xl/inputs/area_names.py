"""The areas that a workbook mentions, for a job that reads Demand before the rest is complete."""

from ucp_xl.cells.book import Book
from ucp_xl.cells.findings import Findings
from ucp_xl.inputs.assemble.network import mentioned_areas
from ucp_xl.inputs.assemble.sources import Tables
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.tables.table_reader import TableReader


def possible_areas(book: Book) -> list[str]:
    """What may head a column of Demand. Faults in other tables are left for a solve to report."""
    reader = TableReader(book, Findings())
    records = (table for table in TABLES.values() if table.layout == "records")
    rows = {table.name: list(reader.records(table) or ()) for table in records}
    return mentioned_areas(Tables(rows, frozenset()))
