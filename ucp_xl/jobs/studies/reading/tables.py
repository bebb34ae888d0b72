"""One table of a book, with the reader's warnings kept."""

from ucp_xl.cells.book import Book
from ucp_xl.cells.findings import Findings
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.tables.records import Record
from ucp_xl.inputs.tables.shelf import Shelf


def sound_rows(book: Book, table: Table, log: Findings) -> list[Record]:
    """Rows with a faulty cell are in `log`, and left out, so that all problems come at once."""
    records = Shelf(book, (TABLES | {table.name: table}).values(), log).records(table)
    return [row for row in records or () if row.sound]
