"""The first sheet of the year's study: the scenarios side by side."""

from collections.abc import Sequence
from dataclasses import replace

from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Chart, Sheet, Style, Value
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.jobs.studies.compare.saving import Saving
from ucp_xl.jobs.studies.compare.sheets import saving_lines
from ucp_xl.jobs.studies.shared import kit
from ucp_xl.jobs.studies.shared.supply import mwh_by_fuel
from ucp_xl.jobs.studies.year.scenarios import Scenario
from ucp_xl.report.kit import series
from ucp_xl.report.layout import Page
from ucp_xl.report.table import Column, Table, table_of
from ucp_xl.results.difference import Difference
from ucp_xl.results.totals import NOTICED_MWH, UNMET, totals_of
from ucp_xl.results.wording import number, rupees

KEY = "study_year"
_WIDTHS = (40, 14, 14, 14, 3, 22, 18, 18)
_RIGHT = 5
_Line = tuple[str, Style, Sequence[float | None]]


def year_lines(scenarios: Sequence[Scenario]) -> list[str]:
    lines = []
    for scenario in scenarios:
        sentences = [f"Scenario {scenario.name} costs {rupees(scenario.whole.total_cost)}."]
        if scenario.untaken_mwh > NOTICED_MWH:
            sentences.append(
                f"It leaves {number(scenario.untaken_mwh)} MWh of must-take energy untaken and "
                "unpaid, because Utilisation is under 100%."
            )
        sentences += saving_lines(scenario.saving)
        lines.append(" ".join(sentences))
    if len(scenarios) == 2:
        difference = Difference.between(scenarios[0].whole, scenarios[1].whole)
        lines.append(difference.comparison("Scenario B", "scenario A"))
    return lines


def year_sheet(scenarios: Sequence[Scenario], warnings: Sequence[str]) -> Sheet:
    caption = kit.span_caption(scenarios[0].whole.case)
    page = kit.titled_page(_WIDTHS, "Scenarios side by side", caption)
    for line in year_lines(scenarios):
        page.text(line)
    kit.warn(page, warnings)
    page.gap()
    top = page.row
    page.heading("What each costs")
    _mixed_table(page, scenarios, _figures(scenarios))
    bottom, page.row = page.row, top
    _fuels(page, scenarios)
    page.row = max(page.row, bottom)
    page.gap()
    page.text(
        "Scenario A takes and pays for all the must-take energy. Scenario B takes only each "
        "source's Utilisation (%) of it. The costs leave out penalties. The gap is the solver's "
        "tolerance: no schedule is cheaper than this one by more than that.",
        styles.FOOTNOTE,
    )
    return page.sheet(KEY, "Study", gridlines=False, landscape=False)


def _figures(scenarios: Sequence[Scenario]) -> list[_Line]:
    totals = [totals_of(scenario.whole) for scenario in scenarios]
    scale = styles.money_scale(totals[0].total_cost)
    energy = styles.energy_scale(totals[0].served_mwh)

    def money(label: str, amounts: Sequence[float | None], style: Style = kit.SIGNED) -> _Line:
        scaled = [None if rs is None else rs / scale.size for rs in amounts]
        return f"{label} ({scale.name})", style, scaled

    savings = [s.saving if isinstance(s.saving, Saving) else None for s in scenarios]
    apart = [s.months_apart for s in scenarios]
    lines = [
        *(money(n, [of.parts.get(n, 0.0) for of in totals]) for n in kit.part_names(totals)),
        money("Total cost", [of.total_cost for of in totals], kit.TOTAL),
        money("Without fixed charges", [of.variable_cost for of in totals]),
        (
            "Weighted cost (Rs/kWh)",
            kit.SIGNED,
            [kit.fraction(of.total_cost / KWH_PER_MWH, of.served_mwh) for of in totals],
        ),
        (
            f"Demand served ({energy.name})",
            kit.SIGNED_MWH,
            [of.served_mwh / energy.size for of in totals],
        ),
        *(
            (f"{unmet.label} (MWh)", kit.SIGNED_MWH, [getattr(of, key) for of in totals])
            for key, unmet in UNMET.items()
        ),
        ("Gap", kit.GAP, [of.gap for of in totals]),
        money("Gap", [of.gap_rs for of in totals]),
        money("Saving over merit order", [s.rupees if s else None for s in savings]),
        ("Saving, of total cost", kit.FINE_PERCENT, [s.of_total if s else None for s in savings]),
        (
            "More demand not met in merit order (MWh)",
            kit.SIGNED_MWH,
            [s.difference.unmet_mwh["shortage_mwh"] if s else None for s in savings],
        ),
        ("Must-take not taken (MWh)", kit.SIGNED_MWH, [s.untaken_mwh for s in scenarios]),
        money("Months solved apart", [j.difference.base.total_cost if j else None for j in apart]),
        money("Continuous less apart", [j.difference.total_cost if j else None for j in apart]),
    ]
    return [line for line in lines if any(value is not None for value in line[2])]


def _mixed_table(page: Page, scenarios: Sequence[Scenario], lines: Sequence[_Line]) -> None:
    """Each row has a format of its own, where a Table has one for each column."""
    header = ["Figure", *(f"Scenario {s.name}" for s in scenarios)]
    if len(scenarios) == 2:
        header.append("B less A")
    looks = [styles.TEXT, *[kit.SIGNED] * (len(header) - 1)]
    named = page.table(Table(header, [], looks), name="Study_Scenarios")
    for label, style, values in lines:
        cells: list[Value] = [*values]
        if len(scenarios) == 2:
            a, b = values
            cells.append(None if a is None or b is None or label.startswith("Gap") else b - a)
        page.put(label, replace(style, number_format="General", align="left"))
        for column, cell in enumerate(cells, 1):
            page.put(cell, style, column)
        page.advance()
    page.names["Study_Scenarios"] = replace(named, top=named.top - 1, bottom=page.row - 1)


def _fuels(page: Page, scenarios: Sequence[Scenario]) -> None:
    mixes = [mwh_by_fuel(scenario.whole) for scenario in scenarios]
    fuels, energy = list(mixes[0]), styles.energy_scale(sum(mixes[0].values()))
    columns = [
        kit.figures(
            f"Scenario {s.name} ({energy.name})", map(mix.get, fuels), styles.TENTHS, energy.size
        )
        for s, mix in zip(scenarios, mixes, strict=True)
    ]
    page.heading("Where the energy comes from", _RIGHT)
    rows = page.table(
        table_of([Column("Fuel", fuels, styles.TEXT), *columns]), left=_RIGHT, name="Study_Fuels"
    )
    bars = [
        series(KEY, rows, n, f"Scenario {s.name}", kit.SCENARIO_COLOURS[s.name][0])
        for n, s in enumerate(scenarios, 1)
    ]
    page.advance()
    chart = Chart(
        kind="column",
        title="Energy delivered",
        series=bars,
        height_px=280,
        y_title=energy.name,
        y_format="#,##0",
    )
    page.draw(chart, left=_RIGHT)
