"""The formulas on a user's sheets, and what the engine needs in order to evaluate them."""

from datetime import datetime, time, timedelta
from functools import cached_property

from ucp_xl.cells.book import Cell, ErrorCell, Rows
from ucp_xl.cells.sheet import Area
from ucp_xl.hosts.file import limits
from ucp_xl.hosts.file.cell_xml import ERRORS
from ucp_xl.hosts.file.cells import NO_VALUE, CellReader
from ucp_xl.hosts.file.grid import Grid
from ucp_xl.hosts.file.package import Package, links_part
from ucp_xl.hosts.file.serials import to_serial
from ucp_xl.hosts.file.sheet_editor import FormulaCell, SheetEditor
from ucp_xl.hosts.file.structure import Place, Structure, Tab


class Inventory:
    def __init__(self, package: Package) -> None:
        self.structure = Structure(package.copy())
        self.editors = {
            tab: SheetEditor(self.structure.package, tab.part)
            for tab in self.structure.user_tabs()
            if _may_have_formulas(package, tab)
        }
        self.formulas: dict[Place, FormulaCell] = {
            Place(tab, row, column): formula
            for tab, editor in self.editors.items()
            for (row, column), formula in editor.formulas.items()
        }
        filled = sum(f.area.height * f.area.width for f in self.formulas.values() if f.area)
        if filled > limits.ARRAY_CELLS:
            raise limits.Unreadable(f"Array formulas fill over {limits.ARRAY_CELLS:,} cells.")

    def saved(self, place: Place) -> Rows | None:
        """What the file holds for a formula, with dates as serial numbers."""
        grid = self._grids[place.tab]
        if grid.get(place.row, place.column) == NO_VALUE:
            return None
        area = self.formulas[place].area or Area(place.row, place.column, place.row, place.column)
        columns, rows = range(area.left, area.right + 1), range(area.top, area.bottom + 1)
        return [[self._plain(grid.get(row, column)) for column in columns] for row in rows]

    def was_calculated(self, place: Place) -> bool:
        """Whether it has a saved value that is more than a library's stand-in."""
        return place not in self._unsaved

    @cached_property
    def _grids(self) -> dict[Tab, Grid]:
        reader = CellReader(self.structure)
        return {tab: reader.grid(tab) for tab in self.editors}

    @cached_property
    def _unsaved(self) -> set[Place]:
        return {Place(tab, *cell) for tab, grid in self._grids.items() for cell in grid.unsaved}

    def _plain(self, value: Cell) -> Cell:
        if isinstance(value, datetime | time | timedelta):
            return to_serial(value, self.structure.date1904)
        is_unknown_error = isinstance(value, ErrorCell) and value.text not in ERRORS
        return ErrorCell("#VALUE!") if is_unknown_error else value

    @cached_property
    def results_used(self) -> set[Tab]:
        """Those of our sheets that a formula may refer to, directly or through names."""
        text = "\n".join({formula.text for formula in self.formulas.values()}).casefold()
        unused, used = self.structure.names(), set()
        while named := [name for name in unused if name.name.casefold() in text]:
            unused = [name for name in unused if name.name.casefold() not in text]
            text += "\n" + "\n".join(name.refers_to for name in named).casefold()
        for tab in self.structure.owned().values():
            title = tab.title.replace("'", "''").casefold()
            if title in text or "indirect(" in text:
                used.add(tab)
        return used

    def engine_content(self) -> bytes:
        """Result sheets can be very large, so those that nothing refers to go in empty."""
        package = self.structure.package.copy()
        for tab in set(self.structure.owned().values()) - self.results_used:
            package.write(tab.part, [self.structure.empty_sheet()])
            package.delete(links_part(tab.part))
        return package.to_bytes()


def _may_have_formulas(package: Package, tab: Tab) -> bool:
    last = b""
    for piece in package.pieces(tab.part, limits.SHEET_BYTES):
        if any(mark in last + piece for mark in (b"</f>", b":f>", b"\0")):
            return True
        last = piece[-4:]
    return False
