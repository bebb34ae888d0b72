"""The plain requisition: a row for each block and a column for each station, to print or upload."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

import numpy as np

from ucp_xl.cells import styles
from ucp_xl.cells.csv_file import CsvFile
from ucp_xl.cells.sheet import Sheet, Value
from ucp_xl.jobs.desk.blocks import BLOCK_MINUTES, grid_block, in_blocks
from ucp_xl.jobs.desk.sheets.columns import BLOCK, revision_named
from ucp_xl.report.captions import caption
from ucp_xl.report.fit import pixels, row_height
from ucp_xl.report.layout import HEADER_ROW, Page
from ucp_xl.report.table import Column, Table, numbers, table_of
from ucp_xl.results.result import Result
from ucp_xl.results.sources import delivered_mw, scheduled_mw
from ucp_xl.results.states import inter_state

_MW = replace(styles.GRID_MW, number_format='0.00;-0.00;"-"')
_PAGE_PIXELS = 990
"""As much as an upright page holds in print of 7 points."""
_ROW_POINTS = 13.0
_TIME_WIDTHS = (11, 6, 6.5, 6.5)
_TIME_COLUMNS = len(_TIME_WIDTHS)
_NOTE = (
    "Stations are in MW at the station. Trades are at the state boundary, with sales negative. "
    "The net leaves out bids that have not cleared."
)


def station_requisition_sheet(result: Result) -> Sheet:
    whole = _table(result)
    table = Table(whole.header[1:], [row[1:] for row in whole.rows], whole.styles[1:])
    mw = np.array([row[_TIME_COLUMNS:] for row in table.rows], float)
    mwh = mw.sum(axis=0) * BLOCK_MINUTES / 60
    longest = [max(map(len, name.split())) for name in table.header[_TIME_COLUMNS:]]
    widths = [*_TIME_WIDTHS, *(min(max(1.3 * letters, 9), 20) for letters in longest)]
    if narrowed := pixels(widths) > _PAGE_PIXELS:
        letters = (max(len(f"{x:.2f}") for x in column) for column in mw.T)
        widths[_TIME_COLUMNS:] = [1.1 * count + 0.5 for count in letters]
    across = _pages_across(widths)
    page = _titled(result, widths, across)
    upright_from = _TIME_COLUMNS if narrowed else None
    rows = page.table(table, name="Result_StationRequisition", upright_from=upright_from)
    page.heights |= dict.fromkeys(range(rows.top, rows.bottom + 1), _ROW_POINTS)
    total: list[Value] = ["MWh", None, None, None, *mwh.tolist()]
    whole_mwh = replace(_MW, number_format='0;-0;"-"')
    looks = [*table.styles[:_TIME_COLUMNS], *[whole_mwh] * len(mwh)]
    page.total(total, Table(table.header, [], looks))
    if across == 1:
        page.text(_NOTE, styles.FOOTNOTE)
    else:
        page.put(_NOTE, styles.FOOTNOTE, 0, _TIME_COLUMNS - 1)
        page.advance(row_height([_NOTE], [sum(_TIME_WIDTHS)]))
    return page.sheet(
        "station_requisition",
        "Requisition to send",
        freeze=(HEADER_ROW + 1, _TIME_COLUMNS),
        landscape=False,
        pages_wide=across,
    )


def _pages_across(widths: Sequence[float]) -> int:
    """The time columns are on every page, and a station's column is never cut."""
    pages, page = 1, [*_TIME_WIDTHS]
    for width in widths[_TIME_COLUMNS:]:
        if pixels([*page, width]) > _PAGE_PIXELS:
            pages, page = pages + 1, [*_TIME_WIDTHS]
        page.append(width)
    return pages


def _titled(result: Result, widths: Sequence[float], across: int) -> Page:
    """Later pages across repeat only the time columns, so the title must then fit in those."""
    page = Page(widths)
    if across == 1:
        page.title(f"Requisition: {revision_named(result).lower()}", caption(result.case))
    else:
        page.title("Requisition", revision_named(result))
    page.gap()
    return page


def requisition_file(result: Result) -> CsvFile:
    table, start = _table(result), result.case.timeline.start
    return CsvFile(f"requisition {start:%Y-%m-%d} R{result.revision}", [table.header, *table.rows])


def _table(result: Result) -> Table:
    case, sources = result.case, result.case.sources
    asked = np.zeros(len(sources.all), dtype=bool)
    asked[sources.contracts] = asked[sources.trades] = True
    asked[sources.must_take] = inter_state(case)
    rows = np.flatnonzero(asked)
    net = delivered_mw(case, result.schedule)[rows].sum(axis=0)
    times, mw = in_blocks(
        case.timeline, np.vstack([scheduled_mw(case, result.schedule)[rows], net])
    )
    *stations, at_boundary = mw.round(2) + 0.0
    ends = [f"{time + timedelta(minutes=BLOCK_MINUTES):%H:%M}" for time in times]
    return table_of(
        [
            Column("Revision", [result.revision] * len(times), BLOCK),
            Column("Date", [f"{time:%Y-%m-%d}" for time in times], styles.TEXT),
            Column("Block", [grid_block(time) for time in times], BLOCK),
            Column("From", [f"{time:%H:%M}" for time in times], styles.TEXT),
            Column("To", [end.replace("00:00", "24:00") for end in ends], styles.TEXT),
            *(numbers(sources.names[row], x, _MW) for row, x in zip(rows, stations, strict=True)),
            numbers("Net at the boundary", at_boundary, replace(_MW, bold=True)),
        ]
    )
