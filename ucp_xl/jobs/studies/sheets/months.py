"""Monthly cost, and the months solved apart against the continuous span."""

from collections.abc import Sequence

from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Area, Sheet
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.jobs.studies.months import Joining
from ucp_xl.jobs.studies.sheets import kit
from ucp_xl.jobs.studies.year import Scenario
from ucp_xl.report.layout import Page
from ucp_xl.report.table import Column, ratio, table_of
from ucp_xl.results.wording import counted, rupees

KEY = "study_months"
_WIDTHS = (11, 13, 12, 14, 11, 14, 14, 12, 10, 13)


def joining_lines(joining: Joining) -> str:
    difference, broken = joining.difference, joining.broken
    change = difference.total_cost
    cost = (
        f"The continuous span costs {rupees(abs(change))} {'more' if change > 0 else 'less'} "
        f"than its months solved apart. {kit.gap_sentence(difference)}"
        if abs(change) >= 0.5
        else "The continuous span costs the same as its months solved apart."
    )
    if any(difference.unmet_mwh.values()):
        cost += " " + kit.unmet_sentence(difference, "The continuous span")
    rules = ", ".join(f"{rule}: {count}" for rule, count in broken.items())
    joins = (
        f"break a rule {counted(sum(broken.values()), 'time')} ({rules})"
        if broken
        else "keep every rule"
    )
    unpaid = f", and need {rupees(joining.unpaid)} of starts and stops that no month pays for"
    return f"{cost} Laid end to end, the months {joins}{unpaid if joining.unpaid > 0 else ''}."


def months_sheet(scenarios: Sequence[Scenario]) -> Sheet:
    first = scenarios[0].whole
    scale = styles.money_scale(first.total_cost)
    page = kit.opened(_WIDTHS, "Cost by month", kit.span_caption(first.case))
    bars = []
    for scenario in scenarios:
        page.heading(f"Scenario {scenario.name}")
        rows = _table(page, scenario, scale)
        if scenario.joining:
            page.text(joining_lines(scenario.joining))
        page.gap()
        colour = kit.SCENARIO_COLOURS[scenario.name][0]
        bars.append(kit.series(KEY, rows, 2, f"Scenario {scenario.name}", colour))
    chart = {"kind": "column", "title": "Total cost", "series": bars, "y_title": scale.name}
    costs = (scenario.by_month(scenario.whole.costs.total_by_period) for scenario in scenarios)
    kit.draw(page, chart | {"from_zero": min(map(min, costs)) >= 0})
    page.text(
        "The first four columns of figures are the continuous schedule's. Solved alone, each month "
        "after the first begins with its units on or off as suits it, at no charge.",
        styles.FOOTNOTE,
    )
    return page.sheet(KEY, "Study months", gridlines=False, landscape=False)


def _table(page: Page, scenario: Scenario, scale: styles.Scale) -> Area:
    costs, hours = scenario.whole.costs, scenario.whole.case.timeline.hours
    served, total, variable, short = (
        [*scenario.by_month(values), values.sum()]
        for values in (
            costs.served_mwh,
            costs.total_by_period,
            costs.variable_by_period,
            costs.shortage_mw * hours,
        )
    )
    fine = styles.money_scale(total[-1] / 1000)
    joining, energy = scenario.joining, styles.energy_scale(served[-1])
    alone = [*scenario.apart, joining.difference.base if joining else None]
    if len(scenario.months) == 1:
        alone[-1] = alone[0]
    table = table_of(
        [
            Column("Month", [*(month.label for month in scenario.months), "All"], styles.TEXT),
            kit.figures(f"Demand served ({energy.name})", served, styles.TENTHS, energy.size),
            kit.money("Total cost", total, scale),
            kit.money("Without fixed charges", variable, scale),
            kit.figures("Weighted cost (Rs/kWh)", ratio(total, served), kit.SIGNED, KWH_PER_MWH),
            kit.money("Solved alone", [of.total_cost if of else None for of in alone], scale),
            kit.money(
                "Continuous less alone",
                [rs - of.total_cost if of else None for rs, of in zip(total, alone, strict=True)],
                fine,
            ),
            kit.money("Gap alone", [of.gap_rs if of else None for of in alone], fine),
            kit.figures("Not met (MWh)", short, kit.SIGNED_MWH),
            kit.figures(
                "Not met alone (MWh)",
                [of.shortage_mwh if of else None for of in alone],
                kit.SIGNED_MWH,
            ),
        ]
    )
    whole = table.rows.pop()
    rows = page.table(table, name=f"Study_Months_{scenario.name}")
    page.total(whole, table)
    return rows
