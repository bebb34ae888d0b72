"""What the lines around a table say about it: its day, and the unit of its figures."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ucp_xl.cells.book import Cell, Region
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.numbers import plain_number
from ucp_xl.cells.units import conversion, parse_unit
from ucp_xl.cells.words import as_text, is_empty, label_key, shown, tidy
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.series.titles import days_in, is_about_table, line_of, stated_units
from ucp_xl.inputs.tables.extent import View, covers
from ucp_xl.inputs.tables.footers import is_remark
from ucp_xl.inputs.tables.headers import SERIAL_HEADERS, Match, match_in, matches, splits, time_role
from ucp_xl.inputs.tables.strips import Strip, TitleDay

_MOST_LINES = 8


class Caption(NamedTuple):
    row: int
    cells: Sequence[Cell]
    below: bool = False


def captions(view: View, table: Region, others: Sequence[Region]) -> list[Caption]:
    """The lines over the header, nearest first, as far as another table."""
    found = []
    for row in range(table.top - 1, max(table.top - 1 - _MOST_LINES, -1), -1):
        cells = view.row(row, table)
        figures = any(isinstance(cell, int | float) for cell in cells)
        if figures or covers(others, row, table.left, table.right):
            break
        if not view.is_empty(row, table):
            found.append(Caption(row, cells))
    return found


def footnotes(view: View, table: Region, others: Sequence[Region]) -> list[Caption]:
    """The remarks at the table's foot, such as `Note: all figures in kW`."""
    found = []
    for row in range(max(table.bottom - _MOST_LINES, table.top) + 1, table.bottom + 4):
        cells = view.row(row, table)
        if is_remark(cells):
            found.append(Caption(row, cells, below=True))
        elif row > table.bottom and not view.is_empty(row, table):
            break
    return [line for line in found if not covers(others, line.row, table.left, table.right)]


def title_day(view: View, table: Region, lines: Sequence[Caption]) -> TitleDay | None:
    """None unless the lines name just one day."""
    days: dict[int, Place] = {}
    for row, cells, _ in lines:
        text = line_of(cells)
        first = next(n for n, cell in enumerate(cells) if not is_empty(cell))
        for day in days_in(text, sure=True):
            days[day] = view.place(row, table.left + first)
    return TitleDay(*days.popitem()) if len(days) == 1 else None


def with_stated_units(
    strips: Sequence[Strip], table: Table, view: View, lines: Sequence[Caption], log: Findings
) -> list[Strip]:
    """Gives a header with no unit the one stated, as in `All rates in paise/kWh`."""
    stated = []
    for index, strip in enumerate(strips):
        header = as_text(strip.header)
        for row, cells, below in lines:
            text = _over(cells, index)
            if below and not is_about_table(text, header):
                continue
            unit = next((u for u in stated_units(text, header) if _fits(u, header, table)), "")
            if unit and _holds_figures(strip) and _is_changed_by(unit, header, table):
                said = f"{shown(strip.header)} has no unit, and is read in {unit}, as {shown(text)}"
                line = f"{'column' if view.turned else 'row'} {row + 1}"
                log.warn(strip.header_place, f"{said} in {line} says.")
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
    elif (
        header and not time_role(header) and not any(parse_unit(u) for _, u in splits(header[:200]))
    ):
        fields = [table.per_source]
    else:
        fields = []
    found = (match_in(field, 0, unit) for field in fields)
    return [match for match in found if match.factor and not match.relative]


def _is_changed_by(unit: str, header: str, table: Table) -> bool:
    return any(match.factor != 1 or match.energy for match in _fits(unit, header, table))
