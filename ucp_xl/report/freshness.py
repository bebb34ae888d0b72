"""Formulas that tell the reader of the Summary that the inputs have changed since the solve."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, zip_longest

from ucp_xl.cells import styles
from ucp_xl.cells.addresses import MAX_ROWS, absolute, area_name
from ucp_xl.cells.book import Book, Region, Rows
from ucp_xl.cells.sheet import Area, Block, Formula, Sheet, Style, Value
from ucp_xl.report.fingerprint import Column, unchanged_test
from ucp_xl.report.layout import HEADER_ROW, Page
from ucp_xl.report.table import Table

SLOT_NAME = "Result_Freshness"
TABLE_NAME = "Result_Changes"
CHANGED = "changed"
SAME = "same"
STALE = "The inputs have changed since this solve. Solve again."
_MOST_BLANK_COLUMNS = 50  # A name may cover whole rows.


def with_freshness(sheets: Sequence[Sheet], book: Book, regions: Sequence[Region]) -> list[Sheet]:
    """`sheets`, with the notice in its slot and a last sheet that watches `regions` of `book`."""
    cells = {name: book.rows(name) for name in {region.sheet for region in regions}}
    lines = [line for region in regions for line in _watch(region, cells[region.sheet])]
    return [*(_with_notice(sheet) for sheet in sheets), _changes_sheet(lines)]


def _with_notice(sheet: Sheet) -> Sheet:
    slot = sheet.names.get(SLOT_NAME)
    if slot is None:
        return sheet
    formula = f'=IFERROR(IF(COUNTIF({TABLE_NAME},"{CHANGED}")>0,"{STALE}",""),"")'
    style = Style(bold=True, colour=styles.RED)
    notice = Block(top=slot.top, left=slot.left, rows=[[Formula(formula, "")]], styles=[style])
    return replace(sheet, blocks=[*sheet.blocks, notice])


def _changes_sheet(lines: list[list[Value]]) -> Sheet:
    table = Table(["Input", "Cells read", "Since the solve"], lines, [styles.TEXT] * 3)
    page = Page((18, 36, 18))
    page.title("Changes to the inputs", "Whether each block of cells is as it was at the solve")
    page.gap()
    page.table(table, name=TABLE_NAME)
    return page.sheet("changes", "Changes", freeze=(HEADER_ROW + 1, 0), landscape=False)


def _watch(region: Region, sheet: Rows) -> Iterator[list[Value]]:
    """A line for each run of like columns: dates are summed apart, since they are inexact."""
    left = region.left
    for (spoilt, _), run in groupby(_columns(region, sheet), key=_kind):
        columns = list(run)
        height = len(columns[0].numbers)
        # One error spoils a sum, and SUMPRODUCT refuses a lone cell of text.
        if not spoilt and height * len(columns) > 1:
            area = Area(region.top, left, region.top + height - 1, left + len(columns) - 1)
            yield _line(region, area, columns)
        left += len(columns)


def _columns(region: Region, sheet: Rows) -> list[Column]:
    """The region's cells, and the row under them if it is empty: new entries go there."""
    inside = slice(region.left, region.right + 1)
    rows = list(sheet[region.top : region.bottom + 1]) or [()]
    below = region.top + len(rows)
    beneath = sheet[below][inside] if below < len(sheet) else ()
    if below < MAX_ROWS and all(cell is None for cell in beneath):
        rows.append(())
    columns = list(zip_longest(*rows))[inside]
    blanks = min(region.right - region.left + 1 - len(columns), _MOST_BLANK_COLUMNS)
    return [Column.of(cells) for cells in columns + [(None,) * len(rows)] * blanks]


def _kind(column: Column) -> tuple[bool, bool]:
    return column.has_error, bool(column.dates)


def _line(region: Region, area: Area, columns: Sequence[Column]) -> list[Value]:
    def reference(bottom: int, right: int) -> str:
        return absolute(region.sheet, Area(area.top, area.left, bottom, right))

    test = unchanged_test(
        columns,
        cells=reference(area.bottom, area.right),
        first_row=reference(area.top, area.right),
        corner=reference(area.top, area.left),
    )
    state = Formula(f'=IFERROR(IF({test},"{SAME}","{CHANGED}"),"{CHANGED}")', SAME)
    read = area_name(Area(area.top, area.left, min(area.bottom, region.bottom), area.right))
    return [region.name, f"{region.sheet}!{read}", state]
