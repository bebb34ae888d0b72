"""Apply edits to a user's own sheets and names."""

import re
from collections.abc import Sequence

from ucp_xl.cells.addresses import absolute, area_name
from ucp_xl.cells.book import Region
from ucp_xl.cells.edits import AddSheet, Edit, SetCells, SetRegion
from ucp_xl.cells.errors import refusal
from ucp_xl.cells.sheet import Area
from ucp_xl.hosts.file import markup
from ucp_xl.hosts.file.cell_edits import CellEdits
from ucp_xl.hosts.file.cells import CellReader
from ucp_xl.hosts.file.regions import ExcelTable, excel_tables, read_regions
from ucp_xl.hosts.file.sheet_copy import copy_sheet
from ucp_xl.hosts.file.structure import Name, Structure
from ucp_xl.hosts.file.table_edits import TableEdit

_TITLE = re.compile(r"(?!')[^\[\]:*?/\\]{1,31}(?<!')")


def apply_edits(structure: Structure, edits: Sequence[Edit]) -> None:
    """Raises InputError for an edit that would spoil the workbook."""
    for edit in edits:
        if isinstance(edit, AddSheet):
            _add_sheet(structure, edit)
    cells, tables = CellEdits(structure), excel_tables(structure)
    blocks = [edit for edit in edits if isinstance(edit, SetCells)]
    areas = {t: t.region.area for t in tables if any(_on_header(b, t) for b in blocks)}
    for edit in edits:
        if isinstance(edit, SetRegion) and (table := _set_region(cells, edit.region, tables)):
            areas[table] = edit.region.area
    _refuse_overlaps({table: table.region.area for table in tables} | areas)
    table_edits = [TableEdit(cells, table, area) for table, area in areas.items()]
    for block in blocks:
        cells.set_cells(block)
    cells.save()
    for table_edit in table_edits:
        rows, top = CellReader(structure).grid(table_edit.table.tab).rows, table_edit.area.top
        table_edit.finish(rows[top] if top < len(rows) else [])
    cells.save()


def _add_sheet(structure: Structure, edit: AddSheet) -> None:
    title = edit.name
    if not _TITLE.fullmatch(title):
        raise refusal("A sheet's name has 1 to 31 characters, and none of [ ] : * ? / \\.", title)
    if title.casefold() in (tab.title.casefold() for tab in structure.tabs):
        raise refusal("There is a sheet of this name already.", title)
    tab = structure.add_tab(title)
    if edit.copy_of:
        copy_sheet(structure, tab, edit.copy_of)


def _set_region(
    cells: CellEdits, region: Region, tables: Sequence[ExcelTable]
) -> ExcelTable | None:
    """Returns the Table to move: that of this name, or that on the same cells as the name."""
    structure, tab, wanted = cells.structure, cells.tab(region.sheet), region.name.casefold()
    for table in tables:
        if table.region.name.casefold() == wanted:
            if table.tab != tab:
                text = f"The Table {table.region.name} cannot move to the sheet {tab.title}."
                raise refusal(text, table.tab.title)
            return table
    named = [r for r in read_regions(structure) if r.name.casefold() == wanted]
    before = [r.area for r in named if isinstance(r, Region) and r.sheet == tab.title]
    under = next((t for t in tables if t.tab == tab and t.region.area in before), None)
    names = [name for name in structure.names() if name.name.casefold() == wanted]
    names.sort(key=lambda name: (name.scope != tab.index, name.scope is not None))
    old = names[0] if names else Name(region.name, "", None)
    # A name that refers to its Table follows it.
    if under is None or "!" in old.refers_to:
        structure.define(Name(old.name, absolute(markup.coded(tab.title), region.area), old.scope))
    return under


def _overlap(a: Area, b: Area) -> bool:
    return a.top <= b.bottom and b.top <= a.bottom and a.left <= b.right and b.left <= a.right


def _on_header(block: SetCells, table: ExcelTable) -> bool:
    region = table.region
    if block.sheet.casefold() != region.sheet.casefold():
        return False
    if not 0 <= region.top - block.top < len(block.rows):
        return False
    end = block.left + len(block.rows[region.top - block.top])
    return table.has_header and block.left <= region.right and region.left < end


def _refuse_overlaps(areas: dict[ExcelTable, Area]) -> None:
    for table, area in areas.items():
        for other, its_area in areas.items():
            moved = area != table.region.area
            if moved and other != table and other.tab == table.tab and _overlap(area, its_area):
                text = (
                    f"The Table {table.region.name} would grow into {other.region.name}. Move one."
                )
                raise refusal(text, table.tab.title, area_name(area))
