"""A user's own sheet that has the title of an optional table, and holds something else."""

from ucp_xl.cells.addresses import address
from ucp_xl.cells.book import Book
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.words import as_text
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.fields import NETWORK_TABLES, TABLES
from ucp_xl.inputs.series.roles import time_role
from ucp_xl.inputs.tables.evidence import is_called
from ucp_xl.inputs.tables.table_reader import TableReader
from ucp_xl.inputs.tables.trade_blocks import is_by_block, trade_block

_COSTING = ("Trades", "PartLoad")
_TABLES = (*_COSTING, *NETWORK_TABLES, "Spans")


def is_namesake(
    book: Book, reader: TableReader, table: Table, has_areas: bool, log: Findings
) -> bool:
    """True, with a warning, for such a sheet. A table with a range name is always meant."""
    if table.name not in _TABLES or table.name in reader.finder.named:
        return False
    for sheet in book.sheet_names():
        if is_called(sheet, table, aliases=False) and (why := _why_not(book, table, has_areas)):
            log.warn(sheet, f"This sheet is not read as {table.name}. {why}")
            return True
    return False


def _why_not(book: Book, table: Table, has_areas: bool) -> str:
    found = Findings()
    trial = TableReader(book, found)
    if table.name == "Trades" and is_by_block(book, trial):
        block = trade_block(trial, table.name)
        times = (c for s in (block.strips if block else ()) if time_role(s.header) for c in s.cells)
        text = "".join(map(as_text, times))
        return "It holds no dates or times." if text and not any(map(str.isdigit, text)) else ""
    records = trial.records(table)
    if records is None:
        return next((problem.text for problem in found.problems), "")
    if records and table.name in NETWORK_TABLES and not has_areas:
        return "No source has an Area."
    return ""


def warn_of_strays(reader: TableReader, log: Findings) -> None:
    """Figures that alter the cost, and that may have been kept only for the record."""
    for region in (r for r in reader.unnamed if r.name in _COSTING and r.bottom > r.top):
        titled = is_called(region.sheet, TABLES[region.name], aliases=False)
        if reader.finder.names_only or not titled:
            text = (
                f"This is read as {region.name}, and changes the cost. If that is meant, use Add "
                "names. If not, begin the sheet's name with Note."
            )
            log.warn(address(region), text)
