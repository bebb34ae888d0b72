"""The risk by month, hour and area, on one sheet."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ucp_xl.case import Floats, Timeline
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Shading, Sheet, Style
from ucp_xl.jobs.studies.adequacy.findings import Adequacy, percent
from ucp_xl.jobs.studies.shared import kit
from ucp_xl.report.captions import caption
from ucp_xl.report.layout import Figure, Page
from ucp_xl.report.months import Month, months_of
from ucp_xl.report.table import Column, Table, numbers, ratio, table_of

KEY = "study_adequacy"
_FINE_PERCENT = Style(number_format="0.000%", align="right")
# Each fill is for cells above this share of the largest. The first that applies is drawn.
_HEAT = (
    (0.6, styles.RED, styles.WHITE),
    (0.3, "#EE8A6B", None),
    (0.1, kit.PALE_ORANGE, None),
    (0.01, "#FDF1DC", None),
)


def adequacy_sheet(found: Adequacy, warnings: Sequence[str], assumed: Sequence[str]) -> Sheet:
    case, risk = found.fleet.case, found.risk
    months = months_of(case.timeline)
    names = [*case.area_index.names, *(credit.name for credit in found.credits)]
    widths = (kit.name_width(names), *[10.5] * max(len(months), 12))
    page = kit.titled_page(widths, "Adequacy when units trip", caption(case))
    tiles = [
        Figure("Hours short (LOLE)", risk.lole_hours, "#,##0.00"),
        Figure(f"LOLP (target {percent(found.target)})", risk.lolp, "0.000%", not found.met),
        Figure("Unserved energy (MWh)", risk.eens_mwh, styles.TENTHS.number_format),
        Figure("Firm MW needed", max(0.0, found.firm_mw), "#,##0.0", not found.met),
    ]
    page.key_figures(tiles, [(0, 1), (2, 5), (6, 9), (10, 12)])
    page.gap()
    for line in found.lines():
        page.text(line)
    kit.warn(page, warnings)

    load = found.fleet.load_mw()
    parts = [slice(month.first, month.stop) for month in months] + [slice(None)]
    series = np.array([risk.chance, risk.area_short_mw.sum(axis=0), load.sum(axis=0)])
    labels = [*(month.marked_label for month in months), "Total"]
    kit.section(page, "By month")
    table = _risk_table("Month", labels, [series[:, part] for part in parts], risk.hours)
    kit.table_with_total(page, table, "Study_Adequacy")
    if case.areas:
        page.heading("By area")
        by_area = list(np.stack([risk.area_chance, risk.area_short_mw, load], axis=1))
        table = _risk_table("Area", case.area_index.names, by_area, risk.hours)
        page.table(table, name="Study_AdequacyAreas")
    if found.credits:
        kit.section(page, "Capacity credit: the firm MW that would take its place at the target")
        page.table(_credit_table(found), name="Study_CapacityCredit")
    for heading, name, values, decimals in (
        ("Hours short", "Study_HoursShort", risk.chance * risk.hours, "0.000"),
        ("Unserved energy (MWh)", "Study_Unserved", risk.unserved_mwh, "#,##0.0"),
    ):
        kit.section(page, f"{heading}, by hour of the day and month")
        _heat_map(page, _by_hour_and_month(case.timeline, months, values), months, name, decimals)
    assumed_section(page, assumed)
    return page.sheet(KEY, "Adequacy", gridlines=False, landscape=False)


def assumed_section(page: Page, assumed: Sequence[str]) -> None:
    kit.section(page, "What is assumed")
    for sentence in assumed:
        page.text(sentence, styles.FOOTNOTE)


def _risk_table(what: str, labels: Sequence[str], parts: Sequence[Floats], hours: float) -> Table:
    """Each part has the chance, the shortage and the load, by period."""
    short_hours, unserved, energy = np.array([part.sum(axis=1) for part in parts]).T * hours
    return table_of(
        [
            Column(what, labels, styles.TEXT),
            numbers("Peak load (MW)", [part[2].max() for part in parts], styles.WHOLE),
            numbers("Hours short", short_hours, kit.FINE_RATE),
            numbers("LOLP", [part[0].mean() for part in parts], _FINE_PERCENT),
            numbers("Unserved (MWh)", unserved, styles.TENTHS),
            numbers(
                "Share of energy",
                ratio(unserved, energy),
                replace(_FINE_PERCENT, number_format="0.0000%"),
            ),
        ]
    )


def _credit_table(found: Adequacy) -> Table:
    most, credit = np.array([(each.most_mw, each.credit_mw) for each in found.credits]).T
    return table_of(
        [
            Column("Source", [each.name for each in found.credits], styles.TEXT),
            numbers("Most given (MW)", most, styles.TENTHS),
            numbers("Credit (MW)", credit, styles.TENTHS),
            numbers("Share", ratio(credit, most), styles.PERCENT),
        ]
    )


def _by_hour_and_month(timeline: Timeline, months: Sequence[Month], values: Floats) -> Floats:
    """A period counts in the hour in which it starts. NaN where none does."""
    hour = np.array([time.hour for time in timeline.times()])
    sums = np.full((24, len(months)), np.nan)
    for column, month in enumerate(months):
        hours = hour[month.first : month.stop]
        sums[hours, column] = np.bincount(hours, values[month.first : month.stop])[hours]
    return sums


def _heat_map(page: Page, sums: Floats, months: Sequence[Month], name: str, digits: str) -> None:
    least_shown = 0.5 / 10 ** len(digits.partition(".")[2])
    style = Style(number_format=f'[<{least_shown:f}]"-";{digits}', align="center")
    columns = [
        numbers(month.label, each, style) for month, each in zip(months, sums.T, strict=True)
    ]
    hours = Column("Hour from", [f"{hour:02}:00" for hour in range(24)], styles.TEXT)
    cells = replace(page.table(table_of([hours, *columns]), name=name), left=1)
    for share, fill, colour in _HEAT:
        above = max(share * float(np.nanmax(sums)), least_shown)
        page.shadings.append(Shading(cells, above, fill, colour))
