"""Reads tables from one book, and remembers where each was."""

from ucp_xl.cells.addresses import address
from ucp_xl.cells.book import Book, Region
from ucp_xl.cells.findings import Findings
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.tables.block import read_block
from ucp_xl.inputs.tables.discover import TableFinder
from ucp_xl.inputs.tables.extent import View
from ucp_xl.inputs.tables.locate import named_regions
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.records import Records, read_records
from ucp_xl.inputs.tables.series import Series, read_series_block
from ucp_xl.inputs.tables.strips import Block


class TableReader:
    def __init__(self, book: Book, log: Findings) -> None:
        self._book, self._log = book, log
        self._named = named_regions(book, TABLES.values(), log)
        self._finder = TableFinder(book, self._named, log)
        self.regions: dict[str, Region] = {}
        self.unnamed: list[Region] = []
        self.failed = {name for name, region in self._named.items() if region is None}
        """Tables that are there but could not be read."""

    def block(self, table: Table, names: Names | None = None) -> Block | None:
        if table.name not in TABLES:
            # A broken name of a study's table must not stop a plain solve.
            self._named |= named_regions(self._book, [table], self._log)
        log, named = self._log, table.name in self._named
        region = self._named[table.name] if named else self._finder.find(table, names)
        if region is None:
            return None
        before = len(log.problems)
        others = self._finder.neighbours(region)
        others += self._tables_under(region)
        block = read_block(self._book, table, region, others, log)
        if block is None:
            if len(log.problems) > before:
                self.failed.add(table.name)
            return None
        self.regions[table.name] = block.region
        rows = "1 row" if block.height == 1 else f"{block.height:,} rows"
        if named:
            log.note(address(block.region), f"{table.name} is read from here: {rows}.")
        else:
            self.unnamed.append(block.region)
            text = f"{table.name} has no name, and is found here by its sheet and headers: {rows}."
            log.note(address(block.region), text)
        return block

    def records(self, table: Table) -> Records | None:
        if (block := self.block(table)) is None:
            return None
        records = read_records(self._book, block, table, self._log)
        if records is None:
            self.failed.add(table.name)
        else:
            self._narrow(records.region)
        return records

    def series(self, table: Table, names: Names | None = None) -> Series | None:
        if (block := self.block(table, names)) is None:
            return None
        before = len(self._log.problems)
        series = read_series_block(self._book, block, table, names, self._log)
        if series:
            self._narrow(series.region)
        elif len(self._log.problems) > before:
            self.failed.add(table.name)
        return series

    def _tables_under(self, region: Region) -> list[Region]:
        """Other names, lower on the sheet, that begin with a header of their own."""
        view = View(region.sheet, self._book.rows(region.sheet))
        return [
            other
            for other in self._book.regions()
            if isinstance(other, Region) and other.sheet == region.sheet
            if region.bottom < other.top < other.bottom
            if all(isinstance(cell, str | None) for cell in view.row(other.top, region))
        ]

    def _narrow(self, region: Region) -> None:
        if self.regions[region.name] not in self.unnamed:
            self.regions[region.name] = region
