"""A sheet's names and look as rows of steps, for UcpDress in the add-in's VBA to carry out."""

from collections.abc import Iterator, Mapping
from itertools import groupby

from xlwings.constants import AxisType, ChartType, HAlign, VAlign

from ucp_xl.cells.addresses import absolute, area_name, cell_name, column_letters
from ucp_xl.cells.sheet import Area, Block, Chart, Sheet, Style

Step = tuple[str | float, ...]

_POINTS_A_PIXEL = 0.75
_NO_COLOUR = -1
_MOST_LABELS_SKIPPED = 31_999
_ACROSS = {
    None: HAlign.xlHAlignGeneral,
    "left": HAlign.xlHAlignLeft,
    "center": HAlign.xlHAlignCenter,
    "right": HAlign.xlHAlignRight,
}
_CHART_TYPES = {
    "stacked area": ChartType.xlAreaStacked,
    "stacked column": ChartType.xlColumnStacked,
    "column": ChartType.xlColumnClustered,
    "line": ChartType.xlLine,
    "scatter": ChartType.xlXYScatterLines,
}


def formatting_steps(sheet: Sheet, titles: Mapping[str, str], is_new: bool) -> Iterator[Step]:
    """`titles` gives each key's tab. A page is set up once: it is slow, and the user's to alter."""
    for name, area in sheet.names.items():
        yield "name", name, "=" + absolute(titles[sheet.key], area), True
    left = 0
    for width, run in groupby(sheet.widths):
        right = left + len(list(run)) - 1
        yield "width", f"{column_letters(left)}:{column_letters(right)}", width
        left = right + 1
    for block in sheet.blocks:
        yield from _block_steps(block)
    for row, height in sheet.heights.items():
        yield "height", f"{row + 1}:{row + 1}", height
    for shading in sheet.shadings:
        colours = _colour(shading.fill), _colour(shading.colour)
        yield "shading", area_name(shading.area), shading.above, *colours
    for chart in sheet.charts:
        yield from _chart_steps(chart, titles)
    rows, columns = sheet.freeze
    yield "view", rows, columns, sheet.gridlines
    # A header under sentences moves as they grow.
    if is_new or sheet.header_row is not None:
        titles_at = sheet.repeated_rows
        repeated = f"${titles_at.start + 1}:${titles_at.stop}" if titles_at else ""
        kept = f"$A:${column_letters(columns - 1)}" if columns else ""
        yield "page", sheet.landscape, sheet.pages_wide, repeated, kept


def _block_steps(block: Block) -> Iterator[Step]:
    if not block.rows:
        return
    left, bottom = block.left, block.top + len(block.rows) - 1
    for style, run in groupby(block.styles):
        right = max(left + len(list(run)) - 1, block.merge_to or 0)
        address = area_name(Area(block.top, left, bottom, right))
        yield from _style_steps(address, style)
        rows = (area_name(Area(row, left, row, right)) for row in range(block.top, bottom + 1))
        merged = block.merge_to is not None and right > left
        for row in rows if merged or style.rule_above else ():
            if merged:
                yield "merge", row
            if style.rule_above:
                yield "rule", row
        left = right + 1


def _style_steps(address: str, style: Style) -> Iterator[Step]:
    yield "font", address, style.size, style.bold, style.italic, _colour(style.colour)
    if style.fill:
        yield "fill", address, _colour(style.fill)
    down = VAlign.xlVAlignTop if style.wrap and style.fill is None else VAlign.xlVAlignCenter
    down = VAlign.xlVAlignBottom if style.upright else down
    look = _ACROSS[style.align], down, style.wrap, style.upright
    yield "layout", address, _format(style.number_format), *look


def _chart_steps(chart: Chart, titles: Mapping[str, str]) -> Iterator[Step]:
    if not chart.series:
        return
    kind, scatter = _CHART_TYPES[chart.kind], chart.kind == "scatter"
    size = chart.width_px * _POINTS_A_PIXEL, chart.height_px * _POINTS_A_PIXEL
    yield "chart", cell_name(chart.top, chart.left), kind, *size
    for series in sorted(chart.series, key=lambda series: series.line):
        own = ChartType.xlLine if series.line and not scatter else kind
        source = titles[series.sheet], area_name(series.values), area_name(series.categories)
        marked = (scatter and not series.line) or ":" not in source[1]
        yield "series", series.name, *source, own, _colour(series.colour), marked
    every = 0 if scatter else min(chart.label_every, _MOST_LABELS_SKIPPED)
    yield "axis", AxisType.xlCategory, chart.x_title, _format(chart.x_format), every
    yield "axis", AxisType.xlValue, chart.y_title, _format(chart.y_format), 0
    if chart.from_zero:
        yield "floor", 0
    yield "title", chart.title, len(chart.series) > 1


def _format(number_format: str) -> str:
    return "" if number_format == "General" else number_format


def _colour(text: str | None) -> int:
    """Excel keeps red in the lowest byte."""
    return int.from_bytes(bytes.fromhex(text[1:]), "little") if text else _NO_COLOUR
