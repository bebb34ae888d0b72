"""Write values into a user's cells."""

from collections.abc import Mapping
from datetime import datetime, time, timedelta
from functools import cached_property

from ucp_xl.cells.addresses import MAX_COLUMNS, MAX_ROWS, area_name, cell_name
from ucp_xl.cells.book import Cell
from ucp_xl.cells.edits import SetCells
from ucp_xl.cells.errors import refusal
from ucp_xl.cells.sheet import Formula
from ucp_xl.hosts.file.cell_xml import cell_xml
from ucp_xl.hosts.file.cells import CellReader
from ucp_xl.hosts.file.sheet_editor import SheetEditor
from ucp_xl.hosts.file.structure import Structure, Tab
from ucp_xl.hosts.file.styles import Styles


class CellEdits:
    """Nothing reaches the package until `save`."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self._editors: dict[str, SheetEditor] = {}
        self._reader = CellReader(structure)
        self._restyled: dict[tuple[int, str], int] = {}

    @cached_property
    def _styles(self) -> Styles:
        return Styles(self.structure)

    def tab(self, title: str) -> Tab:
        tab = self.structure.worksheet(title)
        if tab is None:
            raise refusal("There is no such sheet.", title)
        return tab

    def editor(self, title: str) -> SheetEditor:
        part = self.tab(title).part
        if part not in self._editors:
            self._editors[part] = SheetEditor(self.structure.package, part)
        return self._editors[part]

    def set_cells(self, edit: SetCells) -> None:
        editor = self.editor(edit.sheet)
        values = {
            (row, column): value
            for row, cells in enumerate(edit.rows, edit.top)
            for column, value in enumerate(cells, edit.left)
        }
        if not all(0 <= row < MAX_ROWS and 0 <= column < MAX_COLUMNS for row, column in values):
            raise refusal("The values would run off the edge of the sheet.", edit.sheet)
        _refuse_part_of_array(editor, edit.sheet, values)
        for (row, column), value in values.items():
            self.set(editor, row, column, value, edit.number_formats.get(column - edit.left))

    def set(
        self,
        editor: SheetEditor,
        row: int,
        column: int,
        value: Cell | Formula,
        number_format: str | None = None,
    ) -> None:
        if value is None and not editor.get(row, column):
            return
        if (row, column) in editor.formulas:
            editor.unshare(row, column)
        style = editor.style(row, column)
        if value is not None and not isinstance(value, str):
            style = self._formatted(style, number_format or self._needed_format(style, value))
        xml = cell_xml(cell_name(row, column), style, value, self.structure.date1904)
        editor.put(row, column, xml)

    def _needed_format(self, style: int, value: Cell | Formula) -> str | None:
        """Without one, a date would show and read back as a number."""
        if not isinstance(value, datetime | time | timedelta):
            return None
        if self._reader.shown(f' s="{style}"') in ("date", "time", "duration"):
            return None
        if isinstance(value, datetime):
            return "dd-mmm-yyyy hh:mm"
        return "hh:mm" if isinstance(value, time) else "[h]:mm"

    def _formatted(self, style: int, code: str | None) -> int:
        if code is None:
            return style
        if (style, code) not in self._restyled:
            self._restyled[style, code] = self._styles.with_number_format(style, code)
        return self._restyled[style, code]

    def save(self) -> None:
        for editor in self._editors.values():
            editor.save()


def _refuse_part_of_array(
    editor: SheetEditor, sheet: str, values: Mapping[tuple[int, int], Cell]
) -> None:
    for formula in editor.formulas.values():
        if (area := formula.area) is None:
            continue
        covered = sum(
            area.top <= row <= area.bottom and area.left <= column <= area.right
            for row, column in values
        )
        if 0 < covered < area.height * area.width:
            text = "One array formula fills these cells, so a part of them cannot be changed."
            raise refusal(text, sheet, area_name(area))
