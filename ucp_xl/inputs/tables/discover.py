"""Finding a table's cells: by its name, its sheet's title, or its headers."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import count

from ucp_xl.cells.addresses import address
from ucp_xl.cells.book import Book, Region
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.words import is_empty, label_key, listed
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.declared.common import FUEL, NAME
from ucp_xl.inputs.fields import SOURCE_TABLES, TABLES
from ucp_xl.inputs.identify import identify_table, lists_shares
from ucp_xl.inputs.settings import SETTINGS
from ucp_xl.inputs.tables.evidence import is_called, is_set_aside, names_a_kind
from ucp_xl.inputs.tables.extent import covers
from ucp_xl.inputs.tables.headers import matches
from ucp_xl.inputs.tables.locate import table_of
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.orientation import TITLE_ROWS, header_score
from ucp_xl.inputs.tables.source_columns import source_named
from ucp_xl.inputs.tables.survey import Survey, shared_names


class TableFinder:
    def __init__(self, book: Book, named: Mapping[str, Region | None], log: Findings) -> None:
        """`named` is by range name, with None for a name that is broken."""
        self._book, self._log, self.named = book, log, dict(named)
        self.survey = Survey(book, [region for region in named.values() if region])
        tables = set(map(table_of, named))
        self.names_only = "Demand" in tables and bool({"Generators", "Contracts"} & tables)
        """The main tables have names, so a stray copy of a table must not be picked up."""
        self._found: dict[str, list[Region]] = {}

    def find(self, table: Table) -> list[Region]:
        """Each under the name that it has or should have. Only sources may be in several."""
        if table.name not in self._found:
            own = {name: r for name, r in self.named.items() if table_of(name) == table.name}
            found = self._found[table.name] = [replace(r, name=n) for n, r in own.items() if r]
            for region in [] if own else self._unnamed(table):
                self._take(region, table)
            if found and table.name in SOURCE_TABLES and not self.names_only:
                self._take_other_kinds(table)
        return self._found[table.name]

    def neighbours(self, region: Region) -> list[Region]:
        scanned = [other for other, _ in self.survey.scanned.get(region.sheet, [])]
        corner = (region.sheet, region.top, region.left)
        apart = [r for r in scanned if not covers([region], r.top, r.left, r.right)]
        return [r for r in self.survey.taken if (r.sheet, r.top, r.left) != corner] + apart

    def source_names(self) -> set[str]:
        """With their stations and fuels."""
        regions = [region for name in SOURCE_TABLES for region in self.find(TABLES[name])]
        return {name for region in regions for name in self.survey.names_in(region, (NAME, FUEL))}

    def is_about_sources(self, region: Region, table: Table) -> bool:
        """False if the table has to name the book's sources, and this names none."""
        if table.per_source:
            texts = [text for text in self.survey.names_in(region, ()) if text[:1].isalpha()]
            header = self.survey.view(region.sheet).row(region.top, region)
            names = Names(self.source_names())
            return any(source_named(cell, names)[0] for cell in (*header, *texts))
        if table.name in (*SOURCE_TABLES, "Trades") or table.fields[0].key != "name":
            return True
        return bool(shared_names(self.survey.names_in(region), self.source_names()))

    def free_name(self, region: Region, table: Table) -> str:
        """The table's own name or, for a further part of it, one such as Generators_Hydro."""
        if not (found := self._found[table.name]):
            return table.name
        part = "" if is_set_aside(region.sheet) else re.sub("[^A-Za-z]", "", region.sheet)
        stem = f"{table.name}_{part or 'More'}"
        used = {label_key(other.name) for other in (*found, *self._book.regions())}
        names = (stem if number == 1 else f"{stem}{number}" for number in count(1))
        return next(name for name in names if label_key(name) not in used)

    def _take(self, region: Region, table: Table) -> None:
        region = replace(region, name=self.free_name(region, table))
        self._found[table.name].append(region)
        self.survey.taken.append(region)

    def _take_other_kinds(self, table: Table) -> None:
        """A Hydro sheet beside the thermal units, unless it repeats sources already read."""
        survey = self.survey
        for region in self._like(table):
            titled = any(names_a_kind(title, table) for title in survey.titles(region))
            if titled and not survey.is_set_aside(region):
                sources = [r for name in SOURCE_TABLES for r in self._found.get(name, ())]
                if not any(self._overlap(region, other) for other in sources):
                    self._take(region, table)

    def _overlap(self, region: Region, other: Region) -> bool:
        return bool(shared_names(self.survey.names_in(region), self.survey.names_in(other)))

    def _unnamed(self, table: Table) -> list[Region]:
        survey, sheets = self.survey, self._book.sheet_names()
        titled = [sheet for sheet in sheets if is_called(sheet, table, aliases=False)]
        found = [region for sheet in titled for region in self._on_own_sheet(sheet, table)]
        if not found and not self.names_only:
            titled = [sheet for sheet in sheets if is_called(sheet, table) and sheet not in titled]
            found = [region for sheet in titled for region in self._on_own_sheet(sheet, table)]
            found = found or self._by_headers(table)
        found = [region for region in found if not survey.is_set_aside(region)] or found
        together = table.name in SOURCE_TABLES and all(
            survey.is_announced(region, table)
            and not any(self._overlap(region, earlier) for earlier in found[:index])
            for index, region in enumerate(found)
        )
        if len(found) > 1 and not together:
            text = (
                f"{table.name} could be {listed(map(address, found), 'or')}. Select the right "
                f"one with its header, and type {table.name} in the Name Box."
            )
            if table.name in SOURCE_TABLES:
                own = f"{table.name}_{re.sub('[^A-Za-z]', '', found[1].sheet) or 'More'}"
                text += f" If all are in use, give each a name of its own, such as {own}."
            self._log.error(Place(found[1].sheet, found[1].top, found[1].left), text)
            return found[:1]
        return found

    def _by_headers(self, table: Table) -> list[Region]:
        survey = self.survey
        like = [region for region in self._like(table) if self.is_about_sources(region, table)]
        current = [region for region in like if not survey.is_set_aside(region)]
        found = [region for region in current if survey.has_evidence(region, table)]
        if table.name not in SOURCE_TABLES:
            found = [region for region in found if survey.is_announced(region, table)] or found
        return found or (like if like and self._is_needed(table) else [])

    def _is_needed(self, table: Table) -> bool:
        """No solve can do without it, so common headers are evidence enough."""
        if table.name == "Generators":
            return not self.find(TABLES["Contracts"])
        return table.name == "Demand"

    def _like(self, table: Table) -> list[Region]:
        survey = self.survey
        return [
            region
            for sheet in self._book.sheet_names()
            for region, fits in survey.tables_on(sheet)
            if fits[0] == table.name and survey.is_free(region) and not survey.is_other(region)
        ]

    def _on_own_sheet(self, sheet: str, table: Table) -> list[Region]:
        survey, own_title = self.survey, is_called(sheet, table, aliases=False)
        rows = self._book.rows(sheet)
        if table.name == "Contracts" and not own_title and lists_shares(rows):
            return []
        found = [
            r for r, fits in survey.tables_on(sheet) if table.name in fits and survey.is_free(r)
        ]
        if not found and (not rows or any(region.sheet == sheet for region in survey.taken)):
            return []
        # Across, a grid, or short of a column: the reader of blocks can tell, or say what is wrong.
        side = [next((c for c in row if not is_empty(c)), None) for row in rows[:3000]]
        score = max(header_score(row, table) for row in [side, *rows[:TITLE_ROWS]])
        if table.layout == "settings" and own_title:
            score += 2 * any(matches(label, tuple(SETTINGS.values())) for label in side)
        main = table.name in ("Generators", "Demand")
        expected = own_title and not self.names_only
        if not found and (
            (score >= 2 and (own_title or main))
            or (score and expected and not table.one_of)
            or identify_table(rows) == table.name
        ):
            found = [Region(table.name, sheet, 0, 0, len(rows) - 1, max(map(len, rows)) - 1)]
        # A sheet called Maintenance may be about lines, or staff.
        if found and (own_title or self.is_about_sources(found[0], table)):
            return found
        if any(not is_empty(cell) for cell in side):
            lack = "names no source" if found else "lacks that table's headers"
            text = f"This sheet is not read as {table.name}, as it {lack}."
            (self._log.warn if score or expected else self._log.note)(sheet, text)
        return []
