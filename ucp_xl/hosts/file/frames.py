"""Our sheets without their cells, as XlsxWriter draws them: layout, charts and formats."""

import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import xlsxwriter

from ucp_xl.cells.sheet import Shading, Sheet, Style, free_title
from ucp_xl.hosts.file.archive import read_archive
from ucp_xl.hosts.file.charts import draw_chart
from ucp_xl.hosts.file.package import Package
from ucp_xl.hosts.file.structure import Structure

_A4 = 9


@dataclass(frozen=True)
class Frames:
    structure: Structure
    """Of a workbook whose first tabs are the sheets, in order."""
    styles: Mapping[Style, int]
    """Where each style is among that workbook's cell formats."""


def draw_frames(sheets: Sequence[Sheet], titles: Mapping[str, str]) -> Frames:
    content = io.BytesIO()
    workbook = xlsxwriter.Workbook(content, {"in_memory": True})
    worksheets = [workbook.add_worksheet(titles[sheet.key]) for sheet in sheets]
    for worksheet, sheet in zip(worksheets, sheets, strict=True):
        _draw_layout(workbook, worksheet, sheet)
        for chart in sheet.charts:
            draw_chart(workbook, worksheet, chart, titles, sheets)
    # One cell in each style shows which index XlsxWriter gave it.
    palette = workbook.add_worksheet(free_title("Styles", list(titles.values())))
    styles = list(dict.fromkeys(s for sheet in sheets for b in sheet.blocks for s in b.styles))
    for row, style in enumerate(styles):
        palette.write_number(row, 0, 0, _add_format(workbook, style))
    workbook.close()
    structure = Structure(Package(read_archive(content.getvalue())))
    swatches = structure.package.read(structure.tabs[-1].part)
    indices = [int(index or 0) for index in re.findall(rb'<c r="\w+"(?: s="(\d+)")?', swatches)]
    return Frames(structure, dict(zip(styles, indices, strict=True)))


def _draw_layout(workbook: Any, worksheet: Any, sheet: Sheet) -> None:
    for block in sheet.blocks:
        if block.merge_to is not None and block.merge_to > block.left:
            for row in range(block.top, block.top + len(block.rows)):
                worksheet.merge_range(row, block.left, row, block.merge_to, "")
    for column, width in enumerate(sheet.widths):
        worksheet.set_column(column, column, width)
    for row, height in sheet.heights.items():
        worksheet.set_row(row, height)
    if any(sheet.freeze):
        worksheet.freeze_panes(*sheet.freeze)
    if not sheet.gridlines:
        worksheet.hide_gridlines(2)
    for shading in sheet.shadings:
        _shade(workbook, worksheet, shading)
    _set_up_printing(worksheet, sheet)


def _add_format(workbook: Any, style: Style) -> Any:
    properties = {
        "num_format": None if style.number_format == "General" else style.number_format,
        "bold": style.bold,
        "italic": style.italic,
        "font_size": style.size,
        "font_color": style.colour,
        "bg_color": style.fill,
        "align": style.align,
        "valign": _vertical_alignment(style),
        "text_wrap": style.wrap,
        "top": int(style.rule_above),
        "rotation": 90 if style.upright else 0,
    }
    return workbook.add_format({key: value for key, value in properties.items() if value})


def _vertical_alignment(style: Style) -> str:
    if style.upright:
        return "bottom"
    # A wrapped header is centred in its band; wrapped prose starts at the top.
    return "top" if style.wrap and style.fill is None else "vcenter"


def _shade(workbook: Any, worksheet: Any, shading: Shading) -> None:
    colours = {"bg_color": shading.fill, "font_color": shading.colour}
    look = workbook.add_format({key: colour for key, colour in colours.items() if colour})
    area = shading.area
    rule = {"type": "cell", "criteria": ">", "value": shading.above, "format": look}
    worksheet.conditional_format(area.top, area.left, area.bottom, area.right, rule)


def _set_up_printing(worksheet: Any, sheet: Sheet) -> None:
    worksheet.set_paper(_A4)
    worksheet.set_margins(left=0.5, right=0.5, top=0.6, bottom=0.7)
    worksheet.set_footer("&L&8&A&R&8Page &P of &N")
    if sheet.landscape:
        worksheet.set_landscape()
    if sheet.pages_wide:
        worksheet.fit_to_pages(sheet.pages_wide, 0)
    if rows := sheet.repeated_rows:
        worksheet.repeat_rows(rows[0], rows[-1])
    if columns := sheet.freeze[1]:
        worksheet.repeat_columns(0, columns - 1)
