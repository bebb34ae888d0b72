"""A price and each seller's MW in every period, and the two charts drawn from them."""

from ucp_xl.case import Case, Floats
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Chart, Sheet
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.jobs.studies.shared import kit
from ucp_xl.jobs.studies.shared.supply import Supply
from ucp_xl.report.axis import over_time
from ucp_xl.report.captions import caption
from ucp_xl.report.fuels import fuel_colours
from ucp_xl.report.kit import frozen_sheet, series
from ucp_xl.report.layout import Page, table_page
from ucp_xl.report.table import Column, numbers, table_of

_MOST_COLUMNS = 96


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
    prices = [series(key, rows, 1, "Price", kit.BLUE)]
    stack = [series(key, rows, n, f, colours[f]) for n, f in enumerate(colours, 2 + len(sellers))]
    line = Chart(
        kind="line", title="Price", series=prices, y_title="Rs/kWh", y_format="0.00", height_px=220
    )
    power = Chart(
        kind="stacked column" if timeline.periods <= _MOST_COLUMNS else "stacked area",
        title="Power sold",
        series=stack,
        y_title="MW",
        y_format="#,##0",
        height_px=260,
    )
    charts_on.gap()
    charts_on.draw(over_time(line, timeline))
    charts_on.draw(over_time(power, timeline))
    return frozen_sheet(page, key, f"{name} by period")
