"""The value of pooling on one sheet: the saving, who gains, and whose stations give way."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Chart, Sheet
from ucp_xl.jobs.studies.pool.pooling import SHARED, Pooling
from ucp_xl.jobs.studies.pool.steps import LABELS
from ucp_xl.jobs.studies.shared import kit
from ucp_xl.report.kit import series, total_row
from ucp_xl.report.layout import Figure, Page
from ucp_xl.report.table import Column, numbers, table_of
from ucp_xl.results.difference import Difference
from ucp_xl.results.totals import NOTICED_MWH, UNMET
from ucp_xl.results.wording import listed, number, rupees

KEY = "study_pool"
_WIDTHS = (18, 17, 17, 17, 17, 17)
_TILES = ((0, 0), (1, 2), (3, 4), (5, 6))
_MOST_AREAS = 6
_NOTES = (
    "Alone, each area meets its load from its own sources and its shares, and trades nothing else. "
    "In the second step its own sources stay as they were, and the shared stations are dispatched "
    "together. In the third, everything is. Lines and reserves bind all three in the same way.",
    "Costs leave out fixed charges, which do not change, and penalties. The solver's tolerance is "
    "the most by which longer searches could change a saving. One area's gain may change by more.",
    "Gains settle each change in trade at the area prices of the last step. The change in a shared "
    "station's output belongs to the holders that had left their share undrawn, or that now give "
    "it up. Congestion rent is what buyers pay more than sellers get, after losses and charges.",
)


def pooling_lines(pooling: Pooling) -> list[str]:
    saving = pooling.saving()
    share = kit.fraction(saving.total_cost, saving.other.variable_cost)
    part = ""
    if share and share > 0 and not saving.same_cost:
        part = f", or {number(100 * share, 2)}% of the cost without fixed charges"
    lines = [
        _sentence("Pooling everything", saving, part),
        _sentence("Pooling only the shared stations", pooling.saving(after="shared_pooled")),
        _sentence("Then pooling all the rest", pooling.saving(before="shared_pooled")),
        *_who_gains(pooling),
    ]
    changes = _changes(pooling.stations)
    for mwh, verb in ((-changes, "give way"), (changes, "run more")):
        most = mwh[mwh > NOTICED_MWH].nlargest(3)
        if names := [_whose(owner, name) for owner, name in most.index]:
            lines.append(f"Stations that {verb}, the most first: {listed(names)}.")
    return lines


def _sentence(subject: str, saving: Difference, part: str = "") -> str:
    change = Difference(saving.other, saving.base)
    if change.same_cost:
        return change.sentence(subject, costs="saves", saves="saves")
    return change.sentence(subject, costs="costs", saves="saves", when=part)


def _whose(owner: str, station: str) -> str:
    return f"{station} (shared)" if owner == SHARED else f"{station} in {owner}"


def _who_gains(pooling: Pooling) -> list[str]:
    gains = sorted(pooling.gains.items(), key=lambda item: -abs(item[1]))
    said = [
        f"{area} {'gains' if gain > 0 else 'loses'} {rupees(abs(gain))}"
        for area, gain in gains[:_MOST_AREAS]
        if round(gain)
    ]
    if round(pooling.congestion_rent):
        said.append(f"the congestion rent is {rupees(pooling.congestion_rent)}")
    text = listed(said, len(said))
    return [f"At area prices, {text}."] if said else []


def _changes(mwh: pd.DataFrame) -> "pd.Series[float]":
    return mwh["all_pooled"] - mwh["alone"]


def pooling_sheet(
    pooling: Pooling, spans: dict[str, Pooling], caption: str, warnings: Sequence[str]
) -> Sheet:
    """`spans` are those that `pooling` is weighted from, if any."""
    names = [*LABELS.values(), *spans, *pooling.stations.index.get_level_values(1)]
    page = kit.titled_page((kit.name_width(names), *_WIDTHS), "What pooling is worth", caption)
    saving = pooling.saving()
    share = kit.fraction(saving.total_cost, saving.other.variable_cost)
    tiles = [
        kit.money_tile("Saving", saving.total_cost),
        Figure("Of the variable cost", share, "0.00%"),
        kit.money_tile("Shared stations", pooling.saving(after="shared_pooled").total_cost),
        kit.money_tile("Congestion rent", pooling.congestion_rent),
    ]
    page.key_figures(tiles, _TILES)
    page.gap()
    for line in pooling_lines(pooling):
        page.text(line)
    kit.warn(page, warnings)
    _steps(page, pooling)
    _gains(page, pooling)
    if spans:
        _spans(page, spans)
    _energy(page, pooling)
    page.gap()
    for note in _NOTES:
        page.text(note, styles.FOOTNOTE)
    return page.sheet(KEY, "Pooling", gridlines=False, landscape=False)


def _steps(page: Page, pooling: Pooling) -> None:
    totals = pooling.totals.values()
    steps = [pooling.saving(after="shared_pooled"), pooling.saving(before="shared_pooled")]
    scale = kit.fine_scale(each.variable_cost for each in totals)
    unmet = {u.label: [getattr(each, key) for each in totals] for key, u in UNMET.items()}
    table = table_of(
        [
            Column("Step", list(LABELS.values()), styles.TEXT),
            kit.money("Variable cost", [each.variable_cost for each in totals], scale),
            kit.money("Saving on the step before", [None, *(s.total_cost for s in steps)], scale),
            kit.money("Solver's tolerance", [None, *(s.gaps_rs for s in steps)], scale),
            *(
                numbers(f"{name} (MWh)", mwh, kit.SIGNED_MWH)
                for name, mwh in list(unmet.items())[:3]
            ),
        ]
    )
    kit.section(page, "The three steps")
    page.table(table, name="Study_Pool")


def _gains(page: Page, pooling: Pooling) -> None:
    areas, gains = pooling.areas, [*pooling.gains.values(), pooling.congestion_rent]
    scale, energy = (
        styles.money_scale(max(map(abs, gains))),
        styles.energy_scale(areas["all_pooled"].max()),
    )
    table = table_of(
        [
            Column("Area", [*areas.index, "Congestion rent"], styles.TEXT),
            kit.money("Gain", gains, scale, replace(kit.SIGNED, bold=True)),
            kit.money("On its own sources", [*areas["own_sources"], None], scale),
            kit.money("On its shares", [*areas["shares"], None], scale),
            *(
                kit.figures(
                    f"Net import, {label.lower()} ({energy.name})",
                    [*areas[step].round(3), None],
                    kit.SIGNED_MWH,
                    energy.size,
                )
                for step, label in LABELS.items()
            ),
        ]
    )
    table.rows.append(total_row(table, f"({scale.name})"))
    kit.section(page, "Who gains")
    rows = kit.table_with_total(page, table, "Study_PoolGains")
    bars = [series(KEY, rows, 1, "Gain", kit.BLUE)]
    title = "Gain from pooling everything"
    page.draw(Chart(kind="column", title=title, series=bars, y_title=scale.name, height_px=240))


def _spans(page: Page, spans: dict[str, Pooling]) -> None:
    savings = [pooling.saving() for pooling in spans.values()]
    scale = kit.fine_scale(saving.other.variable_cost for saving in savings)
    shared = [pooling.saving(after="shared_pooled").total_cost for pooling in spans.values()]
    shares = [kit.fraction(s.total_cost, s.other.variable_cost) for s in savings]
    table = table_of(
        [
            Column("Span", list(spans), styles.TEXT),
            kit.money("Variable cost alone", [s.other.variable_cost for s in savings], scale),
            kit.money("Saving, shared stations", shared, scale),
            kit.money("Saving, everything", [s.total_cost for s in savings], scale),
            kit.figures("Of the variable cost", shares, kit.FINE_PERCENT),
            kit.money("Solver's tolerance", [s.gaps_rs for s in savings], scale),
        ]
    )
    kit.section(page, "Each span, before weighting")
    page.table(table, name="Study_PoolSpans")


def _energy(page: Page, pooling: Pooling) -> None:
    stations = pooling.stations
    scale = styles.energy_scale(stations["alone"].max())
    moved = stations[stations.max(axis=1) - stations.min(axis=1) > NOTICED_MWH]
    moved = moved.loc[_changes(moved).sort_values(kind="stable").index]

    def energies(mwh: pd.DataFrame) -> list[Column]:
        columns = {label: mwh[step] for step, label in LABELS.items()} | {"Change": _changes(mwh)}
        return [
            numbers(f"{label} ({scale.name})", values.round(3) / scale.size, kit.SIGNED_MWH)
            for label, values in columns.items()
        ]

    owners = stations.groupby(level=0, sort=False).sum()
    kit.section(page, "Whose sources give way")
    table = table_of([Column("Owner", list(owners.index), styles.TEXT), *energies(owners)])
    page.table(table, name="Study_PoolOwners")
    kit.section(
        page, "Stations that run differently" if len(moved) else "No station's energy moves"
    )
    owner, name = (list(moved.index.get_level_values(level)) for level in (0, 1))
    names = [Column("Station", name, styles.TEXT), Column("Owner", owner, styles.TEXT)]
    page.table(table_of([*names, *energies(moved)]), name="Study_PoolStations")
