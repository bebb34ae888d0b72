"""What the lines around a table say about it: its day, and the unit of its figures."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ucp_xl.cells.book import Cell, Region
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.numbers import plain_number
from ucp_xl.cells.units import conversion, parse_unit
from ucp_xl.cells.words import as_text, is_empty, label_key, shown, tidy
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.tables.extent import View, covers
from ucp_xl.inputs.tables.footers import is_remark
from ucp_xl.inputs.tables.headers import SERIAL_HEADERS, match_in, matches, splits, time_role
from ucp_xl.inputs.tables.strips import Strip, TitleDay
from ucp_xl.inputs.tables.titles import days_in, line_of

_MOST_LINES = 8
_STATED = re.compile(r"(?i)(?:^|[(\[]|\bin )([^()\[\]]+?)[)\].]*$")
_OF_ALL = re.compile(r"(?i)\b(all|figures?|figs?|values)\b")
_OF_VALIDITY = re.compile(r"(?i)\b(as (on|of|at)|w\.?e\.?f|dated)\b")


class Caption(NamedTuple):
    row: int
    cells: Sequence[Cell]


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
            found.append(Caption(row, cells))
        elif row > table.bottom and not view.is_empty(row, table):
            break
    beyond = (line for line in found if not covers(others, line.row, table.left, table.right))
    return [line for line in beyond if _OF_ALL.search(line_of(line.cells))]


def title_day(view: View, table: Region, lines: Sequence[Caption]) -> TitleDay | None:
    """None unless the lines name just one day."""
    days: dict[int, Place] = {}
    for row, cells in lines:
        text = line_of(cells)
        first = next(n for n, cell in enumerate(cells) if not is_empty(cell))
        for day in days_in(_OF_VALIDITY.sub("issued", text)):
            days[day] = view.place(row, table.left + first)
    return TitleDay(*days.popitem()) if len(days) == 1 else None


def with_stated_units(
    strips: Sequence[Strip], table: Table, view: View, lines: Sequence[Caption], log: Findings
) -> list[Strip]:
    """Gives a header with no unit the one stated, as in `All rates in paise/kWh`."""
    stated = []
    for index, strip in enumerate(strips):
        for row, cells in lines:
            text = _over(cells, index)
            unit = _unit_in(text)
            if unit and _holds_figures(strip) and _is_changed_by(unit, strip.header, table):
                said = f"{shown(strip.header)} has no unit, and is read in {unit}, as {shown(text)}"
                line = f"{'column' if view.turned else 'row'} {row + 1}"
                log.warn(strip.header_place, f"{said} in {line} says.")
                strip = replace(strip, header=f"{as_text(strip.header)} ({unit})")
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


def _unit_in(text: str) -> str:
    endings = (_STATED.match(text, start) for start in range(len(text)))
    units = (found[1] for found in endings if found and parse_unit(found[1]))
    # A bare `Units` is a heading, not kWh.
    return next((u for u in units if u.lower() not in ("unit", "units") or u != text), "")


def _is_changed_by(unit: str, header: Cell, table: Table) -> bool:
    if table.per_source:
        bare = not (is_empty(header) or time_role(header))
        bare = bare and not any(parse_unit(u) for _, u in splits(as_text(header)[:200]))
        found = [match_in(table.per_source, 0, unit)] * bare
    else:
        fields = [m.field for m in matches(header, table.fields) if m.field.numeric and not m.unit]
        found = [match_in(f, 0, unit) for f in fields if f.unit.startswith(("Rs", "MW"))]
    return any(m.factor and not m.relative and (m.factor != 1 or m.energy) for m in found)
