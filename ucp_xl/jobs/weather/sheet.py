"""The Weather sheet: what each source and site could give, and when."""

from collections.abc import Sequence

import numpy as np

from ucp_xl.case import Timeline
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Chart, Sheet
from ucp_xl.jobs.weather.profiles import Profile, Profiles
from ucp_xl.jobs.weather.totals import Total
from ucp_xl.jobs.weather.wind import WindFarm
from ucp_xl.report.fuels import fuel_colours
from ucp_xl.report.kit import series
from ucp_xl.report.layout import Page
from ucp_xl.report.months import months_of
from ucp_xl.report.table import Column, Table, numbers, ratio, table_of
from ucp_xl.results.wording import counted, span

_KEY = "weather"
_CHART_ROWS = 15
_MOST_DAYS = 31
"""A longer span is shown by month."""


def weather_sheet(profiles: Profiles, totals: Sequence[Total], warnings: Sequence[str]) -> Sheet:
    timeline = profiles.timeline
    longest = max(len(text) for p in profiles.sites for text in (p.site.source, p.site.district))
    names = min(max(longest + 2, 14), 32)
    page = Page([names, names, *[13] * max(6, len(totals) - 1)])
    sites = counted(len(profiles.sites), "site")
    page.title("Wind and solar from weather", f"{span(timeline, 0, timeline.periods)}; {sites}")
    for warning in warnings:
        page.text(warning, styles.WARNING)
    page.gap()
    page.table(_sources(totals, timeline), name="Result_Weather")

    # The charts come before the tables that they draw on, so their rows are filled in later.
    page.gap()
    charts_at = page.row
    for _ in range(2 * _CHART_ROWS):
        page.advance()
    page.heading("Sites")
    page.table(_sites(profiles), name="Result_WeatherSites")
    page.gap()
    for text in (*_assumptions(profiles), *profiles.notes):
        page.text(text, styles.FOOTNOTE)

    times = timeline.times()
    by_month = timeline.periods * timeline.hours > 24 * _MOST_DAYS
    step = "month" if by_month else "day"
    labels = _month_labels(timeline) if by_month else [f"{time:%d %b}" for time in times]
    drawn = []
    for by, groups in ((step, labels), ("hour", [f"{time:%H}" for time in times])):
        page.gap()
        page.heading(f"Mean output by {by} (MW)")
        table = _means(by.title(), groups, totals)
        rows = page.table(table, name="Result_Weather" + ("Hours" if by == "hour" else "Calendar"))
        colours = enumerate(_colours(totals), start=1)
        chart = Chart(
            series=[series(_KEY, rows, n, table.header[n], colour) for n, colour in colours],
            kind="stacked column",
            title=f"Mean output by {by}",
            x_title="Hour beginning" if by == "hour" else "",
            y_title="MW",
            from_zero=True,
            y_format="#,##0",
            label_every=1 if by == "hour" else 1 + len(table.rows) // 16,
            height_px=270,
        )
        drawn.append(chart)
    for index, chart in enumerate(drawn):
        page.row = charts_at + index * _CHART_ROWS
        page.draw(chart)
    return page.sheet(_KEY, "Weather", gridlines=False, landscape=False)


def _month_labels(timeline: Timeline) -> list[str]:
    return [
        month.marked_label for month in months_of(timeline) for _ in range(month.first, month.stop)
    ]


def _sources(totals: Sequence[Total], timeline: Timeline) -> Table:
    scale = styles.energy_scale(max(total.potential_mwh for total in totals))
    capacity = np.array([total.capacity_mw for total in totals])
    potential = np.array([total.potential_mwh for total in totals])
    actual = np.array([total.actual_mwh for total in totals], dtype=float)
    utilisation = np.array([total.utilisation for total in totals], dtype=float)
    full = capacity * timeline.periods * timeline.hours
    return table_of(
        [
            Column("Source", [total.name for total in totals], styles.TEXT),
            Column("Kind", [total.kind for total in totals], styles.TEXT),
            numbers("Capacity (MW)", capacity, styles.WHOLE),
            numbers("Peak (MW)", [total.mw.max() for total in totals], styles.WHOLE),
            numbers(f"Potential ({scale.name})", potential / scale.size, styles.TENTHS),
            numbers("Capacity factor", ratio(potential, full), styles.PERCENT),
            numbers(f"Actual ({scale.name})", actual / scale.size, styles.TENTHS),
            numbers("Utilisation", utilisation / 100, styles.PERCENT),
        ]
    )


def _sites(profiles: Profiles) -> Table:
    parts, timeline = profiles.sites, profiles.timeline
    capacity = np.array([part.site.capacity_mw for part in parts])
    potential = np.array([part.mw.sum() * timeline.hours for part in parts])
    scale = styles.energy_scale(potential.max())
    full = capacity * timeline.periods * timeline.hours
    speeds = np.array([part.hub_speed for part in parts], dtype=float)
    sunshine = np.array([part.sunshine for part in parts], dtype=float)
    return table_of(
        [
            Column("Source", [part.site.source for part in parts], styles.TEXT),
            Column("District", [part.site.district for part in parts], styles.TEXT),
            numbers("Capacity (MW)", capacity, styles.WHOLE),
            numbers("Peak (MW)", [part.mw.max() for part in parts], styles.WHOLE),
            numbers(f"Potential ({scale.name})", potential / scale.size, styles.TENTHS),
            numbers("Capacity factor", ratio(potential, full), styles.PERCENT),
            numbers("Wind at hub (m/s)", speeds, styles.HUNDREDTHS),
            numbers("Sunshine (kWh/m²/day)", sunshine, styles.HUNDREDTHS),
        ]
    )


def _means(header: str, groups: Sequence[str], totals: Sequence[Total]) -> Table:
    labels = sorted(set(groups)) if header == "Hour" else list(dict.fromkeys(groups))
    place = {label: index for index, label in enumerate(labels)}
    at = [place[group] for group in groups]
    means = [
        numbers(total.name, np.bincount(at, total.mw) / np.bincount(at), styles.WHOLE)
        for total in totals
    ]
    return table_of([Column(header, labels, styles.TEXT), *means])


def _colours(totals: Sequence[Total]) -> list[str]:
    """The first source of each kind has that fuel's colour, and the others spare ones."""
    fuels: list[str] = []
    for total in totals:
        fuels.append(f"#{len(fuels)}" if total.kind in fuels else total.kind)
    colours = fuel_colours(fuels)
    return [colours[fuel] for fuel in fuels]


def _assumptions(profiles: Profiles) -> list[str]:
    districts: dict[tuple[str, str], list[str]] = {}
    for part in profiles.sites:
        districts.setdefault((part.site.source, _design(part)), []).append(part.site.district)
    return [f"{source} in {', '.join(at)}: {text}." for (source, text), at in districts.items()]


def _design(profile: Profile) -> str:
    farm = profile.site.farm
    if isinstance(farm, WindFarm):
        turbine = (
            f"a {max(farm.curve.kw):,g} kW turbine" if farm.curve else "the default 2 MW turbine"
        )
        words = (
            f"{turbine}. Wind measured at {farm.measured_at_m:g} m is scaled to a "
            f"{farm.hub_m:g} m hub with a shear exponent of {farm.shear:g}"
        )
    else:
        tilt = "the latitude" if farm.tilt is None else f"{farm.tilt:g}°"
        facing = "the equator" if farm.azimuth is None else f"{farm.azimuth:g}°"
        mount = (
            "single-axis tracking" if farm.tracking else f"panels tilted at {tilt}, facing {facing}"
        )
        if profile.sunshine is None:
            mount = "the panels chosen in PVGIS"
        words = f"{mount}. The DC/AC ratio is {farm.dc_to_ac:g}"
    return f"{words}. Losses are {farm.losses * 100:g}%"
