"""One table of a book, with the reader's warnings kept."""

from ucp_xl.cells.book import Book
from ucp_xl.cells.findings import Findings
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.tables.records import Record
from ucp_xl.inputs.tables.table_reader import TableReader


def sound_rows(book: Book, table: Table, log: Findings) -> list[Record]:
    """Rows with a faulty cell are in `log`, and left out, so that all problems come at once."""
    records = TableReader(book, log).records(table)
    return [row for row in records or () if row.sound]
