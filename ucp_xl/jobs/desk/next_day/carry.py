"""Writes the closing state into the input tables, and moves Start to where the span ended."""

from collections.abc import Callable, Sequence
from datetime import datetime, time, timedelta
from itertools import groupby

from ucp_xl.case import Case, Source
from ucp_xl.case.closing import closed
from ucp_xl.cells.book import Book, Region
from ucp_xl.cells.edits import AddSheet, Edit
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.findings import Place
from ucp_xl.cells.sheet import free_title
from ucp_xl.cells.words import name_key
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.reader import read_table, setting_columns
from ucp_xl.inputs.reading import Reading
from ucp_xl.inputs.tables.extent import covers
from ucp_xl.inputs.tables.records import Record, Records
from ucp_xl.jobs.desk.next_day.closing import Cells, closing_cells
from ucp_xl.jobs.desk.next_day.editor import Editor
from ucp_xl.jobs.desk.next_day.log import ADDED, Change, Logged
from ucp_xl.jobs.desk.next_day.monthly import used_cells
from ucp_xl.results.result import Result
from ucp_xl.results.wording import moment


class Carrier:
    def __init__(self, editor: Editor, day: datetime) -> None:
        self.editor, self.day = editor, day
        self.changes: list[Change] = []
        self.problems: list[Problem] = []
        self.warnings: list[str] = []
        self.new_sheets: list[Edit] = []

    def carry_all(self, result: Result, solved: Book) -> None:
        """Raises InputError for every cell that could not be written so far."""
        closing = closed(result.case, result.schedule)
        self.carry_state("Generators", closing.units, closing)
        self.carry_state("Contracts", closing.contracts, closing)
        self.carry_state("Storage", closing.storage, closing)
        self.carry("EnergyLimits", used_cells(solved, result, self.warnings))
        if self.problems:
            raise InputError(self.problems)

    def carry_state(self, table: str, sources: Sequence[Source], closing: Case) -> None:
        by_name = {name_key(source.name): source for source in sources}

        def cells(record: Record) -> Cells:
            if source := by_name.get(name_key(record["name"])):
                yield from closing_cells(closing, source, record)

        if sources:
            self.carry(table, cells)

    def carry(self, table: str, cells: Callable[[Record], Cells]) -> None:
        records = read_table(self.editor.book, TABLES[table])
        for part in records.parts if records else ():
            self._carry_part(table, part, cells)

    def _carry_part(self, table: str, records: Records, cells: Callable[[Record], Cells]) -> None:
        closing = [(record, dict(cells(record))) for record in records]
        added = 0
        for key in dict.fromkeys(key for _, values in closing for key in values):
            header = TABLES[table].field(key).header
            if key not in records.columns:
                added += 1
                self._add_column(table, header, records, added)
            # Like units share a row, and so a cell.
            for _, in_row in groupby(closing, key=lambda pair: pair[0].index):
                units = [(record, values.get(key)) for record, values in in_row]
                if all(_stands(record[key], value) for record, value in units):
                    continue
                first, figures = units[0][0], [value for _, value in units]
                if key in records.columns:
                    place = first.place(key)
                    figures = [x if x is None else self._typed(first, key, x) for x in figures]
                else:
                    place = _beside(records, first.place(), added)
                self._write(table, first["name"], header, place, _one_cell(figures))

    def move_start(self, reading: Reading) -> None:
        columns = setting_columns(self.editor.book)
        region = next((found for found in reading.regions if found.name == "Settings"), None)
        if "start" in columns:
            place = columns["start"].strip.place(0)
            if self.editor.has_formula(place):
                self.warnings.append(
                    f"{place}: Start is a formula, and is left alone. It must give "
                    f"{moment(self.day)}."
                )
            else:
                self._write("Settings", "", "Start", place, self.day)
            return
        if region is None:
            label, place = self._new_settings()
        else:
            known = next(iter(columns.values()), None)
            left = region.left if known is None else known.strip.header_place.column
            right = region.left + 1 if known is None else known.strip.place(0).column
            label, place = (Place(region.sheet, region.bottom + 1, at) for at in (left, right))
            if not (self.editor.is_free(label) and self.editor.is_free(place)):
                text = "Settings has no Start, and no room under it for one. Add a Start row."
                self.problems.append(label.problem(text))
            self.editor.stretch_to("Settings", place)
        self.editor.set(label, "Start")
        self.editor.set(place, self.day)
        self.changes.append(Change(self.day, "Settings", "", "Start", str(place), None, self.day))
        self.changes.append(Change(self.day, "Settings", ADDED, "Start", str(label), None, "Start"))

    def _new_settings(self) -> tuple[Place, Place]:
        sheet = free_title("Settings", self.editor.book.sheet_names())
        self.new_sheets.append(AddSheet(sheet))
        for column, header in enumerate(TABLES["Settings"].headers):
            self.editor.set(Place(sheet, 0, column), header)
        self.editor.define(Region("Settings", sheet, 0, 0, 1, 1))
        return Place(sheet, 1, 0), Place(sheet, 1, 1)

    def _add_column(self, table: str, header: str, records: Records, count: int) -> None:
        top = _beside(records, records.columns["name"].strip.header_place, count)
        places = [top, *(_beside(records, record.place(), count) for record in records)]
        own = records.region
        regions = [r for r in self.editor.book.regions() if isinstance(r, Region)]
        # A name that takes in the header, such as a print area, marks no table of its own.
        others = [
            r
            for r in regions
            if r.sheet == own.sheet and not covers([r], own.top, own.left, own.right)
        ]
        taken = [
            place
            for place in places
            if not self.editor.is_free(place)
            or covers(others, place.row, place.column, place.column)
        ]
        if taken:
            text = f"{table} has no {header} column, and this cell is in its way. Add the column."
            self.problems.append(taken[0].problem(text))
        self.editor.set(top, header)
        self.editor.stretch_to(own.name, top)
        self.changes.append(Change(self.day, own.name, ADDED, header, str(top), None, header))

    def _typed(self, record: Record, key: str, value: float) -> float:
        """In the unit of the user's own header."""
        column, place = record.columns[key], record.place(key)
        if not column.match.relative:
            return value / column.factor
        (as_percent,) = self.editor.book.shown_as_percent(
            place.sheet, place.column, place.row, place.row
        )
        return float(
            value / (record[column.match.field.percent_of] or 1) * (1 if as_percent else 100)
        )

    def _write(self, table: str, name: str, header: str, place: Place, value: Logged) -> None:
        before = self.editor.value(place)
        if self.editor.has_formula(place) or isinstance(before, time | timedelta):
            what = "a formula" if self.editor.has_formula(place) else "a time of day"
            text = f"{header} is {what}, which Next day will not overwrite. Put its value there."
            self.problems.append(place.problem(text))
        elif isinstance(before, int | Logged):
            self.editor.set(place, value)
            self.changes.append(Change(self.day, table, name, header, str(place), before, value))


def _stands(typed: float | None, value: float | None) -> bool:
    return value is None or (typed is not None and abs(typed - value) <= 1e-9)


def _one_cell(figures: Sequence[float | None]) -> Logged:
    if len(set(figures)) == 1:
        return figures[0]
    return "; ".join("" if figure is None else f"{figure:.12g}" for figure in figures)


def _beside(records: Records, place: Place, count: int) -> Place:
    """In line with `place`, that many columns past the table; rows, if the table runs across."""
    names = records.columns["name"].strip
    if names.header_place.column == names.place(0).column:
        return place._replace(column=records.whole.right + count)
    return place._replace(row=records.whole.bottom + count)
