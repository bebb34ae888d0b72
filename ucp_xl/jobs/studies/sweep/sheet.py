"""The cases of a sweep, on one sheet."""

from collections.abc import Callable, Sequence

from ucp_xl.case import Case
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Chart, Sheet
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.jobs.studies.shared import kit
from ucp_xl.jobs.studies.shared.batch import Failure
from ucp_xl.jobs.studies.sweep.cases import Swept
from ucp_xl.report.captions import caption
from ucp_xl.report.fuels import fuel_colours
from ucp_xl.report.kit import series
from ucp_xl.report.layout import Page
from ucp_xl.report.table import Column, table_of

KEY = "study_sweep"
_FIGURE_COLUMNS = 9


def sweep_lines(cases: Sequence[Swept | Failure]) -> list[str]:
    solved = [case for case in cases[1:] if isinstance(case, Swept)]
    return [case.difference.comparison(case.name, "the workbook as it stands") for case in solved]


def sweep_sheet(base: Case, cases: Sequence[Swept | Failure], warnings: Sequence[str]) -> Sheet:
    def each(value: Callable[[Swept], float | None]) -> list[float | None]:
        return [value(case) if isinstance(case, Swept) else None for case in cases]

    solved = [case for case in cases if isinstance(case, Swept)]
    scale = kit.fine_scale(case.totals.total_cost for case in solved)
    fuels = fuel_colours(fuel for case in solved for fuel in case.mwh_by_fuel)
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
    page = kit.titled_page(widths, "Cases compared", caption(base))
    for line in sweep_lines(cases):
        page.text(line)
    kit.warn(page, warnings)
    page.gap()
    rows = page.table(table, name="Study_Sweep")
    page.gap()
    bars = [series(KEY, rows, 2, "Change", kit.BLUE)]
    title = "Change in total cost"
    page.draw(Chart(kind="column", title=title, series=bars, y_title=scale.name, height_px=260))
    _mix(page, solved, fuels)
    return page.sheet(KEY, "Sweep", gridlines=False, landscape=False)


def _remark(case: Swept | Failure) -> str | None:
    return (case.changes or None) if isinstance(case, Swept) else "Not solved"


def _mix(page: Page, cases: Sequence[Swept], fuels: dict[str, str]) -> None:
    energy = styles.energy_scale(cases[0].totals.served_mwh)
    columns = [
        kit.figures(
            f"{fuel} ({energy.name})",
            [case.mwh_by_fuel.get(fuel, 0.0) for case in cases],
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
