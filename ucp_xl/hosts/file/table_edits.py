"""Keep an Excel Table in step with its cells. Excel repairs a file in which they differ."""

import re
from collections.abc import Sequence

from ucp_xl.cells.addresses import area_name, cell_name
from ucp_xl.cells.book import Cell
from ucp_xl.cells.errors import refusal
from ucp_xl.cells.sheet import Area
from ucp_xl.hosts.file import markup
from ucp_xl.hosts.file.cell_edits import CellEdits
from ucp_xl.hosts.file.formula_text import TOKEN, shifted
from ucp_xl.hosts.file.markup import Element
from ucp_xl.hosts.file.regions import ExcelTable


class TableEdit:
    """Make one before the cells are written, and `finish` it after."""

    def __init__(self, cells: CellEdits, table: ExcelTable, area: Area) -> None:
        self._cells, self.table, self._editor = cells, table, cells.editor(table.tab.title)
        self._root = cells.structure.package.change(table.part)
        self._old = table.region
        least = area.top + table.has_header
        self.area = Area(area.top, area.left, max(area.bottom, least), area.right)
        self._has_totals = markup.whole_number(self._root, "totalsRowCount") > 0
        self._totals = self._lift_totals()

    def _lift_totals(self) -> dict[int, str]:
        if not self._has_totals or self.area.bottom == self._old.bottom:
            return {}
        row, columns = self._old.bottom + 1, range(self._old.left, self._old.right + 1)
        for column in columns:
            self._editor.unshare(row, column)
        lifted = {column: self._editor.get(row, column) for column in columns}
        for column in columns:
            self._editor.put(row, column, "")
        return lifted

    def finish(self, header_row: Sequence[Cell]) -> None:
        area = self.area
        self._lay_totals()
        whole = Area(area.top, area.left, area.bottom + self._has_totals, area.right)
        self._root.set("ref", area_name(whole))
        columns = self._set_columns(header_row)
        if area != self._old.area:
            self._reset_filter()
            self._fill_down(columns)

    def _lay_totals(self) -> None:
        row = self.area.bottom + 1
        for column, xml in self._totals.items():
            if not self._editor.is_empty(row, column):
                text = f"The totals row of the Table {self._old.name} must move here. Clear it."
                raise refusal(text, self._old.sheet, cell_name(row, column))
            if self.area.left <= column <= self.area.right:
                moved = re.sub('^<c r="[^"]*', f'<c r="{cell_name(row, column)}', xml)
                self._editor.put(row, column, moved)

    def _set_columns(self, header_row: Sequence[Cell]) -> list[Element]:
        parent = markup.section(self._root, "tableColumns", ("autoFilter", "tableColumns"))
        old = dict(enumerate(parent, self._old.left))
        old_names = {column: markup.decoded(entry.get("name", "")) for column, entry in old.items()}
        by_name = {name.casefold(): old[column] for column, name in old_names.items()}
        last_id = max((markup.whole_number(entry, "id") for entry in parent), default=0)
        columns, taken = [], set[str]()
        for column in range(self.area.left, self.area.right + 1):
            header = header_row[column] if column < len(header_row) else None
            name = _column_name(header if self.table.has_header else old_names.get(column), taken)
            if self.table.has_header and name != header:
                self._cells.set(self._editor, self.area.top, column, name)
            entry = by_name.pop(name.casefold(), None)
            if entry is None:
                last_id += 1
                entry = markup.add(parent, "tableColumn", id=str(last_id))
            entry.set("name", markup.coded(name).replace("\n", "_x000a_"))
            columns.append(entry)
        self._refuse_if_used(list(by_name))
        parent[:] = columns
        parent.set("count", str(len(columns)))
        return columns

    def _refuse_if_used(self, lost: Sequence[str]) -> None:
        for tab in self._cells.structure.user_tabs() if lost else ():
            for formula in self._cells.editor(tab.title).formulas.values():
                used = [t["table"].casefold() for t in TOKEN.finditer(formula.text) if t["table"]]
                ours = [u for u in used if u.startswith(self._old.name.casefold() + "[")]
                for name in lost:
                    if any(f"[{name}]" in re.sub("'(.)", r"\1", reference) for reference in ours):
                        text = (
                            f"This formula uses the column {name!r} of the Table {self._old.name}, "
                            "which would be renamed or removed. Change the formula first."
                        )
                        raise refusal(text, tab.title, cell_name(formula.row, formula.column))

    def _reset_filter(self) -> None:
        for state in list(self._root.iter("{*}sortState")):
            markup.remove(state)
        for auto_filter in markup.find_all(self._root, "autoFilter"):
            auto_filter.set("ref", area_name(self.area))
            width = self.area.width
            for entry in markup.find_all(auto_filter, "filterColumn"):
                if self.area.left != self._old.left or markup.whole_number(entry, "colId") >= width:
                    markup.remove(entry)

    def _fill_down(self, columns: Sequence[Element]) -> None:
        """As Excel does with a calculated column, when a Table grows."""
        first = self._old.top + self.table.has_header
        for column, entry in enumerate(columns, self.area.left):
            formula = markup.find(entry, "calculatedColumnFormula")
            if formula is None or not formula.text or markup.is_on(formula, "array"):
                continue
            style = self._editor.style(self._old.bottom, column)
            for row in range(max(self._old.bottom, self.area.top) + 1, self.area.bottom + 1):
                if self._editor.is_empty(row, column):
                    text = markup.escaped(shifted(formula.text, row - first, 0))
                    xml = f'<c r="{cell_name(row, column)}" s="{style}"><f>{text}</f></c>'
                    self._editor.put(row, column, xml)


def _column_name(header: Cell, taken: set[str]) -> str:
    """Distinct text, by trailing spaces, which change nothing that is read."""
    name = (
        f"{header:.15g}" if isinstance(header, float) else str(header or f"Column{len(taken) + 1}")
    )
    while name.casefold() in taken:
        name += " "
    taken.add(name.casefold())
    return name
