"""Draw a described sheet's layout and formats with XlsxWriter."""

from collections.abc import Mapping, Sequence
from typing import Any

from ucp_xl.cells.sheet import Shading, Sheet, Style
from ucp_xl.hosts.file.charts import draw_chart

_A4 = 9


def draw_layout(
    workbook: Any,
    worksheet: Any,
    sheet: Sheet,
    titles: Mapping[str, str],
    charted: Sequence[Sheet] | None = None,
) -> None:
    """Everything but the cells and the names. Give `charted` if `workbook` holds no cells."""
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
    for chart in sheet.charts:
        draw_chart(workbook, worksheet, chart, {**titles, sheet.key: worksheet.name}, charted)
    _set_up_printing(worksheet, sheet)


def shows_when_blank(style: Style) -> bool:
    return style.fill is not None or style.rule_above


def add_format(workbook: Any, style: Style) -> Any:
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
    rows, columns = sheet.freeze
    if rows:
        worksheet.repeat_rows(0, rows - 1)
    if columns:
        worksheet.repeat_columns(0, columns - 1)
