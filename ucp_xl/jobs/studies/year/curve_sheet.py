"""A unit's cost curve, with the segments that the model uses."""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Unit
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Area, Chart, Sheet
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.jobs.studies.shared import kit
from ucp_xl.report.kit import series
from ucp_xl.report.table import Column, numbers, ratio, table_of

KEY = "study_curve"


def curve_sheet(unit: Unit, case_title: str) -> Sheet:
    mw, cost = np.array(unit.curve_mw, dtype=float), np.array(unit.curve_cost, dtype=float)
    slopes = np.diff(cost) / np.diff(mw) / KWH_PER_MWH
    page = kit.titled_page((14,) * 8, f"Cost curve of {unit.name}", case_title)
    points = table_of(
        [
            numbers("Output (MW)", mw, styles.TENTHS),
            numbers("Cost (Rs/h)", cost, styles.WHOLE),
            numbers("Average cost (Rs/kWh)", ratio(cost, mw * KWH_PER_MWH), kit.FINE_RATE),
            Column("End of segment", [None, *range(1, len(mw))], styles.WHOLE),
            numbers("Segment's cost (Rs/kWh)", [np.nan, *slopes], kit.FINE_RATE),
        ]
    )
    rows = page.table(points, name="Study_Curve")
    curve = [series(KEY, rows, 1, "Running cost", kit.BLUE)]
    rates = [series(KEY, rows, 2, "Average", kit.BLUE)]
    if len(slopes):
        ends = Area(rows.top + 1, rows.left, rows.bottom, rows.right)
        rates.append(series(KEY, ends, 4, "The segment that ends here", kit.ORANGE))
    page.gap()
    running = Chart(
        kind="scatter",
        title="Running cost",
        series=curve,
        x_title="Output (MW)",
        y_title="Rs/h",
        y_format="#,##0",
        height_px=320,
    )
    page.draw(
        running,
        replace(running, title="Cost of a kWh", series=rates, y_title="Rs/kWh", y_format="0.00"),
    )
    page.text(
        "The first point is the cost at Min. The solver takes the curve as straight between "
        "one point and the next.",
        styles.FOOTNOTE,
    )
    return page.sheet(KEY, "Study curve", gridlines=False)
