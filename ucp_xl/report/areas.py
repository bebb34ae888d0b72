"""The sheets of a case with areas: their balances and costs, the flows and the prices."""

from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Sheet
from ucp_xl.report import area_tables as tables
from ucp_xl.report.area_charts import area_charts
from ucp_xl.report.captions import caption
from ucp_xl.report.kit import table_sheet, total_row
from ucp_xl.report.layout import Page
from ucp_xl.results.areas import (
    congestion_rent,
    limit_use,
    penalty_prices,
    priced_in_money,
    prices_differ,
)
from ucp_xl.results.result import Result
from ucp_xl.results.wording import counted, listed, number, rupees

_WIDTHS = (18, 15, 15, 11, 10, 10, 11, 16, 16, 16)
_MOST_ROWS_ABOVE_CHARTS = 30


def area_sheets(result: Result) -> tuple[list[Sheet], list[Sheet]]:
    """Those to read, and the figures behind their charts. With one area there are none."""
    if not result.case.areas:
        return [], []
    page, (charts, chart_data) = Page(_WIDTHS), area_charts(result)
    page.title("Areas and lines", caption(result.case))
    page.gap()
    page.text(" ".join(area_findings(result)))
    many = len(result.case.areas) + len(result.case.lines) > _MOST_ROWS_ABOVE_CHARTS
    if not many:
        _tables(page, result)
    for chart in charts:
        page.gap()
        page.draw(chart)
    if many:
        _tables(page, result)
    overview = page.sheet("areas", "Areas", gridlines=False, landscape=False)
    return [overview, _flows_sheet(result), _prices_sheet(result)], [chart_data]


def area_findings(result: Result) -> list[str]:
    case, use = result.case, limit_use(result)
    hours, findings = case.timeline.hours, []
    if use.tightest:
        top, *others = use.tightest
        span = f"{number(use.hours_full[top], 2)} of the {number(case.timeline.periods * hours, 2)}"
        text = f"{use.names[top]} is at its limit for {span} hours."
        gains = [f"save {rupees(use.saving[top])}"] if use.saving[top] >= 0.5 else []
        gains += ["lower the penalties"] if use.relief[top] >= 0.5 else []
        if gains:
            text += f" One more MW of it would {listed(gains)}."
        if others:
            verb = "reaches its limit" if len(others) == 1 else "reach their limits"
            text += f" {listed([use.names[n] for n in others])} also {verb}."
        findings.append(text)
    else:
        findings.append("No line or corridor reaches its limit.")
    if result.area_prices is not None:
        apart = prices_differ(result).sum() * hours
        same = "All areas have the same price in every period."
        findings.append(f"The areas' prices differ for {number(apart, 2)} h." if apart else same)
    return findings


def _tables(page: Page, result: Result) -> None:
    areas, limits = tables.areas_table(result), tables.limits_table(result)
    page.gap()
    page.heading("Each area's balance and cost")
    page.table(areas, name="Result_Areas")
    page.total(total_row(areas, "(MWh)", "(Rs)"), areas)
    page.text(_on_costs(result), styles.FOOTNOTE)
    if limits.rows:
        page.gap()
        page.heading("Lines and corridors")
        page.table(limits, name="Result_Limits")
        text = (
            "The saving is for one more MW in every period in which the limit binds, with the "
            "same units running. It may not hold for many MW: try those in Sweeps. A full line "
            "saves nothing if the next one on the route is full too."
        )
        past = " It leaves out the blocks before the revision." if result.revision else ""
        page.text(text + past, styles.FOOTNOTE)


def _on_costs(result: Result) -> str:
    sentences = [
        "Own supply, net import and demand not met add up to the load and the surplus.",
        "The net imports add up to less than zero by what the lines lose."
        * any(line.loss for line in result.case.lines),
        "A source's cost, with its fixed charges, goes to the area where it connects.",
    ]
    if result.area_prices is None:
        return " ".join(filter(None, [*sentences, "The solve ended before it had prices."]))
    if priced_in_money(result).any():
        sentences.append(
            "Each area pays for its net import at its own price, which leaves a congestion rent "
            f"of {rupees(congestion_rent(result))} after any line charges."
        )
    if left_out := int((~priced_in_money(result)).sum()):
        why = "a penalty sets a price" if penalty_prices(result).any() else "there is no price"
        sentences.append(
            f"The mean price and the value of imports leave out {counted(left_out, 'period')} in "
            f"which {why}."
        )
    return " ".join(filter(None, sentences))


def _flows_sheet(result: Result) -> Sheet:
    return table_sheet(
        "flows",
        "Flows",
        tables.flows_table(result),
        title="Flows (MW)",
        caption=caption(result.case),
        name="Result_Flows",
        footnote="Each flow is the MW sent from the line's From to its To. It is negative when "
        "To sends.",
    )


def _prices_sheet(result: Result) -> Sheet:
    footnote = "The cost of one more kWh of demand in each area, with the same units running."
    if penalty_prices(result).any():
        footnote += " A very large price holds a penalty, which is not money."
    return table_sheet(
        "area_prices",
        "Area prices",
        tables.area_prices_table(result),
        title="Area prices (Rs/kWh)",
        caption=caption(result.case),
        name="Result_AreaPrices",
        footnote=footnote,
    )
