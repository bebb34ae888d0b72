"""The year's study."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from ucp_xl.case import Case, Options, Unit
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.sheet import Sheet
from ucp_xl.cells.times import parse_moment, to_datetime
from ucp_xl.cells.words import Unreadable
from ucp_xl.inputs.reader import read_book
from ucp_xl.inputs.reading import Reading
from ucp_xl.inputs.tables.names import Names
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.studies.compare.saving import NoSaving
from ucp_xl.jobs.studies.compare.sheets import saving_sheets
from ucp_xl.jobs.studies.shared.session import labelled, open_batch, outcome, study_warnings
from ucp_xl.jobs.studies.year.curve_sheet import curve_sheet
from ucp_xl.jobs.studies.year.days_sheet import day_sheets
from ucp_xl.jobs.studies.year.months_sheet import months_sheet
from ucp_xl.jobs.studies.year.scenarios import (
    LONG_DAYS,
    Scenario,
    days_in,
    long_span_options,
    study_year,
)
from ucp_xl.jobs.studies.year.stations import stations_sheet
from ucp_xl.jobs.studies.year.summary_sheet import year_lines, year_sheet
from ucp_xl.results.wording import span

# The paper charts 1 July and 1 January.
_PAPERS_DAYS = ((7, 1), (1, 1))


def run(request: Request) -> Outcome:
    reading, cases, whole_profiles = _read_scenarios(request)
    case = reading.case
    days = _chart_days(case, request.arguments.get("chart_day") or ())
    unit = _chart_unit(case, request.arguments.get("unit"))

    def options_for(part: Case) -> Options:
        if days_in(case.timeline) <= LONG_DAYS:
            return reading.options
        flags = request.overrides.keys() & {"gap", "time_limit"}
        given = {key: getattr(reading.options, key) for key in flags}
        return replace(long_span_options(reading.options, part), **given)

    with open_batch(request) as batch:
        scenarios = study_year(cases, options_for, batch)
    scenarios = [
        replace(s, untaken_mwh=_offered_mwh(whole_profiles) - _offered_mwh(s.whole.case))
        for s in scenarios
    ]
    request.progress("Drawing the sheets", None)
    warnings = study_warnings(reading, batch)
    for scenario in scenarios:
        warnings += labelled(f"Scenario {scenario.name}", scenario.whole)
    charts, chart_data = day_sheets([scenario.whole for scenario in scenarios], days)
    savings, periods = zip(*map(_saving_sheets, scenarios), strict=True)
    sheets = [
        year_sheet(scenarios, warnings),
        months_sheet(scenarios),
        charts,
        *(stations_sheet(scenario.whole) for scenario in scenarios),
        *savings,
        *([curve_sheet(unit, case.title)] if unit else []),
        *periods,
        chart_data,
    ]
    return outcome(
        case,
        batch,
        sheets=sheets,
        lines=year_lines(scenarios),
        warnings=warnings,
        figures={"scenarios": {scenario.name: scenario.figures() for scenario in scenarios}},
    )


def _read_scenarios(request: Request) -> tuple[Reading, list[Case], Case]:
    """The reading, the cases to solve, and scenario A's case even if it is not one of them."""
    settings = {"start": None, "days": None, "look_ahead": 0, "scenario": "A", **request.overrides}
    reading = read_book(request.book, settings)
    other = "B" if reading.case.scenario == "A" else "A"
    both = [reading.case, read_book(request.book, settings | {"scenario": other}).case]
    a, b = sorted(both, key=lambda case: case.scenario)
    if "scenario" in request.overrides or _offered_mwh(a) == _offered_mwh(b):
        return reading, [reading.case], a
    return reading, [a, b], a


def _offered_mwh(case: Case) -> float:
    return float(sum(source.offered_mw.sum() for source in case.must_take)) * case.timeline.hours


def _saving_sheets(scenario: Scenario) -> list[Sheet]:
    saving = scenario.saving
    if isinstance(saving, NoSaving):
        return saving_sheets(saving, [str(saving.failure)], scenario.name)
    return saving_sheets(saving, labelled("Merit order", saving.merit), scenario.name)


def _chart_days(case: Case, typed: Sequence[str]) -> list[date]:
    timeline = case.timeline
    days = sorted({time.date() for time in timeline.times()})
    if not typed:
        papers = [day for day in days if (day.month, day.day) in _PAPERS_DAYS]
        return papers or [timeline.time(int(case.demand_mw.argmax())).date()]
    chosen = {text: _as_date(text) for text in typed}
    expected = f"expected a date from {span(timeline, 0, timeline.periods)}"
    if wrong := [text for text, day in chosen.items() if day not in days]:
        raise InputError(Problem(f"The day to chart is '{text}'; {expected}.") for text in wrong)
    return [day for day in days if day in chosen.values()]


def _as_date(text: str) -> date | None:
    try:
        midnight = parse_moment(text).day
    except Unreadable:
        return None
    return None if midnight is None else to_datetime(midnight).date()


def _chart_unit(case: Case, typed: str | None) -> Unit | None:
    if typed is None:
        return max(case.units, key=lambda unit: unit.max_mw, default=None)
    units = {unit.name: unit for unit in case.units}
    names = Names(units)
    if name := names.find(typed):
        return units[name]
    raise InputError([Problem(f"'{typed}' is not a unit in Generators.{names.suggestion(typed)}")])
