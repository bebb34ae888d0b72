"""What reading a workbook needs evaluated: formulas with no saved value, and dynamic names."""

from collections.abc import Sequence
from datetime import datetime

from ucp_xl.cells.addresses import cell_name, split_sheet
from ucp_xl.cells.book import BrokenName, ErrorCell, FindFunction, Region
from ucp_xl.cells.sheet import Area, free_title
from ucp_xl.hosts.file.cells import NO_VALUE, CellReader
from ucp_xl.hosts.file.formula_text import TOKEN
from ucp_xl.hosts.file.grid import Grid
from ucp_xl.hosts.file.structure import Place, Structure, Tab
from ucp_xl.hosts.formulas.calculation import calculate
from ucp_xl.hosts.formulas.engine import Engine, EngineError
from ucp_xl.hosts.formulas.inventory import Inventory
from ucp_xl.hosts.formulas.warnings import failure_warnings


def fill_unsaved(structure: Structure, tab: Tab, grid: Grid, functions: FindFunction) -> list[str]:
    """Gives `grid` the values that it lacks. Returns warnings."""
    inventory, reader = Inventory(structure.package), CellReader(structure)
    # What Excel calculated stands, so the engine is asked for no more than is missing.
    trusted = dict.fromkeys(filter(inventory.was_calculated, inventory.formulas), "it has a value")
    calculated = calculate(inventory, functions, datetime.now(), refused=trusted, only=tab)
    kept = {}
    for row, column in grid.unsaved:
        place = Place(tab, row, column)
        reason = calculated.failures.get(place)
        if reason and grid.get(row, column) == NO_VALUE:
            grid.put(row, column, ErrorCell(f"{NO_VALUE.text} ({reason})"))
        # Before the first solve there are no Result_ names, and that is no fault.
        elif reason and "result_" not in reason.lower():
            kept[place] = reason
        for down, values in enumerate(calculated.values.get(place, ()), row):
            for across, value in enumerate(values, column):
                style = inventory.editors[tab].style(down, across)
                reader.put(grid, down, across, value, style)
    return failure_warnings(kept)


def locate(structure: Structure, names: Sequence[BrokenName]) -> dict[BrokenName, Region]:
    """Names such as =OFFSET(Load!$A$1,0,0,COUNTA(Load!$A:$A),2), whose cells are on one sheet."""
    scratch = free_title("Scratch", [tab.title for tab in structure.tabs])
    try:
        content = Inventory(structure.package).engine_content()
        engine = Engine(content, structure.date1904, datetime.now())
        engine.add_sheet(scratch)
        for row, name in enumerate(names):
            cells, corner = name.refers_to, f"INDEX({name.refers_to},1,1)"
            parts = (f"ROW({corner})", f"COLUMN({corner})", f"ROWS({cells})", f"COLUMNS({cells})")
            for column, text in enumerate(parts):
                engine.set_formula(scratch, row, column, text, spills=True)
        engine.calculate()
        found = engine.values(scratch, Area(0, 0, len(names) - 1, 3))
    except EngineError:
        return {}
    regions = {}
    for name, values in zip(names, found, strict=True):
        numbers = [int(value) for value in values if isinstance(value, float)]
        if len(numbers) == 4 and (tab := _first_sheet(structure, name.refers_to)):
            top, left = numbers[0] - 1, numbers[1] - 1
            bottom, right = top + numbers[2] - 1, left + numbers[3] - 1
            regions[name] = Region(name.name, tab.title, top, left, bottom, right)
    return regions


def _first_sheet(structure: Structure, formula: str) -> Tab | None:
    """Only a reference that opens the formula is sure to be on the sheet of its result."""
    tokens = (t for t in TOKEN.finditer(formula) if t[0].upper() not in ("OFFSET(", "INDEX(", " "))
    first = next(tokens, None)
    return structure.worksheet(split_sheet(first[0] + cell_name(0, 0))[0]) if first else None
