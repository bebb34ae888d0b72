"""Formulas that tell the reader of the Summary that the inputs have changed since the solve."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import groupby

from xlsxwriter.utility import xl_range, xl_range_abs

from ucp_xl.inputs.book import Book, Cell, ErrorCell, Region, Rows
from ucp_xl.report.fingerprint import unchanged_test
from ucp_xl.report.sheet import Area, Block, Formula, Sheet, Style, Value

SLOT_NAME = "Result_Freshness"
TABLE_NAME = "Result_Changes"
CHANGED = "changed"
SAME = "same"
STALE = "The inputs have changed since this solve. Solve again."
_LAST_ROW = 1_048_575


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
    style = Style(bold=True, colour="#C00000")
    notice = Block(top=slot.top, left=slot.left, rows=[[Formula(formula, "")]], styles=[style])
    return replace(sheet, blocks=[*sheet.blocks, notice])


def _changes_sheet(lines: Sequence[Sequence[Value]]) -> Sheet:
    header = Style(bold=True, colour="#FFFFFF", fill="#1F3864")
    blocks = [
        Block(top=0, left=0, rows=[["Input", "Cells read", "Since the solve"]], styles=[header] * 3)
    ]
    if lines:
        blocks.append(Block(top=1, left=0, rows=lines, styles=[Style()] * 3))
    return Sheet(
        key="changes",
        title="Changes",
        blocks=blocks,
        widths=(16, 36, 16),
        names={TABLE_NAME: Area(0, 0, len(lines), 2)},
        freeze=(1, 0),
        landscape=False,
    )


def _watch(region: Region, sheet: Rows) -> Iterator[list[Value]]:
    """A line for each run of like columns: dates are summed apart, since they are inexact."""
    rows = _values(region, sheet)
    left = 0
    for kind, run in groupby(zip(*rows, strict=True), key=_kind):
        right = left + len(list(run)) - 1
        # One error spoils a sum, and SUMPRODUCT refuses a lone cell of text.
        if kind != "errors" and len(rows) * (right - left + 1) > 1:
            area = Area(
                region.top, region.left + left, region.top + len(rows) - 1, region.left + right
            )
            yield _line(region, area, [row[left : right + 1] for row in rows])
        left = right + 1


def _values(region: Region, sheet: Rows) -> list[list[Cell]]:
    """The region's cells, and the row under them if it is empty: new entries go there."""
    width = region.right - region.left + 1

    def row(index: int) -> list[Cell]:
        found = sheet[index][region.left : region.right + 1] if index < len(sheet) else ()
        return [*found, *[None] * (width - len(found))]

    bottom = min(region.bottom, max(len(sheet) - 1, region.top))
    if bottom < _LAST_ROW and all(value is None for value in row(bottom + 1)):
        bottom += 1
    return [row(index) for index in range(region.top, bottom + 1)]


def _kind(column: Sequence[Cell]) -> str:
    types = set(map(type, column))
    if ErrorCell in types:
        return "errors"
    return "dates" if datetime in types else "plain"


def _line(region: Region, area: Area, rows: Rows) -> list[Value]:
    sheet = region.sheet.replace("'", "''")

    def reference(bottom: int, right: int) -> str:
        return f"'{sheet}'!{xl_range_abs(area.top, area.left, bottom, right)}"

    test = unchanged_test(
        rows,
        cells=reference(area.bottom, area.right),
        first_row=reference(area.top, area.right),
        corner=reference(area.top, area.left),
    )
    state = Formula(f'=IFERROR(IF({test},"{SAME}","{CHANGED}"),"{CHANGED}")', SAME)
    read = xl_range(area.top, area.left, min(area.bottom, region.bottom), area.right)
    return [region.name, f"{region.sheet}!{read}", state]
