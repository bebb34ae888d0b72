"""The sheets that each hold one result table."""

from dataclasses import replace

from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Shading, Sheet
from ucp_xl.report import tables
from ucp_xl.report.captions import caption
from ucp_xl.report.dispatch import NOT_MET, dispatch_groups
from ucp_xl.report.kit import frozen_sheet, table_sheet, total_row
from ucp_xl.report.layout import table_page
from ucp_xl.results.result import Result
from ucp_xl.results.setters import NO_ONE_SOURCE

_FLAG_WIDTH = 2.7


def commitment_sheet(result: Result) -> Sheet:
    case, table = result.case, tables.commitment_table(result)
    widths = [19.0] + [_FLAG_WIDTH] * (len(table.header) - 1)
    # A label needs a few narrow columns to itself.
    labels = {"Units: 1 is on": len(case.units), "Contracts: 1 is drawn": len(case.contracts)}
    bands = [(text if len(text) <= 3 * count else "", count) for text, count in labels.items()]
    page = table_page(table, "Commitment", caption(case), widths=widths, bands=bands)
    grid = page.table(table, name="Result_Commitment", upright_from=1)
    for rows, fill, colour in (
        (case.sources.units, styles.PALE_GREEN, styles.GREEN),
        (case.sources.contracts, "#BDD7EE", styles.NAVY),
    ):
        if rows.stop > rows.start:
            area = replace(grid, left=1 + rows.start, right=rows.stop)
            page.shadings.append(Shading(area, 0.5, fill, colour))
    return frozen_sheet(page, "commitment", "Commitment")


def dispatch_sheet(result: Result) -> Sheet:
    table = tables.dispatch_table(result)
    bands = [(label, len(series)) for label, series in dispatch_groups(result).items()]
    page = table_page(table, "Dispatch (MW)", caption(result.case), bands=bands)
    rows = page.table(table, name="Result_Dispatch")
    unmet = replace(rows, left=rows.right - dict(bands)[NOT_MET] + 1)
    page.shadings.append(Shading(unmet, 0, styles.PALE_RED, styles.RED))
    return frozen_sheet(page, "dispatch", "Dispatch")


def segments_sheet(result: Result) -> Sheet:
    table = tables.segments_table(result)
    bands = [("In each cost step above Min", len(table.header) - 1)]
    page = table_page(table, "Segments (MW)", caption(result.case), bands=bands)
    rows = page.table(table, name="Result_Segments")
    if rows.right:
        page.shadings.append(Shading(replace(rows, left=1), 0, styles.PALE))
    return frozen_sheet(page, "segments", "Segments")


def costs_sheet(result: Result) -> Sheet:
    table = tables.costs_table(result)
    total = table.header.index("Total cost (Rs)")
    table.styles[total] = replace(table.styles[total], bold=True, fill=styles.PALE)
    why = "ramps, reserve or stored energy link the period to others"
    if result.ending == "merit":
        why = "the price comes from the least-cost dispatch of these units, not from merit order"
    price = (
        "The marginal price is the cost of one more kWh of demand, with the same units running. "
        f'"{NO_ONE_SOURCE}" means that it is not the rate of any source that has room: {why}.'
    )
    if result.case.areas:
        price += " It is the mean of the areas' prices, weighted by their demand."
    if result.marginal_price is None:
        price = "The marginal price is blank because the solve ended before it was worked out."
    return table_sheet(
        "costs",
        "Costs",
        table,
        title="Costs by period",
        caption=caption(result.case),
        name="Result_Costs",
        footnote=f"Weighted cost is the total cost divided by the demand served. {price}",
    )


def sources_sheet(result: Result) -> Sheet:
    case, table = result.case, tables.sources_table(result)
    footnote = (
        "For a contract, Capacity is its highest entitlement and Scheduled is at the station. "
        "Variable cost is the cost of each kWh delivered, without fixed charges. Must-take energy "
        "is paid for even when it is curtailed. CO2 covers only the sources that have a factor."
    )
    if case.storage:
        footnote += " For a store, Scheduled is its discharge, and Delivered is net of charging."
    return table_sheet(
        "sources",
        "Sources",
        table,
        title="Energy, cost and CO2 by source",
        caption=caption(case),
        name="Result_Sources",
        total=total_row(table, "(MWh)", "(Rs)", "(t)"),
        footnote=footnote,
    )


def starts_sheet(result: Result) -> Sheet:
    table = tables.starts_table(result)
    return table_sheet(
        "starts",
        "Starts",
        table,
        title="Starts and stops",
        caption=caption(result.case),
        name="Result_Starts",
        total=total_row(table, "(Rs)"),
        if_empty="No unit starts or stops.",
    )
