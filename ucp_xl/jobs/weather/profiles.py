"""Each site's output over the workbook's periods."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ucp_xl.case import Floats, Timeline
from ucp_xl.cells.words import listed
from ucp_xl.jobs.weather.clock import Alignment, align, hours_from_solar_noon
from ucp_xl.jobs.weather.reading import read_weather
from ucp_xl.jobs.weather.record import Record
from ucp_xl.jobs.weather.sites import Site
from ucp_xl.jobs.weather.wind import UNSTATED_HEIGHT_M, WindFarm

# The sun's own wander over the year is about a quarter of an hour; cloud adds a little.
_NOON_TOLERANCE_HOURS = 0.75


@dataclass(frozen=True, eq=False)
class Profile:
    site: Site
    mw: Floats
    hub_speed: float | None
    """The mean, in m/s."""
    sunshine: float | None
    """On level ground, in kWh/m2 a day. None for wind, or a file with a plane of its own."""


@dataclass(frozen=True)
class Profiles:
    timeline: Timeline
    sites: Sequence[Profile]
    notes: Sequence[str]
    warnings: Sequence[str]

    def of(self, source: str) -> list[Profile]:
        return [profile for profile in self.sites if profile.site.source == source]


def site_profiles(
    sites: Sequence[Site],
    timeline: Timeline,
    utc_offset: float,
    progress: Callable[[str, float], None],
) -> Profiles:
    records: dict[tuple[Path, float | None], Record] = {}
    profiles, warnings = [], []
    # Many districts' files usually have the same things to be said of them.
    notes: dict[str, dict[str, None]] = {}
    for done, site in enumerate(sites):
        progress(f"{site.kind} in {site.district}", done / len(sites))
        if (key := (site.file, site.utc_offset)) not in records:
            records[key] = read_weather(*key)
        record = records[key].timed_for_sunshine() if site.kind == "Solar" else records[key]
        alignment = align(record, timeline, utc_offset)
        profiles.append(_profile(site, record, alignment))
        for text in _notes(record, alignment, utc_offset):
            notes.setdefault(text, {})[record.file] = None
        warnings += [f"{record.file}: {text}" for text in _warnings(site, records[key])]
        warnings += [
            f"No time zone is UTC{hours:+g}, but it is used. Give the UTC offset in hours: "
            "IST, which is 5:30 ahead, is 5.5."
            for hours in (record.utc_offset, utc_offset)
            if hours * 4 % 1
        ]
    return Profiles(
        timeline,
        profiles,
        [f"{listed(files, most=3)}: {text}" for text, files in notes.items()],
        list(dict.fromkeys(warnings)),
    )


def _profile(site: Site, record: Record, alignment: Alignment) -> Profile:
    speed = sunshine = None
    if isinstance(site.farm, WindFarm):
        name, stated = record.wind_nearest(site.farm.measured_at_m or site.farm.hub_m)
        height = stated or site.farm.measured_at_m or UNSTATED_HEIGHT_M
        farm, measured = replace(site.farm, measured_at_m=height), record.column(name)
        site, output = replace(site, farm=farm), farm.output(measured)
        speed = float(alignment.on_periods(farm.hub_speed(measured)).mean())
    else:
        output = site.farm.output(record)
        if not record.has_own_plane:
            sunshine = float(alignment.on_periods(record.column("GHI")).mean()) * 24 / 1000
    # Power is averaged, never speed: the curve is far from straight.
    mw = alignment.on_periods(output).clip(min=0) * site.capacity_mw
    return Profile(site, mw, speed, sunshine)


def _notes(record: Record, alignment: Alignment, utc_offset: float) -> Iterator[str]:
    if record.utc_offset != utc_offset:
        yield f"the times were changed from UTC{record.utc_offset:+g} to UTC{utc_offset:+g}."
    if years := alignment.other_years:
        yield f"the weather of {listed(map(str, years))} is used for the same dates."
    if alignment.leap_day_borrowed:
        yield "the weather of 28 February is used for 29 February."


def _warnings(site: Site, record: Record) -> Iterator[str]:
    yield from record.notes
    if isinstance(site.farm, WindFarm):
        given = site.farm.measured_at_m
        if given and (stated := record.wind_nearest(given)[1]) not in (None, given):
            yield f"The file's wind is at {stated} m, so the {given:g} m in Sites is not used."
    elif record.has_own_plane:
        yield (
            "The sunshine is for the panels chosen in PVGIS, so Tilt, Azimuth and Tracking are "
            "not used. To use them, download the file with a Slope of 0."
        )
    late = hours_from_solar_noon(record.timed_for_sunshine())
    if late is not None and abs(late) > _NOON_TOLERANCE_HOURS:
        yield (
            f"The sunshine peaks {abs(late):.1f} h {'after' if late > 0 else 'before'} solar "
            f"noon, so the file's times may not be UTC{record.utc_offset:+g}. Give the right "
            "UTC offset (h) in Sites."
        )
