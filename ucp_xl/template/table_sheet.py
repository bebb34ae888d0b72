"""One input table on its own sheet, as an Excel Table, which grows as rows are typed under it."""

import math
from datetime import datetime, time, timedelta
from typing import Any

from ucp_xl.cells.addresses import absolute
from ucp_xl.cells.book import Cell, ErrorCell
from ucp_xl.cells.sheet import Area
from ucp_xl.template import formats as look
from ucp_xl.template.formats import Formats
from ucp_xl.template.guidance import note, number_format, stored, suggestions, validation
from ucp_xl.template.tables import Column, InputTable, setting_named

HEADER_ROW = 3
FIRST_ROW = HEADER_ROW + 1
LAST_ROW = 1_048_575
BLANK_ROWS = 5
"""What an empty table offers."""
SPARE_NAMES = 200
"""Rows that a drop-down of names allows its table to grow by."""


def draw_table(sheet: Any, formats: Formats, table: InputTable) -> None:
    sheet.write_string(0, 0, table.name, formats(**look.TITLE))
    sheet.write_string(1, 0, table.help, formats(**look.REMARK))
    sheet.set_row(HEADER_ROW, 42 if len(table.columns) > 4 else 28)
    for index, column in enumerate(table.columns):
        _draw_column(sheet, formats, index, column)
    _name_the_table(sheet, formats, table)
    if table.name == "Settings":
        _guide_settings(sheet, formats, table)
    sheet.freeze_panes(FIRST_ROW, 1)
    sheet.repeat_rows(HEADER_ROW)
    sheet.set_landscape()


def names_range(table: InputTable) -> str | None:
    """Where a table's names are, with room for more."""
    index = _name_column(table)
    if index is None:
        return None
    return "=" + absolute(
        table.name, Area(FIRST_ROW, index, FIRST_ROW + table.height + SPARE_NAMES, index)
    )


def offer_names(sheet: Any, table: InputTable, source: str | None) -> None:
    index = _name_column(table)
    if index is not None and source is not None:
        sheet.data_validation(FIRST_ROW, index, LAST_ROW, index, suggestions(source))


def _name_column(table: InputTable) -> int | None:
    keys = [column.field and column.field.key for column in table.columns]
    return keys.index("name") if "name" in keys else None


def _draw_column(sheet: Any, formats: Formats, index: int, column: Column) -> None:
    style = formats(num_format=number_format(column.field, column.cells), align=_align(column))
    sheet.set_column(index, index, _width(column), style)
    for row, cell in enumerate(column.cells, start=FIRST_ROW):
        _write(sheet, row, index, stored(column.field, cell), style)
    if column.field is None:
        return
    text = note(column.field)
    size = {"width": 260, "height": 24 + 16 * math.ceil(len(text) / 38)}
    sheet.write_comment(HEADER_ROW, index, text, size | {"font_size": 9})
    if rule := validation(column.field):
        sheet.data_validation(FIRST_ROW, index, LAST_ROW, index, rule)


def _name_the_table(sheet: Any, formats: Formats, table: InputTable) -> None:
    columns = []
    for column, header in zip(table.columns, _table_headers(table), strict=True):
        required = column.field is not None and column.field.required
        style = look.REQUIRED_HEADER if required else look.OPTIONAL_HEADER
        columns.append({"header": header, "header_format": formats(**style, align=_align(column))})
    options = {"name": table.name, "columns": columns, "autofilter": False}
    bottom = HEADER_ROW + (table.height or BLANK_ROWS)
    sheet.add_table(
        HEADER_ROW, 0, bottom, len(columns) - 1, options | {"style": "Table Style Light 1"}
    )


def _table_headers(table: InputTable) -> list[str]:
    """Excel needs a Table's headers to be distinct text. Spaces make them so, and read alike."""
    headers: dict[str, str] = {}
    for column in table.columns:
        header = " " if column.header in (None, "") else _as_text(column.header)
        while header.lower() in headers:
            header += " "
        headers[header.lower()] = header
    return list(headers.values())


def _guide_settings(sheet: Any, formats: Formats, table: InputTable) -> None:
    if len(table.columns) != 2:
        return
    names, values = (column.cells for column in table.columns)
    longest = max((len(value) for value in values if isinstance(value, str)), default=0)
    sheet.set_column(1, 1, min(max(longest, 18), 60), formats(align="right"))
    sheet.set_column(2, 2, 2)
    sheet.set_column(3, 3, 105)
    for row, (name, value) in enumerate(zip(names, values, strict=True), start=FIRST_ROW):
        setting = setting_named(name)
        style = formats(num_format=number_format(setting, [value]), align="right")
        _write(sheet, row, 1, stored(setting, value), style)
        if setting is None:
            continue
        if value is None:
            sheet.write_blank(row, 1, None, style)
        sheet.write_string(row, 3, note(setting), formats(**look.REMARK))
        sheet.data_validation(row, 1, row, 1, validation(setting) or {"validate": "any"})


def _write(sheet: Any, row: int, column: int, cell: Cell, style: Any) -> None:
    if isinstance(cell, str | ErrorCell):
        # Never `write`, which would take a name like =1+1 for a formula.
        sheet.write_string(row, column, _as_text(cell), style)
    elif isinstance(cell, bool):
        sheet.write_boolean(row, column, cell, style)
    elif isinstance(cell, datetime | time | timedelta):
        sheet.write_datetime(row, column, cell, style)
    elif cell is not None:
        sheet.write_number(row, column, cell, style)


def _as_text(cell: Cell) -> str:
    if isinstance(cell, ErrorCell):
        return cell.text
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def _align(column: Column) -> str:
    if column.field is not None:
        return "right" if column.field.numeric or column.field.key == "value" else "left"
    return "right" if any(isinstance(cell, int | float) for cell in column.cells) else "left"


def _width(column: Column) -> float:
    kind = column.field.kind if column.field else None
    least = {"name": 20, "time": 17, "date": 12, "text": 12}.get(kind or "", 9)
    words = _as_text(column.header).split()
    texts = (cell for cell in column.cells if isinstance(cell, str))
    has_dates = kind is None and any(isinstance(cell, datetime) for cell in column.cells)
    longest = max([17 if has_dates else least, *map(len, words), *map(len, texts)])
    return min(longest + 3, 45)
