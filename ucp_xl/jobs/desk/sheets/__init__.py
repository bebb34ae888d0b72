"""The desk's sheets, and which of them a solve writes."""

from collections.abc import Callable
from dataclasses import dataclass

from ucp_xl.case import Case
from ucp_xl.cells import styles
from ucp_xl.cells.book import Book, Region
from ucp_xl.cells.sheet import Area, Sheet
from ucp_xl.jobs.desk.changed_inputs import INPUTS_NAME, inputs_sheet
from ucp_xl.jobs.desk.own_area import own_result
from ucp_xl.jobs.desk.sheets.bid_curve import bid_curve_sheet
from ucp_xl.jobs.desk.sheets.bids import bids_sheet
from ucp_xl.jobs.desk.sheets.outlook import outlook_sheet
from ucp_xl.jobs.desk.sheets.requisition import requisition_sheet
from ucp_xl.jobs.desk.sheets.station_requisition import station_requisition_sheet
from ucp_xl.jobs.desk.sheets.unit_orders import unit_orders_sheet
from ucp_xl.report.layout import Page
from ucp_xl.results.result import Result

DESK_HOURS = 48
_MOST_PERIODS_KEPT_UP = 31 * 24


@dataclass(frozen=True)
class _Kind:
    key: str
    title: str
    names: tuple[str, ...]
    build: Callable[[Result], Sheet] | None = None
    applies: Callable[[Case], bool] = lambda case: True
    sent: bool = True


def has_requisition(case: Case) -> bool:
    return bool(case.contracts or case.trades) or any(s.inter_state for s in case.must_take)


def has_bids(case: Case) -> bool:
    """The steps take no account of lines, so they would not be safe with several areas."""
    return case.market is not None and not case.areas


_KINDS = (
    _Kind(
        "requisition",
        "Requisition",
        ("Result_Requisition",),
        requisition_sheet,
        lambda case: bool(case.contracts) or any(s.inter_state for s in case.must_take),
    ),
    _Kind(
        "station_requisition",
        "Requisition to send",
        ("Result_StationRequisition",),
        station_requisition_sheet,
        has_requisition,
    ),
    _Kind(
        "unit_orders",
        "Unit orders",
        ("Result_UnitOrders",),
        unit_orders_sheet,
        lambda case: bool(case.units),
    ),
    _Kind("bids", "Bids", ("Result_Bids",), bids_sheet, has_bids),
    _Kind("bid_curve", "Bid curve", ("Result_BidCurve",), bid_curve_sheet, has_bids),
    _Kind("outlook", "Outlook", ("Result_Outlook",), outlook_sheet),
    _Kind("inputs_used", "Inputs used", (INPUTS_NAME,), inputs_sheet, sent=False),
    _Kind(
        "revision", "Revision", ("Result_Revision", "Result_RevisedFrom", "Result_RevisionNumber")
    ),
    _Kind("revised_blocks", "Revised blocks", ("Result_RevisedBlocks",)),
    _Kind("why", "Why", ("Result_Why",)),
    _Kind("hindsight", "Actual v optimal", ("Result_Actual", "Result_ActualRules")),
    _Kind("deviation", "Deviation", ("Result_Deviation",)),
    _Kind("station_deviation", "Actual v schedule", ("Result_StationDeviation",)),
)


_OF_AREAS = (
    _Kind("areas", "Areas", ("Result_Areas", "Result_Limits")),
    _Kind("flows", "Flows", ("Result_Flows",)),
    _Kind("area_prices", "Area prices", ("Result_AreaPrices",)),
    _Kind("area_chart_data", "Area chart data", ("Result_AreaChartData",)),
)
"""Left over if the areas are taken out of the workbook."""


def sheets_to_send(result: Result) -> list[Sheet]:
    kinds = [kind for kind in _KINDS if kind.sent and kind.applies(result.case)]
    return [kind.build(result) for kind in kinds if kind.build]


def is_desk_day(case: Case) -> bool:
    timeline = case.timeline
    in_blocks = timeline.minutes < 60 or case.market is not None
    return in_blocks and timeline.periods * timeline.hours <= DESK_HOURS


def desk_sheets(result: Result, book: Book | None) -> list[Sheet]:
    """A desk's day gets the sheets to send. Any from an earlier schedule is redone or emptied."""
    case, timeline = result.case, result.case.timeline
    regions = () if book is None else book.regions()
    present = {region.name.casefold() for region in regions if isinstance(region, Region)}
    sheets, own = [], own_result(result, book)
    for kind in _KINDS if case.areas else (*_KINDS, *_OF_AREAS):
        left_over = kind.names[0].casefold() in present
        wanted = is_desk_day(case) or (left_over and timeline.periods <= _MOST_PERIODS_KEPT_UP)
        shown = own if kind.sent else result
        if kind.build and wanted and shown and kind.applies(shown.case):
            sheets.append(kind.build(shown))
        elif left_over:
            sheets.append(_emptied(kind))
    return sheets


def _emptied(kind: _Kind) -> Sheet:
    """It keeps its names, so that users' formulas work again once it is filled."""
    page = Page([90])
    page.title(kind.title, "")
    page.gap()
    page.names |= dict.fromkeys(kind.names, Area(page.row, 0, page.row, 0))
    page.text(
        "Emptied, because it described an earlier schedule. You can delete this sheet.",
        styles.WRAPPED,
    )
    return page.sheet(kind.key, kind.title, gridlines=False, landscape=False)
