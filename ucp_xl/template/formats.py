"""The look of an input workbook."""

from typing import Any

NAVY = "#1F3864"
PALE_BLUE = "#D9E1F2"
GREY = "#595959"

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


class Formats:
    """One XlsxWriter format for each set of properties."""

    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        self._made: dict[frozenset[tuple[str, object]], Any] = {}

    def __call__(self, **properties: object) -> Any:
        key = frozenset(properties.items())
        if key not in self._made:
            self._made[key] = self._workbook.add_format(FONT | properties)
        return self._made[key]
