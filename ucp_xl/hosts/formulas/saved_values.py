"""Keep the values saved beside a workbook's formulas true."""

import re
from collections import defaultdict
from collections.abc import Mapping
from datetime import datetime

from ucp_xl.cells.addresses import area_name, cell_name, quoted
from ucp_xl.cells.book import FindFunction, Rows
from ucp_xl.cells.sheet import Area
from ucp_xl.hosts.file.cell_xml import cell_xml, saved_value
from ucp_xl.hosts.file.package import Package
from ucp_xl.hosts.file.sheet_editor import FormulaCell, SheetEditor, formula_element
from ucp_xl.hosts.file.structure import Place
from ucp_xl.hosts.formulas.calculation import calculate
from ucp_xl.hosts.formulas.inventory import Inventory

_MOST_NAMED = 20
_MOST_PASSES = 4


def recalculated(
    package: Package, functions: FindFunction, now: datetime
) -> tuple[Package, list[str]]:
    """A copy with a fresh value saved for every formula, and warnings."""
    for _ in range(_MOST_PASSES):
        inventory = Inventory(package)
        calculated = calculate(inventory, functions, now)
        package = _with_values(inventory, calculated.values)
        # A UCP_ call may have read cells before a spill grew into them.
        resized = any(
            inventory.formulas[place].area not in (None, _area(place, rows))
            for place, rows in calculated.values.items()
        )
        if not (resized and any("UCP_" in f.text.upper() for f in inventory.formulas.values())):
            break
    return package, failure_warnings(calculated.failures)


def following_edits(
    before: Package, after: Package, functions: FindFunction
) -> tuple[Package, list[str]]:
    """`after`, with new values for only those formulas that the edits have changed."""
    now, inventory = datetime.now(), Inventory(after)
    new = calculate(inventory, functions, now)
    old = calculate(Inventory(before), functions, now).values if new.values else {}
    changed = {place: rows for place, rows in new.values.items() if old.get(place) != rows}
    return _with_values(inventory, changed), failure_warnings(new.failures)


def failure_warnings(failures: Mapping[Place, str]) -> list[str]:
    by_reason = defaultdict(list)
    for place, reason in failures.items():
        title = place.tab.title if place.tab.title.isidentifier() else quoted(place.tab.title)
        by_reason[reason].append(f"{title}!{cell_name(place.row, place.column)}")
    warnings = []
    for reason, cells in by_reason.items():
        more = f" and {len(cells) - _MOST_NAMED:,} more" if len(cells) > _MOST_NAMED else ""
        named = ", ".join(cells[:_MOST_NAMED]) + more
        subject = f"The formula in {named}" if len(cells) == 1 else f"Each formula in {named}"
        warnings.append(f"{subject} was not evaluated, because {reason}. It keeps any saved value.")
    return warnings


def _with_values(inventory: Inventory, values: Mapping[Place, Rows]) -> Package:
    # Every spill gives up its old cells before any takes its new ones.
    for place in values:
        _clear_array(inventory.editors[place.tab], inventory.formulas[place])
    for place, rows in values.items():
        _write(inventory.editors[place.tab], place, rows)
    for editor in inventory.editors.values():
        editor.save()
    return inventory.structure.package


def _clear_array(editor: SheetEditor, formula: FormulaCell) -> None:
    for row, column in formula.cells()[1:]:
        if editor.get(row, column):
            editor.put(
                row,
                column,
                cell_xml(cell_name(row, column), editor.style(row, column), None, False),
            )


def _write(editor: SheetEditor, place: Place, rows: Rows) -> None:
    old = editor.get(place.row, place.column)
    element = formula_element(old)
    if editor.formulas[place.row, place.column].spills:
        element = re.sub(' ref="[^"]*', f' ref="{area_name(_area(place, rows))}', element, count=1)
    for row, values in enumerate(rows, place.row):
        for column, value in enumerate(values, place.column):
            address, anchor = cell_name(row, column), (row, column) == (place.row, place.column)
            opening = f'<c r="{address}" s="{editor.style(row, column)}"'
            if anchor:
                opening = re.sub(' (?:t|vm)="[^"]*"', "", old.partition(">")[0])
            xml = opening + saved_value(address, element if anchor else "", value, date1904=False)
            if xml != old:
                editor.put(row, column, xml)


def _area(place: Place, rows: Rows) -> Area:
    return Area(place.row, place.column, place.row + len(rows) - 1, place.column + len(rows[0]) - 1)
