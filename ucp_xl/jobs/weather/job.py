"""The weather job: from sites and their files to Availability, Utilisation and a sheet."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import refusal
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.words import shown
from ucp_xl.inputs.declared.purchases import MUST_TAKE
from ucp_xl.inputs.declared.weather import SITES
from ucp_xl.inputs.merge import merge_series
from ucp_xl.inputs.merge.fresh import new_table
from ucp_xl.inputs.reader import read_table
from ucp_xl.inputs.tables.names import Names
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.weather.profiles import site_profiles
from ucp_xl.jobs.weather.sheet import weather_sheet
from ucp_xl.jobs.weather.sites import SiteReader, typed
from ucp_xl.jobs.weather.span import span_to_fill
from ucp_xl.jobs.weather.totals import Total, set_utilisation, totals_of
from ucp_xl.results.wording import megawatts, number

_IST = 5.5


class Cancelled(RuntimeError):
    """The user stopped the job."""


def fill_availability(request: Request) -> Outcome:
    book, given = request.book, request.arguments
    log = Findings()
    must_take = read_table(book, MUST_TAKE, log)
    sources = {row["name"]: row for row in must_take or ()}
    reader = SiteReader(book, sources, log)
    if given.keys() & {"file", "wind", "solar"}:
        sites = reader.from_arguments(given)
    elif (listed := reader.from_table(request.path.parent if request.path else Path())) is None:
        return _blank_sites(book)
    else:
        sites = listed
    assert must_take
    actual = _actual_mwh(given.get("actual", ()), [site.source for site in sites])
    offset = typed(SITES.field("utc_offset"), "utc-offset", given.get("utc_offset", _IST))
    timeline = span_to_fill(book, given, log)

    def progress(text: str, done: float) -> None:
        if request.cancelled():
            raise Cancelled("Cancelled. Nothing was changed.")
        request.progress(text, done)

    profiles = site_profiles(sites, timeline, offset, progress)
    totals = totals_of(profiles, actual)
    columns = {total.name: total.mw for total in totals}
    filled = merge_series(
        book, "Availability", timeline.times(), timeline.minutes, columns, keep_step=True
    )
    shares = {t.name: t.utilisation for t in totals if t.utilisation is not None}
    utilised = [set_utilisation(book, part, shares) for part in must_take.parts]
    doubts = [*profiles.warnings, *(d for t in totals for d in t.doubts(sources[t.name]))]
    doubts += log.warnings
    hours = timeline.periods * timeline.hours
    return Outcome(
        sheets=[weather_sheet(profiles, totals, doubts)],
        edits=[*filled.edits, *(edit for part in utilised for edit in part.edits)],
        lines=[
            *(_energy_line(t, hours) for t in totals),
            *profiles.notes,
            *filled.lines,
            *(line for part in utilised for line in part.lines),
        ],
        warnings=[
            *doubts,
            *filled.warnings,
            *(text for part in utilised for text in part.warnings),
        ],
        figures={"sources": {total.name: _figures(total) for total in totals}},
    )


def _blank_sites(book: Book) -> Outcome:
    text = (
        "An empty Sites table was added. For each district, fill in the Source (as in MustTake), "
        "the weather File and the Capacity. Then run this again."
    )
    return Outcome(edits=new_table(book, SITES.name, [[*SITES.headers]]), lines=[text])


def _actual_mwh(pairs: Sequence[str], sources: Sequence[str]) -> dict[str, float]:
    names, actual = Names(sources), {}
    for pair in pairs:
        name, _, energy = pair.rpartition("=")
        if not (source := names.find(name)):
            text = f"--actual is {shown(pair)}; expected a source and its MU, as {sources[0]}=4700."
            raise refusal(text)
        actual[source] = typed(SITES.field("actual"), "actual", energy) * 1000
    return actual


def _energy_line(total: Total, hours: float) -> str:
    factor = total.potential_mwh / (total.capacity_mw * hours) if total.capacity_mw else 0
    return (
        f"{total.name}: {megawatts(total.capacity_mw)} could give "
        f"{number(total.potential_mwh / 1000, 2)} MU, a capacity factor of {factor:.1%}."
    )


def _figures(total: Total) -> Mapping[str, float | None]:
    return {
        "capacity_mw": total.capacity_mw,
        "potential_mwh": round(total.potential_mwh, 3),
        "utilisation_percent": total.utilisation,
    }
