"""Least releases that a schedule does not make. They are priced, and said."""

from collections.abc import Iterator

import numpy as np

from ucp_xl.case import Case, Floats, Schedule
from ucp_xl.case.closing import released_mwh
from ucp_xl.case.system import Release
from ucp_xl.results.states import TOLERANCE_MW
from ucp_xl.results.wording import listed, moment, number


def missed_releases(case: Case, schedule: Schedule) -> Iterator[tuple[Release, float]]:
    """Each with the MWh that it lacks."""
    for release in case.releases:
        lacking = release.mwh - released_mwh(case, schedule, release)
        if lacking > TOLERANCE_MW * (release.stop - release.first) * case.timeline.hours:
            yield release, lacking


def release_penalties(case: Case, schedule: Schedule) -> Floats:
    """Rs, in the last period of each."""
    rupees = np.zeros(case.timeline.periods)
    for release, lacking in missed_releases(case, schedule):
        rupees[release.stop - 1] += lacking * case.penalties.release
    return rupees


def missed_in_words(case: Case, release: Release, lacking: float) -> str:
    return (
        f"From {moment(case.timeline.time(release.first))}, {listed(release.sources)} gives "
        f"{number(release.mwh - lacking)} MWh; its least release is {number(release.mwh)} MWh."
    )


def release_warnings(case: Case, schedule: Schedule) -> Iterator[str]:
    by_cell: dict[str, list[str]] = {}
    for release, lacking in missed_releases(case, schedule):
        by_cell.setdefault(release.where, []).append(missed_in_words(case, release, lacking))
    for where, (first, *later) in by_cell.items():
        also = f" It falls short on {len(later) + 1} days in all." if later else ""
        hint = "Check its ramps, minimum times, orders, water and other limits."
        yield f"{where}: {first}{also} {hint}".removeprefix(": ")
