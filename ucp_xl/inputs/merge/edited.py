"""A workbook as it will be once edits are made, so that it can be checked first."""

from collections.abc import Sequence

from ucp_xl.cells.book import Book, BrokenName, Cell, Region, Rows
from ucp_xl.cells.edits import AddSheet, Edit, SetCells
from ucp_xl.cells.findings import Place
from ucp_xl.cells.words import label_key
from ucp_xl.inputs.merge.parts import has_formula


class EditedBook:
    def __init__(self, book: Book, edits: Sequence[Edit]) -> None:
        self._book = book
        self.fractions: bool = getattr(book, "fractions", False)
        self._added: list[str] = []
        self._changed: dict[str, list[list[Cell]]] = {}
        self._regions = list(book.regions())
        for edit in edits:
            if isinstance(edit, AddSheet):
                self._added.append(edit.name)
                self._changed[edit.name] = []
            elif isinstance(edit, SetCells):
                self._set(edit)
            else:
                key = label_key(edit.region.name)
                kept = [r for r in self._regions if label_key(r.name.rpartition("!")[2]) != key]
                self._regions = [*kept, edit.region]

    def _set(self, edit: SetCells) -> None:
        if edit.sheet not in self._changed:
            self._changed[edit.sheet] = [list(row) for row in self._book.rows(edit.sheet)]
        rows = self._changed[edit.sheet]
        rows.extend([] for _ in range(len(rows), edit.top + len(edit.rows)))
        for row, cells in zip(rows[edit.top :], edit.rows, strict=False):
            row.extend([None] * (edit.left + len(cells) - len(row)))
            row[edit.left : edit.left + len(cells)] = cells

    def has_formula(self, sheet: str, row: int, column: int) -> bool:
        return sheet not in self._added and has_formula(self._book, Place(sheet, row, column))

    def sheet_names(self) -> Sequence[str]:
        return [*self._book.sheet_names(), *self._added]

    def regions(self) -> Sequence[Region | BrokenName]:
        return self._regions

    def rows(self, sheet: str) -> Rows:
        return self._changed[sheet] if sheet in self._changed else self._book.rows(sheet)

    def shown_as_percent(self, sheet: str, column: int, top: int, bottom: int) -> Sequence[bool]:
        if sheet in self._added:
            return [False] * (bottom - top + 1)
        return self._book.shown_as_percent(sheet, column, top, bottom)
