"""The cases of a sweep, on one sheet."""

import math
from collections.abc import Callable, Sequence

from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Area, Chart, Sheet, Style
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.jobs.studies.shared import kit
from ucp_xl.jobs.studies.shared.batch import Failure
from ucp_xl.jobs.studies.sweep.cases import Swept
from ucp_xl.jobs.studies.sweep.findings import sweep_lines
from ucp_xl.report.fuels import fuel_colours
from ucp_xl.report.kit import series
from ucp_xl.report.layout import Page
from ucp_xl.report.table import Column, table_of
from ucp_xl.results.wording import listed

KEY = "study_sweep"
_FIGURE_COLUMNS = 9


def sweep_sheet(caption: str, cases: Sequence[Swept | Failure], warnings: Sequence[str]) -> Sheet:
    def each(value: Callable[[Swept], float | None]) -> list[float | None]:
        return [value(case) if isinstance(case, Swept) else None for case in cases]

    solved = [case for case in cases if isinstance(case, Swept)]
    scale = styles.money_scale(solved[0].totals.total_cost)
    fuels = fuel_colours(fuel for case in solved for fuel in case.run.mwh_by_fuel)
    names = [case.name if isinstance(case, Swept) else case.label for case in cases]
    table = table_of(
        [
            Column("Case", names, styles.TEXT),
            kit.money("Total cost", each(lambda c: c.totals.total_cost), scale),
            kit.money("Change", each(lambda c: c.difference.total_cost), scale),
            kit.figures(
                "Change, of total cost",
                each(lambda c: kit.fraction(c.difference.total_cost, c.difference.base.total_cost)),
                kit.FINE_PERCENT,
            ),
            kit.figures(
                "Weighted cost (Rs/kWh)",
                each(lambda c: kit.fraction(c.totals.total_cost, c.totals.served_mwh)),
                kit.FINE_RATE,
                KWH_PER_MWH,
            ),
            kit.figures(
                "Demand not met (MWh)", each(lambda c: c.totals.shortage_mwh), kit.SIGNED_MWH
            ),
            kit.figures(
                "Reserve short (MWh)",
                each(lambda c: c.totals.reserve_shortfall_mwh),
                kit.SIGNED_MWH,
            ),
            kit.figures("Curtailed (MWh)", each(lambda c: c.totals.curtailed_mwh), kit.SIGNED_MWH),
            kit.figures("Gap", each(lambda c: c.totals.gap), kit.GAP),
            Column("What changes", [_remark(case) for case in cases], kit.REMARK),
        ]
    )
    widths = (
        kit.name_width(names),
        *[12] * (_FIGURE_COLUMNS - 1),
        36,
        *[12] * (len(fuels) - _FIGURE_COLUMNS),
    )
    page = kit.titled_page(widths, "Cases compared", caption)
    for line in sweep_lines(cases):
        page.text(line)
    kit.warn(page, warnings)
    page.gap()
    rows = page.table(table, name="Study_Sweep")
    beside = _beside_cost(page, solved, scale)
    page.gap()
    bars, title = [series(KEY, rows, 2, "Change", kit.BLUE)], "Change in total cost"
    if solved[0].unserved_price is not None:
        bars = [series(KEY, beside, 2, "Change", kit.BLUE)]
        title += ", with unserved energy"
    page.draw(Chart(kind="column", title=title, series=bars, y_title=scale.name, height_px=260))
    _mix(page, solved, fuels)
    return page.sheet(KEY, "Sweep", gridlines=False, landscape=False)


def _remark(case: Swept | Failure) -> str | None:
    return (case.variant.changes or None) if isinstance(case, Swept) else "Not solved"


def _beside_cost(page: Page, cases: Sequence[Swept], scale: styles.Scale) -> Area:
    def column(header: str, value: Callable[[Swept], float | None], style: Style) -> Column:
        return kit.figures(header, map(value, cases), style)

    def obligation(case: Swept) -> float | None:
        return None if case.variant.obligation is None else case.variant.obligation / 100

    energy, priced = styles.energy_scale(cases[0].totals.served_mwh), cases[0].unserved_price
    columns = [
        Column("Case", [case.name for case in cases], styles.TEXT),
        kit.money("Cost with unserved energy", [c.judged_cost for c in cases], scale),
        kit.money("Change", [c.judged_change for c in cases], scale),
        column("Peak shortage (MW)", lambda c: c.run.shortage_peak_mw, kit.SIGNED_MWH),
        column("Hours of shortage", lambda c: c.run.shortage_hours, kit.SIGNED_MWH),
        column("CO2 (t)", lambda c: c.run.co2_tonnes, styles.WHOLE),
        column("Renewable share", lambda c: c.run.renewable_share, kit.FINE_PERCENT),
        column("Obligation", obligation, kit.FINE_PERCENT),
        kit.figures(
            f"Short of it ({energy.name})",
            [case.renewable_short_mwh for case in cases],
            kit.SIGNED_MWH,
            energy.size,
        ),
    ]
    if priced is None:
        del columns[1:3]
    kit.section(page, "Shortage, CO2 and renewables")
    rows = page.table(table_of(columns), name="Study_SweepOutcomes")
    green = list(dict.fromkeys(name for case in cases for name in case.run.renewable_mwh))
    lacking = [name for case in cases for name, t in case.run.co2.items() if math.isnan(t)]
    notes = [f"The renewable share counts {listed(green, 12) or 'no source'}, after curtailment."]
    if lacking:
        notes.append(f"CO2 leaves out {listed(list(dict.fromkeys(lacking)))}: no factor is given.")
    if any(case.variant.case.market or case.variant.case.trades for case in cases):
        notes.append("Trades and the exchange count towards neither.")
    page.text(" ".join(notes), styles.FOOTNOTE)
    return rows


def _mix(page: Page, cases: Sequence[Swept], fuels: dict[str, str]) -> None:
    energy = styles.energy_scale(cases[0].totals.served_mwh)
    columns = [
        kit.figures(
            f"{fuel} ({energy.name})",
            [case.run.mwh_by_fuel.get(fuel, 0.0) for case in cases],
            kit.SIGNED_MWH,
            energy.size,
        )
        for fuel in fuels
    ]
    kit.section(page, "Where the energy comes from")
    table = table_of([Column("Case", [case.name for case in cases], styles.TEXT), *columns])
    rows = page.table(table, name="Study_SweepFuels")
    page.gap()
    stack = [series(KEY, rows, n, fuel, fuels[fuel]) for n, fuel in enumerate(fuels, 1)]
    page.draw(
        Chart(
            kind="stacked column",
            title="Energy delivered",
            series=stack,
            y_title=energy.name,
            y_format="#,##0",
        )
    )
