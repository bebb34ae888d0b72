"""The macro workbook's first sheet."""

from itertools import groupby
from typing import Any

from ucp_xl.addin.buttons import buttons
from ucp_xl.cells import styles

_ROW_POINTS = 33
_BUTTON = {"width": 150, "height": 32, "x_offset": 4, "y_offset": 6}
_INTRODUCTION = (
    "If Excel shows a yellow bar, press Enable Content. The buttons work on this workbook, and "
    "need ucp-xl on this computer. Replace the example's tables with your own."
)


def draw_buttons(workbook: Any) -> None:
    """Add the sheet to an XlsxWriter workbook."""
    sheet = workbook.add_worksheet("Buttons")
    title = workbook.add_format({"bold": True, "font_size": 16, "font_color": styles.NAVY})
    band = workbook.add_format({"bold": True, "font_color": styles.NAVY, "bg_color": styles.PALE})
    prose = workbook.add_format({"text_wrap": True, "valign": "vcenter"})
    sheet.hide_gridlines(2)
    sheet.fit_to_pages(1, 0)
    sheet.set_column_pixels(0, 0, 170)
    sheet.set_column_pixels(1, 1, 620)
    sheet.write_string(0, 0, "Unit commitment", title)
    sheet.merge_range(1, 0, 1, 1, _INTRODUCTION, prose)
    sheet.set_row(1, _ROW_POINTS)
    offered = [button for button in buttons() if button.group != "Workbook"]
    # Solve comes first, where it is seen without scrolling.
    offered.sort(key=lambda button: button.group != "Schedule")
    row = 2
    for group, members in groupby(offered, lambda button: button.group):
        sheet.write_row(row, 0, [group, None], band)
        row += 1
        for button in members:
            sheet.set_row(row, _ROW_POINTS)
            sheet.insert_button(row, 0, {"macro": button.macro, "caption": button.label} | _BUTTON)
            sheet.write_string(row, 1, button.help, prose)
            row += 1
