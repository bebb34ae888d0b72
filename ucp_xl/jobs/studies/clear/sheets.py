"""The operator's clearing: prices, and what each seller is paid."""

from collections.abc import Collection, Sequence

import numpy as np

from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Sheet
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.jobs.studies.clear.clearing import Clearing
from ucp_xl.jobs.studies.shared import kit
from ucp_xl.jobs.studies.shared.periods_sheet import periods_sheet
from ucp_xl.report.captions import caption
from ucp_xl.report.layout import Figure
from ucp_xl.report.table import Column, ratio, table_of
from ucp_xl.results.wording import rate, rupees

_WIDTHS = (12, 12, 12, 13, 12, 13, 13, 12)
_TILES = ((0, 0), (1, 3), (4, 5), (6, 8))


def clearing_line(clearing: Clearing) -> str:
    low, high = rate(clearing.price.min()), rate(clearing.price.max())
    prices = f"The price is {low}" if low == high else f"Prices run from {low} to {high}"
    return (
        f"{prices}. Sellers earn {rupees(clearing.revenue.sum())} from energy and "
        f"{rupees(clearing.make_whole.sum())} in make-whole payments."
    )


def clearing_sheets(
    clearing: Clearing, offered: Collection[str], warnings: Sequence[str]
) -> list[Sheet]:
    case, names = clearing.result.case, clearing.supply.names
    mwh, revenue, asked, make_whole = (
        np.append(values, values.sum())
        for values in (
            clearing.supply.mw.sum(axis=1) * case.timeline.hours,
            clearing.revenue.sum(axis=1),
            clearing.offered_cost.sum(axis=1),
            clearing.make_whole,
        )
    )
    scale, energy = kit.fine_scale(revenue), styles.energy_scale(mwh[-1])
    paid = ratio(revenue + make_whole, mwh * KWH_PER_MWH)
    short = clearing.result.mwh(clearing.result.costs.shortage_mw)
    page = kit.titled_page((kit.name_width(names), *_WIDTHS), "Clearing of offers", caption(case))
    tiles = [
        kit.money_tile("Revenue", revenue[-1]),
        kit.money_tile("Make-whole", make_whole[-1]),
        Figure("Paid (Rs/kWh)", float(paid[-1]) if np.isfinite(paid[-1]) else None, "0.00"),
        Figure("Demand not met (MWh)", short, "#,##0.0", short > 0),
    ]
    page.key_figures(tiles, _TILES)
    page.gap()
    page.text(clearing_line(clearing))
    kit.warn(page, warnings)
    periods = periods_sheet(page, "Clearing", case, clearing.price, clearing.supply)
    bases = {source.name: "Cost" for source in case.sources.dispatchable}
    bases |= dict.fromkeys(offered, "Offer")
    table = table_of(
        [
            Column("Seller", [*names, "All sellers"], styles.TEXT),
            Column("Sells at", [*(bases.get(n, "Price taker") for n in names), None], styles.TEXT),
            kit.figures(f"Cleared ({energy.name})", mwh, kit.SIGNED_MWH, energy.size),
            kit.money("Revenue", revenue, scale),
            kit.money("Make-whole", make_whole, scale),
            kit.money("Paid", revenue + make_whole, scale),
            kit.money("Offered cost", asked, scale),
            kit.money("Paid above offer", revenue + make_whole - asked, scale),
            kit.figures("Paid (Rs/kWh)", paid, kit.SIGNED),
        ]
    )
    kit.section(page, "Each seller")
    kit.table_with_total(page, table, "Study_Clearing")
    page.text(
        "Every seller is paid the period's price. That is the offered cost of one more MWh from "
        "the units that are on. If a day's revenue is less than the seller's offered cost for "
        "that day, with starts and stops, a make-whole payment covers the rest.",
        styles.FOOTNOTE,
    )
    return [page.sheet("study_clearing", "Clearing", gridlines=False, landscape=False), periods]
