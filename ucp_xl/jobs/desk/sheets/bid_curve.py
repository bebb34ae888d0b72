"""The bids to send: cumulative MW against Rs/MWh in each block, as a sheet and as a file."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

from ucp_xl.cells import styles
from ucp_xl.cells.csv_file import CsvFile
from ucp_xl.cells.sheet import Sheet
from ucp_xl.jobs.desk.bids import Bid, block_bids
from ucp_xl.jobs.desk.sheets.columns import revision_caption, time_and_block
from ucp_xl.report.kit import frozen_sheet
from ucp_xl.report.layout import table_page
from ucp_xl.report.table import Column, table_of
from ucp_xl.results.result import Result
from ucp_xl.results.wording import counted, listed, number

Point = tuple[int, float]
_PRICE = replace(styles.WHOLE, fill=styles.PALE, number_format="#,##0")


def bid_curve_sheet(result: Result) -> Sheet:
    groups = _groups(result)
    table = table_of([column for group in groups.values() for column in group])
    page = table_page(
        table,
        "Bid curve: cumulative MW against price",
        f"{revision_caption(result)}  |  MW at the state boundary",
        widths=[18, 6, *[10.5] * (len(table.header) - 2)],
        bands=[(label, len(group) - (not label)) for label, group in groups.items()],
    )
    page.table(table, name="Result_BidCurve")
    page.gap()
    for text in (
        "Each step is a price, and all the MW to trade at that price. No price is above the "
        f"ceiling of Rs {number(result.options.price_ceiling)}/MWh. The bids are on top of Trades. "
        "This is not any exchange's upload format.",
        *bid_cautions(result),
    ):
        page.text(text, styles.FOOTNOTE)
    return replace(frozen_sheet(page, "bid_curve", "Bid curve"), pages_wide=1)


def bid_curve_file(result: Result) -> CsvFile:
    table = table_of([column for group in _groups(result).values() for column in group])
    name = f"bids {result.case.timeline.start:%Y-%m-%d} R{result.revision}"
    return CsvFile(name, [table.header, *table.rows])


def bid_cautions(result: Result) -> Iterator[str]:
    blocks = block_bids(result)
    if blocks[0].unpriced:
        yield "There are no bids: the solve that prices them failed. Run Sheets to send again."
    elif not any(b.buy or b.sell or b.block_buy or b.block_sell for b in blocks):
        yield "There are no bids. To make some, check Max buy and Max sell in Market."
    elif capped := [unit.name for unit in result.case.units if unit.max_starts]:
        yield (
            f"The bids take no account of Max starts per day, which is set for {listed(capped)}. "
            "If they clear in some blocks and not in others, following them may need more starts."
        )
    if slow := sum(any(bid.slow for bid in (*block.buy, *block.sell)) for block in blocks):
        yield (
            f"In {counted(slow, 'block')} the bids are more than the ramps allow at once (see "
            "the Bid curve sheet). Send the MW above that as a block bid, or leave them out."
        )
    if whole := sum(bool(block.block_buy or block.block_sell) for block in blocks):
        yield (
            f"In {counted(whole, 'block')} the schedule also trades MW that pay only with other "
            "starts, stops or use of stored energy. The Bid curve sheet has them as block bids, on "
            "top of the steps. Send each unbroken run to clear whole or not at all, at its average "
            "price, or leave it out."
        )


def _groups(result: Result) -> dict[str, list[Column]]:
    blocks = block_bids(result)
    groups = {
        "": time_and_block(result.case.timeline),
        "Buy at or below": list(_side("Buy", [block.buy for block in blocks], 1)),
        "Sell at or above": list(_side("Sell", [block.sell for block in blocks], -1)),
        "Block bids: whole or not at all": [
            *_pairs("Block buy", "(MW)", [_curve(block.block_buy, 1) for block in blocks]),
            *_pairs("Block sell", "(MW)", [_curve(block.block_sell, -1) for block in blocks]),
        ],
    }
    return {label: group for label, group in groups.items() if group}


def _side(side: str, blocks: Sequence[Sequence[Bid]], sign: int) -> Iterator[Column]:
    curves = [_curve(bids, sign) for bids in blocks]
    for index in range(max(map(len, curves))):
        points = [curve[index : index + 1] for curve in curves]
        yield from _pairs(f"{side} {index + 1}", "cumulative (MW)", points)
    at_once = [
        _tenths(sum(bid.mw for bid in bids if not bid.slow))
        if any(bid.slow for bid in bids)
        else None
        for bids in blocks
    ]
    if any(mw is not None for mw in at_once):
        yield Column(f"{side}: ramps allow at once (MW)", at_once, styles.TENTHS)


def _pairs(label: str, mw_header: str, points: Sequence[Sequence[Point]]) -> Iterator[Column]:
    """The two columns for at most one point in each block. None if no block has one."""
    if any(points):
        prices, mw = zip(*(own[0] if own else (None, None) for own in points), strict=True)
        yield Column(f"{label} price (Rs/MWh)", prices, _PRICE)
        yield Column(f"{label} {mw_header}", mw, styles.GRID_MW)


def _curve(bids: Sequence[Bid], sign: int) -> list[Point]:
    """Whole rupees and tenths of a MW, each rounded to the cautious side."""
    prices = [sign * math.floor(sign * bid.price + 1e-6) for bid in bids]
    totals = map(_tenths, accumulate(bid.mw for bid in bids))
    return [(price, mw) for price, mw in dict(zip(prices, totals, strict=True)).items() if mw]


def _tenths(mw: float) -> float:
    return math.floor(mw * 10 + 1e-3) / 10
