"""Draw a described chart with XlsxWriter."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from itertools import chain
from typing import Any

from ucp_xl.cells.addresses import absolute
from ucp_xl.cells.sheet import Area, Chart, Formula, Series, Sheet
from ucp_xl.hosts.file.serials import to_serial

_KINDS = {
    "stacked area": {"type": "area", "subtype": "stacked"},
    "stacked column": {"type": "column", "subtype": "stacked"},
    "column": {"type": "column"},
    "line": {"type": "line"},
    "scatter": {"type": "scatter", "subtype": "straight_with_markers"},
}
_INK = "#404040"
_SMALL = {"size": 9, "color": _INK, "bold": False}
_FAINT_LINE = {"color": "#D9D9D9", "width": 0.75}


def draw_chart(
    workbook: Any, worksheet: Any, chart: Chart, titles: Mapping[str, str], charted: Sequence[Sheet]
) -> None:
    if not chart.series:
        return
    filled = chart.kind not in ("line", "scatter")
    fills = [series for series in chart.series if filled and not series.line]
    lines = [series for series in chart.series if not filled or series.line]
    drawn = workbook.add_chart(_KINDS["line" if filled and not fills else chart.kind])
    for series in fills:
        look = {"fill": {"color": series.colour}, "border": {"none": True}, "gap": 40}
        drawn.add_series(_source(series, titles, charted) | look)
    overlay = workbook.add_chart(_KINDS["line"]) if fills and lines else drawn
    for series in lines:
        overlay.add_series(_source(series, titles, charted) | _line_look(series, chart))
    if overlay is not drawn:
        drawn.combine(overlay)
    _label(drawn, chart)
    worksheet.insert_chart(chart.top, chart.left, drawn, {"description": chart.title})


def _source(series: Series, titles: Mapping[str, str], charted: Sequence[Sheet]) -> dict[str, Any]:
    source: dict[str, Any] = {"name": _plain(series.name)}
    sheet = next((sheet for sheet in charted if sheet.key == series.sheet), None)
    for role, area in (("values", series.values), ("categories", series.categories)):
        source[role] = "=" + absolute(titles[series.sheet], area)
        source[f"{role}_data"] = _points(sheet, area) if sheet else []
    return source


def _points(sheet: Sheet, area: Area) -> list[object]:
    """The copy of its data that a chart keeps, for previews that do not read the cells."""
    points: list[object] = []
    for cell in chain.from_iterable(sheet.cells(area)):
        value = cell.value if isinstance(cell, Formula) else cell
        if isinstance(value, datetime):
            value = to_serial(value, date1904=False)
        points.append(_plain(value) if isinstance(value, str) else value)
    return points


def _line_look(series: Series, chart: Chart) -> dict[str, Any]:
    colour = {"color": series.colour}
    look: dict[str, Any] = {"line": colour | {"width": 1.75}}
    if chart.kind == "scatter" and series.line:
        look["marker"] = {"type": "none"}
    elif chart.kind == "scatter" or series.values.height == series.values.width == 1:
        look["marker"] = {"type": "circle", "size": 5, "fill": colour, "border": colour}
    return look


def _label(drawn: Any, chart: Chart) -> None:
    x_axis = _axis(chart.x_title, chart.x_format) | {"line": _FAINT_LINE, "label_position": "low"}
    if chart.kind != "scatter":
        # A date axis would fold all the periods of a day into one point.
        x_axis |= {"text_axis": True, "interval_unit": chart.label_every}
        x_axis |= {"interval_tick": chart.label_every}
    drawn.set_x_axis(x_axis)
    gridlines = {"major_gridlines": {"visible": True, "line": _FAINT_LINE}, "line": {"none": True}}
    floor = {"min": 0} if chart.from_zero else {}
    drawn.set_y_axis(_axis(chart.y_title, chart.y_format) | gridlines | floor)
    title = {"name": _plain(chart.title), "name_font": {"size": 11, "bold": True, "color": _INK}}
    drawn.set_title(title if chart.title else {"none": True})
    several = len(chart.series) > 1
    drawn.set_legend({"position": "bottom", "font": _SMALL} if several else {"none": True})
    drawn.set_chartarea({"border": _FAINT_LINE})
    drawn.set_size({"width": chart.width_px, "height": chart.height_px})


def _axis(title: str, number_format: str) -> dict[str, Any]:
    axis = {"num_format": number_format, "num_font": _SMALL}
    return axis | ({"name": _plain(title), "name_font": _SMALL} if title else {})


def _plain(text: str) -> str:
    """XlsxWriter reads a label such as `Gas!A1` as a reference; a trailing space keeps it text."""
    printable = "".join(character if character >= " " else " " for character in text)
    return printable + " " if "!" in printable else printable
