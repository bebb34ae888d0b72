"""The generating company's profit, schedule and offer curves."""

from collections.abc import Sequence

import numpy as np

from ucp_xl.case import Case
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Chart, Sheet
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.jobs.studies.genco.profit import Profit, offer_steps, start_adder
from ucp_xl.jobs.studies.shared import kit
from ucp_xl.jobs.studies.shared.periods_sheet import periods_sheet
from ucp_xl.report.captions import caption
from ucp_xl.report.kit import series
from ucp_xl.report.layout import Figure, Page
from ucp_xl.report.table import Column, numbers, table_of
from ucp_xl.results.states import unit_states
from ucp_xl.results.wording import number, rupees

_OFFERS_KEY = "study_genco_offers"
_WIDTHS = (11, 10, 8, 12, 14, 12, 12, 14, 13)
_CHART_ROWS = 17
_TILES = ((0, 0), (1, 3), (4, 6), (7, 9))


def profit_line(profit: Profit) -> str:
    result = profit.result
    return (
        f"The company's profit is {rupees(profit.profit.sum())} before fixed charges. It sells "
        f"{number(result.mwh(result.schedule.output))} MWh for {rupees(profit.revenue.sum())}."
    )


def genco_sheets(profit: Profit, warnings: Sequence[str]) -> list[Sheet]:
    result, case = profit.result, profit.result.case
    revenue, gain = float(profit.revenue.sum()), float(profit.profit.sum())
    scale, sold = kit.fine_scale([revenue, gain]), result.mwh(result.schedule.output)
    energy = styles.energy_scale(sold)
    widths = (kit.name_width(unit.name for unit in case.units), *_WIDTHS)
    page = kit.titled_page(widths, "The generating company's best schedule", caption(case))
    tiles = [
        kit.money_tile("Profit", gain),
        kit.money_tile("Revenue", revenue),
        Figure(f"Sold ({energy.name})", sold / energy.size, "#,##0.0"),
        Figure("Solver's tolerance", "not known" if result.gap is None else result.gap, "0.000%"),
    ]
    page.key_figures(tiles, _TILES)
    page.gap()
    page.text(profit_line(profit))
    kit.warn(page, warnings)
    periods = periods_sheet(page, "Genco", case, profit.rate, profit.supply)
    _units(page, profit, scale, energy)
    page.text(
        "Prices are the Market table's, less the exchange's fee and loss. The company's sales do "
        "not move them. It has no demand to meet and no reserve to hold.",
        styles.FOOTNOTE,
    )
    first = page.sheet("study_genco", "Genco", gridlines=False, landscape=False)
    return [first, periods, _offers_sheet(case)]


def _units(page: Page, profit: Profit, scale: styles.Scale, energy: styles.Scale) -> None:
    result, case = profit.result, profit.result.case

    def sums(values: np.ndarray) -> np.ndarray:
        return np.append(values.sum(axis=1), values.sum())

    hours, schedule = case.timeline.hours, result.schedule
    table = table_of(
        [
            Column("Unit", [*(unit.name for unit in case.units), "All units"], styles.TEXT),
            kit.figures(
                f"Sold ({energy.name})", sums(schedule.output * hours), kit.SIGNED_MWH, energy.size
            ),
            numbers("Hours on", sums(schedule.on * hours), kit.SIGNED_MWH),
            numbers("Starts", sums(unit_states(case, schedule).starts), styles.WHOLE),
            kit.money("Revenue", sums(profit.revenue), scale),
            kit.money("Running cost", sums(profit.running), scale),
            kit.money("Starts and stops", sums(profit.switching), scale),
            kit.money("Profit", sums(profit.profit), scale),
            kit.money("Fixed charge", sums(result.costs.fixed), scale),
            kit.money("After fixed charge", sums(profit.profit - result.costs.fixed), scale),
        ]
    )
    kit.section(page, "Each unit")
    kit.table_with_total(page, table, "Study_Genco")


def _offers_sheet(case: Case) -> Sheet:
    steps = [step for unit in case.units for step in offer_steps(unit, case.carbon_rate(unit))]
    adders = {unit.name: start_adder(unit, case.timeline.hours) for unit in case.units}

    def rate(header: str, rupees: Sequence[float]) -> Column:
        return kit.figures(f"{header} (Rs/kWh)", rupees, kit.FINE_RATE, KWH_PER_MWH)

    table = table_of(
        [
            Column("Name", [step.unit for step in steps], styles.TEXT),
            numbers("Up to (MW)", [step.to_mw for step in steps], styles.TENTHS),
            rate("Price", [step.price for step in steps]),
            rate("Cost of the step", [step.cost for step in steps]),
            rate("To add for a start", [adders[step.unit] for step in steps]),
        ]
    )
    # Two corners for each step, so that a line through them draws the stairs.
    prices, level = np.unique(np.round([step.price for step in steps], 6), return_inverse=True)
    edges = np.cumsum([0.0, *np.bincount(level, [step.to_mw - step.from_mw for step in steps])])
    curve = table_of(
        [
            numbers("Company's output (MW)", np.repeat(edges, 2)[1:-1], styles.TENTHS),
            rate("Price", np.repeat(prices, 2).tolist()),
        ]
    )
    page = kit.titled_page(
        (kit.name_width(adders), 12, 15, 15, 15, 6, 14, 15),
        "Offer curves from costs",
        caption(case),
    )
    page.text(
        "Price is the lowest price at which the step covers its cost, with the no-load cost. A "
        "unit that is already running gains at any price above the cost of the step. If the unit "
        "has to start, add the last column: its dearest start and a stop, spread over its minimum "
        "up time at full load."
    )
    top = page.row
    for _ in range(_CHART_ROWS):
        page.advance()
    below = page.row
    page.table(table, name="Study_GencoOffers")
    page.row = below
    rows = page.table(curve, left=6, name="Study_GencoCurve")
    page.row = top
    stairs = [series(_OFFERS_KEY, rows, 1, "Offer", kit.BLUE)] if steps else []
    page.draw(
        Chart(
            kind="scatter",
            title="The company's offer curve",
            series=stairs,
            x_title="MW",
            y_title="Rs/kWh",
            y_format="0.00",
            height_px=320,
        )
    )
    return page.sheet(_OFFERS_KEY, "Genco offers", gridlines=False, landscape=False)
