"""Each site's output over the workbook's periods."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ucp_xl.case import Floats, Timeline
from ucp_xl.cells.words import listed
from ucp_xl.jobs.weather.clock import Alignment, align, hours_from_solar_noon
from ucp_xl.jobs.weather.nsrdb import read_nsrdb
from ucp_xl.jobs.weather.record import Record
from ucp_xl.jobs.weather.sites import Site
from ucp_xl.jobs.weather.wind import WindFarm

# The sun's own wander over the year is about a quarter of an hour; cloud adds a little.
_NOON_TOLERANCE_HOURS = 0.75


@dataclass(frozen=True, eq=False)
class Profile:
    site: Site
    mw: Floats
    hub_speed: float | None
    """The mean, in m/s."""
    sunshine: float | None
    """On level ground, in kWh/m2 a day."""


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
    files: dict[tuple[Path, float | None], tuple[Record, Alignment]] = {}
    profiles = []
    for done, site in enumerate(sites):
        progress(f"{site.kind} in {site.district}", done / len(sites))
        if (key := (site.file, site.utc_offset)) not in files:
            record = read_nsrdb(*key)
            files[key] = record, align(record, timeline, utc_offset)
        profiles.append(_profile(site, *files[key]))

    # Many districts' files usually have the same things to be said of them.
    notes: dict[str, list[str]] = {}
    for record, alignment in files.values():
        for text in _notes(record, alignment, utc_offset):
            notes.setdefault(text, []).append(record.file)
    return Profiles(
        timeline,
        profiles,
        [f"{listed(names, most=3)}: {text}" for text, names in notes.items()],
        [f"{record.file}: {text}" for record, _ in files.values() for text in _warnings(record)],
    )


def _profile(site: Site, record: Record, alignment: Alignment) -> Profile:
    speed = sunshine = None
    if isinstance(site.farm, WindFarm):
        measured = record.column("Wind Speed")
        output = site.farm.output(measured)
        speed = float(alignment.on_periods(site.farm.hub_speed(measured)).mean())
    else:
        output = site.farm.output(record)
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


def _warnings(record: Record) -> Iterator[str]:
    yield from record.notes
    late = hours_from_solar_noon(record)
    if late is not None and abs(late) > _NOON_TOLERANCE_HOURS:
        yield (
            f"The sunshine peaks {abs(late):.1f} h {'after' if late > 0 else 'before'} solar "
            f"noon, so the file's times may not be UTC{record.utc_offset:+g}. Give the right "
            "UTC offset (h) in Sites."
        )
