"""The year's study."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from ucp_xl.case import Case, Options, Unit
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.sheet import Sheet
from ucp_xl.cells.times import parse_moment, to_datetime
from ucp_xl.cells.words import Unreadable
from ucp_xl.inputs.reader import read_book
from ucp_xl.inputs.reading import Reading
from ucp_xl.inputs.tables.names import Names
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.studies.compare.sheets import saving_periods_sheet, saving_sheet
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
from ucp_xl.jobs.studies.year.stations_sheet import stations_sheet
from ucp_xl.jobs.studies.year.summary_sheet import year_lines, year_sheet
from ucp_xl.results.wording import span

# The paper charts 1 July and 1 January.
_PAPERS_DAYS = ((7, 1), (1, 1))


def run(request: Request) -> Outcome:
    reading, cases = _read_scenarios(request)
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
    request.progress("Drawing the sheets", None)
    warnings = study_warnings(reading, batch)
    for scenario in scenarios:
        warnings += labelled(f"Scenario {scenario.name}", scenario.whole)
    charts, chart_data = day_sheets([scenario.whole for scenario in scenarios], days)
    savings, periods = _saving_sheets(scenarios)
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


def _read_scenarios(request: Request) -> tuple[Reading, list[Case]]:
    settings = {"start": None, "days": None, "look_ahead": 0, "scenario": "A", **request.overrides}
    reading = read_book(request.book, settings)
    if "scenario" in request.overrides:
        return reading, [reading.case]
    a, b = reading.case, read_book(request.book, settings | {"scenario": "B"}).case
    pairs = zip(a.must_take, b.must_take, strict=True)
    alike = all(np.array_equal(one.offered_mw, other.offered_mw) for one, other in pairs)
    return reading, [a] if alike else [a, b]


def _saving_sheets(scenarios: Sequence[Scenario]) -> tuple[list[Sheet], list[Sheet]]:
    savings = {scenario.name: scenario.saving for scenario in scenarios if scenario.saving}
    return (
        [saving_sheet(s, labelled("Merit order", s.merit), name) for name, s in savings.items()],
        [saving_periods_sheet(saving, name) for name, saving in savings.items()],
    )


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
