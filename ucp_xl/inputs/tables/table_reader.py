"""Reads tables from one book, and remembers where each was."""

from collections.abc import Iterator
from dataclasses import replace

from ucp_xl.cells.addresses import address, parse_area
from ucp_xl.cells.book import Book, Region
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.findings import Findings
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.tables.block import read_block
from ucp_xl.inputs.tables.discover import TableFinder
from ucp_xl.inputs.tables.evidence import is_called
from ucp_xl.inputs.tables.extent import View, covers
from ucp_xl.inputs.tables.locate import named_regions, table_of
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.records import Records, read_records
from ucp_xl.inputs.tables.series import Series, read_series_block
from ucp_xl.inputs.tables.strips import Block


class TableReader:
    def __init__(self, book: Book, log: Findings) -> None:
        self._book, self._log = book, log
        named = named_regions(book, TABLES.values(), log)
        self.finder = TableFinder(book, named, log)
        self.regions: dict[str, Region] = {}
        """By range name."""
        self.unnamed: list[Region] = []
        self.failed = {table_of(name) for name, region in named.items() if region is None}
        """Tables that are there but could not be read."""

    def block(self, table: Table) -> Block | None:
        """For a table that cannot be in several parts."""
        return next(self._blocks(table), None)

    def records(self, table: Table) -> Records | None:
        """With the rows of all its parts."""
        read = [read_records(self._book, block, table, self._log) for block in self._blocks(table)]
        parts = [part for part in read if part is not None]
        if len(parts) < len(read):
            self.failed.add(table.name)
        for part in parts:
            self._narrow(part.region)
        if len(parts) < 2:
            return parts[0] if parts else None
        rows = [row for part in parts for row in part]
        return replace(parts[0], rows=rows, joined=tuple(parts))

    def raise_problems(self) -> None:
        """Says of each table at fault that was only guessed to be one, what it was taken for."""
        problems = list(self._log.problems)
        for region in self.finder.survey.taken:
            table = TABLES.get(table_of(region.name))
            if not table or region.name in self.finder.named:
                continue
            at = [index for index, problem in enumerate(problems) if _is_in(problem, region)]
            if at and not is_called(region.sheet, table, aliases=False):
                text = (
                    f"{problems[at[0]].text} {address(region)} was taken for {table.name}. If it "
                    "is no input, begin its sheet's name with Note."
                )
                problems[at[0]] = replace(problems[at[0]], text=text)
        if problems:
            raise InputError(problems)

    def series(self, table: Table, names: Names | None = None) -> Series | None:
        if (block := self.block(table)) is None:
            return None
        before = len(self._log.problems)
        series = read_series_block(self._book, block, table, names, self._log)
        if series:
            self._narrow(series.region)
        elif len(self._log.problems) > before:
            self.failed.add(table.name)
        return series

    def _blocks(self, table: Table) -> Iterator[Block]:
        finder, log = self.finder, self._log
        if table.name not in TABLES:
            # A broken name of a study's table must not stop a plain solve.
            finder.named |= named_regions(self._book, [table], log)
        for region in finder.find(table):
            before = len(log.problems)
            others = finder.neighbours(region) + self._tables_under(region)
            block = read_block(self._book, table, region, others, log)
            if block is None:
                if len(log.problems) > before:
                    self.failed.add(table.name)
                elif not self._book.rows(region.sheet):
                    log.warn(region.sheet, f"{table.name} is empty, without even a header.")
                continue
            block = replace(block, region=replace(block.region, name=region.name))
            self.regions[region.name] = block.region
            rows = "1 row" if block.height == 1 else f"{block.height:,} rows"
            if region.name in finder.named:
                text = f"{table.name} is read from here: {rows}."
            else:
                self.unnamed.append(block.region)
                text = (
                    f"{table.name} has no name, and is found here by its title or headers: {rows}."
                )
            log.note(address(block.region), text, table.name if block.height else "")
            yield block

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


def _is_in(problem: Problem, region: Region) -> bool:
    cell = parse_area(problem.cell)
    if cell is None or problem.sheet != region.sheet:
        return False
    return covers([region], cell.top, cell.left, cell.right)
