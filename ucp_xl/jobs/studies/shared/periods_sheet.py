"""A price and each seller's MW in every period, and the two charts drawn from them."""

import math

from ucp_xl.case import Case, Floats
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Sheet
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.jobs.studies.shared import kit
from ucp_xl.jobs.studies.shared.supply import Supply
from ucp_xl.report.captions import caption
from ucp_xl.report.fuels import fuel_colours
from ucp_xl.report.kit import frozen_sheet
from ucp_xl.report.layout import Page, table_page
from ucp_xl.report.table import Column, numbers, table_of

_MOST_COLUMNS = 96
_LABELS = 8


def periods_sheet(
    charts_on: Page,
    name: str,
    case: Case,
    price: Floats,
    supply: Supply,
) -> Sheet:
    """The charts go on `charts_on`."""
    key, timeline, sellers = f"study_{name.lower()}_periods", case.timeline, supply.names
    colours = fuel_colours(supply.fuels)
    table = table_of(
        [
            Column("Time", timeline.times(), styles.TIME),
            numbers("Price (Rs/kWh)", price / KWH_PER_MWH, kit.FINE_RATE),
            *(
                numbers(seller, row, styles.GRID_MW)
                for seller, row in zip(sellers, supply.mw, strict=True)
            ),
            *(numbers(f"{fuel} (MW)", mw, styles.GRID_MW) for fuel, mw in supply.by_fuel().items()),
        ]
    )
    bands = [("", 1), ("MW of each seller", len(sellers)), ("By fuel", len(colours))]
    page = table_page(table, f"{name}: each period", caption(case), bands=bands)
    rows = page.table(table, name=f"Study_{name}Periods")
    axis = {
        "x_format": "hh:mm" if timeline.periods * timeline.hours <= 24 else "d mmm hh:mm",
        "label_every": math.ceil(timeline.periods / _LABELS),
    }
    prices = [kit.series(key, rows, 1, "Price", kit.BLUE)]
    stack = [
        kit.series(key, rows, n, f, colours[f]) for n, f in enumerate(colours, 2 + len(sellers))
    ]
    kind = "stacked column" if timeline.periods <= _MOST_COLUMNS else "stacked area"
    charts_on.gap()
    line = {"kind": "line", "title": "Price", "series": prices, "y_title": "Rs/kWh"}
    kit.draw(charts_on, line | axis | {"y_format": "0.00"}, height_px=220)
    power = {"kind": kind, "title": "Power sold", "series": stack, "y_title": "MW"}
    kit.draw(charts_on, power | axis | {"y_format": "#,##0"}, height_px=260)
    return frozen_sheet(page, key, f"{name} by period")
