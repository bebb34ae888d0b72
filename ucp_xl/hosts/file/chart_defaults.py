"""Spell out the chart options that XlsxWriter leaves unsaid.

What a missing option means depends on which program last saved the workbook. Outside XlsxWriter's
own files, lines can come out curved and blanks as zeros.
"""

from ucp_xl.hosts.file import markup

_AXIS = (
    "axId scaling delete=0 axPos majorGridlines minorGridlines title numFmt "
    "majorTickMark=out minorTickMark=none"
)
_SERIES = "idx order tx spPr"
_LINE = f"{_SERIES} marker dPt dLbls trendline errBars cat val xVal yVal smooth=0"
# The children of each element in the schema's order, with a value for those that must be there.
_CHILDREN = {
    ".": "date1904 lang roundedCorners=0",
    "chart": "title autoTitleDeleted view3D plotArea legend plotVisOnly dispBlanksAs=gap",
    "chart/title": "tx layout overlay=0",
    "chart/legend": "legendPos legendEntry layout overlay=0",
    "chart/plotArea/*/title": "tx layout overlay=0",
    "chart/plotArea/catAx": _AXIS,
    "chart/plotArea/valAx": _AXIS,
    "chart/plotArea/areaChart": "grouping varyColors=0",
    "chart/plotArea/barChart": "barDir grouping varyColors=0",
    "chart/plotArea/barChart/ser": f"{_SERIES} invertIfNegative=0",
    "chart/plotArea/lineChart": "grouping varyColors=0",
    "chart/plotArea/lineChart/ser": _LINE,
    "chart/plotArea/scatterChart": "scatterStyle varyColors=0",
    "chart/plotArea/scatterChart/ser": _LINE,
}


def spelt_out(chart: bytes) -> bytes:
    root = markup.parse(chart, "chart")
    for path, children in _CHILDREN.items():
        values = dict(child.partition("=")[::2] for child in children.split())
        for parent in [root] if path == "." else markup.find_all(root, path):
            for tag, value in values.items():
                if value and markup.find(parent, tag) is None:
                    markup.section(parent, tag, list(values)).set("val", value)
    return markup.serialise(root)
