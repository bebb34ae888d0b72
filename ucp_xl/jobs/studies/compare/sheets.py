"""The saving over merit order: how much, from what, and in which units and hours."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Chart, Sheet
from ucp_xl.jobs.studies.compare.saving import NoSaving, Saving
from ucp_xl.jobs.studies.shared import kit
from ucp_xl.report.captions import caption
from ucp_xl.report.kit import series
from ucp_xl.report.layout import HEADER_ROW, Figure, Page, table_page
from ucp_xl.report.table import Column, numbers, table_of
from ucp_xl.results.sources import source_totals
from ucp_xl.results.states import unit_states
from ucp_xl.results.totals import UNMET
from ucp_xl.results.wording import listed, number, rupees

_WIDTHS = (12, 12, 12, 12, 13, 13, 12, 12)
_TILES = ((0, 0), (1, 2), (3, 4), (5, 8))
_MOST_NAMES = 5


def saving_lines(saving: Saving | NoSaving) -> list[str]:
    if isinstance(saving, NoSaving):
        return ["The saving over merit order is not known, as merit order gave no schedule."]
    difference = saving.difference
    if difference.same_cost:
        headline = "The least-cost schedule and merit order cost the same."
    elif saving.rupees < 0:
        headline = f"Merit order costs {rupees(-saving.rupees)} less than the least-cost schedule."
    else:
        headline = f"The least-cost schedule saves {rupees(saving.rupees)} over merit order."
        if saving.of_total and saving.of_variable:
            headline += (
                f" That is {number(100 * saving.of_total, 2)}% of the total cost, or "
                f"{number(100 * saving.of_variable, 2)}% without fixed charges."
            )
    lines = [
        headline,
        difference.tolerance_sentence(),
        difference.unmet_sentence("In merit order, "),
    ]
    return [line for line in lines if line]


def saving_sheets(
    saving: Saving | NoSaving, warnings: Sequence[str], scenario: str = "", heading: str = ""
) -> list[Sheet]:
    """The saving, then its periods. In the year's study, `scenario` ends their names.

    `heading` replaces the first sheet's caption.
    """
    suffix, tab = (f"_{scenario}", f"Saving {scenario}") if scenario else ("", "Saving")
    key, case = f"study_saving{suffix.lower()}", saving.optimal.case
    periods_key, periods_tab = f"study_saving_periods{suffix.lower()}", f"{tab} by period"
    page = kit.titled_page(
        (kit.name_width(case.sources.names), *_WIDTHS),
        "Saving over merit order",
        heading or caption(case),
    )
    if isinstance(saving, NoSaving):
        # Both sheets are still written, or an earlier run's saving would pass for this one's.
        page.text(" ".join(saving_lines(saving)))
        kit.warn(page, warnings)
        return [
            page.sheet(key, tab, gridlines=False),
            page.sheet(periods_key, periods_tab, gridlines=False),
        ]
    _summary(page, saving, warnings, key, suffix)
    return [
        page.sheet(key, tab, gridlines=False, landscape=False),
        _periods(saving, suffix).sheet(periods_key, periods_tab, freeze=(HEADER_ROW + 1, 1)),
    ]


def _summary(page: Page, saving: Saving, warnings: Sequence[str], key: str, suffix: str) -> None:
    short = saving.difference.unmet_mwh["shortage_mwh"]
    tiles = [
        kit.money_tile("Saving", saving.rupees),
        Figure("Of total cost", saving.of_total, "0.00%"),
        Figure("Without fixed charges", saving.of_variable, "0.00%"),
        Figure("Extra shortage in merit order (MWh)", short, "#,##0.0", short != 0),
    ]
    page.key_figures(tiles, _TILES)
    page.gap()
    page.text(" ".join(saving_lines(saving)))
    kit.warn(page, warnings)
    _parts(page, saving, key, suffix)
    _sources(page, saving, suffix)
    page.gap()
    page.text(
        "Both schedules keep every rule and use the same cost curves. The costs leave out the "
        "penalties for shortage, reserve shortfall and curtailment.",
        styles.FOOTNOTE,
    )


def _parts(page: Page, saving: Saving, key: str, suffix: str) -> None:
    difference = saving.difference
    optimal, merit = difference.base, difference.other
    names, scale = kit.part_names([optimal, merit]), styles.money_scale(merit.total_cost)
    saved = [*(difference.parts[name] for name in names), saving.rupees]
    table = table_of(
        [
            Column("Part", [*names, "Total cost"], styles.TEXT),
            *(
                kit.money(label, [*(of.parts.get(n, 0.0) for n in names), of.total_cost], scale)
                for label, of in (("Merit order", merit), ("Least cost", optimal))
            ),
            kit.money("Saving", saved, scale),
        ]
    )
    kit.section(page, "Where the saving comes from")
    rows = kit.table_with_total(page, table, f"Study_Saving{suffix}")
    unmet = table_of(
        [
            Column("Not priced", [unmet.label for unmet in UNMET.values()], styles.TEXT),
            *(
                numbers(f"{label} (MWh)", [getattr(of, k) for k in UNMET], kit.SIGNED_MWH)
                for label, of in (("Merit order", merit), ("Least cost", optimal))
            ),
            numbers("Difference (MWh)", [difference.unmet_mwh[k] for k in UNMET], kit.SIGNED_MWH),
        ]
    )
    page.table(unmet, name=f"Study_SavingUnmet{suffix}")
    page.gap()
    bars = [series(key, rows, 3, "Saving", kit.BLUE)]
    title = "Saving by part"
    page.draw(Chart(kind="column", title=title, series=bars, y_title=scale.name, height_px=240))


def _sources(page: Page, saving: Saving, suffix: str) -> None:
    results, case = (saving.merit, saving.optimal), saving.optimal.case
    merit, optimal = (source_totals(result) for result in results)
    mwh = np.array([merit.delivered_mwh, optimal.delivered_mwh])
    saved = merit.variable - optimal.variable

    def of_units(values: np.ndarray) -> np.ndarray:
        column = np.full(len(saved), np.nan)
        column[case.sources.units] = values
        return column

    hours = [
        of_units(on.sum(axis=1) * case.timeline.hours)
        for on in (saving.only_merit, saving.only_optimal)
    ]
    starts = [of_units(unit_states(case, r.schedule).starts.sum(axis=1)) for r in results]
    energy, scale = styles.energy_scale(mwh.max() / 10), kit.fine_scale(saved)
    table = table_of(
        [
            Column("Source", merit.names, styles.TEXT),
            numbers(f"Merit order ({energy.name})", mwh[0] / energy.size, kit.SIGNED_MWH),
            numbers(f"Least cost ({energy.name})", mwh[1] / energy.size, kit.SIGNED_MWH),
            numbers(f"Change ({energy.name})", (mwh[1] - mwh[0]) / energy.size, kit.SIGNED_MWH),
            kit.money("Saving", saved, scale),
            numbers("On only in merit order (h)", hours[0], kit.SIGNED_MWH),
            numbers("On only at least cost (h)", hours[1], kit.SIGNED_MWH),
            numbers("Starts, merit order", starts[0], styles.WHOLE),
            numbers("Starts, least cost", starts[1], styles.WHOLE),
        ]
    )
    differs = (abs(mwh[0] - mwh[1]) > 0.05) | (abs(saved) > 0.5) | (hours[0] + hours[1] > 0)
    order = [row for row in np.argsort(-saved, kind="stable") if differs[row]]
    kit.section(page, "Sources that run differently" if order else "Every source runs the same")
    shown = replace(table, rows=[table.rows[row] for row in order])
    page.table(shown, name=f"Study_SavingSources{suffix}")


def _periods(saving: Saving, suffix: str) -> Page:
    case = saving.optimal.case
    merit, optimal = saving.merit.costs, saving.optimal.costs

    def units(header: str, on: np.ndarray) -> Column:
        names = ([case.units[row].name for row in np.flatnonzero(period)] for period in on.T)
        return Column(header, [listed(n, _MOST_NAMES) or None for n in names], styles.TEXT)

    table = table_of(
        [
            Column("Time", case.timeline.times(), styles.TIME),
            units("On only in merit order", saving.only_merit),
            units("On only at least cost", saving.only_optimal),
            numbers("Merit order (Rs)", merit.total_by_period, styles.WHOLE),
            numbers("Least cost (Rs)", optimal.total_by_period, styles.WHOLE),
            numbers("Saving (Rs)", saving.by_period, styles.WHOLE),
            numbers(
                "More demand not met in merit order (MW)",
                merit.shortage_mw - optimal.shortage_mw,
                kit.SIGNED_MWH,
            ),
        ]
    )
    widths = (18, 52, 52, 14, 14, 14, 16)
    page = table_page(table, "Saving in each period", caption(case), widths=widths)
    page.table(table, name=f"Study_SavingPeriods{suffix}")
    return page
