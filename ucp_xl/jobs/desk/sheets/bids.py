"""The bid sheet, with the paper's signal beside it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Shading, Sheet
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.jobs.desk.bids import Bid, block_bids
from ucp_xl.jobs.desk.sheets.bid_curve import bid_cautions
from ucp_xl.jobs.desk.sheets.columns import RATE, time_and_block
from ucp_xl.report.captions import caption
from ucp_xl.report.kit import frozen_sheet, total_row
from ucp_xl.report.layout import table_page
from ucp_xl.report.table import Column, numbers, table_of
from ucp_xl.results.result import Result
from ucp_xl.results.wording import counted, rupees

_LOSS = "Lost by following it (Rs)"


def bids_sheet(result: Result) -> Sheet:
    case, blocks = result.case, block_bids(result)
    assert case.market is not None
    traded, prices = result.schedule.traded, result.marginal_price
    losses = np.array([block.paper_loss if block.paper_loss >= 0.5 else 0 for block in blocks])
    groups = {
        "": time_and_block(case.timeline)[1:],
        "The schedule": [
            numbers("Expected price (Rs/kWh)", case.market.price / KWH_PER_MWH, RATE),
            numbers(
                "Marginal price (Rs/kWh)",
                traded * np.nan if prices is None else prices / KWH_PER_MWH,
                RATE,
            ),
            numbers("Buys (MW)", np.where(traded > 1e-6, traded, 0), styles.GRID_MW),
            numbers("Sells (MW)", np.where(traded < -1e-6, -traded, 0), styles.GRID_MW),
        ],
        "Bids to buy, at or below": list(_steps("Buy", [block.buy for block in blocks])),
        "Offers to sell, at or above": list(_steps("Sell", [block.sell for block in blocks])),
        "The paper's signal: not a bid": [
            numbers(
                "Weighted cost (Rs/kWh)", result.costs.weighted_by_period() / KWH_PER_MWH, RATE
            ),
            Column(
                "Paper's signal",
                ["Buy" if b.paper_buys else "Do not buy" for b in blocks],
                replace(styles.TEXT, align="center"),
            ),
            numbers(_LOSS, np.where(losses > 0, losses, np.nan), styles.WHOLE),
        ],
    }
    table = table_of(
        [time_and_block(case.timeline)[0], *(c for group in groups.values() for c in group)]
    )
    total = total_row(table, "(Rs)")
    page = table_page(
        table,
        "Bids for the exchange: the working",
        caption(case),
        widths=[18, 6, *[8.5] * (len(table.header) - 4), 11, 12],
        bands=[(label, len(group)) for label, group in groups.items()],
    )
    rows = page.table(table, name="Result_Bids")
    page.shadings.append(Shading(replace(rows, left=rows.right), 0, styles.PALE_RED, styles.RED))
    page.total(total, table)
    page.gap()
    for text in (
        "Send the Bid curve sheet, not this one. Each step adds its MW, at the state boundary, "
        "to the steps before it. Its price is the cost of the supply that would run if no bid "
        "cleared, after fees and losses, and at most the Price ceiling. The steps keep the reserve "
        "and the energy limits. Enter what clears in Trades, and solve again.",
        *bid_cautions(result),
    ):
        page.text(text, styles.FOOTNOTE)
    page.text(
        f"Following the paper's signal would lose {rupees(losses.sum())} in "
        f"{counted(int(np.count_nonzero(losses)), 'block')}. The paper (Mitra, Sarkar, Mehta and "
        "Kumar, 2022) buys whenever the price is below the weighted cost, but that cost includes "
        "charges that are paid anyway.",
        styles.FOOTNOTE,
    )
    return replace(frozen_sheet(page, "bids", "Bids"), pages_wide=1)


def _steps(side: str, blocks: Sequence[Sequence[Bid]]) -> Iterator[Column]:
    for index in range(max(1, *map(len, blocks))):
        bids = [steps[index] if index < len(steps) else None for steps in blocks]
        prices = [None if bid is None else bid.price / KWH_PER_MWH for bid in bids]
        yield Column(f"{side} {index + 1} price (Rs/kWh)", prices, replace(RATE, fill=styles.PALE))
        yield Column(
            f"{side} {index + 1} (MW)",
            [None if bid is None else bid.mw for bid in bids],
            styles.GRID_MW,
        )
