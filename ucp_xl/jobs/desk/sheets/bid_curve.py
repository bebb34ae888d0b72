"""The bids to send: cumulative MW against Rs/MWh in each block, as a sheet and as a file."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

from ucp_xl.cells import styles
from ucp_xl.cells.csv_file import CsvFile
from ucp_xl.cells.sheet import Sheet
from ucp_xl.jobs.desk.bids import Bid, block_bids
from ucp_xl.jobs.desk.sheets.columns import time_and_block
from ucp_xl.report.captions import caption
from ucp_xl.report.kit import frozen_sheet
from ucp_xl.report.layout import table_page
from ucp_xl.report.table import Column, table_of
from ucp_xl.results.result import Result
from ucp_xl.results.wording import counted, number

_PRICE = replace(styles.WHOLE, fill=styles.PALE, number_format="#,##0")


def bid_curve_sheet(result: Result) -> Sheet:
    groups = _groups(result)
    table = table_of([column for group in groups.values() for column in group])
    page = table_page(
        table,
        "Bid curve: cumulative MW against price",
        f"{caption(result.case)}  |  MW at the state boundary",
        widths=[18, 6, *[10.5] * (len(table.header) - 2)],
        bands=[(label, len(group) - (not label)) for label, group in groups.items()],
    )
    page.table(table, name="Result_BidCurve")
    page.gap()
    for text in (
        "Each pair is a price, and all the MW to trade at that price. No price is above the "
        f"ceiling of Rs {number(result.options.price_ceiling)}/MWh. The bids are on top of Trades. "
        "This is not any exchange's upload format.",
        *linked_remarks(result),
    ):
        page.text(text, styles.FOOTNOTE)
    return replace(frozen_sheet(page, "bid_curve", "Bid curve"), pages_wide=1)


def bid_curve_file(result: Result) -> CsvFile:
    table = table_of([column for group in _groups(result).values() for column in group])
    return CsvFile(f"bids {result.case.timeline.start:%Y-%m-%d}", [table.header, *table.rows])


def linked_remarks(result: Result) -> list[str]:
    blocks = block_bids(result)
    count = sum(any(bid.linked for bid in (*block.buy, *block.sell)) for block in blocks)
    text = (
        f"In {counted(count, 'block')}, some MW need a start, a stop or a long ramp, and can lose "
        "money if they clear in odd blocks. They are the MW above 'block bid above' on the Bid "
        "curve sheet. Send them as a block bid, which clears whole or not at all, or omit them."
    )
    return [text] if count else []


def _groups(result: Result) -> dict[str, list[Column]]:
    blocks = block_bids(result)
    return {
        "": time_and_block(result.case.timeline),
        "Buy at or below": list(_side("Buy", [block.buy for block in blocks])),
        "Sell at or above": list(_side("Sell", [block.sell for block in blocks])),
    }


def _side(side: str, blocks: Sequence[Sequence[Bid]]) -> Iterator[Column]:
    curves = [_curve(bids, 1 if side == "Buy" else -1) for bids in blocks]
    for index in range(max(1, *map(len, curves))):
        points = [curve[index] if index < len(curve) else (None, None) for curve in curves]
        prices, mw = zip(*points, strict=True)
        yield Column(f"{side} {index + 1} price (Rs/MWh)", prices, _PRICE)
        yield Column(f"{side} {index + 1} cumulative (MW)", mw, styles.GRID_MW)
    if any(bid.linked for bids in blocks for bid in bids):
        above = [
            _tenths(sum(bid.mw for bid in bids if not bid.linked))
            if any(bid.linked for bid in bids)
            else None
            for bids in blocks
        ]
        yield Column(f"{side}: block bid above (MW)", above, replace(styles.TENTHS, bold=True))


def _curve(bids: Sequence[Bid], sign: int) -> list[tuple[int, float]]:
    """Whole rupees and tenths of a MW, each rounded to the cautious side."""
    prices = [sign * math.floor(sign * bid.price + 1e-6) for bid in bids]
    totals = map(_tenths, accumulate(bid.mw for bid in bids))
    return [(price, mw) for price, mw in dict(zip(prices, totals, strict=True)).items() if mw]


def _tenths(mw: float) -> float:
    return math.floor(mw * 10 + 1e-3) / 10
