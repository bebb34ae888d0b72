"""A downloaded file as sheets of cells."""

from dataclasses import replace
from pathlib import Path

from ucp_xl.cells.addresses import parse_area
from ucp_xl.cells.book import Cell
from ucp_xl.cells.errors import refusal
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.sheet import Area
from ucp_xl.cells.words import listed, name_key, shown
from ucp_xl.inputs.layout.sheet import Sheet
from ucp_xl.inputs.series.marks import is_value, kind_of
from ucp_xl.inputs.series.titles import line_of, without_dates
from ucp_xl.jobs.downloads.directions import Directions
from ucp_xl.jobs.downloads.formats import read_tabs

_LINES_ABOVE = 8


def open_sheets(path: Path) -> list[Sheet]:
    """Raises InputError."""
    tabs = read_tabs(path)
    return [
        Sheet(f"[{path.name}]{tab}" if len(tabs) > 1 else path.name, tab, rows)
        for tab, rows in tabs.items()
    ]


def narrowed(sheets: list[Sheet], directions: Directions, file: str, log: Findings) -> list[Sheet]:
    """Only the sheet and the cells that the user names. Raises InputError."""
    if name := directions.sheet:
        named = [sheet for sheet in sheets if name_key(sheet.tab) == name_key(name)]
        # A sheet that is named by its day has another name tomorrow.
        undated = name_key(without_dates(name))
        named = named or [s for s in sheets if s.tab and name_key(without_dates(s.tab)) == undated]
        if not named:
            tabs = listed((shown(sheet.tab) for sheet in sheets if sheet.tab), most=20)
            text = f"There is no sheet called {shown(name)}. The file has {tabs or 'no sheets'}."
            raise refusal(text, file)
        sheets = named
    if directions.range and (area := parse_area(directions.range)):
        return [_cut(sheet, area, log) for sheet in sheets]
    return sheets


def _cut(sheet: Sheet, area: Area, log: Findings) -> Sheet:
    """Cells keep their addresses, and the lines above may still give the date."""
    rows = [[*cells] for cells in sheet.cut(area.top, area.left, area.bottom, area.right).rows]
    if area.bottom + 1 < len(sheet.rows) and kind_of(sheet.cell(area.bottom + 1, area.left)):
        text = "The table seems to go on in this row, which is past the range and is not read."
        log.warn(sheet.place(area.bottom + 1, area.left), text)
    if area.left == area.right:
        _number_rows(rows, area)
    above = [line for cells in sheet.rows[: area.top] if (line := line_of(cells))]
    return replace(sheet, rows=rows, above=tuple(above[-_LINES_ABOVE:]))


def _number_rows(rows: list[list[Cell]], area: Area) -> None:
    """Gives a lone column of figures a count of periods beside it, in place."""
    figures = [row for row, cells in enumerate(rows) if any(map(is_value, cells))]
    for row in range(max(figures[0] - 1, 0), figures[-1] + 1) if figures else ():
        rows[row] += [None] * (area.right + 1 - len(rows[row]))
        rows[row].append("Period" if row < figures[0] else row - figures[0] + 1)
