"""Keep the values saved beside a workbook's formulas true."""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime

from ucp_xl.cells.addresses import area_name, cell_name
from ucp_xl.cells.book import ErrorCell, FindFunction, Rows
from ucp_xl.cells.edits import Edit
from ucp_xl.cells.sheet import Area
from ucp_xl.hosts.file.cell_xml import cell_xml, saved_value
from ucp_xl.hosts.file.package import Package
from ucp_xl.hosts.file.sheet_editor import FormulaCell, SheetEditor, formula_element
from ucp_xl.hosts.file.structure import Place
from ucp_xl.hosts.formulas.calculation import calculate
from ucp_xl.hosts.formulas.dependencies import Dependencies
from ucp_xl.hosts.formulas.inventory import Inventory
from ucp_xl.hosts.formulas.proof import distrusted
from ucp_xl.hosts.formulas.warnings import failure_warnings

_MOST_PASSES = 4
_NOT_KNOWN = ErrorCell("#N/A")
_SHOWN_AS_NOT_KNOWN = (
    "It depends on the cells that were changed, so it and the formulas after it hold #N/A "
    "until the workbook is opened and saved in Excel."
)


def recalculated(
    package: Package, functions: FindFunction, now: datetime, refused: Mapping[Place, str]
) -> tuple[Package, Mapping[Place, str]]:
    """A copy with a fresh value saved for each formula, and why any was not evaluated."""
    for _ in range(_MOST_PASSES):
        inventory = Inventory(package)
        calculated = calculate(inventory, functions, now, refused=refused)
        package = _with_values(inventory, calculated.values)
        # A UCP_ call may have read cells before a spill grew into them.
        resized = any(
            inventory.formulas[place].area not in (None, _area(place, rows))
            for place, rows in calculated.values.items()
        )
        if not (resized and any("UCP_" in f.text.upper() for f in inventory.formulas.values())):
            break
    return package, calculated.failures


def following_edits(
    before: Package, after: Package, edits: Sequence[Edit], functions: FindFunction
) -> tuple[Package, list[str]]:
    """`after`, with new values for only those formulas that the edits have changed."""
    now, original, edited = datetime.now(), Inventory(before), Inventory(after)
    if not edited.formulas:
        return after, []
    refused = distrusted(original, functions, now)
    # A Table that grows copies its formulas into the new rows.
    added = edited.formulas.keys() - original.formulas.keys()
    reasons = {original.formulas[place].text: reason for place, reason in refused.items()}
    refused |= {p: reasons[text] for p in added if (text := edited.formulas[p].text) in reasons}
    new = calculate(edited, functions, now, refused=refused)
    old = calculate(original, functions, now, refused=refused).values if new.values else {}
    changed = {place: rows for place, rows in new.values.items() if old.get(place) != rows}
    dependencies = Dependencies(edited)
    reached = dependencies.reached_by(edits) | added if new.failures else set()
    stuck = {place: reason for place, reason in new.failures.items() if place in reached}
    # The next solve trusts saved values, so one that is out of date must not stay.
    for place in [*stuck, *dependencies.following(stuck)]:
        changed[place] = [[_NOT_KNOWN] * len(row) for row in edited.saved(place) or [[None]]]
    return _with_values(edited, changed), failure_warnings(stuck, _SHOWN_AS_NOT_KNOWN)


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
            blank = cell_xml(cell_name(row, column), editor.style(row, column), None, False)
            editor.put(row, column, blank)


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
