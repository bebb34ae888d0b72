"""An input workbook from tables. The same tables always give the same bytes."""

import io
from collections.abc import Mapping
from datetime import datetime
from typing import Any

import xlsxwriter

from ucp_xl.cells.book import Rows
from ucp_xl.cells.sheet import FORMAT_NAME, FORMAT_VERSION
from ucp_xl.cells.styles import NAVY
from ucp_xl.hosts.file.archive import read_archive
from ucp_xl.hosts.file.package import Package
from ucp_xl.hosts.file.selection import deselect
from ucp_xl.hosts.file.structure import Structure
from ucp_xl.inputs.declared.deviation import DEVIATION_BANDS, ILLUSTRATIVE_BANDS
from ucp_xl.template.about_sheet import About, draw_about
from ucp_xl.template.formats import FONT, formats_of
from ucp_xl.template.table_sheet import draw_table, names_range, offer_names
from ucp_xl.template.tables import ESSENTIAL, complete_table, complete_tables

# The table whose names each drop-down offers. Any other name may still be typed.
NAMES_FROM = {
    "Outages": "Generators",
    "CostCurves": "Generators",
    "StartCosts": "Generators",
    "Orders": "Generators",
    "Offers": "Generators",
    "EnergyLimits": "Contracts",
}
_FIRST_ROWS = {DEVIATION_BANDS.name: ILLUSTRATIVE_BANDS}
_OPTIONS = {"in_memory": True, "default_format_properties": FONT}
_A4 = 9
_CREATED = datetime(2000, 1, 1)


def input_workbook(given: Mapping[str, Rows], about: About) -> bytes:
    content = io.BytesIO()
    workbook = xlsxwriter.Workbook(content, _OPTIONS)
    workbook.set_properties({"title": about.title, "created": _CREATED})
    draw_inputs(workbook, given, about)
    workbook.close()
    # XlsxWriter selects the first sheet, and a solve could then not make it open on the Summary.
    package = Package(read_archive(content.getvalue()))
    deselect(package, Structure(package).tabs[0])
    return package.to_bytes()


def table_workbook(name: str, title: str, names: str | None) -> bytes:
    """One table to fill in, on a sheet called `title`. `names` is the formula of its drop-down."""
    content, table = io.BytesIO(), complete_table(name, _FIRST_ROWS.get(name, [[]]))
    with xlsxwriter.Workbook(content, _OPTIONS) as workbook:
        sheet = _add_sheet(workbook, title)
        draw_table(sheet, formats_of(workbook), table)
        offer_names(sheet, table, names)
    return content.getvalue()


def draw_inputs(workbook: Any, given: Mapping[str, Rows], about: About) -> None:
    """Add the first sheet and a sheet for each table to an XlsxWriter workbook."""
    formats = formats_of(workbook)
    tables = complete_tables(given)
    draw_about(_add_sheet(workbook, "About"), formats, about, tables)
    names = {table.name: names_range(table) for table in tables}
    for table in tables:
        sheet = _add_sheet(workbook, table.name)
        if table.height or table.name in ESSENTIAL:
            sheet.set_tab_color(NAVY)
        draw_table(sheet, formats, table)
        offer_names(sheet, table, names.get(NAMES_FROM.get(table.name, "")))
    # A name of the whole workbook (-1), and hidden, which `define_name` cannot make.
    workbook.defined_names.append([FORMAT_NAME, -1, str(FORMAT_VERSION), True])


def _add_sheet(workbook: Any, name: str) -> Any:
    sheet = workbook.add_worksheet(name)
    sheet.set_paper(_A4)
    sheet.fit_to_pages(1, 0)
    sheet.set_footer("&L&A&RPage &P of &N")
    return sheet
