"""The sheets that each hold one result table."""

from dataclasses import replace

from ucp_xl.report import styles, tables
from ucp_xl.report.captions import caption
from ucp_xl.report.fit import column_widths
from ucp_xl.report.layout import HEADER_ROW, Page, pages_across, table_page
from ucp_xl.report.sheet import Shading, Sheet, Value
from ucp_xl.report.table import Table
from ucp_xl.results.result import Result
from ucp_xl.results.sources import sources_of

_FLAG_WIDTH = 2.7


def commitment_sheet(result: Result) -> Sheet:
    case, table = result.case, tables.commitment_table(result)
    widths = [19.0] + [_FLAG_WIDTH] * (len(table.header) - 1)
    # A label needs a few narrow columns to itself.
    labels = ("State units", "Contracts") if len(case.units) > 3 else ("", "")
    bands = list(zip(labels, (len(case.units), len(case.contracts)), strict=True))
    title = "Commitment: 1 is on, or drawn"
    page = table_page(table, title, caption(case), widths=widths, bands=bands)
    grid = page.table(table, name="Result_Commitment", upright_from=1)
    for left, count, fill, colour in (
        (1, len(case.units), styles.PALE_GREEN, styles.GREEN),
        (1 + len(case.units), len(case.contracts), "#BDD7EE", styles.NAVY),
    ):
        if count:
            area = replace(grid, left=left, right=left + count - 1)
            page.shadings.append(Shading(area, 0.5, fill, colour))
    return _frozen(page, "Commitment")


def dispatch_sheet(result: Result) -> Sheet:
    case, table = result.case, tables.dispatch_table(result)
    slacks = len(tables.slack_series(result))
    bands = [
        ("Units", len(case.units)),
        ("Contracts", len(case.contracts)),
        ("Must-take", len(case.must_take)),
        ("Totals", len(table.header) - 1 - len(sources_of(case)) - slacks),
        ("Not met", slacks),
    ]
    page = table_page(table, "Dispatch (MW), contracts at the station", caption(case), bands=bands)
    rows = page.table(table, name="Result_Dispatch")
    unmet = replace(rows, left=rows.right - slacks + 1)
    page.shadings.append(Shading(unmet, 0, styles.PALE_RED, styles.RED))
    return _frozen(page, "Dispatch")


def segments_sheet(result: Result) -> Sheet:
    table = tables.segments_table(result)
    page = table_page(table, "Segments: MW in each cost step above Min", caption(result.case))
    rows = page.table(table, name="Result_Segments")
    if rows.right:
        page.shadings.append(Shading(replace(rows, left=1), 0, styles.PALE))
    return _frozen(page, "Segments")


def costs_sheet(result: Result) -> Sheet:
    table = tables.costs_table(result)
    total = table.header.index("Total cost (Rs)")
    table.styles[total] = replace(table.styles[total], bold=True, fill=styles.PALE)
    page = table_page(table, "Costs by period", caption(result.case))
    page.table(table, name="Result_Costs")
    return _frozen(page, "Costs")


def sources_sheet(result: Result) -> Sheet:
    table = tables.sources_table(result)
    total = _total_row(table, ("(MW)", "(MWh)", "(Rs)", "(t)"))
    widths = column_widths(replace(table, rows=[*table.rows, total]))
    page = table_page(table, "Energy, cost and CO2 by source", caption(result.case), widths=widths)
    page.table(table, name="Result_Sources")
    page.total(total, table)
    page.gap()
    page.text(
        "A contract's capacity is its highest entitlement, and it is scheduled at the station. "
        "Variable cost is all but fixed charges, for each kWh delivered. Must-take energy is paid "
        "for even when curtailed. CO2 covers only the state units that have a factor.",
        styles.FOOTNOTE,
    )
    return _frozen(page, "Sources")


def starts_sheet(result: Result) -> Sheet:
    table = tables.starts_table(result)
    total = _total_row(table, ("(Rs)",))
    widths = column_widths(replace(table, rows=[*table.rows, total]))
    widths[0] = 19
    page = table_page(table, "Starts and stops", caption(result.case), widths=widths)
    page.table(table, name="Result_Starts")
    if table.rows:
        page.total(total, table)
    else:
        page.text("No unit starts or stops.")
    return _frozen(page, "Starts", landscape=False)


def _total_row(table: Table, units: tuple[str, ...]) -> list[Value]:
    """Sums the columns whose headers end in one of these units."""
    row: list[Value] = ["Total"]
    for index, header in enumerate(table.header[1:], start=1):
        figures = [cell for cells in table.rows if isinstance(cell := cells[index], float | int)]
        row.append(sum(figures) if figures and header.endswith(units) else None)
    return row


def _frozen(page: Page, title: str, *, landscape: bool = True) -> Sheet:
    return page.sheet(
        title.lower(),
        title,
        freeze=(HEADER_ROW + 1, 1),
        pages_wide=pages_across(page.widths),
        landscape=landscape,
    )
