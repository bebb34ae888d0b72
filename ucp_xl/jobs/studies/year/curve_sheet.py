"""A unit's cost curve, with the segments that the model uses."""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Floats, Unit
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Area, Chart, Sheet
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.jobs.studies.shared import kit
from ucp_xl.report.kit import series
from ucp_xl.report.layout import Page
from ucp_xl.report.table import Column, numbers, ratio, table_of
from ucp_xl.results.wording import rupees

KEY = "study_curve"
_CHART_ROWS = 19
_POINTS_A_SEGMENT = 8


def curve_sheet(unit: Unit, square_term: float, case_title: str) -> Sheet:
    """`square_term` is Cost c, where the segments stand for a quadratic."""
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
    curve = [series(KEY, rows, 1, "Segments", kit.BLUE)]
    rates = [series(KEY, rows, 2, "Average", kit.BLUE)]
    if len(slopes):
        ends = Area(rows.top + 1, rows.left, rows.bottom, rows.right)
        rates.append(series(KEY, ends, 4, "The segment that ends here", kit.ORANGE))
    page.gap()
    top = page.row
    if square_term and len(slopes):
        page.row += _CHART_ROWS
        exact = _quadratic(page, mw, cost, square_term)
        curve.append(series(KEY, exact, 1, "Quadratic", kit.ORANGE, line=True))
        rates.append(series(KEY, exact, 4, "The quadratic's next kWh", kit.PALE_ORANGE, line=True))
        page.row = top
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


def _quadratic(page: Page, ends_mw: Floats, ends_cost: Floats, c: float) -> Area:
    """It passes through the ends of the segments, so the first and the last fix a and b."""
    low, high = ends_mw[0], ends_mw[-1]
    b = (ends_cost[-1] - ends_cost[0]) / (high - low) - c * (low + high)
    mw = np.linspace(low, high, _POINTS_A_SEGMENT * (len(ends_mw) - 1) + 1)
    exact = ends_cost[0] + b * (mw - low) + c * (mw**2 - low**2)
    straight = np.interp(mw, ends_mw, ends_cost)
    page.heading("The quadratic beside its segments")
    page.text(f"The two differ by at most {rupees(float(abs(straight - exact).max()))} an hour.")
    columns = [
        numbers("Output (MW)", mw, styles.TENTHS),
        numbers("Quadratic (Rs/h)", exact, styles.WHOLE),
        numbers("Segments (Rs/h)", straight, styles.WHOLE),
        numbers("Difference (Rs/h)", (straight - exact).round(6), kit.SIGNED),
        numbers("Next kWh (Rs/kWh)", (b + 2 * c * mw) / KWH_PER_MWH, kit.FINE_RATE),
    ]
    return page.table(table_of(columns), name="Study_Quadratic")
