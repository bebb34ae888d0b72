"""What the lines around a table say about it: its day, and the unit of its figures."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest
from typing import NamedTuple

from ucp_xl.cells.book import Cell, Region
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.numbers import plain_number
from ucp_xl.cells.units import conversion
from ucp_xl.cells.words import as_text, is_empty, label_key, shown, tidy
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.series.marks import is_text, kind_of
from ucp_xl.inputs.series.roles import time_role
from ucp_xl.inputs.series.titles import days_in, is_about_table, line_of, stated_units
from ucp_xl.inputs.tables.extent import View, covers
from ucp_xl.inputs.tables.footers import is_remark
from ucp_xl.inputs.tables.headers import SERIAL_HEADERS, Match, label_and_unit, match_in, matches
from ucp_xl.inputs.tables.strips import Strip, TitleDay

_MOST_LINES = 8


class Caption(NamedTuple):
    place: Place
    cells: Sequence[Cell]
    apart: bool = False
    """It is under the table, or beyond a line of figures, so it may be about something else."""

    def for_whole_table(self) -> "Caption":
        """As one line, whichever columns its cells stand over."""
        return self._replace(cells=[line_of(self.cells)])


def captions(view: View, table: Region, others: Sequence[Region]) -> list[Caption]:
    """The lines over the table on its sheet, nearest first, as far as another table."""
    if view.turned:
        upright = View(view.sheet, list(zip_longest(*(row[: table.left] for row in view.rows))))
        lines = captions(upright, view.turn(table), [view.turn(other) for other in others])
        return [line.for_whole_table() for line in lines]
    found: list[Caption] = []
    apart = False
    for row in range(table.top - 1, max(table.top - 1 - _MOST_LINES, -1), -1):
        cells = view.row(row, table)
        if covers(others, row, table.left, table.right) or _is_data(cells):
            return [line for line in found if not line.apart]
        if not view.is_empty(row, table):
            apart = apart or any(isinstance(cell, int | float) for cell in cells)
            line = Caption(_first_place(view, row, table), cells)
            found.append(line.for_whole_table()._replace(apart=True) if apart else line)
    return found


def _is_data(cells: Sequence[Cell]) -> bool:
    """In a title each figure follows its label, as in `Revision No, 12`."""
    pairs = pairwise([None, *(cell for cell in cells if not is_empty(cell))])
    labels = [label for label, cell in pairs if isinstance(cell, int | float)]
    return any(kind_of(label) or not is_text(label) for label in labels)


def footnotes(view: View, table: Region, others: Sequence[Region]) -> list[Caption]:
    """The remarks at the table's foot, such as `Note: all figures in kW`."""
    found = []
    for row in range(max(table.bottom - _MOST_LINES, table.top) + 1, table.bottom + 4):
        cells = view.row(row, table)
        if is_remark(cells) and not covers(others, row, table.left, table.right):
            found.append(Caption(_first_place(view, row, table), cells, apart=True))
        elif row > table.bottom and not view.is_empty(row, table):
            break
    return found


def _first_place(view: View, row: int, table: Region) -> Place:
    first = next(n for n, cell in enumerate(view.row(row, table)) if not is_empty(cell))
    return view.place(row, table.left + first)


def title_day(lines: Sequence[Caption]) -> TitleDay | None:
    """None unless the lines name just one day."""
    days = {day: line.place for line in lines for day in days_in(line_of(line.cells), sure=True)}
    return TitleDay(*days.popitem()) if len(days) == 1 else None


def with_stated_units(
    strips: Sequence[Strip], table: Table, lines: Sequence[Caption], log: Findings
) -> list[Strip]:
    """Gives a header with no unit the one stated, as in `All rates in paise/kWh`."""
    stated = []
    for index, strip in enumerate(strips):
        header = as_text(strip.header)
        for place, cells, apart in lines:
            text = _over(cells, index)
            if apart and not is_about_table(text, header):
                continue
            unit = next((u for u in stated_units(text, header) if _fits(u, header, table)), "")
            if unit and _holds_figures(strip) and _is_changed_by(unit, header, table):
                said = f"{shown(strip.header)} has no unit, and is read in {unit}, as {shown(text)}"
                log.warn(strip.header_place, f"{said} in row {place.row + 1} says.")
                strip = replace(strip, header=f"{header} ({unit})")
                break
        stated.append(strip)
    return stated


def _holds_figures(strip: Strip) -> bool:
    header = as_text(strip.header)[:200]
    if label_key(header) in SERIAL_HEADERS or (len(header) > 1 and conversion(header, "MW")):
        return False
    return any(plain_number(cell) is not None for cell in strip.cells)


def _over(cells: Sequence[Cell], column: int) -> str:
    """A lone cell speaks for the whole table; one of several, for the columns up to the next."""
    filled = [n for n, cell in enumerate(cells) if not is_empty(cell)]
    near = filled if len(filled) == 1 else [n for n in filled if n <= column]
    return tidy(as_text(cells[near[-1]]))[:200] if near else ""


def _fits(unit: str, header: str, table: Table) -> list[Match]:
    """The readings of a header that has no unit of its own, if it can be in this one."""
    if not table.per_source:
        fields = [m.field for m in matches(header, table.fields) if m.field.numeric and not m.unit]
        fields = [field for field in fields if field.unit.startswith(("Rs", "MW"))]
    elif header and not time_role(header) and not label_and_unit(header)[1]:
        fields = [table.per_source]
    else:
        fields = []
    found = (match_in(field, 0, unit) for field in fields)
    return [match for match in found if match.factor and not match.relative]


def _is_changed_by(unit: str, header: str, table: Table) -> bool:
    return any(match.factor != 1 or match.energy for match in _fits(unit, header, table))
