"""Monthly cost, and the months solved apart against the continuous span."""

from collections.abc import Sequence

from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Area, Chart, Sheet
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.jobs.studies.shared import kit
from ucp_xl.jobs.studies.year.months import MonthsApart
from ucp_xl.jobs.studies.year.scenarios import Scenario
from ucp_xl.report.kit import series
from ucp_xl.report.layout import Page
from ucp_xl.report.table import Column, ratio, table_of
from ucp_xl.results.wording import counted, rupees

KEY = "study_months"
_WIDTHS = (16, 13, 12, 14, 11, 14, 14, 12, 10, 13)


def months_apart_text(apart: MonthsApart) -> str:
    text = apart.difference.comparison("One continuous schedule", "the months solved one by one")
    if apart.broken:
        rules = ", ".join(f"{rule}: {count}" for rule, count in apart.broken.items())
        times = counted(sum(apart.broken.values()), "time")
        text += f" The separate months break a rule {times} where they join ({rules})."
    if apart.unpaid > 0:
        text += f" Joining them needs {rupees(apart.unpaid)} of starts and stops that they omit."
    return text


def months_sheet(scenarios: Sequence[Scenario]) -> Sheet:
    first = scenarios[0].whole
    scale = styles.money_scale(first.total_cost)
    page = kit.titled_page(_WIDTHS, "Cost by month", kit.span_caption(first.case))
    bars = []
    for scenario in scenarios:
        page.heading(f"Scenario {scenario.name}")
        rows = _table(page, scenario, scale)
        if scenario.months_apart:
            page.text(months_apart_text(scenario.months_apart))
        colour = kit.SCENARIO_COLOURS[scenario.name][0]
        bars.append(series(KEY, rows, 2, f"Scenario {scenario.name}", colour))
    lowest = min(s.by_month(s.whole.costs.total_by_period).min() for s in scenarios)
    page.draw(
        Chart(
            kind="column",
            title="Total cost",
            series=bars,
            y_title=scale.name,
            from_zero=bool(lowest >= 0),
        )
    )
    page.text(
        "A month marked (part) is not covered in full. The columns marked alone are for that month "
        "solved by itself. Its units may then begin on or off at no cost, except in the first "
        "month. The other columns are for one continuous schedule.",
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
    apart, energy = scenario.months_apart, styles.energy_scale(served[-1])
    alone = [*scenario.alone, apart.difference.base if apart else None]
    if len(scenario.months) == 1:
        alone[-1] = alone[0]
    table = table_of(
        [
            Column(
                "Month", [*(month.marked_label for month in scenario.months), "All"], styles.TEXT
            ),
            kit.figures(f"Demand served ({energy.name})", served, styles.TENTHS, energy.size),
            kit.money("Total cost", total, scale),
            kit.money("Without fixed charges", variable, scale),
            kit.figures("Weighted cost (Rs/kWh)", ratio(total, served), kit.SIGNED, KWH_PER_MWH),
            kit.money("Solved alone", [of.total_cost if of else None for of in alone], scale),
            kit.money(
                "Continuous less alone",
                [rs - of.total_cost if of else None for rs, of in zip(total, alone, strict=True)],
                scale,
            ),
            kit.money("Gap alone", [of.gap_rs if of else None for of in alone], scale),
            kit.figures("Not met (MWh)", short, kit.SIGNED_MWH),
            kit.figures(
                "Not met alone (MWh)",
                [of.shortage_mwh if of else None for of in alone],
                kit.SIGNED_MWH,
            ),
        ]
    )
    return kit.table_with_total(page, table, f"Study_Months_{scenario.name}")
