"""The look of an input workbook."""

from collections.abc import Callable
from typing import Any

from ucp_xl.cells.styles import GREY, NAVY

Formats = Callable[..., Any]
"""From its properties to an XlsxWriter format."""

PALE_BLUE = "#D9E1F2"

FONT: dict[str, object] = {"font_name": "Arial", "font_size": 10}
TITLE = {"bold": True, "font_size": 14, "font_color": NAVY}
REMARK = {"font_color": GREY}
HEADING = {"bold": True, "font_size": 11, "font_color": NAVY, "bottom": 1, "bottom_color": NAVY}
_HEADER = {
    "bold": True,
    "text_wrap": True,
    "valign": "vcenter",
    "right": 1,
    "right_color": "#FFFFFF",
}
REQUIRED_HEADER = _HEADER | {"bg_color": NAVY, "font_color": "#FFFFFF"}
OPTIONAL_HEADER = _HEADER | {"bg_color": PALE_BLUE, "font_color": NAVY}


def formats_of(workbook: Any) -> Formats:
    """XlsxWriter stores equal formats once."""
    return lambda **properties: workbook.add_format(FONT | properties)
