"""The first sheet: what the workbook is, how to solve it, and what each sheet holds."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ucp_xl.template import formats as look
from ucp_xl.template.formats import Formats
from ucp_xl.template.tables import InputTable

LABEL_WIDTH = 22
TEXT_WIDTH = 92
LINE_POINTS = 13.5

HOW_TO = {
    "1. Fill in": "Only Demand, and Generators or Contracts, are needed. Dark headers must be "
    "filled in; light ones may be left blank. Point at a header to see what it means.",
    "2. Add rows": "Type or paste just under a table and it grows. A header's unit is read, so "
    "you may change (Rs/kWh) to (paise/kWh). Formulas and sheets of your own are welcome.",
    "3. Add tables": "For outages, orders, storage, the exchange and more, press Add table on the "
    "ribbon, or run: ucp-xl add-table FILE --table Outages",
    "4. Solve": "Press Solve on the add-in's ribbon tab. Without the add-in, close this workbook "
    "and run: ucp-xl solve FILE",
    "5. Read": "Begin with the Summary sheet. Each solve replaces the result sheets and leaves "
    "the rest as it was, so keep your own work off them.",
}


@dataclass(frozen=True)
class About:
    title: str
    subtitle: str
    sections: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """Under each heading, labelled paragraphs."""


def draw_about(sheet: Any, formats: Formats, about: About, tables: Sequence[InputTable]) -> None:
    sheet.hide_gridlines(2)
    sheet.fit_to_pages(1, 1)
    sheet.set_column(0, 0, LABEL_WIDTH)
    sheet.set_column(1, 1, TEXT_WIDTH)
    sheet.write_string(0, 0, about.title, formats(**look.TITLE))
    sheet.write_string(1, 0, about.subtitle, formats(**look.REMARK))
    own = list(about.sections.items())
    row = 3
    for heading, paragraphs in [*own[:1], ("How to use it", HOW_TO), *own[1:]]:
        row = _section(sheet, formats, row, heading, paragraphs)
    _section(sheet, formats, row, "The input sheets", {table.name: table.help for table in tables})
    link = formats(font_color="#0563C1", underline=1, valign="top")
    for offset, table in enumerate(tables, start=1):
        sheet.write_url(row + offset, 0, f"internal:'{table.name}'!A1", link, table.name)


def _section(
    sheet: Any, formats: Formats, top: int, heading: str, paragraphs: Mapping[str, str]
) -> int:
    """Returns the row for the next section."""
    sheet.write_string(top, 0, heading, formats(**look.HEADING))
    sheet.write_blank(top, 1, None, formats(**look.HEADING))
    for row, (label, text) in enumerate(paragraphs.items(), start=top + 1):
        sheet.write_string(row, 0, label, formats(bold=True, valign="top"))
        sheet.write_string(row, 1, text, formats(text_wrap=True, valign="top"))
        sheet.set_row(row, 3 + LINE_POINTS * max(len(textwrap.wrap(text, TEXT_WIDTH + 6)), 1))
    return top + len(paragraphs) + 2
