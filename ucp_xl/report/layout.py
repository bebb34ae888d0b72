"""Lays out a sheet from the top down: titles, key figures, text, tables and charts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import cycle
from typing import Any

from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Area, Block, Chart, Shading, Sheet, Style, Value
from ucp_xl.report.fit import ROW_POINTS, column_widths, pixels, row_height
from ucp_xl.report.table import Table

HEADER_ROW = 3
"""Where a table sheet's header lies. Users' formulas point at these cells, so it never moves."""
_HEADER_FILLS = (styles.NAVY, "#34528A")


@dataclass(frozen=True)
class Figure:
    label: str
    value: Value
    number_format: str
    alarming: bool = False


class Page:
    """`row` is the next free row. Set it back to put something beside what was just added."""

    def __init__(self, widths: Sequence[float]) -> None:
        self.widths = list(widths)
        self.row = 0
        self.blocks: list[Block] = []
        self.heights: dict[int, float] = {}
        self.names: dict[str, Area] = {}
        self.shadings: list[Shading] = []
        self.charts: list[Chart] = []

    def put(self, value: Value, style: Style, left: int = 0, right: int | None = None) -> None:
        """One cell in the current row, merged as far as column `right`."""
        merge_to = right if right is not None and right > left else None
        block = Block(top=self.row, left=left, rows=[[value]], styles=[style], merge_to=merge_to)
        self.blocks.append(block)

    def advance(self, points: float = ROW_POINTS) -> None:
        self.heights[self.row] = max(points, self.heights.get(self.row, 0))
        self.row += 1

    def gap(self) -> None:
        self.advance(9)

    def title(self, text: str, caption: str) -> None:
        self.put(text, styles.TITLE)
        self.advance(26)
        self.put(caption, styles.CAPTION)
        self.advance()

    def heading(self, text: str, left: int = 0) -> None:
        self.put(text, styles.HEADING, left)
        self.advance(20)

    def text(self, text: str, style: Style = styles.WRAPPED) -> None:
        """A paragraph across the whole page."""
        self.put(text, style, 0, len(self.widths) - 1)
        # Prose runs about a tenth narrower than the digits that widths are counted in.
        self.advance(row_height([text], [1.1 * sum(self.widths)]))

    def key_figures(self, figures: Sequence[Figure], spans: Sequence[tuple[int, int]]) -> None:
        """A band of large figures, each over its (first, last) columns."""
        tile = Style(fill=styles.PALE, colour=styles.GREY, align="center")
        for figure, span in zip(figures, spans, strict=True):
            self.put(figure.label, tile, *span)
        self.advance(20)
        for figure, span in zip(figures, spans, strict=True):
            colour = styles.RED if figure.alarming else styles.NAVY
            large = replace(tile, size=18, bold=True, colour=colour)
            self.put(figure.value, replace(large, number_format=figure.number_format), *span)
        self.advance(30)

    def table(
        self, table: Table, *, left: int = 0, name: str = "", upright_from: int | None = None
    ) -> Area:
        """Returns the area of the rows. `name` is a defined name over them and the header."""
        top, right = self.row, left + len(table.header) - 1
        self._header(table, left, upright_from)
        if table.rows:
            self.blocks.append(Block(top=self.row, left=left, rows=table.rows, styles=table.styles))
        if wrapped := [index for index, style in enumerate(table.styles) if style.wrap]:
            widths = [self.widths[left + index] for index in wrapped]
            for cells in table.rows:
                self.advance(row_height([cells[index] for index in wrapped], widths))
        else:
            self.row += len(table.rows)
        if name:
            self.names[name] = Area(top, left, self.row - 1, right)
        return Area(top + 1, left, self.row - 1, right)

    def total(self, cells: Sequence[Value], table: Table, left: int = 0) -> None:
        ruled = [replace(style, bold=True, rule_above=True) for style in table.styles]
        self.blocks.append(Block(top=self.row, left=left, rows=[cells], styles=ruled))
        self.advance()

    def draw(self, *charts: Chart, left: int = 0) -> None:
        """Charts side by side, sharing the columns from `left` to the edge of the page."""
        each = (len(self.widths) - left) // len(charts)
        for place, chart in enumerate(charts):
            first = left + place * each
            width = pixels(self.widths[first : first + each]) - 6
            self.charts.append(replace(chart, top=self.row, left=first, width_px=width))
        for _ in range(math.ceil(max(chart.height_px for chart in charts) * 0.75 / ROW_POINTS)):
            self.advance()

    def sheet(self, key: str, title: str, **settings: Any) -> Sheet:
        """`settings` are the other fields of Sheet, such as `freeze`."""
        return Sheet(
            key=key,
            title=title,
            blocks=self.blocks,
            widths=self.widths,
            heights=self.heights,
            names=self.names,
            shadings=self.shadings,
            charts=self.charts,
            **settings,
        )

    def _header(self, table: Table, left: int, upright_from: int | None) -> None:
        level, turned = table.header[:upright_from], table.header[upright_from:]
        # Two shades, since a header that fills its cell would seem to run into the next.
        fills = cycle(_HEADER_FILLS)
        looks = [_header_look(style, next(fills)) for style in table.styles]
        points = row_height(level, self.widths[left : left + len(level)])
        if upright_from is not None and turned:
            upright = replace(styles.HEADER, upright=True, wrap=False, align="center")
            looks[upright_from:] = [upright] * len(turned)
            points = min(6.0 * max(map(len, turned)) + 10, 220)
        self.blocks.append(Block(top=self.row, left=left, rows=[table.header], styles=looks))
        self.advance(points)


@cache
def _header_look(column: Style, fill: str) -> Style:
    indent = column.number_format if column == styles.INDENTED else "General"
    return replace(styles.HEADER, align=column.align, number_format=indent, fill=fill)


def table_page(
    table: Table,
    title: str,
    caption: str,
    *,
    widths: Sequence[float] | None = None,
    bands: Sequence[tuple[str, int]] = (),
) -> Page:
    """A titled page, ready for the table at HEADER_ROW.

    `bands` label the groups of columns that follow the first, each with its count of columns.
    """
    page = Page(widths or column_widths(table))
    page.title(title, caption)
    left = 1
    for (label, count), fill in zip((b for b in bands if b[1]), cycle(styles.BAND_FILLS)):
        if widths is None and left + count < len(page.widths):
            # A label over few columns would run into the next one.
            lack = len(label) + 3 - sum(page.widths[left : left + count])
            page.widths[left + count - 1] += max(lack, 0)
        cells: list[Value] = [label or None, *[None] * (count - 1)]
        looks = [replace(styles.BAND, fill=fill)] * count
        page.blocks.append(Block(top=page.row, left=left, rows=[cells], styles=looks))
        left += count
    page.advance(18 if bands else 9)
    return page


def pages_across(widths: Sequence[float]) -> int:
    """As few as leave the print legible, at about half size or more."""
    return max(math.ceil(sum(widths) / 260), 1)
